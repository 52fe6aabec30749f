// The statements that the paper backs with a plot alone, each computed on the plot's own case.

import type { Study } from "../../problem/model.js";
import { createSimulation, runProblem } from "../../simulation/index.js";
import { type Spectrum, transitionSpectrum } from "../spectrum.js";
import { insulated, orderOf, type Sample, type Setting, sampleProblem, smooth } from "./samples.js";
import type { PaperClaim } from "./types.js";

type Check = (signal: AbortSignal | undefined) => Promise<PaperClaim>;

/** How far a measured order may lie from the one claimed. */
const ORDER_SLACK = 0.25;
/** What rounding may leave in an eigenvalue. */
const EIGENVALUE_SLACK = 1e-10;
const WALLS = ["value", "derivative"] as const;

const small = (value: number): string => (value === 0 ? "0" : value.toExponential(1));

async function errorAtOne(sample: Sample, cells: number, setting: Setting, signal?: AbortSignal): Promise<number> {
  const problem = sampleProblem(sample, cells, setting);
  // Runs that are compared must end at one time.
  const steps = problem.time.steps + 1;
  const time = { ...problem.time, step: 1 / steps, steps };
  const { error = Number.NaN } = await runProblem({ ...problem, time }, { backend: "cpu", signal });
  return error;
}

function wallOrders(equation: "diffusion" | "schrodinger", courant: number): Check {
  const walls: [name: Study["wall"], order: number][] = [
    [undefined, 4],
    ["two-point", 3],
    ["main-terms", 3],
    ["classic", 1],
  ];
  return async (signal) => {
    const values: Record<string, number> = {};
    for (const [wall] of walls) {
      const setting: Setting = { equation, courant, walls: "derivative", study: wall && { wall } };
      const errors = [
        await errorAtOne(insulated, 100, setting, signal),
        await errorAtOne(insulated, 200, setting, signal),
      ];
      values[wall ?? "compact"] = orderOf(errors[0], errors[1], 2);
    }
    const orders = Object.values(values);
    return {
      name: `wall-orders-${equation}`,
      claim: `With ${equation === "diffusion" ? "diffusion" : "Schrödinger's equation"}, the compact, two-point, main-terms and classic derivative walls have orders 4, 3, 3 and 1.`,
      found: `Orders ${orders.map((order) => order.toFixed(2)).join(", ")} from 100 to 200 cells, at Courant number ${courant}.`,
      values,
      holds: walls.every(([, order], index) => Math.abs(orders[index] - order) <= ORDER_SLACK),
    };
  };
}

const spectrumOf = (cells: number, setting: Setting, signal?: AbortSignal): Promise<Spectrum> =>
  transitionSpectrum(sampleProblem(smooth, cells, setting), { signal });

const realSpectrum: Check = async (signal) => {
  let [imaginary, radius, constantMode] = [0, 0, 0];
  for (const walls of WALLS) {
    for (const [cells, courant] of [
      [12, 5],
      [50, 0.1],
      [50, 1],
      [50, 100],
    ]) {
      const { eigenvalues } = await spectrumOf(cells, { walls, courant }, signal);
      imaginary = Math.max(imaginary, ...eigenvalues.map(({ im }) => Math.abs(im)));
      if (walls === "derivative") constantMode = Math.max(constantMode, Math.abs(eigenvalues[0].re - 1));
      const decaying = eigenvalues.slice(walls === "derivative" ? 1 : 0);
      radius = Math.max(radius, ...decaying.map(({ re, im }) => Math.hypot(re, im)));
    }
  }
  return {
    name: "real-spectrum",
    claim: "The spectrum of diffusion's transition operator is real and inside the unit circle.",
    found:
      `The largest |Im λ| is ${small(imaginary)} and the largest |λ| ${radius.toFixed(6)}, on 12 and 50 cells, at Courant numbers from 0.1 to 100. ` +
      `Between derivative walls a constant field adds λ = 1, to ${small(constantMode)}.`,
    values: { imaginary, radius, constantMode },
    holds: imaginary <= EIGENVALUE_SLACK && radius < 1,
  };
};

