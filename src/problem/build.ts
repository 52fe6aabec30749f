// Problem → model: constants, then the grid, the coefficients, the steps, and the data.

import { InputError } from "../errors.js";
import { checkProblem } from "./check.js";
import { buildConstants, type Constants, formatNumber } from "./constants.js";
import { compileSampler, constant, substitute } from "./expression/index.js";
import {
  type CoefficientName,
  type Context,
  coefficientNames,
  compileCoefficient,
  compileField,
  formula,
  type Input,
  isComplexField,
  isTable,
  isWord,
} from "./fields.js";
import { axisNames, buildGrid, type Grid } from "./grid.js";
import { type LimitOptions, limitsOf } from "./limits.js";
import { manufactureSource } from "./manufactured.js";
import type { Axis, End, Field, Formula, Layer, Model } from "./model.js";
import type { Material, Problem } from "./problem.js";
import { buildTiming } from "./timing.js";
import { buildEnd } from "./walls.js";

type Coefficients = Record<CoefficientName, Formula>;

/** A layer's own field, or else the problem's. */
function lookUp(problem: Problem, layer: number, name: keyof Material): { input: Input | undefined; path: string } {
  const own = problem.layers?.[layer][name];
  return own === undefined ? { input: problem[name], path: name } : { input: own, path: `layers[${layer}].${name}` };
}

function buildCoefficients(problem: Problem, layer: number, grid: Grid, constants: Constants): Coefficients {
  const entries = coefficientNames.map((name) => {
    const { input = name === "diffusivity" || name === "capacity" ? 1 : 0, path } = lookUp(problem, layer, name);
    return [name, compileCoefficient(input, name, path, layer, { grid, constants })];
  });
  return Object.fromEntries(entries);
}

/** The least h² ρ/θ over the nodes. */
function diffusionTime({ axes: [{ name }], stretches }: Grid, coefficients: Coefficients[]): number {
  const times = stretches.map(({ start, end, spacing, nodes }, layer) => {
    // A formula that jumps at an interface must be read on this layer's side of it.
    const inset = stretches.length > 1 ? 4 * Number.EPSILON * Math.max(-start, end) : 0;
    const inside = nodes.map((x) => Math.max(start + inset, Math.min(end - inset, x)));
    const [theta, rho] = [coefficients[layer].diffusivity, coefficients[layer].capacity].map(({ path, expression }) => {
      const values = compileSampler(expression, [{ name, values: inside }], false)(0);
      const bad = values.findIndex((value) => !(value > 0 && Number.isFinite(value)));
      if (bad < 0) return values;
      const cause = `is ${formatNumber(values[bad])} at ${name} = ${formatNumber(nodes[bad])}`;
      throw new InputError(path, `must be positive and finite, but ${cause}`);
    });
    return spacing ** 2 / theta.reduce((most, value, node) => Math.max(most, value / rho[node]), 0);
  });
  return times.reduce((least, time) => Math.min(least, time));
}

function buildProbes({ probes = [] }: Problem, { axes }: Grid, constants: Constants): number[][] {
  return probes.map((probe, index) => {
    const path = `probes[${index}]`;
    const point = typeof probe === "object" ? probe : [probe];
    if (point.length !== axes.length) {
      throw new InputError(path, `needs one coordinate for each axis: [${axes.map(({ name }) => name).join(", ")}]`);
    }
    return axes.map(({ name, start, end }, axis) => {
      const x = constants.real(point[axis], path);
      const inside = Math.max(start, Math.min(end, x));
      if (Math.abs(x - inside) <= 1e-9 * (end - start)) return inside;
      const range = `[${formatNumber(start)}, ${formatNumber(end)}]`;
      throw new InputError(path, `${name} = ${formatNumber(x)} is outside the domain; keep it within ${range}`);
    });
  });
}

const isComplexEnd = (end: End): boolean => "data" in end && (isComplexField(end.data) || end.robin.im !== 0);

