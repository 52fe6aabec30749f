/** Splits a length into the radices of as few passes as a back end's limits allow. */

export interface RadixLimits {
  /** The largest composite radix of a complex butterfly. One that symmetry halves may be twice as large. */
  composite: number;
  /** The largest prime that gets a butterfly, at a cost of its square. Larger ones go through a convolution. */
  prime: number;
}

/** In ascending order, with repeats. */
export function primeFactors(length: number): number[] {
  const factors: number[] = [];
  let rest = length;
  for (let factor = 2; factor * factor <= rest; factor++) {
    for (; rest % factor === 0; rest /= factor) factors.push(factor);
  }
  return rest > 1 ? [...factors, rest] : factors;
}

/**
 * At least two radices whose product is `length`, so that no pass both reads and writes the caller's array.
 * `capacity` gives the largest composite radix of each pass.
 */
export function chooseRadices(length: number, capacity: (pass: number, passes: number) => number): number[] {
  const factors = primeFactors(length).reverse();
  for (let passes = 2; ; passes++) {
    const radices = new Array<number>(passes).fill(1);
    for (const factor of factors) {
      const fullness = radices.map((radix, pass) => radix / capacity(pass, passes));
      radices[fullness.indexOf(Math.min(...fullness))] *= factor;
    }
    if (radices.every((radix, pass) => radix <= capacity(pass, passes) || factors.includes(radix))) return radices;
  }
}