function signChange(walls: Setting["walls"], denominator: number): Check {
  return async (signal) => {
    const values: Record<string, number> = {};
    for (const cells of [12, 100]) {
      const { eigenvalues } = await spectrumOf(cells, { walls, courant: 1 }, signal);
      // Crank–Nicolson has λ = (1 − νs) / (1 + νs) for some s, so its value at ν = 1 tells where it is 0.
      const least = eigenvalues[eigenvalues.length - 1].re;
      values[`cells${cells}`] = (1 + least) / (1 - least);
    }
    return {
      name: `sign-change-${walls}`,
      claim: `Between ${walls} walls the spectrum keeps one sign up to a Courant number near 1/${denominator}.`,
      found: `All λ are positive up to ${values.cells12.toFixed(3)} on 12 cells and ${values.cells100.toFixed(3)} on 100.`,
      values,
      holds: Math.abs(values.cells100 * denominator - 1) <= 0.1,
    };
  };
}

const unimodularSpectrum: Check = async (signal) => {
  const values: Record<string, number> = {};
  for (const walls of WALLS) {
    const { eigenvalues } = await spectrumOf(50, { equation: "schrodinger", walls }, signal);
    values[walls] = Math.max(...eigenvalues.map(({ re, im }) => Math.abs(Math.hypot(re, im) - 1)));
  }
  return {
    name: "unimodular-spectrum",
    claim: "The spectrum of Schrödinger's transition operator lies on the unit circle.",
    found: `On 50 cells |λ| is 1 to ${small(values.value)} between value walls and ${small(values.derivative)} between derivative walls.`,
    values,
    holds: Math.max(values.value, values.derivative) <= EIGENVALUE_SLACK,
  };
};

/** The range over time of ∫|u|² from u = sin x, by the trapezoid rule and by Simpson's. */
async function oscillation(cells: number, signal?: AbortSignal): Promise<number[]> {
  const free = { source: 0, exact: undefined, initial: "sin(x)" };
  const problem = { ...sampleProblem(smooth, cells, { equation: "schrodinger" }), ...free };
  const simulation = await createSimulation(problem, { backend: "cpu", signal });
  const spacing = (2 * Math.PI) / cells;
  const histories: number[][] = [[], []];
  try {
    for await (const { u } of simulation.frames()) {
      // u is 0 on the walls, so their weights do not matter.
      const sums = [0, 0];
      for (let node = 1; node < cells; node++) sums[node % 2] += u[2 * node] ** 2 + u[2 * node + 1] ** 2;
      histories[0].push(spacing * (sums[0] + sums[1]));
      histories[1].push((spacing * (2 * sums[0] + 4 * sums[1])) / 3);
    }
  } finally {
    simulation.dispose();
  }
  return histories.map((history) => Math.max(...history) - Math.min(...history));
}

const firstIntegral: Check = async (signal) => {
  const [coarse, fine] = [await oscillation(100, signal), await oscillation(200, signal)];
  const [trapezoid, simpson] = coarse.map((range, rule) => orderOf(range, fine[rule], 2));
  return {
    name: "first-integral",
    claim: "The oscillation of ∫|u|² falls as h³, by the trapezoid rule and by Simpson's.",
    found: `Orders ${trapezoid.toFixed(2)} and ${simpson.toFixed(2)} from 100 to 200 cells, where its range up to t = 1 is ${fine.map(small).join(" and ")}.`,
    values: { trapezoid, simpson },
    holds: [trapezoid, simpson].every((order) => Math.abs(order - 3) <= ORDER_SLACK),
  };
};

const errorAgainstWork: Check = async (signal) => {
  const works = [80, 200, 400, 800];
  const values: Record<string, number> = {};
  for (const work of works) {
    // By the paper's count a step takes 5 multiplications a cell, and the compact scheme 3 more.
    const classic = await errorAtOne(smooth, work / 5, { scheme: "classic" }, signal);
    values[`work${work}`] = classic / (await errorAtOne(smooth, work / 8, {}, signal));
  }
  const gains = Object.values(values);
  return {
    name: "error-against-work",
    claim: "For as many multiplications a step, the compact scheme has a smaller error than the classic one.",
    found: `Its error is ${gains.map((gain) => gain.toPrecision(3)).join(", ")} times smaller at ${works.join(", ")} multiplications.`,
    values,
    holds: gains.every((gain) => gain > 1),
  };
};

export const planClaims = (): Check[] => [
  wallOrders("diffusion", 1),
  wallOrders("schrodinger", 5),
  realSpectrum,
  signChange("value", 3),
  signChange("derivative", 4),
  unimodularSpectrum,
  firstIntegral,
  errorAgainstWork,
];
