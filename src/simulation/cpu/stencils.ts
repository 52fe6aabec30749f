// The CPU's inner loops: the row table's stencils applied to a field, and the field's update, a tile of modes at a
// time. A stencil runs along a row's numbers without regard to which are real and which imaginary; only the weighing
// into the tile, which a real solve does not need, tells them apart.

import type { Complex } from "../../scheme/complex.js";
import type { Grid } from "../system/grid.js";
import type { ModeSystem } from "../system/system.js";
import { ROW_LENGTH } from "../system/table.js";

/** A block of neighbouring modes, with `components` numbers a value and `pitch` values a row. */
export interface Tile {
  first: number;
  count: number;
  values: Float64Array;
  pitch: number;
  components: number;
}

/** The stencil `base` + λ·`slope`, by their places in the table. `eigenvalues` has λ for each number of a row. */
export interface ModeStencil {
  base?: number;
  slope?: { offset: number; eigenvalues: Float64Array };
}

/** tile += weight · stencil · field, on every row. */
export type ApplyStencil = (tile: Tile, stencil: ModeStencil, field: Float64Array, weight: Complex) => void;

/** A row's stencil and where its numbers lie. One object is filled again and again, so that the loops stay lean. */
class Line {
  lower = 0.5;
  sum = 0.5;
  upper = 0.5;
  lowerSlope = 0.5;
  sumSlope = 0.5;
  upperSlope = 0.5;
  below = 0;
  centre = 0;
  above = 0;
  length = 0;
}

function addPlain(target: Float64Array, to: number, field: Float64Array, line: Line): void {
  const { lower, sum, upper, below, centre, above, length } = line;
  for (let at = 0; at < length; at = (at + 1) | 0) {
    const own = field[(centre + at) | 0];
    target[(to + at) | 0] +=
      lower * (field[(below + at) | 0] - own) + upper * (field[(above + at) | 0] - own) + sum * own;
  }
}

function addSloped(
  target: Float64Array,
  to: number,
  field: Float64Array,
  line: Line,
  eigenvalues: Float64Array,
  first: number,
): void {
  const { lower, sum, upper, lowerSlope, sumSlope, upperSlope, below, centre, above, length } = line;
  for (let at = 0; at < length; at = (at + 1) | 0) {
    const lambda = eigenvalues[(first + at) | 0];
    const own = field[(centre + at) | 0];
    target[(to + at) | 0] +=
      (lower + lambda * lowerSlope) * (field[(below + at) | 0] - own) +
      (upper + lambda * upperSlope) * (field[(above + at) | 0] - own) +
      (sum + lambda * sumSlope) * own;
  }
}

/** Adds weight · values to a complex row, and clears the values, which have `components` numbers each. */
function addWeighed(
  target: Float64Array,
  to: number,
  values: Float64Array,
  length: number,
  components: number,
  { re, im }: Complex,
): void {
  for (let from = 0, at = to; from < length; from = (from + components) | 0, at = (at + 2) | 0) {
    const a = values[from];
    const b = components === 2 ? values[(from + 1) | 0] : 0;
    values[from] = values[(from + components - 1) | 0] = 0;
    target[at] += re * a - im * b;
    target[(at + 1) | 0] += re * b + im * a;
  }
}

/** One value for each number of a row, from one for each mode. */
export function perNumber({ components }: Grid, values: Float64Array): Float64Array {
  return components === 1 ? values : Float64Array.from({ length: 2 * values.length }, (_, index) => values[index >> 1]);
}

export function planStencils({ grid, table, junctions, modes }: ModeSystem): ApplyStencil {
  const { rows, columns, components } = grid;
  const { stencils } = table;
  const width = columns * components;
  const reads = new Int32Array(3 * rows).map((_, index) => (Math.floor(index / 3) + (index % 3) - 1 + rows) % rows);
  for (const { row, below, centre, above } of junctions.special) reads.set([below, centre, above], 3 * row);
  const parity = perNumber(grid, modes.parity);
  const line = new Line();
  const unweighed = new Float64Array(width);

  /** Beside a pole the missing neighbour was read as the row itself, which for an odd mode has the wrong sign. */
  function mirror(
    target: Float64Array,
    to: number,
    field: Float64Array,
    first: number,
    eigenvalues: Float64Array | undefined,
  ): void {
    const [entry, slope] = line.below === line.centre ? [line.lower, line.lowerSlope] : [line.upper, line.upperSlope];
    for (let at = 0; at < line.length; at++) {
      const lambda = eigenvalues ? eigenvalues[first + at] : 0;
      target[to + at] += (parity[first + at] - 1) * (entry + lambda * slope) * field[line.centre + at];
    }
  }

  return (tile, { base, slope }, field, weight) => {
    const { values, pitch } = tile;
    const direct = tile.components === 1;
    const factor = direct ? weight.re : 1;
    const [baseFactor, slopeFactor] = [base === undefined ? 0 : factor, slope ? factor : 0];
    const [baseOffset, slopeOffset] = [base ?? 0, slope?.offset ?? 0];
    const first = tile.first * components;
    const target = direct ? values : unweighed;
    line.length = tile.count * components;
    for (let row = 0; row < rows; row++) {
      const [at, to] = [row * ROW_LENGTH, direct ? row * pitch : 0];
      line.lower = baseFactor * stencils[at + baseOffset];
      line.sum = baseFactor * stencils[at + baseOffset + 1];
      line.upper = baseFactor * stencils[at + baseOffset + 2];
      line.below = reads[3 * row] * width + first;
      line.centre = reads[3 * row + 1] * width + first;
      line.above = reads[3 * row + 2] * width + first;
      if (slope) {
        line.lowerSlope = slopeFactor * stencils[at + slopeOffset];
        line.sumSlope = slopeFactor * stencils[at + slopeOffset + 1];
        line.upperSlope = slopeFactor * stencils[at + slopeOffset + 2];
        addSloped(target, to, field, line, slope.eigenvalues, first);
      } else {
        addPlain(target, to, field, line);
      }
      if (line.below === line.centre || line.above === line.centre)
        mirror(target, to, field, first, slope?.eigenvalues);
      if (!direct) addWeighed(values, 2 * row * pitch, unweighed, line.length, components, weight);
    }
  };
}

function updateReal(
  output: Float64Array,
  base: Float64Array,
  to: number,
  values: Float64Array,
  from: number,
  length: number,
  re: number,
): void {
  for (let at = 0; at < length; at = (at + 1) | 0)
    output[(to + at) | 0] = base[(to + at) | 0] + re * values[(from + at) | 0];
}

/** output = base + weight·tile; a real field takes the real part. */
export function update(
  { rows, columns, components }: Grid,
  tile: Tile,
  base: Float64Array,
  output: Float64Array,
  { re, im }: Complex,
): void {
  const { first, count, values, pitch } = tile;
  for (let row = 0; row < rows; row++) {
    const start = ((row * columns + first) * components) | 0;
    if (tile.components === 1) {
      updateReal(output, base, start, values, row * pitch, count, re);
      continue;
    }
    const end = (start + count * components) | 0;
    for (let to = start, from = (2 * row * pitch) | 0; to < end; to = (to + components) | 0, from = (from + 2) | 0) {
      const a = values[from];
      const b = values[(from + 1) | 0];
      output[to] = base[to] + (re * a - im * b);
      if (components === 2) output[(to + 1) | 0] = base[(to + 1) | 0] + (re * b + im * a);
    }
  }
}
