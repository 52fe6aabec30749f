// Compiles each way of giving a field into a formula or node values, and refuses what is outside the method.

import { InputError } from "../errors.js";
import { broadcast, coefficientLayouts, fieldLayouts, fitArray, isComplexNumber } from "./arrays.js";
import { foldWord, listWords, quote } from "./check.js";
import type { Constants } from "./constants.js";
import { constant, type Expression, isComplex, parseExpression } from "./expression/index.js";
import { type Argument, functionExpression, isOpenEnded } from "./functions.js";
import type { Grid, GridAxis, Stretch } from "./grid.js";
import type { Field, Formula } from "./model.js";
import type { FieldData, SourceFunction, Table } from "./problem.js";
import { isList } from "./schema.js";
import { interpolate, partsOf, readTable, type Samples, type Span } from "./tables.js";

export type Input = FieldData | SourceFunction;
export const coefficientNames = ["diffusivity", "capacity", "potential", "velocity"] as const;
export type CoefficientName = (typeof coefficientNames)[number];

/** What every field of a problem is compiled against. */
export interface Context {
  grid: Grid;
  constants: Constants;
  /** The run's first and last time; absent in a steady problem. */
  times: [start: number, end: number] | undefined;
  /** Whether u is known to be complex. */
  complex: boolean;
}

/** Where a field other than a coefficient lies, and whether it may use u. */
export interface Place {
  path: string;
  layer?: number;
  wall?: { axis: number; at: number };
  source?: boolean;
}

export const formula = (path: string, expression: Expression): Formula => ({ kind: "formula", path, expression });

/** Whether a field is the given word, in any letter case. */
export const isWord = (input: unknown, word: "exact" | "manufactured"): boolean =>
  typeof input === "string" && /^\s*\p{L}{1,20}\s*$/u.test(input) && foldWord(input) === word;

export const isTable = (input: Input): input is Table => typeof input === "object" && "positions" in input;

export const isComplexField = (field: Field): boolean =>
  field.kind === "nodes" ? field.complex : isComplex(field.expression);

const steadyReason = 'a steady problem has no time; remove it, or set equation = "diffusion"';
const wordReasons = {
  exact: "it can only stand alone, as the initial field or as a wall's data",
  manufactured: 'it can only stand alone, as source = "manufactured"',
};

const axisArgument = (name: string, nodes: Float64Array): Argument => ({
  name,
  trials: Array.from({ length: 9 }, (_, index) => nodes[Math.round((index * (nodes.length - 1)) / 8)]),
});

function spanOf(axis: GridAxis, stretch?: Stretch): Span {
  const { start, end, nodes } = stretch ?? axis;
  const periodic = axis.low === "periodic" && start === axis.start && end === axis.end;
  return { name: axis.name, start, end, periodic, first: nodes[0], last: periodic ? end : nodes[nodes.length - 1] };
}

/** A number, a complex number or an expression's text. */
function compileText(
  input: Input,
  path: string,
  variables: string[],
  forbidden: Record<string, string>,
  { parameters }: Constants,
): Expression {
  if (typeof input === "number") return constant(input);
  if (isComplexNumber(input)) return constant(input.re, input.im);
  if (typeof input === "string") {
    if (/\.(npy|npz|csv|tsv|txt|dat)$/i.test(input)) {
      throw new InputError(path, `${quote(input)} is not an expression; name a file as { file = ${quote(input)} }`);
    }
    return parseExpression(input, { path, variables, parameters, forbidden: { ...forbidden, ...wordReasons } });
  }
  throw new InputError(path, "names a file that is not read yet; use loadProblem, or pass the problem to resolveFiles");
}

/** A coefficient's node values as a table over one layer. */
function layerSamples(array: ArrayLike<unknown>, path: string, layer: number, own: boolean, grid: Grid): Samples {
  const { shape, complex, data } = fitArray(array, coefficientLayouts(grid, own ? layer : undefined), path);
  const { nodes, firstNode } = grid.stretches[layer];
  const row = data.length / shape[0] / (complex ? 2 : 1);
  const offset = shape[0] === grid.axes[0].nodes.length ? firstNode : 0;
  const parts = partsOf(data, complex).map((part) => {
    const differs = (value: number, index: number): boolean =>
      Math.abs(value - part[index - (index % row)]) > 1e-14 * Math.abs(value);
    if (row > 1 && part.some(differs)) throw new InputError(path, `varies along a later axis, but ${laterAxisReason}`);
    return nodes.map((_, node) => part[((offset + node) % shape[0]) * row]);
  });
  return { positions: nodes, parts };
}

const laterAxisReason =
  "coefficients may vary along the first axis only; reorder the axes so that this one comes first, " +
  "or move the varying term to the source";

