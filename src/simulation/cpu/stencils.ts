// Applies the row table's stencils to a field, a tile of modes at a time.

import type { Complex } from "../../scheme/complex.js";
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

/** The stencil `base` + λ·`slope`, by their places in the table; either may be absent. */
export interface ModeStencil {
  base?: number;
  slope?: number;
  eigenvalues: Float64Array;
}

/** tile (+)= weight · stencil · field, on every row. */
export type ApplyStencil = (
  tile: Tile,
  stencil: ModeStencil,
  field: Float64Array,
  weight: Complex,
  add: boolean,
) => void;

export function planStencils({ grid, table, junctions, modes }: ModeSystem): ApplyStencil {
  const { rows, columns, components: stride } = grid;
  const { stencils } = table;
  const reads = new Int32Array(3 * rows);
  for (let row = 0; row < rows; row++) reads.set([(row + rows - 1) % rows, row, (row + 1) % rows], 3 * row);
  for (const { row, below, centre, above } of junctions.special) reads.set([below, centre, above], 3 * row);
  const entry = (row: number, offset: number | undefined, band: number): number =>
    offset === undefined ? 0 : stencils[row * ROW_LENGTH + offset + band];

  /** One component of the field, which goes to the tile's real part times `re` and to its imaginary part times `im`. */
  function applyPart(
    tile: Tile,
    stencil: ModeStencil,
    field: Float64Array,
    part: number,
    re: number,
    im: number,
    add: boolean,
  ): void {
    const { first, count, values, pitch, components } = tile;
    const { base, slope, eigenvalues } = stencil;
    for (let row = 0; row < rows; row++) {
      const lower = entry(row, base, 0);
      const sum = entry(row, base, 1);
      const upper = entry(row, base, 2);
      const lowerSlope = entry(row, slope, 0);
      const sumSlope = entry(row, slope, 1);
      const upperSlope = entry(row, slope, 2);
      const below = (reads[3 * row] - reads[3 * row + 1]) * columns * stride;
      const above = (reads[3 * row + 2] - reads[3 * row + 1]) * columns * stride;
      let from = (reads[3 * row + 1] * columns + first) * stride + part;
      let to = row * pitch * components;
      for (let mode = first; mode < first + count; mode++, from += stride, to += components) {
        const lambda = eigenvalues[mode];
        const centre = field[from];
        // Beside a pole the missing neighbour is the row itself, times the mode's parity.
        const before = below === 0 ? centre * modes.parity[mode] : field[from + below];
        const after = above === 0 ? centre * modes.parity[mode] : field[from + above];
        const value =
          (lower + lambda * lowerSlope) * (before - centre) +
          (upper + lambda * upperSlope) * (after - centre) +
          (sum + lambda * sumSlope) * centre;
        values[to] = add ? values[to] + re * value : re * value;
        if (components === 2) values[to + 1] = add ? values[to + 1] + im * value : im * value;
      }
    }
  }

  return (tile, stencil, field, { re, im }, add) => {
    applyPart(tile, stencil, field, 0, re, im, add);
    if (stride === 2) applyPart(tile, stencil, field, 1, -im, re, true);
  };
}
