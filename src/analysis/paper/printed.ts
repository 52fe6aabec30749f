// The figures printed in V. A. Gordin and E. A. Tsymbalov, "Compact difference scheme for parabolic and
// Schrödinger-type equations with variable coefficients". Each list has a figure for each of CELLS.

import type { SchemeName } from "../../problem/model.js";
import { lopsided, type Sample, smooth, steep } from "./samples.js";

export const CELLS = [10, 20, 50, 100];

export type PrintedErrors = [sample: Sample, scheme: SchemeName, errors: number[]][];

export const DIFFUSION: PrintedErrors = [
  [smooth, "compact", [1.58e-2, 1.36e-3, 3.73e-5, 2.36e-6]],
  [smooth, "classic", [1.59e-1, 3.38e-2, 5.14e-3, 1.29e-3]],
  [smooth, "classic-3-point-source", [2.18e-1, 4.94e-2, 8.67e-3, 2.16e-3]],
  [smooth, "classic-5-point-source", [2.18e-1, 7.38e-2, 1.4e-2, 3.67e-3]],
  [lopsided(2), "compact", [1.09, 7.53e-2, 2.03e-3, 1.28e-4]],
  [lopsided(2), "classic", [2.26e1, 6.48, 1.07, 2.71e-1]],
  [lopsided(2), "classic-3-point-source", [4.74e1, 1.47e1, 2.49, 6.28e-1]],
  [lopsided(2), "classic-5-point-source", [3.17e1, 1.1, 2.03, 5.2e-1]],
  [lopsided(3), "compact", [6.84, 4.28e-1, 1.13e-2, 7.12e-4]],
  [lopsided(3), "classic", [8.83, 2.63, 4.5e-1, 1.13e-1]],
  [lopsided(3), "classic-3-point-source", [1.68e1, 6.28, 1.12, 2.83e-1]],
  [lopsided(3), "classic-5-point-source", [1.06e1, 3.74, 7.76e-1, 2.11e-1]],
  [lopsided(4), "compact", [5.5, 5.12e-1, 1.32e-2, 8.22e-4]],
  [lopsided(4), "classic", [1.19e1, 2.99, 5.06e-1, 1.28e-1]],
  [lopsided(4), "classic-3-point-source", [2.68e1, 7.27, 1.27, 3.19e-1]],
  [lopsided(4), "classic-5-point-source", [1.16e1, 3.47, 7.42e-1, 1.94e-1]],
];

export const DIFFUSION_STEEP: PrintedErrors = [
  [steep(1, 1, 1), "classic", [1.99e1, 5.69, 9.38e-1, 2.35e-1]],
  [steep(1, 1, 1), "compact", [6.59e-1, 4.6e-2, 1.2e-3, 7.55e-5]],
  [steep(1, 2, 2), "classic", [1.93e4, 5.45e3, 9.02e2, 2.27e2]],
  [steep(1, 2, 2), "compact", [3.73e3, 2.47e2, 6.41, 4.02e-1]],
  [steep(2, 1, 1), "classic", [3.02e1, 8.56, 1.42, 3.57e-1]],
  [steep(2, 1, 1), "compact", [9.74e-1, 6.18e-2, 1.59e-3, 9.92e-5]],
  [steep(1, 0.1, 1), "classic", [5.22e-2, 1.38e-2, 2.22e-3, 5.56e-4]],
  [steep(1, 0.1, 1), "compact", [7.47e-5, 3.99e-6, 9.9e-8, 6.17e-9]],
  [steep(1, 2, 10), "classic", [1.25e4, 1.86e3, 4.25e2, 1.12e2]],
  [steep(1, 2, 10), "compact", [2.6e3, 1.1e2, 2.71, 1.78e-1]],
];

export const RICHARDSON: PrintedErrors = [
  [smooth, "classic", [5.76e-3, 3.13e-4, 8.6e-6, 5.36e-7]],
  [smooth, "compact", [1.31e-4, 2.35e-6, 9.3e-9, 1.44e-10]],
  [lopsided(2), "classic", [4.77e-1, 3.72e-2, 9.91e-4, 6.29e-5]],
  [lopsided(2), "compact", [8.1e-3, 2.26e-4, 9.27e-7, 1.46e-8]],
  [lopsided(3), "classic", [2.1, 9.4e-2, 2.47e-3, 1.54e-4]],
  [lopsided(3), "compact", [1.34e-1, 1.6e-3, 6.15e-6, 9.55e-8]],
  [lopsided(4), "classic", [1.94, 1.52e-1, 3.8e-3, 2.37e-4]],
  [lopsided(4), "compact", [3.74e-2, 2.68e-3, 1.02e-5, 1.59e-7]],
];

export const SCHRODINGER: PrintedErrors = [
  [smooth, "classic", [2.18e-1, 4.28e-2, 5.79e-3, 1.29e-3]],
  [smooth, "compact", [2.58e-2, 1.86e-3, 5.12e-5, 3.22e-6]],
  [lopsided(2), "classic", [2.84e1, 8.0, 1.34, 3.37e-1]],
  [lopsided(2), "compact", [1.05, 7.51e-2, 2.07e-3, 1.3e-4]],
  [lopsided(3), "classic", [1.27e1, 3.25, 5.23e-1, 1.33e-1]],
  [lopsided(3), "compact", [8.5, 5.67e-1, 1.47e-2, 9.23e-4]],
  [lopsided(4), "classic", [1.28e1, 3.54, 6.09e-1, 1.55e-1]],
  [lopsided(4), "compact", [5.69, 5.33e-1, 1.4e-2, 8.71e-4]],
];

export const SCHRODINGER_STEEP: PrintedErrors = [
  [steep(1, 1, 1), "classic", [2.18e1, 6.3, 1.05, 2.62e-1]],
  [steep(1, 1, 1), "compact", [6.79e-1, 4.88e-2, 1.27e-3, 8.05e-5]],
  [steep(1, 2, 2), "classic", [2.6e4, 8.5e3, 1.48e3, 3.72e2]],
  [steep(1, 2, 2), "compact", [5.02e3, 3.77e2, 1.01e1, 6.38e-1]],
  [steep(1, 0.1, 1), "classic", [9.79e-2, 2.31e-2, 3.91e-3, 9.61e-4]],
  [steep(1, 0.1, 1), "compact", [4.75e-4, 3.39e-5, 8.48e-7, 5.52e-8]],
  [steep(1, 2, 10), "classic", [5.67e4, 1.71e4, 2.88e3, 7.39e2]],
  [steep(1, 2, 10), "compact", [1.22e4, 7.94e2, 2.28e1, 1.39]],
];

/** Errors on the smooth sample without the powers of h from this one up. */
export const CUT: [dropFromPower: number | undefined, errors: number[]][] = [
  [5, [1.5659e-2, 1.7958e-3, 5.5527e-5, 3.5936e-6]],
  [6, [1.6422e-2, 1.1773e-3, 3.6297e-5, 2.3422e-6]],
  [7, [1.5917e-2, 1.3402e-3, 3.7068e-5, 2.3563e-6]],
  [8, [1.6026e-2, 1.375e-3, 3.728e-5, 2.3594e-6]],
  [9, [1.5965e-2, 1.3651e-3, 3.7272e-5, 2.3593e-6]],
  [undefined, [1.5812e-2, 1.3642e-3, 3.7271e-5, 2.3593e-6]],
];

export const ASYMMETRY = {
  transition: [3.32e-3, 2.44e-4, 9.05e-6, 7.93e-7],
  source: [1.64e-4, 3.01e-6, 1.79e-8, 3.91e-10],
};
