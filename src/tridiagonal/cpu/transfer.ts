/** Brings the user's systems to f64 tiles and back: runs of neighbours through a `Mover`, scattered ones by a loop. */
import type { HostBand, Layout } from "../backend.js";
import type { FloatArray } from "../types.js";
import { type Block, Mover } from "./mover.js";
import { paddedCount } from "./tile.js";
import { Workspace } from "./workspace.js";

/** A tile's systems: `count` entries of a list from `first` on or, without a list, those very systems. */
export interface Selection {
  list: readonly number[] | undefined;
  first: number;
  count: number;
}

export interface Transfer {
  gather(band: HostBand, selection: Selection, tile: Float64Array): void;
  scatter(x: FloatArray, selection: Selection, tile: Float64Array): void;
  dispose(): void;
}

const BLOCK_BYTES = 2 ** 18;

/** The index, in a full array whose systems have `rows` rows, of a system's first value. */
export const startOf = ({ inner }: Layout, system: number, rows: number): number =>
  (system - (system % inner)) * rows + (system % inner);

/** Transfers for tiles of up to `width` systems. */
export function createTransfer(layout: Layout, width: number): Transfer {
  const parts = layout.complex ? 2 : 1;
  const rowBytes = 8 * parts * paddedCount(width);
  const height = Math.min(layout.rows, Math.ceil(BLOCK_BYTES / rowBytes));
  const workspace = Workspace.acquire(2 * height * rowBytes);
  const mover = workspace && new Mover(workspace, layout, 8, height * rowBytes);
  const address = workspace?.allocate(height * rowBytes) ?? 0;

  /** Visits the tile a block at a time, with the block's numbers in the workspace and their place in the tile. */
  function inBlocks(
    { heap }: Mover,
    { first, count }: Selection,
    visit: (block: Block, numbers: FloatArray, at: number) => void,
  ): void {
    const pitch = paddedCount(count);
    for (let firstRow = 0; firstRow < layout.rows; firstRow += height) {
      const rows = Math.min(height, layout.rows - firstRow);
      const numbers = heap.subarray(address / 8, address / 8 + rows * pitch * parts);
      visit({ first, count, firstRow, rows, address, pitch }, numbers, firstRow * pitch * parts);
    }
  }

  function byLoop(inwards: boolean, band: HostBand, { list, first, count }: Selection, tile: Float64Array): void {
    const { values, form, firstRow, rows } = band;
    const step = parts * { full: layout.inner, line: 1, constant: 0 }[form];
    const tileStep = parts * paddedCount(count);
    for (let lane = 0; lane < count; lane++) {
      const start = form === "full" ? parts * startOf(layout, list ? list[first + lane] : first + lane, rows) : 0;
      for (let part = 0; part < parts; part++) {
        let [outside, inside] = [start + part, firstRow * tileStep + lane * parts + part];
        for (let row = 0; row < rows; row++, outside += step, inside += tileStep) {
          if (inwards) tile[inside] = values[outside];
          else values[outside] = tile[inside];
        }
      }
    }
  }

  return {
    gather(band, selection, tile) {
      if (selection.list || !mover) return byLoop(true, band, selection, tile);
      inBlocks(mover, selection, (block, numbers, at) => {
        mover.gather(band, block);
        tile.set(numbers, at);
      });
    },
    scatter(x, selection, tile) {
      if (selection.list || !mover)
        return byLoop(false, { values: x, form: "full", firstRow: 0, rows: layout.rows }, selection, tile);
      inBlocks(mover, selection, (block, numbers, at) => {
        numbers.set(tile.subarray(at, at + numbers.length));
        mover.scatter(x, block);
      });
    },
    dispose: () => workspace?.release(),
  };
}
