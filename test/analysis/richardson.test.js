import { describe, expect, test } from "vitest";
import { converge, createSimulation, planSteady, refine, solve } from "../../src/index.js";
import { leakedBuffers, sharedDevice } from "../support/gpu.js";
import { ball, DERIVATIVE, disc, largestGap, layered, refusal, rod, rodSolution, sphere, VALUE } from "./support.js";

const richardson = true;
const crankNicolson = { stepper: "crank-nicolson" };

/** A decaying mode in so few steps that the stepper makes most of the error. */
const mode = (time) => ({
  exact: "exp(-t)*sin(x)",
  time: { end: 1, steps: 3, ...time },
  axes: [{ range: [0, "2*pi"], cells: 20, low: { value: 0 }, high: { value: 0 } }],
});

const plate = (side) => ({
  exact: "cos(t + x + y/2)",
  source: "manufactured",
  diffusivity: "1 + x/7",
  time: { end: 0.5, steps: 4, ...crankNicolson },
  axes: [
    { range: [0, 6], cells: 8, low: VALUE, high: VALUE },
    { range: [0, "4*pi"], cells: 12, ...side },
  ],
});

describe("the order after extrapolation", () => {
  test.each([
    ["Crank–Nicolson", 6, rod({ time: crankNicolson })],
    ["lobatto4", 6, rod()],
    ["lobatto4 in long steps", 6, mode({ dampedStart: false })],
    ["a wave", 6, { ...mode(), equation: "schrodinger", exact: "exp(-i*t)*sin(x)" }],
    ["a periodic second axis", 6, plate({ periodic: true })],
    ["a ball", 6, ball],
    ["layers", 6, layered],
    ["derivative walls", 5, rod({ wall: DERIVATIVE })],
    ["Robin walls", 5, rod({ wall: { flux: "exact", robin: 2 } })],
    ["walls on the second axis", 5, plate({ low: DERIVATIVE, high: VALUE })],
    ["a disc", 5, disc],
    ["a sphere", 5, sphere],
    ["the classic scheme with Crank–Nicolson", 4, rod({ scheme: "classic", time: crankNicolson })],
    ["the classic scheme with lobatto4", 4, rod({ scheme: "classic", wall: DERIVATIVE })],
    ["the classic scheme with radau3", 4, rod({ scheme: "classic", time: { stepper: "radau3" } })],
  ])("of %s is %i", async (_, order, problem) => {
    const { levels, expectedOrder } = await converge(problem, { richardson, levels: 3 });
    expect(expectedOrder).toBe(order);
    expect(Math.abs(levels[2].order - order)).toBeLessThan(0.3);
  });

  test.each([
    ["the damped start", 5, mode()],
    ["lobatto4 between moving walls", 4, rod({ cells: 40, time: { steps: 16, dampedStart: false } })],
    ["radau3 between moving walls", 4, rod({ time: { stepper: "radau3" } })],
  ])("is held by %s to %i", async (_, order, problem) => {
    const { levels } = await converge(problem, { richardson, levels: 3 });
    expect(Math.abs(levels[2].order - order)).toBeLessThan(0.3);
  });
});

test.each([
  ["Crank–Nicolson", rod({ cells: 20, time: crankNicolson }), 2],
  ["radau3", mode({ stepper: "radau3", steps: 10 }), 2],
  ["the classic scheme", rod({ cells: 20, scheme: "classic" }), 2],
  ["a pole", ball, 3],
])("with %s the estimate is the finer grid's error, and the result is better", async (_, problem, factor) => {
  const [fine, { error, errorEstimate }] = [await solve(refine(problem, factor)), await solve(problem, { richardson })];
  expect(errorEstimate / fine.error).toBeCloseTo(1, 0.7);
  expect(error).toBeLessThan(fine.error / 8);
});

test.each(["lobatto4", "radau3"])("with %s every figure describes the field that is returned", async (stepper) => {
  const problem = rod({ cells: 30, probes: [1.2, 1.234], time: { stepper, steps: 30 } });
  const [plain, solution] = [await solve(problem), await solve(problem, { richardson })];
  const { u, coordinates, probes } = solution;
  expect(solution).toMatchObject({ shape: plain.shape, coordinates: plain.coordinates, steps: 30, time: plain.time });
  expect(solution.error).toBeCloseTo(
    largestGap(
      u,
      coordinates[0].map((x) => rodSolution(x, 1)),
    ),
    14,
  );

  const integralAt = (t) => {
    const simpson = Array.from(
      { length: 2001 },
      (_, j) => rodSolution(0.0015 * j, t) * (j % 2000 ? 2 + 2 * (j % 2) : 1),
    );
    return simpson.reduce((sum, term) => sum + term) * 0.0005;
  };
  expect(Math.abs(solution.integral - integralAt(1))).toBeLessThan(Math.abs(plain.integral - integralAt(1)) / 5);

  expect(probes.times).toEqual(plain.probes.times);
  expect(probes.values.at(-2)).toBeCloseTo(u[12], 13);
  const exact = [...probes.times].flatMap((t) => [1.2, 1.234].map((x) => rodSolution(x, t)));
  expect(largestGap(probes.values, exact)).toBeLessThan(largestGap(plain.probes.values, exact) / 10);
});

