// Complex numbers for the host's few scalar weights. Arrays use re, im pairs instead.

export interface Complex {
  readonly re: number;
  readonly im: number;
}

export const ZERO: Complex = { re: 0, im: 0 };
export const ONE: Complex = { re: 1, im: 0 };

export function real(re: number): Complex {
  return { re, im: 0 };
}

export function plus(a: Complex, b: Complex): Complex {
  return { re: a.re + b.re, im: a.im + b.im };
}

export function times(a: Complex, b: Complex): Complex {
  return { re: a.re * b.re - a.im * b.im, im: a.re * b.im + a.im * b.re };
}

export function scaled(a: Complex, factor: number): Complex {
  return { re: a.re * factor, im: a.im * factor };
}

export function conjugate(a: Complex): Complex {
  return { re: a.re, im: -a.im };
}

export function reciprocal(a: Complex): Complex {
  return scaled(conjugate(a), 1 / (a.re * a.re + a.im * a.im));
}

/** Σ a[i]·b[i]. */
export function dot(a: readonly Complex[], b: readonly Complex[]): Complex {
  return a.reduce((sum, value, index) => plus(sum, times(value, b[index])), ZERO);
}

/**
 * target += weight · source. Each array holds one or two components a number; a real target takes the real part.
 */
export function accumulate(
  target: Float64Array,
  targetComponents: number,
  weight: Complex,
  source: Float64Array,
  sourceComponents: number,
): void {
  const { re, im } = weight;
  for (let from = 0, to = 0; from < source.length; from += sourceComponents, to += targetComponents) {
    const a = source[from];
    const b = sourceComponents === 2 ? source[from + 1] : 0;
    target[to] += re * a - im * b;
    if (targetComponents === 2) target[to + 1] += re * b + im * a;
  }
}
