// The paper's sample solutions on [0, 2π], each with the source that makes it exact, as problems.

import { buildModel, type Problem } from "../../problem/index.js";

export interface Sample {
  name: string;
  exact: string;
  diffusivity: string;
  /** τ · max θ / h². */
  courant: number;
  /** The one frequency at which the solution varies in time. */
  frequency: number;
}

const gentle = { diffusivity: "cos(x)^2 + 1", courant: 1, frequency: 1 };

export const smooth: Sample = { ...gentle, name: "smooth", exact: "sin(x)^3*sin(t) + sin(2*x)*cos(t)" };

/** Has no slope at either wall. */
export const insulated: Sample = { ...gentle, name: "insulated", exact: "cos(x)^2*sin(t)" };

export const lopsided = (power: number): Sample => ({
  ...gentle,
  name: `lopsided, k = ${power}`,
  exact: `sin(t)*sin(x)^${power}*exp(x)`,
});

export const steep = (a: number, b: number, frequency: number): Sample => ({
  name: `a = ${a}, b = ${b}, ω = ${frequency}`,
  exact: `sin(x/2)*(exp(${b}*(2*pi - x))*cos(${frequency}*t) + exp(${b}*x)*sin(${frequency}*t))`,
  diffusivity: `exp(${a}*x)`,
  courant: 100,
  frequency,
});

/** What may differ between runs of one sample. */
export interface Setting extends Pick<Problem, "equation" | "scheme" | "study"> {
  walls?: "value" | "derivative";
  courant?: number;
}

/** A problem whose steps are spelt out. */
export type SampleProblem = Problem & { time: { start: number; step: number; steps: number } };

/** A sample with Crank–Nicolson, and as many whole steps as fit before t = 1. */
export function sampleProblem(sample: Sample, cells: number, setting: Setting = {}): SampleProblem {
  const { walls = "value", courant = sample.courant, ...method } = setting;
  const problem: Problem = {
    ...method,
    exact: sample.exact,
    diffusivity: sample.diffusivity,
    source: "manufactured",
    axes: [{ range: [0, 2 * Math.PI], cells, low: { [walls]: 0 }, high: { [walls]: 0 } }],
  };
  const step = buildModel({ ...problem, source: 0, time: { courant, steps: 1 } }).time?.step ?? Number.NaN;
  const steps = Math.max(1, Math.floor(1 / step));
  return { ...problem, time: { start: 0, step, steps, stepper: "crank-nicolson" } };
}

/** The order that two errors show, the second on a grid `ratio` times finer. */
export const orderOf = (coarse: number, fine: number, ratio: number): number =>
  Math.log(coarse / fine) / Math.log(ratio);
