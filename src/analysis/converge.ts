// A problem on a sequence of ever finer grids. With errors e = c·hᵖ, two grids give the order p = ln(e₁/e₂) / ln(h₁/h₂).
// Without a known solution, the differences d = c·(h₁ᵖ − h₂ᵖ) between three grids do.

import { InputError } from "../errors.js";
import type { Precision } from "../options.js";
import { buildModel, checkProblem, type Problem } from "../problem/index.js";
import type { Model } from "../problem/model.js";
import { largestDistance } from "../simulation/diagnostics.js";
import type { SimulationOptions, Solution } from "../simulation/index.js";
import { ROUNDING } from "../simulation/stepper.js";
import { checkPlural, matchingPower, refineModel, schemeOrder } from "./refine.js";
import { gridOf, resample } from "./resample.js";
import { partOf, planRun, type RichardsonOption } from "./richardson.js";

/** The options of `converge`. Progress counts the steps of all its runs. */
export interface ConvergeOptions extends Omit<SimulationOptions, "resume">, RichardsonOption {
  /** How many grids, the problem's own being the first. By default 4, or 3 if the fourth would be a long run. */
  levels?: number;
  /** How many times smaller each grid's cells are than the last one's. 2 by default. */
  factor?: number;
  /** The power of h that the time step follows. By default 2 with `courant`, else the least that keeps the order. */
  timePower?: number;
}

/** One grid's run. */
export interface ConvergenceLevel {
  /** The cells of each axis. */
  cells: number[];
  /** The largest spacing on the first axis. */
  spacing: number;
  steps: number;
  /** The largest |u − exact| or, without `exact`, the largest difference from the grid before. */
  error?: number;
  /** The order that this error and the one before it show. */
  order?: number;
  /** The time taken, with set-up. */
  seconds: number;
  backend: Solution["backend"];
  precision: Precision;
  adapter?: string;
}

/** What `converge` finds. */
export interface Convergence {
  /** What `error` is measured against. */
  reference: "exact" | "previous-grid";
  /** The method's order in space, on smooth data. */
  expectedOrder: number;
  levels: ConvergenceLevel[];
  warnings: string[];
}

/** Cells × steps of the longest run that is made unasked. */
const LONGEST_FOURTH_RUN = 1e8;
/** An error within so many roundings of the field's size may be rounding alone. */
const ROUNDINGS = 30;
const WEAK_WALL_ORDERS = { "two-point": 3, "main-terms": 3, classic: 1 };

/** The order p at which the differences between grids of these spacings fall by `ratio`, by bisection. */
function orderOfDifferences(ratio: number, [first, second, third]: number[]): number {
  let [low, high] = [-40, 41];
  while (high - low > 1e-12) {
    const order = (low + high) / 2;
    if (((first / second) ** order - 1) / (1 - (third / second) ** order) < ratio) low = order;
    else high = order;
  }
  return low;
}

function lastOrder(levels: ConvergenceLevel[], exact: boolean): number | undefined {
  const [before, last] = levels.slice(-2).map(({ error }) => error);
  if (!before || !last) return undefined;
  const spacings = levels.slice(exact ? -2 : -3).map(({ spacing }) => spacing);
  return exact
    ? Math.log(before / last) / Math.log(spacings[0] / spacings[1])
    : orderOfDifferences(before / last, spacings);
}

function expectedOrder(model: Model, richardson = false): number {
  const { study, scheme, axes } = model;
  if (study?.wall) return WEAK_WALL_ORDERS[study.wall];
  if (!richardson) return schemeOrder(model);
  // The compact scheme's error has an h⁵ term at these ends, which extrapolation leaves.
  const odd = axes.some(({ low, high }, axis) =>
    [low, high].some(({ kind }) =>
      kind === "pole" ? axes[1]?.cells > 1 : kind !== "periodic" && (axis > 0 || kind !== "value"),
    ),
  );
  return schemeOrder(model) + (scheme === "compact" && odd ? 1 : 2);
}

function defaultLevels({ axes, time }: Model, factor: number, timePower: number): number {
  const work = axes.reduce((product, { cells }) => product * cells * factor ** 3, time?.steps ?? 1);
  return work * factor ** (time ? 3 * timePower : 0) > LONGEST_FOURTH_RUN ? 3 : 4;
}

/** Solves a problem on its own grid and on finer ones, and measures how fast the error falls. */
export async function converge(given: Problem, options: ConvergeOptions = {}): Promise<Convergence> {
  const { limits, factor = 2, richardson, onProgress } = options;
  const model = buildModel(given, options);
  const problem = { ...checkProblem(given), probes: undefined };
  const { timePower = problem.time?.courant === undefined ? Math.max(1, matchingPower(model)) : 2 } = options;
  const { levels: count = defaultLevels(model, factor, timePower) } = options;
  checkPlural("factor", factor);
  checkPlural("levels", count);
  if (!Number.isSafeInteger(factor ** count)) {
    throw new InputError("levels", `${count} grids, each ${factor} times finer, are beyond any machine. Use fewer`);
  }

  // Every grid is checked before the first is run, and the finest first, since it is the one to pass a limit.
  const finer = Array.from({ length: count - 1 }, (_, index) =>
    refineModel(problem, model, factor ** (count - 1 - index), { limits, timePower }),
  ).reverse();
  const problems = [problem, ...finer.map((each) => each.problem)];
  const warnings = new Set(finer[0].warnings);
  const runs = problems.map((each) => planRun(each, options));
  const grids = problems.map((each) => gridOf(each, options));
  const total = runs.reduce((sum, { steps }) => sum + steps, 0);

  const exact = model.layers[0].exact !== undefined;
  const levels: ConvergenceLevel[] = [];
  let [done, rounded] = [0, false];
  let previous: Solution["u"] | undefined;
  for (const [index, { run, steps }] of runs.entries()) {
    const started = performance.now();
    const solution = await run({ ...options, onProgress: partOf(onProgress, done, total) });
    const seconds = (performance.now() - started) / 1000;
    const { u, complex, backend, precision, adapter } = solution;
    const grid = grids[index];
    const error =
      solution.error ?? (previous && largestDistance(complex, previous, resample(u, grid, grids[index - 1])));
    const level: ConvergenceLevel = {
      cells: grid.axes.map(({ cells }) => cells),
      spacing: Math.max(...grid.stretches.map(({ spacing }) => spacing)),
      steps: solution.steps,
      ...(error !== undefined && { error }),
      seconds,
      backend,
      precision,
      ...(adapter !== undefined && { adapter }),
    };
    levels.push(level);
    const order = lastOrder(levels, exact);
    if (order !== undefined) level.order = order;
    for (const warning of solution.warnings) warnings.add(warning);
    if (!rounded && error !== undefined && error <= ROUNDINGS * ROUNDING[precision] * largestDistance(complex, u)) {
      rounded = true;
      const remedy = `Start from a coarser grid${precision === "f32" ? ', or use the precision "df64"' : ""}`;
      warnings.add(
        `from ${level.cells.join(" × ")} cells on, the error is near the rounding of ${precision} and shows no order. ${remedy}`,
      );
    }
    previous = u;
    done += steps;
  }
  return {
    reference: exact ? "exact" : "previous-grid",
    expectedOrder: expectedOrder(model, richardson),
    levels,
    warnings: [...warnings],
  };
}