test("the drift follows the returned integral", async () => {
  const problem = { ...mode(), exact: "exp(-t/4)*sin(x/2)", time: { end: 4, steps: 4, ...crankNicolson } };
  const [plain, { drift }] = [await solve(problem), await solve(problem, { richardson })];
  expect(Math.abs(plain.drift - Math.expm1(-1))).toBeGreaterThan(1e-3);
  expect(drift).toBeCloseTo(Math.expm1(-1), 5);
});

test("a singular steady problem's shift and probes are extrapolated", async () => {
  const wall = { derivative: 0 };
  const problem = {
    equation: "steady",
    source: "x^6",
    probes: [0],
    axes: [{ range: [0, 1], cells: 16, low: wall, high: { flux: -0.14 } }],
  };
  const [plain, solution] = [await solve(problem), await solve(problem, { richardson })];
  const shift = 1 / 7 - 0.14;
  expect(Math.abs(solution.sourceShift - shift)).toBeLessThan(Math.abs(plain.sourceShift - shift) / 100);
  expect(solution.probes.values[0]).toBeCloseTo(solution.u[0], 14);
});

test("node values are interpolated, with a warning", async () => {
  const problem = rod({ cells: 30, time: { steps: 30 } });
  const initial = Array.from({ length: 31 }, (_, node) => rodSolution(node / 10, 0));
  const [formula, array] = [await solve(problem, { richardson }), await solve({ ...problem, initial }, { richardson })];
  expect(formula.warnings).toEqual([]);
  expect(array.warnings).toEqual([expect.stringMatching(/interpolates the node values of initial/)]);
  expect(array.error).toBeLessThan(2 * formula.error);
});

test.each([
  ["f32", Float32Array, 2e-5],
  ["df64", Float64Array, 1e-11],
])("WebGPU in %s agrees with the CPU and frees its memory", async (precision, type, tolerance) => {
  const problem = rod({ time: crankNicolson });
  const reference = await solve(problem, { richardson });
  const device = await sharedDevice();
  let solution;
  const leaked = await leakedBuffers(device, async () => {
    solution = await solve(problem, { richardson, backend: "webgpu", precision, device });
  });
  expect(leaked).toEqual([]);
  expect(solution).toMatchObject({ backend: "webgpu", precision, u: expect.any(type) });
  expect(largestGap(solution.u, reference.u)).toBeLessThan(tolerance);
  expect(Math.abs(solution.errorEstimate - reference.errorEstimate)).toBeLessThan(tolerance);
});

test("progress counts both runs, and a signal stops the second", async () => {
  const reports = [];
  await solve(rod(), { richardson, onProgress: (progress) => reports.push(progress) });
  expect(reports.at(-1)).toEqual({ done: 24, total: 24 });
  expect(reports.every(({ done, total }, at) => total === 24 && done > (reports[at - 1]?.done ?? 0))).toBe(true);

  const controller = new AbortController();
  const onProgress = ({ done }) => done > 8 && controller.abort();
  await expect(solve(rod(), { richardson, signal: controller.signal, onProgress })).rejects.toMatchObject({
    name: "AbortError",
  });
});

test("what cannot be extrapolated is refused before any step", async () => {
  const onProgress = () => expect.unreachable();
  const refuses = (work, field, message) => expect(work).rejects.toEqual(refusal(field, message));
  await refuses(createSimulation(rod(), { richardson }), "richardson", /only `solve`/);
  await refuses(planSteady(ball, { richardson }), "richardson", /only `solve`/);
  await refuses(solve(rod(), { richardson: "yes" }), "richardson", /true or false/);
  await refuses(solve(rod(), { richardson, resume: new Uint8Array(8) }), "resume", /needs two/);
  await refuses(solve(rod(), { richardson, onProgress, limits: { cells: 15 } }), "axes", /2 times finer/);
  await refuses(solve(rod({ study: { wall: "two-point" } }), { richardson }), "study.wall", /lowers the order/);
});
