/**
 * The fast path: the Thomas algorithm straight from the user's arrays, in their own precision. A tile of neighbouring
 * systems passes through the cache a block of rows at a time, leaving c and y for the way back. A ring passes through
 * once more before that, to find the boundary values that make it an open system.
 */
import type { HostBand, Layout, Triple } from "../backend.js";
import type { FloatArray } from "../types.js";
import { CLOSURE_ROWS, createClosure } from "./closure.js";
import { type Block, Mover } from "./mover.js";
import { Workspace } from "./workspace.js";

/** One array's share of a block: large enough to be copied at full speed, small enough for five to stay in cache. */
const BLOCK_BYTES = 2 ** 15;
/** Enough systems side by side to hide the latency of a division. */
const FEWEST_BYTES = 32;
/** The rows for which a vector of systems keeps its state in registers. */
const DEPTH = 4;
/** The same for condensing a ring, whose state is larger. */
const RING_DEPTH = 16;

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

/** The sweep for a layout, unless WebAssembly is missing or cannot hold a tile. */
export function createSweep(layout: Layout, bytes: 4 | 8): Sweep | undefined {
  const { rows, complex, periodic, rowSum } = layout;
  const parts = complex ? 2 : 1;
  const valueBytes = parts * bytes;
  const { width, height } = chooseBlock(layout, valueBytes);
  const rowBytes = width * valueBytes;
  // A tile that is much of the batch keeps y in the output, so that working memory stays near one array.
  const spills = height < rows && 2 * width > layout.outer * layout.inner;
  const heights = [height, height, height, rows, spills ? height : rows, 3, periodic ? CLOSURE_ROWS : 0];
  const workspace = Workspace.acquire(heights.reduce((a, b) => a + b, height) * rowBytes);
  if (!workspace) return undefined;

  const mover = new Mover(workspace, layout, bytes, height * rowBytes);
  const [lower, middle, sharedUpper, ratios, y, state, ring] = heights.map((count) =>
    workspace.allocate(count * rowBytes + 32 * CLOSURE_ROWS),
  );
  const { heap } = mover;
  const closure = periodic ? createClosure(layout, heap, ring / bytes + 2 * width * parts) : undefined;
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

      const [carries, known] = [state + pitch, state + 2 * pitch];
      const upperAt = (top: number): number => (bands.upper.form === "full" ? ratios + top * pitch : sharedUpper);
      const yAt = (top: number): number => (spills ? y : y + top * pitch);
      /** Moves on to the block that starts at this row, and returns its size. */
      const enter = (top: number): number => {
        block.firstRow = top;
        block.rows = Math.min(height, rows - top);
        return block.rows * pitch;
      };
      const gatherAll = (top: number): void => {
        gather(bands.lower, lower);
        gather(bands.middle, middle);
        gather(bands.upper, upperAt(top));
        gather(rhs, yAt(top));
      };
      const copyRow = (target: number, source: number): unknown =>
        heap.copyWithin(target / bytes, source / bytes, (source + pitch) / bytes);

      clear(state, 3 * pitch + 16);
      if (closure) {
        closure.start(count);
        for (let top = 0; top < rows; top += height) {
          const size = enter(top);
          gatherAll(top);
          const record = ring + 2 * rowBytes;
          sweeps.condense(lower, middle, upperAt(top), +rowSum, yAt(top), record, size, pitch, RING_DEPTH * pitch);
        }
        closure.close(count, ring / bytes);
        // The row before the first reads x₋₁ = x_last, and so has the sum 1.
        copyRow(known, ring + pitch);
        if (rowSum) for (let at = carries; at < known; at += valueBytes) heap[at / bytes] = 1;
      }

      for (let top = 0; top < rows; top += height) {
        const [size, upper, c, b] = [enter(top), upperAt(top), ratios + top * pitch, yAt(top)];
        if (!closure || height < rows) gatherAll(top);
        if (!closure && top === 0) clear(lower, pitch);
        if (!closure && top + height >= rows) clear(upper + size - pitch, pitch);
        if (whole > 0) forward(lower, middle, upper, c, b, state, size, pitch, 0, whole, DEPTH * pitch, 16 * parts);
        if (whole < pitch) forward(lower, middle, upper, c, b, state, size, pitch, whole, pitch, size, valueBytes);
        if (spills && top + height < rows) mover.scatter(x, block);
      }

      const next = carries;
      clear(next, 2 * pitch);
      if (closure) copyRow(next, ring);
      for (let top = block.firstRow; top >= 0; top -= height) {
        const [size, c, b] = [enter(top), ratios + top * pitch, yAt(top)];
        block.address = b;
        if (spills && top + height < rows) gather({ ...rhs, values: x }, b);
        if (whole > 0) sweeps.backward(c, b, next, size, pitch, 0, whole, DEPTH * pitch);
        if (whole < pitch) sweeps.backwardSingly(c, b, next, size, pitch, whole, pitch, size);
        mover.scatter(x, block);
      }

      // The state now holds each system's error bound and its first unknown, which any non-finite value reaches.
      const finite = allFinite(state, 2 * pitch);
      if (finite && !closure) return;
      for (let lane = 0; lane < count; lane++) {
        let sound = !closure || closure.agrees(x, first + lane, lane, count, ring / bytes);
        for (let at = lane * parts; !finite && at < (lane + 1) * parts; at++) {
          sound &&= Number.isFinite(heap[state / bytes + at]) && Number.isFinite(heap[next / bytes + at]);
        }
        if (!sound) unsolved.push(first + lane);
      }
    },
    dispose: () => workspace.release(),
  };
}
