// Turns a problem's `time` into a whole number of equal steps.

import { InputError } from "../errors.js";
import { type Constants, formatNumber } from "./constants.js";
import type { Limits } from "./limits.js";
import type { Timing } from "./model.js";
import type { Problem, ProblemTime } from "./problem.js";

function readSteps(
  time: ProblemTime,
  start: number,
  constants: Constants,
  diffusionTime: () => number,
): { step: number; steps: number } {
  const positive = (key: "step" | "courant"): number | undefined => {
    const value = time[key] === undefined ? undefined : constants.real(time[key], `time.${key}`);
    if (value === undefined || value > 0) return value;
    throw new InputError(`time.${key}`, `must be above 0, not ${formatNumber(value)}`);
  };
  const [step, courant] = [positive("step"), positive("courant")];
  const steps = time.steps === undefined ? undefined : constants.whole(time.steps, "time.steps", 1);
  const end = time.end === undefined ? undefined : constants.real(time.end, "time.end");
  if (step !== undefined && courant !== undefined) {
    throw new InputError("time", "step and courant both set the time step; remove one");
  }
  if (end !== undefined && !(end > start)) {
    throw new InputError("time.end", `must be after the start, ${formatNumber(start)}, not ${formatNumber(end)}`);
  }
  const longest = courant === undefined ? step : courant * diffusionTime();
  if (steps !== undefined && longest !== undefined) {
    if (end === undefined || Math.abs((steps * longest) / (end - start) - 1) < 1e-9) return { step: longest, steps };
    const name = step === undefined ? "courant" : "step";
    throw new InputError("time", `end, steps and ${name} disagree; give only two of them`);
  }
  if (end === undefined) throw new InputError("time.end", "is missing; give it, or both step and steps");
  if (steps !== undefined) return { step: (end - start) / steps, steps };
  if (longest === undefined) throw new InputError("time", "needs one of steps, step and courant, such as steps = 100");
  // A step that divides the time but for rounding must not cost one more.
  const needed = Math.max(1, Math.ceil(((end - start) / longest) * (1 - 1e-10)));
  return { step: (end - start) / needed, steps: needed };
}

/** The start time of a checked problem. */
const startTime = ({ time }: Problem, constants: Constants): number => constants.real(time?.start ?? 0, "time.start");

/** The steps of a checked problem. `diffusionTime` gives h² / max(θ/ρ), and is called only for `courant`. */
export function buildTiming(
  problem: Problem,
  constants: Constants,
  limits: Limits,
  diffusionTime: () => number,
): Timing | undefined {
  const { equation = "diffusion", time } = problem;
  if (equation === "steady") {
    if (time === undefined) return undefined;
    throw new InputError("time", 'a steady problem has no time; remove it, or set equation = "diffusion"');
  }
  if (time === undefined) {
    throw new InputError("time", 'is missing; give time = { end = 1, steps = 100 }, or set equation = "steady"');
  }
  const start = startTime(problem, constants);
  const { step, steps } = readSteps(time, start, constants, diffusionTime);
  if (steps > limits.steps) {
    const cause = `${formatNumber(steps)} steps are past the limit of ${formatNumber(limits.steps)}`;
    throw new InputError("time", `${cause}; take longer steps, or raise the limit steps`);
  }
  if (!Number.isFinite(start + step * steps) || start + step === start) {
    const cause = `steps of ${formatNumber(step)} from ${formatNumber(start)} are beyond f64`;
    throw new InputError("time", `${cause}; shift or rescale the time`);
  }
  const stepper = time.stepper ?? "lobatto4";
  return {
    start,
    step,
    steps,
    stepper,
    dampedStart: time.dampedStart ?? (equation === "diffusion" && stepper === "lobatto4"),
    sweeps: time.sweeps === undefined ? undefined : constants.whole(time.sweeps, "time.sweeps", 1, 100),
  };
}
