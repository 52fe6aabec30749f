// The problem from its start on the GPU and on the CPU in f64, side by side, for as many steps as a short wait allows.

import { createSimulation, type Precision, type Problem, type Progress, type Solution } from "trisweep";
import { optionsFor } from "./run.js";

export interface Validation extends Progress {
  /** The largest difference over the nodes, over the field's largest size. */
  difference: number;
  /** Whether rounding explains it. */
  agrees: boolean;
}

const MILLISECONDS = 4000;
/** Over the field's size, for a thousand steps, as for `trisweep run --validate`. */
const TOLERANCES = { f32: 1e-3, df64: 1e-8, f64: 1e-8 };
const LOOSEST = 0.05;

function largestDistance({ u, complex }: Solution, other?: ArrayLike<number>): number {
  const gap = (at: number): number => u[at] - (other?.[at] ?? 0);
  let largest = 0;
  for (let at = 0; at < u.length; at += complex ? 2 : 1) {
    largest = Math.max(largest, Math.hypot(gap(at), complex ? gap(at + 1) : 0));
  }
  return largest;
}

export async function validate(
  { problem, precision }: { problem: Problem; precision: Precision },
  report: (progress: Progress) => void,
): Promise<Validation> {
  const open = (chosen: Precision) => createSimulation({ ...problem, probes: undefined }, optionsFor(chosen));
  const [gpu, cpu] = await Promise.all([open(precision), open("f64")]);
  const total = cpu.totalSteps;
  // A field that has decayed still carries the rounding of its start.
  const startSize = largestDistance(await cpu.read());
  const started = performance.now();
  while (cpu.steps < total && performance.now() - started < MILLISECONDS) {
    const count = Math.min(total - cpu.steps, 1 + (cpu.steps >> 2));
    await Promise.all([gpu.step(count), cpu.step(count)]);
    report({ done: cpu.steps, total });
  }
  const [tested, reference] = await Promise.all([gpu.read(), cpu.read()]);
  const difference = largestDistance(tested, reference.u) / (Math.max(startSize, largestDistance(reference)) || 1);
  const allowed = Math.min(LOOSEST, TOLERANCES[precision] * Math.max(1, cpu.steps / 1000));
  return { done: cpu.steps, total, difference, agrees: difference <= allowed };
}
