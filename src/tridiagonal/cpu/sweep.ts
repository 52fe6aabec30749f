/**
 * The fast path: the Thomas algorithm straight from the user's arrays, in their own precision. A tile of neighbouring
 * systems passes through the cache a block of rows at a time, leaving two arrays (c and y) for the way back.
 */
import type { HostBand, Layout, Triple } from "../backend.js";
import type { FloatArray } from "../types.js";
import { type Block, Mover } from "./mover.js";
import { Workspace } from "./workspace.js";

/** One array's share of a block: large enough to be copied at full speed, small enough for five to stay in cache. */
const BLOCK_BYTES = 2 ** 15;
/** Enough systems side by side to hide the latency of a division. */
const FEWEST_BYTES = 32;
/** The rows for which a vector of systems keeps its state in registers. */
const DEPTH = 4;

export interface Sweep {
  /** The systems in a tile. */
  width: number;
  /** Solves a tile into `x`. Adds to `unsolved` the systems whose result cannot be trusted. */
  solveTile(
    bands: Triple<HostBand>,
    rhs: HostBand,
    x: FloatArray,
    first: number,
    count: number,
    unsolved: number[],
  ): void;
  dispose(): void;
}

function chooseBlock({ outer, rows, inner }: Layout, valueBytes: number): { width: number; height: number } {
  const slabRow = inner * valueBytes;
  const slabs = Math.min(
    outer,
    Math.max(Math.ceil(FEWEST_BYTES / slabRow), Math.floor(BLOCK_BYTES / (rows * slabRow))),
  );
  const width = Math.min(slabs * inner, BLOCK_BYTES / valueBytes);
  // Each slab's part of a block is copied on its own, so it must be long.
  const height = Math.max(2 * DEPTH, Math.ceil(BLOCK_BYTES / slabRow));
  return { width, height: Math.min(rows, height) };
}

/** The sweep for a layout of open systems, unless WebAssembly is missing or cannot hold a tile. */
export function createSweep(layout: Layout, bytes: 4 | 8): Sweep | undefined {
  const { rows, complex, rowSum } = layout;
  const parts = complex ? 2 : 1;
  const valueBytes = parts * bytes;
  const { width, height } = chooseBlock(layout, valueBytes);
  const rowBytes = width * valueBytes;
  const workspace = Workspace.acquire((2 * rows + 4 * height + 3) * rowBytes);
  if (!workspace) return undefined;

  const mover = new Mover(workspace, layout, bytes, height * rowBytes);
  const [lower, middle, sharedUpper, ratios, y, state] = [height, height, height, rows, rows, 3].map((count) =>
    workspace.allocate(count * rowBytes + 32),
  );
  const { heap } = mover;
  const { kernels } = workspace;
  const bits = bytes === 4 ? 32 : 64;
  const sweeps = kernels[`${complex ? "complex" : "real"}${bits}`];
  const forward = rowSum ? sweeps.forwardRowSum : sweeps.forward;
  const { allFinite } = kernels[`words${bits}`];
  const clear = (address: number, size: number): unknown => heap.fill(0, address / bytes, (address + size) / bytes);

  return {
    width,
    solveTile(bands, rhs, x, first, count, unsolved) {
      const pitch = count * valueBytes;
      const whole = pitch - (pitch % (16 * parts));
      const block: Block = { first, count, firstRow: 0, rows: 0, address: 0, pitch: count };
      const gather = (band: HostBand, address: number): void => {
        // A shared band is still there from the tile before, if one block holds it all.
        if (band.form !== "full" && height === rows && count === width && first > 0) return;
        block.address = address;
        mover.gather(band, block);
      };

      clear(state, 3 * pitch + 16);
      for (let top = 0; top < rows; top += height) {
        [block.firstRow, block.rows] = [top, Math.min(height, rows - top)];
        const [c, b, size] = [ratios + top * pitch, y + top * pitch, block.rows * pitch];
        const upper = bands.upper.form === "full" ? c : sharedUpper;
        gather(bands.lower, lower);
        gather(bands.middle, middle);
        gather(bands.upper, upper);
        gather(rhs, b);
        if (top === 0) clear(lower, pitch);
        if (top + height >= rows) clear(upper + size - pitch, pitch);
        if (whole > 0) forward(lower, middle, upper, c, b, state, size, pitch, 0, whole, DEPTH * pitch, 16 * parts);
        if (whole < pitch) forward(lower, middle, upper, c, b, state, size, pitch, whole, pitch, size, valueBytes);
      }

      const next = state + pitch;
      clear(next, 2 * pitch);
      for (let top = block.firstRow; top >= 0; top -= height) {
        [block.firstRow, block.rows, block.address] = [top, Math.min(height, rows - top), y + top * pitch];
        const [c, size] = [ratios + top * pitch, block.rows * pitch];
        if (whole > 0) sweeps.backward(c, block.address, next, size, pitch, 0, whole, DEPTH * pitch);
        if (whole < pitch) sweeps.backwardSingly(c, block.address, next, size, pitch, whole, pitch, size);
        mover.scatter(x, block);
      }

      // The state now holds each system's error bound and its first unknown, which any non-finite value reaches.
      if (allFinite(state, 2 * pitch)) return;
      for (let at = 0; at < count * parts; at++) {
        const system = first + Math.floor(at / parts);
        const finite = Number.isFinite(heap[state / bytes + at]) && Number.isFinite(heap[next / bytes + at]);
        if (!finite && unsolved.at(-1) !== system) unsolved.push(system);
      }
    },
    dispose: () => workspace.release(),
  };
}
