/**
 * An exact test for a singular matrix. Rounding leaves a singular matrix's last pivot tiny rather than zero, just as
 * it does a solvable, ill-conditioned one's. But floating-point numbers are integers times a common power of two, so
 *
 *     det A = trace ∏ [[dᵢ, −lᵢ uᵢ₋₁], [1, 0]] − (−1)ⁿ (∏ lᵢ + ∏ uᵢ)
 *
 * can be taken exactly modulo a prime. A nonzero determinant vanishes modulo both primes here about once in 2⁵².
 */
import type { Triple } from "../backend.js";

/** Primes below 2²⁶, so that products are exact, each with a square root of −1 to stand for i. */
const FIELDS = [
  { prime: 67108837, root: 55262216, powersOfTwo: [1, 1] },
  { prime: 67108777, root: 48722652, powersOfTwo: [1, 1] },
];

const bits = new DataView(new ArrayBuffer(8));

function determinantVanishes(bands: Triple<Float64Array>, rowSum: boolean, field: (typeof FIELDS)[number]): boolean {
  const { prime, root, powersOfTwo } = field;
  const reduce = (integer: number): number => integer - prime * Math.round(integer / prime);
  // Indexed by the exponent's bits, of which 0 and 1 mean the same power.
  while (powersOfTwo.length < 2048) powersOfTwo.push(reduce(2 * powersOfTwo[powersOfTwo.length - 1]));
  const residue = (value: number): number => {
    bits.setFloat64(0, value);
    const high = bits.getUint32(0);
    const exponent = (high >>> 20) & 0x7ff;
    const leading = (high & 0xfffff) + (exponent > 0 ? 0x100000 : 0);
    return Math.sign(value) * reduce(reduce(leading * powersOfTwo[33] + bits.getUint32(4)) * powersOfTwo[exponent]);
  };
  const entry = (band: Float64Array, at: number): number => reduce(residue(band[at]) + root * residue(band[at + 1]));

  const { length } = bands.middle;
  let [a, b, c, d, lowers, uppers] = [1, 0, 0, 1, -1, -1];
  let upper = entry(bands.upper, length - 2);
  for (let at = 0; at < length; at += 2) {
    const lower = entry(bands.lower, at);
    const coupling = reduce(lower * upper);
    upper = entry(bands.upper, at);
    const diagonal = reduce(entry(bands.middle, at) - (rowSum ? lower + upper : 0));
    [a, b, c, d] = [reduce(diagonal * a - coupling * c), reduce(diagonal * b - coupling * d), a, b];
    lowers = reduce(-lowers * lower);
    uppers = reduce(-uppers * upper);
  }
  return reduce(a + d + lowers + uppers) === 0;
}

/** Whether one system is singular or holds a non-finite value. Bands are re, im pairs, with zeros in any unused ends. */
export function isUnsolvable(bands: Triple<Float64Array>, rowSum: boolean): boolean {
  return (
    !Object.values(bands).every((band) => band.every(Number.isFinite)) ||
    FIELDS.every((field) => determinantVanishes(bands, rowSum, field))
  );
}
