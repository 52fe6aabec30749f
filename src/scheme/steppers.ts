// Steppers as tableaus. With F(t) = −κ S uⁿ + M f(t), the stage increments Z satisfy
//   M ρ Zᵢ + τ κ S Σⱼ aᵢⱼ Zⱼ = τ [a⁰ᵢ F(tⁿ) + Σⱼ aᵢⱼ F(tⁿ + cⱼτ)],   uⁿ⁺¹ = uⁿ + Z_last.
// Writing a = T Γ T⁻¹ leaves one tridiagonal solve with M ρ + τγκS for each eigenvalue γ.

import { type Complex, conjugate, ONE, plus, real, reciprocal, scaled, times } from "./complex.js";

export interface Tableau {
  /** The times at which F is taken, as fractions of the step: 0, then each stage's c. */
  fractions: readonly number[];
  /** For each stage, the weight of F at each of those times: a⁰, then its row of a. */
  weights: readonly (readonly number[])[];
  /** How many sweeps over a source that depends on u keep the stepper's order. */
  sweeps: number;
}

export const TABLEAUS = {
  "crank-nicolson": { fractions: [0, 1], weights: [[1 / 2, 1 / 2]], sweeps: 2 },
  lobatto4: {
    fractions: [0, 1 / 2, 1],
    weights: [
      [5 / 24, 1 / 3, -1 / 24],
      [1 / 6, 2 / 3, 1 / 6],
    ],
    sweeps: 4,
  },
  radau3: {
    fractions: [0, 1 / 3, 1],
    weights: [
      [0, 5 / 12, -1 / 12],
      [0, 3 / 4, 1 / 4],
    ],
    sweeps: 4,
  },
} as const satisfies Record<string, Tableau>;

/** Without capacity, one backward Euler step of length 1 solves the steady equation. */
export const STEADY: Tableau = { fractions: [0, 1], weights: [[0, 1]], sweeps: 1 };

/** One tridiagonal solve of a step. */
export interface Branch {
  /** The eigenvalue γ. */
  eigenvalue: Complex;
  /** The share of each stage's right-hand side in this solve's: a row of T⁻¹. */
  gather: Complex[];
  /** The share of this solve's result in each stage's increment: a column of T. */
  scatter: Complex[];
}

/** The solves of one step. A real field needs one of a conjugate pair, doubled, and takes real parts. */
export function branches({ weights }: Tableau, complexField: boolean): Branch[] {
  if (weights.length === 1) return [{ eigenvalue: real(weights[0][1]), gather: [ONE], scatter: [ONE] }];
  const [[, a, b], [, c, d]] = weights;
  const eigenvalue = { re: (a + d) / 2, im: Math.sqrt(a * d - b * c - (a + d) ** 2 / 4) };
  // The eigenvector is (first, 1), so that the step's increment is the plain sum of the solves.
  const first = scaled(plus(eigenvalue, real(-d)), 1 / c);
  const inverse = reciprocal({ re: 0, im: 2 * first.im });
  const gather = [inverse, scaled(times(inverse, conjugate(first)), -1)];
  if (!complexField) return [{ eigenvalue, gather, scatter: [scaled(first, 2), real(2)] }];
  return [
    { eigenvalue, gather, scatter: [first, ONE] },
    { eigenvalue: conjugate(eigenvalue), gather: gather.map(conjugate), scatter: [conjugate(first), ONE] },
  ];
}
