// `--validate`: the same run on the CPU in f64, and whether rounding explains the difference.

import { createSimulation, solve } from "../index.js";
import type { Problem } from "../problem/problem.js";
import { largestDistance } from "../simulation/diagnostics.js";
import type { SimulationOptions, Solution } from "../simulation/types.js";
import { withProgress } from "./progress.js";

export interface Validation {
  /** The largest |u − the CPU's u| over the nodes. */
  difference: number;
  /** That over the CPU's largest |u|. */
  relativeDifference: number;
  /** The largest `difference` that passes. */
  allowedDifference: number;
  valid: boolean;
}

/** Over the field's size, for up to a thousand steps: some fifty times what rounding usually leaves. */
const TOLERANCES = { f32: 1e-3, df64: 1e-8, f64: 1e-8 };
const LOOSEST = 0.05;

export async function validate(
  problem: Problem,
  solution: Solution,
  { limits, resume, richardson, tolerance }: SimulationOptions & { richardson?: boolean; tolerance?: number },
): Promise<Validation> {
  const { reference, startSize } = await withProgress("on the CPU, step", async (onProgress) => {
    const options = { backend: "cpu", precision: "f64", limits, resume, onProgress } as const;
    const simulation = await createSimulation(problem, options);
    try {
      const startSize = largestDistance(solution.complex, (await simulation.read()).u);
      return {
        startSize,
        reference: await (richardson ? solve(problem, { ...options, richardson }) : simulation.run()),
      };
    } finally {
      simulation.dispose();
    }
  });
  const difference = largestDistance(solution.complex, solution.u, reference.u);
  const size = largestDistance(solution.complex, reference.u);
  const usual = Math.min(LOOSEST, TOLERANCES[solution.precision] * Math.max(1, solution.steps / 1000));
  // A field that has decayed still carries the rounding of its start.
  const allowedDifference = tolerance === undefined ? usual * Math.max(size, startSize) : tolerance * size;
  return {
    difference,
    relativeDifference: difference && difference / size,
    allowedDifference,
    valid: difference <= allowedDifference,
  };
}