function coefficientExpression(
  input: Input,
  name: CoefficientName,
  path: string,
  layer: number,
  { grid, constants }: Pick<Context, "grid" | "constants">,
): Expression {
  const [axis, ...later] = grid.axes;
  const stretch = grid.stretches[layer];
  if (typeof input === "function") {
    if (input.length > 1) {
      throw new InputError(path, `the function takes ${input.length} arguments, but ${laterAxisReason}`);
    }
    return functionExpression(input, path, [axisArgument(axis.name, stretch.nodes)], { layer: stretch });
  }
  if (isList(input) || isTable(input)) {
    if (isTable(input) && (input.along ?? axis.name) !== axis.name) {
      throw new InputError(`${path}.along`, `must be ${quote(axis.name)}, since ${laterAxisReason}`);
    }
    const samples = isTable(input)
      ? readTable(input, path)
      : layerSamples(input, path, layer, path.startsWith("layers"), grid);
    return interpolate(samples, spanOf(axis, stretch), path, name === "diffusivity" || name === "capacity");
  }
  const example = name === "potential" ? ', as in source = "-V*u", or "-i*V*u" for schrodinger' : "";
  const forbidden = {
    ...Object.fromEntries(later.map((other) => [other.name, laterAxisReason])),
    t: `coefficients cannot change in time; move that term to the source${example}`,
    u: `coefficients cannot depend on u; move that term to the source${example}`,
  };
  return compileText(input, path, [axis.name], forbidden, constants);
}

/** A coefficient over one layer, as a function of the first axis. */
export function compileCoefficient(...given: Parameters<typeof coefficientExpression>): Formula {
  const [, name, path] = given;
  const expression = coefficientExpression(...given);
  if (name === "potential" || !isComplex(expression)) return formula(path, expression);
  const remedy = 'only the potential may be complex, and equation = "schrodinger" supplies the factor i';
  throw new InputError(path, `must be real; ${remedy}`);
}

function compileFunction(callback: SourceFunction, place: Place, { grid, times, complex }: Context): Expression {
  const { path, layer, wall, source } = place;
  const all = grid.axes.map(({ name, nodes }, index): Argument => {
    if (index === wall?.axis) return { name, trials: [wall.at], fixed: true };
    return axisArgument(name, index === 0 && layer !== undefined ? grid.stretches[layer].nodes : nodes);
  });
  // A steady source keeps the place of t, so that u is always the last argument.
  if (times) all.push({ name: "t", trials: [times[0], (times[0] + times[1]) / 2, times[1]] });
  else if (source && callback.length === all.length + 2) all.push({ name: "t", trials: [0], fixed: true });
  const offered = wall && callback.length < all.length ? all.filter(({ fixed }) => !fixed) : all;
  const count = isOpenEnded(callback) ? Math.max(callback.length, offered.length) : callback.length;
  if (source && offered.length > grid.axes.length) {
    offered.push({ name: "u", trials: [complex ? { re: 0.5, im: 0 } : 0.5] });
  }
  if (count > offered.length) {
    const names = offered.map(({ name }) => name).join(", ");
    const reason = times ? (source ? "" : "; only the source may depend on u") : "; a steady problem has no t";
    throw new InputError(path, `the function takes ${count} arguments, but gets only (${names})${reason}`);
  }
  return functionExpression(callback, path, offered.slice(0, count), { complex });
}

function compileTable(table: Table, { path, layer, wall }: Place, { grid, times }: Context): Expression {
  const spans = grid.axes
    .map((axis, index) => spanOf(axis, index === 0 && layer !== undefined ? grid.stretches[layer] : undefined))
    .filter((_, index) => index !== wall?.axis);
  if (times) {
    const [start, end] = times;
    spans.push({ name: "t", start, end, periodic: false, first: start, last: end });
  }
  if (spans.length === 0) throw new InputError(path, "a steady wall in one dimension takes a number, not a table");
  const isPlain = wall?.axis !== 0 || spans.length === 1;
  const span = table.along === undefined && isPlain ? spans[0] : spans.find(({ name }) => name === table.along);
  if (span) return interpolate(readTable(table, path), span, path);
  const choices = spans.map(({ name }) => quote(name));
  throw new InputError(`${path}.along`, `must say what the table's positions measure: ${listWords(choices, "or")}`);
}

/** A source, an initial field, a known solution or a wall's data. A formula may still hold a wall's own coordinate. */
export function compileField(input: Input, place: Place, context: Context): Field {
  const { path, wall, source } = place;
  const { grid, constants, times } = context;
  if (typeof input === "function") return formula(path, compileFunction(input, place, context));
  if (isTable(input)) return formula(path, compileTable(input, place, context));
  if (isList(input)) {
    const layouts = fieldLayouts(grid, wall?.axis);
    const array = fitArray(input, layouts, path);
    return { kind: "nodes", path, values: broadcast(array, layouts[0].shape), complex: array.complex };
  }
  const variables = [...grid.axes.map(({ name }) => name), ...(times ? ["t"] : []), ...(source ? ["u"] : [])];
  const robin = wall ? ", and robin = a adds a·u to a derivative or flux wall" : "";
  const forbidden = { ...(!times && { t: steadyReason }), ...(!source && { u: `only the source may use u${robin}` }) };
  return formula(path, compileText(input, path, variables, forbidden, constants));
}
