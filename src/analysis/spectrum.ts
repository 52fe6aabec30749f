// The eigenvalues of the transition operator, by ml-matrix's real QR algorithm.
// A complex C = A + iB is embedded as [[A, −B], [B, A]], which has each eigenvalue of C and also its conjugate. Adding
// iσ to C, with σ above its spectral radius, first lifts C's own into the upper half plane, where they can be told apart.

import type { Complex, Problem } from "../problem/index.js";
import { type Operator, type OperatorOptions, transitionOperator } from "./operators.js";

/** The eigenvalues of a transition operator. */
export interface Spectrum {
  /** One for each node that no wall fixes, by falling real part. */
  eigenvalues: Complex[];
  /** The largest |λ|. Above 1, some field grows from step to step. */
  radius: number;
}

/** The cost grows as the cube, and is a few seconds here for a complex operator. */
const LARGEST_SPECTRUM = 300;

async function realEigenvalues(size: number, entry: (row: number, column: number) => number): Promise<Complex[]> {
  // Loaded late, so that solving never pays for it.
  const { EigenvalueDecomposition } = await import("ml-matrix");
  const rows = Array.from({ length: size }, (_, row) =>
    Array.from({ length: size }, (_, column) => entry(row, column)),
  );
  const { realEigenvalues: re, imaginaryEigenvalues: im } = new EigenvalueDecomposition(rows);
  return re.map((value, index) => ({ re: value, im: im[index] }));
}

async function complexEigenvalues({ size, values }: Operator): Promise<Complex[]> {
  const rowSums = new Float64Array(size);
  for (let at = 0; at < size * size; at++)
    rowSums[Math.floor(at / size)] += Math.hypot(values[2 * at], values[2 * at + 1]);
  const lift = 2 * Math.max(...rowSums);
  const both = await realEigenvalues(2 * size, (row, column) => {
    const [i, j] = [row % size, column % size];
    if (row < size === column < size) return values[2 * (i * size + j)];
    return (row < size ? -1 : 1) * (values[2 * (i * size + j) + 1] + (i === j ? lift : 0));
  });
  return both
    .sort((a, b) => b.im - a.im)
    .slice(0, size)
    .map(({ re, im }) => ({ re, im: im - lift }));
}

/** The eigenvalues of the matrix that takes the field over one step of the problem's stepper. */
export async function transitionSpectrum(problem: Problem, options: OperatorOptions = {}): Promise<Spectrum> {
  const operator = await transitionOperator(problem, { ...options, maxSize: options.maxSize ?? LARGEST_SPECTRUM });
  const { size, values, complex } = operator;
  const eigenvalues = await (complex
    ? complexEigenvalues(operator)
    : realEigenvalues(size, (row, column) => values[row * size + column]));
  eigenvalues.sort((a, b) => b.re - a.re || b.im - a.im);
  return { eigenvalues, radius: Math.max(...eigenvalues.map(({ re, im }) => Math.hypot(re, im))) };
}
