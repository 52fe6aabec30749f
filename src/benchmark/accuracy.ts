/**
 * The time to reach an error on the channel problem, set-up included, on the CPU: the compact scheme with `lobatto4`
 * against the classic one with Crank–Nicolson. Each gets its own best square grid and step. At a fixed ratio of steps
 * to cells the error is C/cellsᵖ, so small runs give C for each ratio, and the cheapest one is then really run.
 */
import type { Problem } from "../problem/index.js";
import { runProblem } from "../simulation/index.js";
import { channel } from "./problems.js";
import { byWallClock, type CaseContext, judged, medianTimes, type Suite } from "./suite.js";

const TRIAL_CELLS = 96;
const TRIAL_STEPS = [4, 5, 6, 8, 10, 12, 16, 20, 24, 32, 48, 64];
/** A run this long is timed once, as it is checked. */
const LONG_SECONDS = 1;

const SCHEMES = [
  { scheme: "compact", stepper: "lobatto4", order: 4 },
  { scheme: "classic", stepper: "crank-nicolson", order: 2 },
] as const;

/** The next length that the FFT takes at full speed. */
function smoothLength(least: number): number {
  for (let length = Math.ceil(least); ; length++) {
    let rest = length;
    for (const prime of [2, 3, 5, 7]) while (rest % prime === 0) rest /= prime;
    if (rest === 1) return length;
  }
}

async function timeToReach(
  tolerance: number,
  { scheme, stepper, order }: (typeof SCHEMES)[number],
  context: CaseContext,
): Promise<number> {
  const errorOf = async (cells: number, steps: number): Promise<number> => {
    const problem: Problem = { ...channel(cells, cells, { end: 1, steps, stepper }), scheme };
    return (await runProblem(problem, { backend: "cpu", signal: context.signal })).error ?? Number.NaN;
  };
  let best = { growth: Number.POSITIVE_INFINITY, steps: 1 };
  for (const steps of TRIAL_STEPS) {
    const growth = ((await errorOf(TRIAL_CELLS, steps)) / tolerance) ** (1 / order);
    if (growth ** 3 * steps < best.growth ** 3 * best.steps) best = { growth, steps };
  }
  for (let cells = smoothLength(best.growth * TRIAL_CELLS); ; cells = smoothLength(1.03 * cells)) {
    const steps = Math.ceil((best.steps * cells) / TRIAL_CELLS);
    let error = Number.NaN;
    const timed = byWallClock(async () => {
      error = await errorOf(cells, steps);
    });
    const first = await timed();
    if (error > tolerance) continue;
    const [seconds] = first > LONG_SECONDS ? [first] : await medianTimes([timed], context);
    context.report.measurements.push({
      suite: "accuracy",
      problem: `channel, to ${tolerance.toExponential()}`,
      solver: `${scheme}, ${cells}², ${steps} ${stepper} steps, error ${error.toExponential(1)}`,
      backend: "cpu",
      precision: "f64",
      seconds,
      unknownsPerSecond: (cells * cells * steps) / seconds,
      clock: "wall",
    });
    return seconds;
  }
}

export const accuracy: Suite = {
  needsGpu: false,
  cases: (quick) => [
    {
      label: "time to a given error",
      async run(context) {
        const tolerance = quick ? 1e-4 : 1e-6;
        const compact = await timeToReach(tolerance, SCHEMES[0], context);
        const ratio = (await timeToReach(tolerance, SCHEMES[1], context)) / compact;
        const problem = `channel, to ${tolerance.toExponential()}`;
        const measure = "the classic scheme's time over the compact one's";
        context.report.comparisons.push(
          judged({ suite: "accuracy", problem, measure, ratio, target: { atLeast: 100 } }),
        );
      },
    },
  ],
};
