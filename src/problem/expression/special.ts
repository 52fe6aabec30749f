/** The error function and Bessel functions in f64, to a few units in the last place of their largest values. */

const seriesLimit = 1;

/** erf x = 2/√π · e^(−x²) · Σ x (2x²)ᵏ / (2k + 1)!!, whose terms have one sign. */
function erfSeries(x: number): number {
  let sum = 1;
  for (let k = 19; k > 0; k--) sum = 1 + (sum * 2 * x * x) / (2 * k + 1);
  return (2 / Math.sqrt(Math.PI)) * Math.exp(-x * x) * x * sum;
}

/** erfc x for x ≥ 1, by the even part of Laplace's continued fraction, summed from its tail. */
function erfcFraction(x: number): number {
  if (x > 27.3) return 0;
  const square = x * x;
  let tail = 0;
  for (let k = Math.ceil(6 + 105 / square); k > 0; k--) tail = (k * (k - 0.5)) / (square + 2 * k + 0.5 - tail);
  // The rounding of x² would cost x² units in the last place; the square of a short x is exact.
  const short = Math.fround(x);
  const decay = Math.exp(-short * short) * Math.exp((short - x) * (short + x));
  return (decay * x) / Math.sqrt(Math.PI) / (square + 0.5 - tail);
}

export function erf(x: number): number {
  return Math.abs(x) < seriesLimit ? erfSeries(x) : Math.sign(x) * (1 - erfcFraction(Math.abs(x)));
}

export function erfc(x: number): number {
  if (Math.abs(x) < seriesLimit) return 1 - erfSeries(x);
  return x > 0 ? erfcFraction(x) : 2 - erfcFraction(-x);
}

/** Hankel's expansion Jₙ = √(2/πx) (P cos χ − Q sin χ), χ = x − (2n + 1)π/4, for n = 0 or 1 and x ≥ 25. */
function besselAsymptotic(order: number, x: number): number {
  let [p, q, term] = [1, 0, 1];
  for (let k = 1; Math.abs(term) > 1e-17; k++) {
    term *= (4 * order - (2 * k - 1) ** 2) / (8 * k * x);
    if (k % 2 === 1) q += term;
    else {
      term = -term;
      p += term;
    }
  }
  const [sum, difference] = [Math.sin(x) + Math.cos(x), Math.sin(x) - Math.cos(x)];
  return (order === 0 ? p * sum - q * difference : p * difference + q * sum) / Math.sqrt(Math.PI * x);
}

/** Miller's downward recurrence, normalised by J₀ + 2 J₂ + 2 J₄ + … = 1. */
function besselDownward(order: number, x: number): number {
  const reach = Math.max(order, x);
  let [above, current, sum, wanted] = [0, 1, 0, 0];
  for (let k = Math.ceil(reach + 6 + 12 * Math.cbrt(reach)); k > 0; k--) {
    if (k % 2 === 0) sum += 2 * current;
    const below = ((2 * k) / x) * current - above;
    above = current;
    current = below;
    if (k - 1 === order) wanted = current;
    if (Math.abs(current) > 2 ** 300) {
      [above, current, sum, wanted] = [above, current, sum, wanted].map((value) => value * 2 ** -300);
    }
  }
  return wanted / (sum + current);
}

/** Jₙ(x) for a whole n ≥ 0. */
export function besselJ(order: number, x: number): number {
  if (x < 0) return (order % 2 === 0 ? 1 : -1) * besselJ(order, -x);
  if (!Number.isFinite(x)) return Number.NaN;
  if (x < 1e-9) {
    let leading = 1;
    for (let k = 1; k <= order; k++) leading *= x / (2 * k);
    return leading;
  }
  if (x < 25 || x < order) return besselDownward(order, x);
  // The upward recurrence is stable while the order is below x.
  let [current, next] = [besselAsymptotic(0, x), besselAsymptotic(1, x)];
  for (let k = 1; k <= order; k++) [current, next] = [next, ((2 * k) / x) * next - current];
  return current;
}
