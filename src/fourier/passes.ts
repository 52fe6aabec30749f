/**
 * A Stockham FFT that keeps only what symmetry does not give. For a line x extended to the period N = S·L, with
 * ω_L = exp(−2πi/L), the state between two passes is the table of short transforms
 *
 *     T[j][k] = Σ_t x[j + S·t] · ω_L^(kt),    rows j, slots k,
 *
 * and a pass of radix r goes from (S, L) to (S/r, L·r):
 *
 *     T'[j][k + L·s] = Σ_q ω_r^(qs) · ω_(Lr)^(qk) · T[j + q·S/r][k].
 *
 * Real data has T[j][−k] = conj T[j][k], which halves the slots. Between walls T[−j][k] = ±conj T[j][k], which halves
 * the rows. So every state holds about as many real numbers as the line has nodes, for even and odd lengths alike, no
 * two lines meet, and there is no recurrence to lose digits in. Unlike walls make j or k a half-integer.
 */
import { type Butterfly, type ButterflyShape, foldedCount, getButterfly } from "./butterfly.js";
import { chooseRadices, type RadixLimits } from "./radices.js";
import { rootOfUnity } from "./roots.js";
import type { Ends, Sum } from "./sum.js";

/** One butterfly for each of `rows` × `slots`. It reads [row][`slots`] and writes [row][`targetSlots`]. */
export interface Pass {
  butterfly: Butterfly;
  rows: number;
  slots: number;
  targetSlots: number;
  /** S/r: the rows between a butterfly's inputs. */
  rowStride: number;
  /** L: the slots between a butterfly's outputs. */
  slotStride: number;
  /** [slot][entry][re, im] */
  twiddles: Float64Array;
}

/** How a line enters the first step of a transform and leaves the last. */
export interface Edges {
  /** Node j is row (j + rotation) mod nodes. */
  rotation: number;
  inputEnds: Ends;
  outputEnds: Ends;
  scale: number;
}

/** The passes that evaluate a sum whose period has only small prime factors. */
export function planRealPasses(sum: Sum, limits: RadixLimits): { passes: Pass[]; edges: Edges } {
  const periodic = sum.wave === "hartley";
  const radices = chooseRadices(sum.period, (pass, passes) => {
    const halved = pass === 0 || (pass === passes - 1 && !periodic);
    return halved ? 2 * limits.composite : limits.composite;
  });
  const { wave, halfInput, halfOutput, inputEnds, outputEnds, scale } = sum;
  const passes = layOutPasses(
    radices.map((radix, pass) => {
      const role = pass === 0 ? "first" : pass === radices.length - 1 ? "last" : "middle";
      return { radix, wave, role, halfInput, halfOutput };
    }),
  );
  if (periodic) {
    // Centred butterflies start the period this far before node zero.
    const rotation = passes.reduce((total, pass, index) => total + Math.floor(radices[index] / 2) * pass.rowStride, 0);
    return { passes, edges: { rotation, inputEnds, outputEnds, scale } };
  }
  // A whole period holds every entry twice, except those that lie on a wall.
  const ends: Ends = halfInput ? inputEnds : [2 * inputEnds[0], 2 * inputEnds[1]];
  return { passes, edges: { rotation: 0, inputEnds: ends, outputEnds, scale: scale / 2 } };
}

/** The passes of a plain complex FFT. Its result is multiplied by `filter`, in re, im pairs, if there is one. */
export function planComplexPasses(length: number, limits: RadixLimits, filter?: Float64Array): Pass[] {
  const radices = chooseRadices(length, () => limits.composite);
  const passes = layOutPasses(
    radices.map((radix, pass) => {
      const role = filter && pass === radices.length - 1 ? "filtered" : "middle";
      return { radix, wave: "complex", role, halfInput: 0, halfOutput: 0 };
    }),
  );
  if (!filter) return passes;
  const { butterfly, slots, twiddles } = passes[passes.length - 1];
  for (let index = 0; index < length; index++) {
    const entry = butterfly.doubledExponents.length + Math.floor(index / slots);
    const position = 2 * ((index % slots) * butterfly.twiddleEntries + entry);
    twiddles[position] = filter[2 * index];
    twiddles[position + 1] = filter[2 * index + 1];
  }
  return passes;
}

/** The most complex numbers that one line holds after any of the passes. */
export function largestState(passes: Pass[]): number {
  return Math.max(...passes.map((pass) => pass.rows * pass.targetSlots));
}

function layOutPasses(shapes: ButterflyShape[]): Pass[] {
  const period = shapes.reduce((total, { radix }) => total * radix, 1);
  let length = 1;
  return shapes.map((shape) => {
    const { radix, wave, halfInput, halfOutput } = shape;
    const slotStride = length;
    length *= radix;
    const rowStride = period / length;
    const rows = wave === "cosine" || wave === "sine" ? foldedCount(rowStride, halfInput) : rowStride;
    const slots = wave === "complex" ? slotStride : foldedCount(slotStride, halfOutput);
    const targetSlots = wave === "complex" ? length : foldedCount(length, halfOutput);
    const butterfly = getButterfly(shape);
    const twiddles = new Float64Array(2 * slots * butterfly.twiddleEntries);
    for (let slot = 0; slot < slots; slot++) {
      for (const [entry, exponent] of butterfly.doubledExponents.entries()) {
        const root = rootOfUnity(exponent * (2 * slot + halfOutput), 4 * length);
        twiddles.set(root, 2 * (slot * butterfly.twiddleEntries + entry));
      }
    }
    return { butterfly, rows, slots, targetSlots, rowStride, slotStride, twiddles };
  });
}
