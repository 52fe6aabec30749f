// The package's public names. This layer checks the options, reads the files that a problem names, and hands it on.

import * as analysis from "./analysis/index.js";
import { checkFields } from "./arguments.js";
import { resolveFiles } from "./io/load-problem.js";
import { checkOptions } from "./options.js";
import type { Problem } from "./problem/index.js";
import * as simulation from "./simulation/index.js";

export type {
  Convergence,
  ConvergenceLevel,
  ConvergeOptions,
  Operator,
  OperatorOptions,
  RefineOptions,
  Spectrum,
} from "./analysis/index.js";
export { refine, reproducePaper } from "./analysis/index.js";
export type * from "./analysis/paper/types.js";
export { benchmark, formatBenchmark, suiteNames } from "./benchmark/index.js";
export type * from "./benchmark/types.js";
export { DeviceError, InputError, NumericalError } from "./errors.js";
export { loadProblem, type ResolveOptions, resolveFiles } from "./io/load-problem.js";
export { type Colour, type ColourMap, colourMaps } from "./io/plot/colour-maps.js";
export { type NpyArray, type ReadOptions, readNpy } from "./io/read-npy.js";
export { type NpzOptions, readNpz } from "./io/read-npz.js";
export { solutionToNpz } from "./io/write/solution-numpy.js";
export type { BackendName, Method, Options, Precision, Progress } from "./options.js";
export {
  checkProblem,
  defaultLimits,
  type LimitOptions,
  type Limits,
  locateField,
  parseProblem,
} from "./problem/index.js";
export type { Equation, Geometry } from "./problem/model.js";
export type * from "./problem/problem.js";
export type * from "./simulation/types.js";
export { planTridiagonal, solveTridiagonal } from "./tridiagonal/index.js";
export type * from "./tridiagonal/types.js";

/** The options of `solve`. */
export interface SolveOptions extends simulation.SimulationOptions, analysis.RichardsonOption {}

const OPERATOR_OPTIONS = ["maxSize", "limits", "signal"];

/** Solves a problem to its end time, or a steady one. */
export async function solve(problem: Problem, options: SolveOptions = {}): Promise<simulation.Solution> {
  checkOptions(options, ["limits", "resume", "richardson"]);
  const resolved = await resolveFiles(problem, options);
  if (analysis.wantsRichardson(options)) return analysis.planExtrapolation(resolved, options).run(options);
  return simulation.runProblem(resolved, options);
}

/** Sets a problem up to be solved step by step. Dispose of the simulation when done. */
export async function createSimulation(
  problem: Problem,
  options: simulation.SimulationOptions = {},
): Promise<simulation.Simulation> {
  checkOptions(options, ["limits", "resume", "richardson"]);
  analysis.refuseRichardson(options);
  return simulation.createSimulation(await resolveFiles(problem, options), options);
}

/** Builds a steady problem once, to solve it for many sources, in arrays or in the caller's `GPUBuffer`s. */
export async function planSteady(
  problem: Problem,
  options: Omit<simulation.SimulationOptions, "resume"> = {},
): Promise<simulation.SteadyPlan> {
  checkOptions(options, ["limits", "richardson"]);
  analysis.refuseRichardson(options);
  return simulation.planSteady(await resolveFiles(problem, options), options);
}

/** Solves a problem on its own grid and on finer ones, and measures how fast the error falls. */
export async function converge(
  problem: Problem,
  options: analysis.ConvergeOptions = {},
): Promise<analysis.Convergence> {
  checkOptions(options, ["limits", "richardson", "levels", "factor", "timePower"]);
  return analysis.converge(await resolveFiles(problem, options), options);
}

/** The matrix that takes the field over one step, on the nodes that no wall fixes. */
export async function transitionOperator(
  problem: Problem,
  options: analysis.OperatorOptions = {},
): Promise<analysis.Operator> {
  checkFields("options", options, OPERATOR_OPTIONS);
  return analysis.transitionOperator(await resolveFiles(problem, options), options);
}

/** The eigenvalues of the transition operator. */
export async function transitionSpectrum(
  problem: Problem,
  options: analysis.OperatorOptions = {},
): Promise<analysis.Spectrum> {
  checkFields("options", options, OPERATOR_OPTIONS);
  return analysis.transitionSpectrum(await resolveFiles(problem, options), options);
}

/** How far the transition operator T is from symmetric: ‖T − Tᵀ‖ in the Frobenius norm, over the number of nodes. */
export async function transitionAsymmetry(problem: Problem, options: analysis.OperatorOptions = {}): Promise<number> {
  checkFields("options", options, OPERATOR_OPTIONS);
  return analysis.transitionAsymmetry(await resolveFiles(problem, options), options);
}
