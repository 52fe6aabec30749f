import { expect, test } from "vitest";
import { converge, solve } from "../../src/index.js";
import { ball, DERIVATIVE, disc, layered, refusal, rod, sphere } from "./support.js";

test("each grid reports its cells, steps, error, order and time", async () => {
  const reports = [];
  const result = await converge(rod({ cells: 20 }), { onProgress: (progress) => reports.push(progress) });
  expect(result).toMatchObject({ reference: "exact", expectedOrder: 4, warnings: [] });
  expect(result.levels).toMatchObject(
    [1, 2, 4, 8].map((factor) => ({ cells: [20 * factor], steps: 8 * factor, spacing: 0.15 / factor, backend: "cpu" })),
  );
  const [first, ...rest] = result.levels;
  expect(first).not.toHaveProperty("order");
  expect(first.error).toBe((await solve(rod({ cells: 20 }))).error);
  for (const { order, seconds } of rest) {
    expect(order).toBeCloseTo(4, 0.5);
    expect(seconds).toBeGreaterThan(0);
  }
  expect(reports.at(-1)).toEqual({ done: 120, total: 120 });
});

test.each([
  ["Crank–Nicolson", 4, rod({ time: { stepper: "crank-nicolson" } })],
  ["radau3", 4, rod({ time: { stepper: "radau3" } })],
  ["derivative walls", 4, rod({ cells: 40, wall: DERIVATIVE })],
  ["the classic scheme", 2, rod({ scheme: "classic" })],
  ["a ball", 4, ball],
  ["a disc", 4, disc],
  ["a sphere", 4, sphere],
  ["layers", 4, layered],
])("%s shows order %i", async (_, order, problem) => {
  const { levels, expectedOrder } = await converge(problem);
  expect(expectedOrder).toBe(order);
  expect(Math.abs(levels[3].order - order)).toBeLessThan(0.15);
});

test("`courant` is kept, unless timePower says otherwise", async () => {
  const problem = { ...rod(), time: { end: 1, courant: 5 } };
  const stepsOf = async (options) =>
    (await converge(problem, { levels: 3, ...options })).levels.map(({ steps }) => steps);
  expect(await stepsOf({})).toEqual([5, 20, 80]);
  expect(await stepsOf({ timePower: 1, factor: 3 })).toEqual([5, 15, 45]);
});

test("without `exact`, successive grids are compared", async () => {
  const wave = (known) => ({
    equation: "schrodinger",
    [known]: known === "exact" ? "exp(-i*t)*sin(x)" : "sin(x)",
    time: { end: 1, steps: 4 },
    axes: [{ range: [0, "pi"], cells: 8, low: { value: 0 }, high: { value: 0 } }],
  });
  const [{ levels: errors }, { reference, levels }] = [await converge(wave("exact")), await converge(wave("initial"))];
  expect(reference).toBe("previous-grid");
  expect(levels.map((level) => ["error" in level, "order" in level])).toEqual([
    [false, false],
    [true, false],
    [true, true],
    [true, true],
  ]);
  expect(levels[3].error / (errors[2].error - errors[3].error)).toBeCloseTo(1, 3);
  expect(levels[3].order).toBeCloseTo(4, 2);
});

test("grids that do not nest give the order from their true spacings", async () => {
  const problem = {
    ...ball,
    exact: undefined,
    source: "cos(2*r^2)",
    axes: [{ range: [0, 1], cells: 16, high: { value: 0 } }],
  };
  const { levels } = await converge(problem);
  expect(levels.map(({ spacing }) => spacing)).toEqual([15.5, 31.5, 62.5, 124.5].map((count) => 1 / count));
  for (const { order } of levels.slice(2)) expect(Math.abs(order - 4)).toBeLessThan(0.03);
});

test("an error at the level of rounding is called so", async () => {
  const problem = rod({ cells: 40, time: { steps: 20 } });
  const { levels, warnings } = await converge(problem, { backend: "webgpu", precision: "f32", levels: 3 });
  expect(levels[0]).toMatchObject({ backend: "webgpu", precision: "f32", adapter: expect.any(String) });
  expect(warnings).toEqual([expect.stringMatching(/near the rounding of f32.*df64/)]);
});

test("a large problem gets three grids, and bad options are refused before any run", async () => {
  const controller = new AbortController();
  const onProgress = ({ total }) => controller.abort(total);
  const large = rod({ cells: 2000, time: { steps: 1000 } });
  await expect(converge(large, { signal: controller.signal, onProgress })).rejects.toBe(7000);

  for (const [options, field, message] of [
    [{ levels: 1 }, "levels", /2 or more/],
    [{ levels: 1e9 }, "levels", /fewer/],
    [{ levels: 40 }, "axes", /limit/],
    [{ factor: 1.5 }, "factor", /whole/],
    [{ limits: { cells: 50 } }, "axes", /8 times finer/],
  ]) {
    const work = converge(rod(), { ...options, onProgress: () => expect.unreachable() });
    await expect(work).rejects.toEqual(refusal(field, message));
  }
});
