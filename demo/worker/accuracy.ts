// The compact and the classic scheme on ever finer grids, on the CPU in f64, for as long as a short wait allows.

import { type Convergence, converge, createSimulation, InputError, NumericalError, type Problem } from "trisweep";
import { pageLimits } from "../problem/admit.js";
import { optionsFor } from "./run.js";

export interface Comparison {
  compact: Convergence;
  classic: Convergence;
  /** The part of the problem's time that is run. */
  share: number;
}

/** No further grid is begun if it is likely to take longer. */
const MILLISECONDS = 8000;
const MOST_LEVELS = 6;
const COARSENINGS = [16, 8, 4, 2, 1];
const FEWEST_CELLS = 8;
/** Nodes × steps on the problem's own grid, past which its time is cut short. */
const MOST_WORK = 1e6;

/** The problem on coarser grids, the coarsest first. */
async function coarsenings(problem: Problem): Promise<{ starts: Problem[]; share: number }> {
  const simulation = await createSimulation(problem, optionsFor("f64"));
  simulation.dispose();
  const { shape, timeStep, totalSteps } = simulation;
  const nodes = shape.reduce((product, count) => product * count);
  const kept = Math.min(totalSteps, Math.max(16, Math.round(MOST_WORK / nodes)));
  const factors = COARSENINGS.filter((factor) => factor === 1 || shape[0] / factor >= FEWEST_CELLS);
  const starts = factors.map((factor): Problem => {
    const coarsen = <Part extends { cells?: number | string }>(part: Part): Part =>
      part.cells === undefined
        ? part
        : { ...part, cells: `max(min(${part.cells}, 4), round((${part.cells}) / ${factor}))` };
    const steps = Math.ceil(kept / factor);
    const time = { ...problem.time, end: undefined, courant: undefined, steps, step: (kept * timeStep) / steps };
    return {
      ...problem,
      axes: problem.axes.map(coarsen),
      layers: problem.layers?.map(coarsen),
      time: problem.time && time,
    };
  });
  return { starts, share: kept / totalSteps };
}

/** Reports the comparison so far after each grid. */
export async function compareSchemes(given: Problem, report: (comparison: Comparison) => void): Promise<Comparison> {
  const { starts, share } = await coarsenings({ ...given, probes: undefined, study: undefined });
  let comparison: Comparison | undefined;
  for (let levels = 2; levels <= MOST_LEVELS; ) {
    const started = performance.now();
    const run = (scheme: Problem["scheme"]): Promise<Convergence> =>
      converge({ ...starts[0], scheme }, { backend: "cpu", limits: pageLimits, levels, timePower: 1 });
    try {
      comparison = { compact: await run("compact"), classic: await run("classic"), share };
    } catch (error) {
      if (!(error instanceof InputError || error instanceof NumericalError)) throw error;
      // The next grid is past the page's limit, or else the first is too coarse for the problem.
      if (comparison) break;
      starts.shift();
      if (starts.length === 0) throw error;
      continue;
    }
    report(comparison);
    const growth = 2 ** (given.axes.length + (given.time ? 1 : 0));
    // Without `exact` it takes three grids to show an order.
    if (levels >= 3 && (performance.now() - started) * growth > MILLISECONDS) break;
    levels++;
  }
  return comparison as Comparison;
}
