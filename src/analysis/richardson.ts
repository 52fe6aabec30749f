// Richardson extrapolation. If a run's error is c·hᵖ + …, then with r the ratio of two grids' spacings
//   u = fine + (fine − coarse) / (rᵖ − 1)
// has none of that term, and the correction estimates the finer run's error.

import { InputError } from "../errors.js";
import type { Options } from "../options.js";
import { buildModel, checkProblem, type Problem } from "../problem/index.js";
import type { Model } from "../problem/model.js";
import { largestDistance, planDiagnostics } from "../simulation/diagnostics.js";
import { runProblem, type SimulationOptions, type Solution } from "../simulation/index.js";
import { nodesToRows } from "../simulation/system/grid.js";
import { layeredSampler } from "../simulation/system/sampling.js";
import { buildSystem } from "../simulation/system/system.js";
import { refineModel, schemeOrder } from "./refine.js";
import { applyStencils, gridOf, POINTS, resample, stencilAt } from "./resample.js";

/** A solve that has been checked but not yet run. */
export interface PlannedRun {
  /** The steps of all its runs. */
  steps: number;
  run(options: SimulationOptions): Promise<Solution>;
}

/** Reports a run's progress as part of `total` steps, of which `before` are done. */
export function partOf(onProgress: Options["onProgress"], before: number, total: number): Options["onProgress"] {
  return onProgress && (({ done }) => onProgress({ done: before + done, total }));
}

/** The figures that a solution gives of itself, for the field `u` in place of the coarse run's. */
function diagnose(model: Model, coarse: Solution, u: Solution["u"]): Pick<Solution, "integral" | "drift" | "error"> {
  const system = buildSystem(model);
  const { grid } = system;
  const diagnostics = planDiagnostics(system);
  const values = nodesToRows(grid, Float64Array.from(u), grid.columns * grid.components);
  const { value, size } = diagnostics.integral(values);
  const error = diagnostics.error(values, coarse.time);
  let drift = 0;
  if (model.time) {
    const start = diagnostics.integral(layeredSampler(model, grid, ({ layer }) => layer.initial)(model.time.start));
    drift = coarse.drift + (value - coarse.integral) / (Math.max(size, start.size) || 1);
  }
  return { integral: value, drift, ...(error !== undefined && { error }) };
}

/** A finer run's probes at a coarser one's times. */
function probesAt(times: Float64Array, fine: NonNullable<Solution["probes"]>): Float64Array {
  const count = fine.times.length;
  const stencils = Array.from(times, (time) => stencilAt(fine.times, time, { points: POINTS }));
  return applyStencils(fine.values, stencils, count, fine.values.length / count);
}

/** Checks that a problem can be extrapolated. `timePower` is as in `refine`. */
export function planExtrapolation(
  problem: Problem,
  { limits, resume }: SimulationOptions,
  timePower?: number,
): PlannedRun {
  if (resume !== undefined) {
    throw new InputError("resume", "a checkpoint holds one grid, and richardson needs two. Leave out one of them");
  }
  const model = buildModel(problem, { limits });
  if (model.study?.wall) {
    throw new InputError("study.wall", "lowers the order on which richardson relies. Leave out one of them");
  }
  // Nodes lie half a cell from a pole, so there only an odd factor keeps them.
  const factor = [model.axes[0].low, model.axes[0].high].some(({ kind }) => kind === "pole") ? 3 : 2;
  const finer = refineModel(problem, model, factor, { limits, timePower });
  const coarseSteps = model.time?.steps ?? 1;
  const steps = coarseSteps + finer.steps;
  const share = 1 / (factor ** schemeOrder(model) - 1);
  const combine = (fine: number, coarse: number): number => fine + share * (fine - coarse);

  async function run(options: SimulationOptions): Promise<Solution> {
    const { onProgress } = options;
    const coarse = await runProblem(problem, { ...options, onProgress: partOf(onProgress, 0, steps) });
    const fine = await runProblem(finer.problem, { ...options, onProgress: partOf(onProgress, coarseSteps, steps) });
    const shared = resample(fine.u, gridOf(finer.problem, options), gridOf(checkProblem(problem), options));
    const u = coarse.u.map((value, at) => combine(shared[at], value));
    // `auto` may put the two runs on different back ends. The less precise one describes the result.
    const { backend, precision, method, adapter } = fine.precision === "f64" ? coarse : fine;
    const solution: Solution = {
      ...coarse,
      backend,
      precision,
      method,
      ...(adapter !== undefined && { adapter }),
      u,
      ...diagnose(model, coarse, u),
      errorEstimate: share * largestDistance(coarse.complex, shared, coarse.u),
      warnings: [...(coarse.warnings.length > 0 ? coarse : fine).warnings, ...finer.warnings],
    };
    if (coarse.sourceShift !== undefined && fine.sourceShift !== undefined) {
      solution.sourceShift = combine(fine.sourceShift, coarse.sourceShift);
    }
    if (coarse.probes && fine.probes) {
      const { points, times, values } = coarse.probes;
      const better = probesAt(times, fine.probes).map((value, at) => combine(value, values[at]));
      solution.probes = { points, times, values: better };
    }
    return solution;
  }
  return { steps, run };
}

/** The option that asks for extrapolation. */
export interface RichardsonOption {
  /** Solves on a finer grid too and extrapolates: order 6 (5 with some walls) for the compact scheme, 4 for the classic one. */
  richardson?: boolean;
}

/** A problem's run to its end, extrapolated if the options say so. */
export function planRun(problem: Problem, options: SimulationOptions & RichardsonOption): PlannedRun {
  if (wantsRichardson(options)) return planExtrapolation(problem, options);
  return { steps: buildModel(problem, options).time?.steps ?? 1, run: (given) => runProblem(problem, given) };
}

export function wantsRichardson({ richardson = false }: RichardsonOption): boolean {
  if (typeof richardson === "boolean") return richardson;
  throw new InputError("richardson", `is ${JSON.stringify(richardson)}, and must be true or false`);
}

/** Refuses the option where there is only one grid. */
export function refuseRichardson(options: object): void {
  if (!wantsRichardson(options)) return;
  throw new InputError("richardson", "combines two finished runs, so only `solve` takes it. Use that, or leave it out");
}
