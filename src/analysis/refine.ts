// The same problem on a finer grid. With an error of a·hᵖ + b·τ^q, the step keeps pace with the cells if τ ∝ h^(p/q).

import { InputError } from "../errors.js";
import { listWords } from "../problem/check.js";
import { buildModel, checkProblem, type LimitOptions, type Problem } from "../problem/index.js";
import type { Model, StepperName } from "../problem/model.js";
import { carryArrays } from "./node-arrays.js";
import { gridOf } from "./resample.js";

const STEPPER_ORDERS: Record<StepperName, number> = { "crank-nicolson": 2, lobatto4: 4, radau3: 3 };

/** The options of `refine`. */
export interface RefineOptions extends LimitOptions {
  /** The power of h that the time step follows. By default the scheme's order over the stepper's. */
  timePower?: number;
}

export interface Refinement {
  problem: Problem;
  /** The steps of a run: 1 for a steady problem. */
  steps: number;
  warnings: string[];
}

/** The order in space of a problem's scheme, with its full walls. */
export const schemeOrder = ({ scheme }: Model): number => (scheme === "compact" ? 4 : 2);

/** The power of h at which the stepper's error falls as fast as the scheme's. */
export const matchingPower = (model: Model): number =>
  model.time ? schemeOrder(model) / STEPPER_ORDERS[model.time.stepper] : 0;

/** Refuses a count of grids, or a ratio between them, that refines nothing. */
export function checkPlural(name: string, value: number): void {
  if (Number.isSafeInteger(value) && value >= 2) return;
  throw new InputError(name, `must be a whole number, 2 or more, and is ${JSON.stringify(value)}`);
}

function refineCells(problem: Problem, { axes, layers }: Model, factor: number): Pick<Problem, "axes" | "layers"> {
  const counts = layers.map(({ cells }, index) => {
    const poles = [index === 0 && axes[0].low, index === layers.length - 1 && axes[0].high];
    // A stretch that touches one pole is cells − ½ spacings long.
    const half = poles.filter((end) => end && end.kind === "pole").length === 1 ? 0.5 : 0;
    return Math.round((cells - half) * factor + half);
  });
  return {
    layers: problem.layers?.map((layer, index) => ({ ...layer, cells: counts[index] })),
    axes: problem.axes.map((axis, index) => {
      if (index === 0) return { ...axis, cells: problem.layers ? undefined : counts[0] };
      const { cells, low } = axes[index];
      // A ring of one cell says that nothing varies along it.
      return { ...axis, cells: cells === 1 && low.kind === "periodic" ? 1 : cells * factor };
    }),
  };
}

/** Refines a problem whose model is at hand. */
export function refineModel(given: Problem, model: Model, factor: number, options: RefineOptions): Refinement {
  const { timePower = matchingPower(model) } = options;
  if (!(Number.isFinite(timePower) && timePower >= 0)) {
    throw new InputError("timePower", `must be a number, 0 or more, and is ${timePower}`);
  }
  const coarse = checkProblem(given);
  const refined: Problem = { ...coarse, ...refineCells(coarse, model, factor) };
  let steps = 1;
  if (model.time) {
    const before = model.time.steps;
    steps = Math.max(Math.round(before * factor ** timePower), before + Math.sign(timePower));
    refined.time = {
      ...coarse.time,
      end: undefined,
      courant: undefined,
      step: model.time.step * (before / steps),
      steps,
    };
  }
  try {
    const { problem, interpolated } = carryArrays(refined, model, gridOf(coarse, options), gridOf(refined, options));
    buildModel(problem, options);
    const warning = `the finer grid interpolates the node values of ${listWords(interpolated)}, so a comparison of grids leaves out what those values miss`;
    return { problem, steps, warnings: interpolated.length > 0 ? [warning] : [] };
  } catch (error) {
    if (error instanceof InputError) error.message += ` (on the grid ${factor} times finer)`;
    throw error;
  }
}

/** The problem with cells `factor` times smaller on every axis and in every layer, and steps that keep pace. */
export function refine(problem: Problem, factor: number, options: RefineOptions = {}): Problem {
  checkPlural("factor", factor);
  return refineModel(problem, buildModel(problem, options), factor, options).problem;
}
