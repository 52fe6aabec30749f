// The package's public names. This layer reads the files that a problem names, and hands it on.

import { resolveFiles } from "./io/load-problem.js";
import type { Problem } from "./problem/index.js";
import * as simulation from "./simulation/index.js";

export { benchmark, formatBenchmark, suiteNames } from "./benchmark/index.js";
export type * from "./benchmark/types.js";
export { DeviceError, InputError, NumericalError } from "./errors.js";
export { loadProblem } from "./io/load-problem.js";
export { solutionToNpz } from "./io/write/solution-numpy.js";
export type { BackendName, Method, Options, Precision, Progress } from "./options.js";
export { defaultLimits, type Limits, locateField, parseProblem } from "./problem/index.js";
export type * from "./problem/problem.js";
export type * from "./simulation/types.js";
export { planTridiagonal, solveTridiagonal } from "./tridiagonal/index.js";
export type * from "./tridiagonal/types.js";

/** The options of `solve`. */
export interface SolveOptions extends simulation.SimulationOptions {
  /** Solves on a finer grid too and extrapolates: order 6 for the compact scheme, 4 for the classic one. */
  richardson?: boolean;
}

/** Solves a problem to its end time, or a steady one. */
export async function solve(problem: Problem, options: SolveOptions = {}): Promise<simulation.Solution> {
  return simulation.runProblem(await resolveFiles(problem, options), options);
}

/** Sets a problem up to be solved step by step. Dispose of the simulation when done. */
export async function createSimulation(
  problem: Problem,
  options: simulation.SimulationOptions = {},
): Promise<simulation.Simulation> {
  return simulation.createSimulation(await resolveFiles(problem, options), options);
}

/** Builds a steady problem once, to solve it for many sources, in arrays or in the caller's `GPUBuffer`s. */
export async function planSteady(
  problem: Problem,
  options: Omit<simulation.SimulationOptions, "resume"> = {},
): Promise<simulation.SteadyPlan> {
  return simulation.planSteady(await resolveFiles(problem, options), options);
}
