// Tables of position and value, as expressions with derivatives. Positive coefficients are interpolated through their
// logarithm, so that they stay positive.

import { InputError } from "../errors.js";
import { flatten } from "./arrays.js";
import { formatNumber } from "./constants.js";
import { call, constant, type Expression, external, variable } from "./expression/index.js";
import { wrap } from "./interpolation.js";
import type { Table } from "./problem.js";
import { fitSpline } from "./spline.js";

/** Values at rising positions: the real parts and, if any is not zero, the imaginary ones. */
export interface Samples {
  positions: Float64Array;
  parts: Float64Array[];
}

/** The stretch of an axis, or of time, over which a table is read. */
export interface Span {
  name: string;
  start: number;
  end: number;
  /** Whether the span is a whole periodic axis. */
  periodic: boolean;
  /** The table must reach these, which stop short of a pole. */
  first: number;
  last: number;
}

/** Splits re, im pairs into parts. */
export function partsOf(data: Float64Array, complex: boolean): Float64Array[] {
  if (!complex) return [data];
  const parts = [0, 1].map((part) => data.filter((_, index) => index % 2 === part));
  return parts[1].some((value) => value !== 0) ? parts : [parts[0]];
}

const pick = ({ positions, parts }: Samples, keep: (index: number) => boolean): Samples => ({
  positions: positions.filter((_, index) => keep(index)),
  parts: parts.map((part) => part.filter((_, index) => keep(index))),
});

/** The index of the first position that goes against the way from the first to the last, or −1. */
export function firstTurn(positions: ArrayLike<number>): number {
  const direction = positions[positions.length - 1] < positions[0] ? -1 : 1;
  for (let index = 1; index < positions.length; index++) {
    if (direction * (positions[index] - positions[index - 1]) < 0) return index;
  }
  return -1;
}

/** Checks an inline table, turns it to rise, and drops repeated rows. */
export function readTable(table: Table, path: string): Samples {
  const { data: positions, shape, complex } = flatten(table.positions, `${path}.positions`);
  const count = positions.length;
  if (complex || shape.length > 1 || count < 2) {
    throw new InputError(`${path}.positions`, "must be a flat list of at least two real numbers");
  }
  const values = flatten(table.values, `${path}.values`);
  const paired = values.data.length === 2 * count && (values.shape.length === 1 || values.shape[0] === count);
  if (!paired && (values.complex || values.data.length !== count)) {
    throw new InputError(path, `has ${count} positions but ${values.shape[0]} values; give one for each`);
  }
  const parts = partsOf(values.data, paired);
  const turn = firstTurn(positions);
  if (turn >= 0) {
    const cause = `${formatNumber(positions[turn])} follows ${formatNumber(positions[turn - 1])} at index ${turn}`;
    throw new InputError(`${path}.positions`, `must rise or fall throughout, but ${cause}; sort the table`);
  }
  const columns = [positions, ...parts];
  if (positions[count - 1] < positions[0]) for (const column of columns) column.reverse();
  return pick({ positions, parts }, (index) => columns.some((column) => column[index] !== column[index - 1]));
}

/** The rows that describe a span. A row on one of its ends cuts the table there, since a layer's end may be a jump. */
function cut(samples: Samples, { start, end }: Span, tolerance: number): Samples {
  const { positions } = samples;
  const distance = (x: number): number =>
    positions.reduce((least, position) => Math.min(least, Math.abs(position - x)), tolerance);
  const [nearStart, nearEnd] = [distance(start), distance(end)];
  const from = positions.findLastIndex((position) => Math.abs(position - start) === nearStart);
  const to = positions.findIndex((position) => Math.abs(position - end) === nearEnd);
  return pick(samples, (index) => index >= from && (to < 0 || index <= to));
}

/** The rows of one period without its end, if the table closes into a ring. */
function closeRing(samples: Samples, { start, end }: Span, tolerance: number): Samples | undefined {
  const { positions, parts } = samples;
  const last = positions.length - 1;
  const gap = end - start - (positions[last] - positions[0]);
  if (gap > tolerance) {
    const widest = positions.reduce((most, x, index) => (index ? Math.max(most, x - positions[index - 1]) : 0), 0);
    const inside = positions[0] >= start - tolerance && positions[last] <= end + tolerance;
    return inside && gap <= widest + tolerance ? samples : undefined;
  }
  const agrees = (part: Float64Array): boolean =>
    Math.abs(part[last] - part[0]) <= 1e-12 * part.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const repeats = Math.abs(gap) <= 1e-12 * (end - start) && parts.every(agrees);
  return repeats ? pick(samples, (index) => index < last) : undefined;
}

/** The interpolant of a table over a span, which it must cover. `positive` refuses values that are not. */
export function interpolate(table: Samples, span: Span, path: string, positive = false): Expression {
  const { name, start, end, first, last } = span;
  // Covers positions rounded to five digits, but never a whole row of a fine table.
  const spacing = (table.positions[table.positions.length - 1] - table.positions[0]) / table.positions.length;
  const tolerance = Math.min(1e-4 * Math.max(end - start, -start, end), 0.01 * (end - start), spacing / 4);
  const rows = cut(table, span, tolerance);
  const ring = span.periodic && rows.positions.length > 1 ? closeRing(rows, span, tolerance) : undefined;
  const { positions, parts } = ring ?? rows;
  const [low, high] = [table.positions[0], table.positions[table.positions.length - 1]];
  if (!ring && (low > first + tolerance || high < last - tolerance || positions.length < 2)) {
    const cause = `covers ${formatNumber(low)} to ${formatNumber(high)}`;
    const need = `${name} runs from ${formatNumber(first)} to ${formatNumber(last)}`;
    const remedy = `extend the table or check its units. A file's positions are its first column, or one named ${name}`;
    throw new InputError(path, `the table ${cause}, but ${need}; ${remedy}`);
  }
  const jump = positions.findIndex((position, index) => position === positions[index - 1]);
  if (jump >= 0) {
    const cause = `has two values at ${name} = ${formatNumber(positions[jump])}`;
    const remedy = "keep one or, for a jump in the first axis, end a layer there";
    throw new InputError(path, `the table ${cause}; ${remedy}. A field of several axes needs an array, .npy or .npz`);
  }
  const bad = positive ? parts[0].findIndex((value) => value <= 0) : -1;
  if (bad >= 0) {
    const cause = `is ${formatNumber(parts[0][bad])} at ${name} = ${formatNumber(positions[bad])}`;
    throw new InputError(path, `must be positive, but ${cause}`);
  }

  const period = ring ? end - start : undefined;
  const onAxis = (x: number): number => (span.periodic && (x < start || x > end) ? wrap(x, start, end - start) : x);
  const expressions = parts.map((part) => {
    if (part.every((value) => value === part[0])) return constant(part[0]);
    const spline = fitSpline(positions, positive ? part.map(Math.log) : part, period);
    const derivative = (order: 0 | 1 | 2): Expression =>
      external({
        label: path,
        complex: false,
        arguments: [variable(name)],
        evaluate: (x) => spline(onAxis(x as number), order),
        derivative: order === 2 ? undefined : () => derivative(order === 0 ? 1 : 2),
      });
    return positive ? call("exp", derivative(0)) : derivative(0);
  });
  return expressions.length === 1 ? expressions[0] : call("complex", ...expressions);
}