/** Checks a problem, lays out its grid and compiles its fields. Its files must have been resolved. */
export function buildModel(given: Problem, options: LimitOptions = {}): Model {
  const limits = limitsOf(options);
  const problem = checkProblem(given);
  const { equation = "diffusion", geometry = "cartesian", scheme = "compact", study } = problem;
  if (study && scheme !== "compact") {
    throw new InputError("study", `weakens the compact scheme, not the ${scheme} one; remove study or scheme`);
  }
  const constants = buildConstants(problem, axisNames(problem));
  const grid = buildGrid(problem, constants, limits);
  const coefficients = grid.stretches.map((_, layer) => buildCoefficients(problem, layer, grid, constants));
  const time = buildTiming(problem, constants, limits, () => diffusionTime(grid, coefficients));
  const context: Context = {
    grid,
    constants,
    times: time && [time.start, time.start + time.steps * time.step],
    complex:
      equation === "schrodinger" ||
      equation === "leontovich-levin" ||
      coefficients.some(({ potential }) => isComplexField(potential)),
  };

  const compiled = new Map<string, Field>();
  const compile = (layer: number, name: "source" | "initial" | "exact"): Field | undefined => {
    const { input, path } = lookUp(problem, layer, name);
    if (input === undefined) return undefined;
    // Layers share the problem's fields, except tables, which are cut at each interface.
    const key = isTable(input) ? `${path} ${layer}` : path;
    const field = compiled.get(key) ?? compileField(input, { path, layer, source: name === "source" }, context);
    compiled.set(key, field);
    context.complex ||= isComplexField(field);
    return field;
  };

  const buildInitial = (layer: number, exact: Field | undefined): Field => {
    const { input, path } = lookUp(problem, layer, "initial");
    if (input === undefined && !time) return formula(path, constant(0));
    const field = input === undefined || isWord(input, "exact") ? exact : compile(layer, "initial");
    if (!field) throw new InputError(path, "is missing; give u at the start, such as initial = 0, or give exact");
    if (field.kind === "nodes" || !time) return field;
    return formula(field.path, substitute(field.expression, { t: constant(time.start) }));
  };

  const buildSource = (layer: number, exact: Field | undefined): Field => {
    const { input, path } = lookUp(problem, layer, "source");
    if (!isWord(input, "manufactured")) return compile(layer, "source") ?? formula(path, constant(0));
    if (exact?.kind !== "formula") {
      throw new InputError(path, 'is "manufactured", so the problem needs exact as an expression; add it');
    }
    return formula(path, manufactureSource(exact.expression, coefficients[layer], grid.axes, equation, geometry));
  };

  const materials = grid.stretches.map(({ nodes: _, ...stretch }, layer) => {
    const exact = compile(layer, "exact");
    return { ...stretch, ...coefficients[layer], exact, initial: buildInitial(layer, exact) };
  });
  const unknown = materials.findIndex(({ exact }) => !exact);
  if (unknown >= 0 && materials.some(({ exact }) => exact)) {
    throw new InputError(`layers[${unknown}].exact`, "is missing; give exact for every layer or for none");
  }
  const axes = grid.axes.map(({ name, start, end, cells, nodes }, index): Axis => {
    const low = buildEnd(problem.axes[index].low, index, "low", materials, context);
    const high = buildEnd(problem.axes[index].high, index, "high", materials, context);
    context.complex ||= isComplexEnd(low) || isComplexEnd(high);
    return { name, start, end, cells, low, high, nodes };
  });
  // Sources come last, because a function of u must know whether u is complex.
  const layers = materials.map(
    (material, layer): Layer => ({ ...material, source: buildSource(layer, material.exact) }),
  );
  const probes = buildProbes(problem, grid, constants);
  return { equation, geometry, scheme, study, complex: context.complex, axes, layers, time, probes };
}
