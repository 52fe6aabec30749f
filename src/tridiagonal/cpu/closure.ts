/**
 * Closes rings for the fused sweep. The `condense` kernel leaves two equations in a ring's first and last unknowns:
 *
 *     a x_first + Z x_last = Y        c x_first + (1 + z) x_last = y        a = 1 − w
 *
 * or, with row sums, the same with Z − a for Z and z − c for 1 + z, which keeps cancellation out of the determinant.
 * With those two as boundary values the ring is an open system. Its solve must give them back, or there is a residual.
 */
import type { Layout } from "../backend.js";
import type { FloatArray } from "../types.js";
import { startOf } from "./transfer.js";

/** The fields of the kernel's state, in the order of wasm/ring.js. */
const [ERROR, CARRY, RATIO, Y, Z, W, SUM_Y, SUM_Z, W_ERROR, Z_ERROR, SUM_ERROR] = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10];
const FIELDS = 11;

/** The rows of a tile that a closure needs: the state, then the first and last unknowns. */
export const CLOSURE_ROWS = FIELDS + 2;

/** How far the open solve may miss the boundary values, in roundings of ‖x‖₁. It implies LAPACK's test. */
const ROUNDINGS_ALLOWED = 12;

export interface Closure {
  /** Prepares the kernel's state for `count` rings. */
  start(count: number): void;
  /** Writes the first and last unknowns as two rows at index `to`. They are NaN if the ring may be singular. */
  close(count: number, to: number): void;
  /** Whether the solution in `x` of a system, the tile's `lane`, agrees with the rows at `from`. */
  agrees(x: FloatArray, system: number, lane: number, count: number, from: number): boolean;
}

/** The closure whose state starts at index `state` of the heap. */
export function createClosure(layout: Layout, heap: FloatArray, state: number): Closure {
  const { rows, complex, rowSum } = layout;
  const parts = complex ? 2 : 1;
  const single = heap.BYTES_PER_ELEMENT === 4;
  const lanes = single ? 4 : 2;
  const field = lanes * parts;
  // As in the open sweep: the roundings at which a pivot has lost nearly all its digits, and the bound's unit.
  const [rounding, mostRoundings, unit] = single ? [2 ** -24, 2 ** 19, 2 ** 109] : [2 ** -53, 2 ** 44, 2 ** 980];
  const recordOf = (lane: number): number => state + (lane & -lanes) * parts * FIELDS + (lane & (lanes - 1));
  const re = (record: number, index: number): number => heap[record + index * field];
  const im = (record: number, index: number): number => (complex ? heap[record + index * field + lanes] : 0);
  const size = (real: number, imaginary: number): number => Math.abs(real) + Math.abs(imaginary);

  return {
    start(count) {
      heap.fill(0, state, state + (count + lanes) * parts * FIELDS);
      for (let lane = 0; lane < count; lane++) {
        heap[recordOf(lane) + W * field] = 1;
        heap[recordOf(lane) + (rowSum ? CARRY : Z) * field] = rowSum ? 1 : -1;
      }
    },

    close(count, to) {
      for (let lane = 0; lane < count; lane++) {
        const at = recordOf(lane);
        const aRe = 1 - re(at, W);
        const aIm = -im(at, W);
        const scale = 1 / (aRe * aRe + aIm * aIm);
        // x_first = h − g x_last, where row sums make g too large by 1.
        const gRe = (re(at, SUM_Z) * aRe + im(at, SUM_Z) * aIm) * scale;
        const gIm = (im(at, SUM_Z) * aRe - re(at, SUM_Z) * aIm) * scale;
        const hRe = (re(at, SUM_Y) * aRe + im(at, SUM_Y) * aIm) * scale;
        const hIm = (im(at, SUM_Y) * aRe - re(at, SUM_Y) * aIm) * scale;
        const cRe = re(at, RATIO);
        const cIm = im(at, RATIO);
        const pivotRe = re(at, Z) + (rowSum ? 0 : 1) - cRe * gRe + cIm * gIm;
        const pivotIm = im(at, Z) - cRe * gIm - cIm * gRe;
        const restRe = re(at, Y) - cRe * hRe + cIm * hIm;
        const restIm = im(at, Y) - cRe * hIm - cIm * hRe;

        const aError = size(1 - aRe, aIm) * re(at, W_ERROR);
        const gError = (re(at, SUM_ERROR) + size(gRe, gIm) * aError) / size(aRe, aIm);
        const bound = re(at, Z_ERROR) + size(cRe, cIm) * (gError + size(gRe, gIm) * (re(at, ERROR) / unit + 2));
        const sound = bound < mostRoundings * size(pivotRe, pivotIm);
        const inverse = sound ? 1 / (pivotRe * pivotRe + pivotIm * pivotIm) : Number.NaN;
        const lastRe = restRe * (pivotRe * inverse) + restIm * (pivotIm * inverse);
        const lastIm = restIm * (pivotRe * inverse) - restRe * (pivotIm * inverse);
        const weight = rowSum ? 1 - gRe : -gRe;
        const slot = to + lane * parts;
        heap[slot] = hRe + weight * lastRe + gIm * lastIm;
        heap[slot + count * parts] = lastRe;
        if (!complex) continue;
        heap[slot + 1] = hIm + weight * lastIm - gIm * lastRe;
        heap[slot + count * parts + 1] = lastIm;
      }
    },

    agrees(x, system, lane, count, from) {
      const step = layout.inner * parts;
      const first = startOf(layout, system, rows) * parts;
      const last = first + (rows - 1) * step;
      let miss = 0;
      for (let part = 0, slot = from + lane * parts; part < parts; part++, slot++) {
        miss += size(x[first + part] - heap[slot], x[last + part] - heap[slot + count * parts]);
      }
      // The norm is summed only until it is large enough, which mostly takes a row or two.
      let allowed = 0;
      for (let at = first; at <= last && allowed < miss; at += step) {
        allowed += ROUNDINGS_ALLOWED * rounding * size(x[at], complex ? x[at + 1] : 0);
      }
      return miss <= allowed;
    },
  };
}
