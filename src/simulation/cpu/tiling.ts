// How the CPU lays out a field in modes: [tile][row][mode within the tile], where a tile is the neighbouring modes that
// are solved together. A step then reads and writes each field in order, which is twice as fast as cutting narrow
// tiles out of long rows. A field at the nodes, and a checkpoint, are row-major.

import { tileWidth } from "../../tridiagonal/cpu/tile-store.js";
import type { ModeSystem } from "../system/system.js";

export interface Tile {
  /** Its first mode, and how many it has. */
  first: number;
  count: number;
  /** Where it starts in a field, and the numbers in one of its rows. */
  start: number;
  width: number;
}

/** The rows that are moved from tile to tile together, so that both layouts are walked in long runs. */
const ROWS_AT_ONCE = 16;

export class Tiling {
  readonly tiles: Tile[] = [];
  private readonly rows: number;
  private readonly width: number;

  constructor({ model, grid: { rows, columns, components } }: ModeSystem) {
    const complexSolves = model.complex || (model.time !== undefined && model.time.stepper !== "crank-nicolson");
    const most = tileWidth(rows, columns, complexSolves);
    for (let first = 0; first < columns; first += most) {
      const count = Math.min(most, columns - first);
      this.tiles.push({ first, count, start: first * rows * components, width: count * components });
    }
    this.rows = rows;
    this.width = columns * components;
  }

  /** Copies a field from one layout into another array, in the other. */
  rearrange(into: "tiles" | "rows", from: Float64Array, to: Float64Array): void {
    const { rows } = this;
    for (let top = 0; top < rows; top += ROWS_AT_ONCE) {
      for (const { start, width } of this.tiles) {
        for (let row = top; row < Math.min(rows, top + ROWS_AT_ONCE); row++) {
          const tiled = start + row * width;
          const plain = start / rows + row * this.width;
          if (into === "tiles") copy(from, plain, to, tiled, width);
          else copy(from, tiled, to, plain, width);
        }
      }
    }
  }
}

/** For runs this short a loop is faster than making a view to `set` from. */
function copy(from: Float64Array, source: number, to: Float64Array, target: number, length: number): void {
  for (let at = 0; at < length; at = (at + 1) | 0) to[(target + at) | 0] = from[(source + at) | 0];
}
