/**
 * What a back end runs for one sum. A period with only small prime factors needs just the passes of passes.ts. Any
 * other becomes a convolution (Bluestein) of half the line's length. With ω = exp(−2πi/period), κ = k + halfOutput/2
 * and z_m = x_2m + i·x_2m+1,
 *
 *     Z(κ) = Σ_m z_m ω^(2κm) = ω^(k²) Σ_m [z_m ω^(m² + m·halfOutput)] · ω^(−(k − m)²),
 *
 * and each result is a combination of Z(κ) and Z(−κ). The convolution takes two complex FFTs of at least n points for
 * an even periodic line and 1.5 n otherwise.
 */
import { type Edges, type Pass, planComplexPasses, planRealPasses } from "./passes.js";
import { primeFactors, type RadixLimits } from "./radices.js";
import { type Complex, product, rootOfUnity } from "./roots.js";
import type { Sum } from "./sum.js";
import { transformComplex } from "./workspace.js";

/** The steps before and after the passes of a convolution. */
export interface Chirp {
  /** The length of the FFTs. */
  length: number;
  /** The period of Z. */
  cycle: number;
  /** The factor of each z_m, in re, im pairs. */
  before: Float64Array;
  /** Four weights for each result: those of re and im of the convolution at k and at −k − halfOutput. */
  after: Float64Array;
}

export interface Schedule {
  sum: Sum;
  edges: Edges;
  passes: Pass[];
  chirp?: Chirp;
}

export function planSchedule(sum: Sum, limits: RadixLimits): Schedule {
  if (primeFactors(sum.period).every((factor) => factor <= limits.prime)) {
    return { sum, ...planRealPasses(sum, limits) };
  }
  const pairs = Math.ceil(sum.nodes / 2);
  const cycle = sum.period % 2 === 0 ? sum.period / 2 : sum.period;
  const length = paddedLength(pairs + cycle - 1);
  const before = new Float64Array(2 * pairs);
  for (let m = 0; m < pairs; m++) before.set(rootOfUnity(m * (m + sum.halfOutput), sum.period), 2 * m);
  const kernel = new Float64Array(2 * length);
  for (let lag = 1 - pairs; lag < cycle; lag++) {
    kernel.set(rootOfUnity(-lag * lag, sum.period), 2 * ((lag + length) % length));
  }
  const filter = transformComplex(kernel).map((value) => value / length);
  const { inputEnds, outputEnds, scale } = sum;
  return {
    sum,
    edges: { rotation: 0, inputEnds, outputEnds, scale },
    // A second forward FFT stands in for the inverse one, and leaves the convolution at k in slot −k.
    passes: [...planComplexPasses(length, limits, filter), ...planComplexPasses(length, limits)],
    chirp: { length, cycle, before, after: untanglingWeights(sum, cycle) },
  };
}

/** The first of 2^a, 3·2^a and 5·2^a that is long enough. */
function paddedLength(least: number): number {
  const candidates = [1, 3, 5].map((odd) => {
    let length = odd;
    while (length < least) length *= 2;
    return length;
  });
  return Math.min(...candidates);
}

/** With γ = 1, i or 1 + i for the wave: out = Re γ·ω^(κ·halfInput/2)·[(1 − iω^κ) Z(κ) + (1 + iω^κ) conj Z(−κ)] / 2. */
function untanglingWeights({ nodes, period, wave, halfInput, halfOutput }: Sum, cycle: number): Float64Array {
  const halfGamma: Complex = [wave === "sine" ? 0 : 0.5, wave === "cosine" ? 0 : 0.5];
  const weights = new Float64Array(4 * nodes);
  for (let k = 0; k < nodes; k++) {
    const common = product(halfGamma, rootOfUnity(k * halfInput, 2 * period));
    const [re, im] = rootOfUnity(2 * k + halfOutput, 2 * period);
    const ahead = k % cycle;
    const behind = (2 * cycle - k - halfOutput) % cycle;
    const direct = product(product(common, [1 + im, -re]), rootOfUnity(ahead * ahead, period));
    const conjugate = product(product(common, [1 - im, re]), rootOfUnity(-behind * behind, period));
    weights.set([direct[0], -direct[1], conjugate[0], conjugate[1]], 4 * k);
  }
  return weights;
}
