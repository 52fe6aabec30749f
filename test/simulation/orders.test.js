// Orders of convergence, measured on the CPU.
import { describe, expect, test } from "vitest";
import { cold, cpu, difference, largest, order, unit } from "./support/backends.js";
import { DOMAINS, manufactured } from "./support/domains.js";

describe.each(DOMAINS.map((domain, index) => [domain, index]))("%s", (domain, index) => {
  const axes = domain.replace("layered ", "").split(" ").length - 1;
  const n = [48, 24, 12][axes - 1];
  // The flattened coordinate of a layered ring is still settling at these sizes: 3.6 here, 3.9 four times finer.
  const least = domain.startsWith("layered box periodic") ? 3.5 : 3.65;

  test("has order 4 when steady", async () => {
    expect(await order(cpu, (cells) => manufactured(domain, cells, { equation: "steady" }), n)).toBeGreaterThan(least);
  });

  test("has order 4 by lobatto4, with τ ∝ h", async () => {
    expect(await order(cpu, (cells) => manufactured(domain, cells), n)).toBeGreaterThan(least);
  });

  // A wave keeps its error and rings with it, so the error at one time is erratic; its largest over the run is not.
  test.each([index % 2 ? "schrodinger" : "leontovich-levin"])("has order 4 in %s, with τ ∝ h", async (equation) => {
    const worst = (cells) =>
      cpu.simulate(manufactured(domain, cells, { equation }), async (simulation) => {
        const errors = [];
        for await (const { error } of simulation.frames({ every: cells / 12 })) errors.push(error);
        return largest(errors);
      });
    expect(Math.log2((await worst(n)) / (await worst(2 * n)))).toBeGreaterThan(3.5);
  });

  test.each([
    ["crank-nicolson", 2],
    ["radau3", 3],
  ])("has %s's order %i in time", async (stepper, expected) => {
    const fields = [];
    // The start is exact, so it differs from the grid's own solution by stiff modes, which Crank–Nicolson would keep.
    for (const steps of [32, 64, 128])
      fields.push((await cpu.solve(manufactured(domain, 8, { stepper, steps, dampedStart: true }))).u);
    const measured = Math.log2(difference(fields[0], fields[1]) / difference(fields[1], fields[2]));
    expect(Math.abs(measured - expected)).toBeLessThan(0.3);
  });
});

test.each(["value/value", "derivative/flux", "robin/flux-robin", "periodic"])(
  "Crank–Nicolson has order 4 in space with τ ∝ h², for the ends %s",
  async (kinds) => {
    const problemAt = (n) => manufactured(`box ${kinds} periodic`, n, { stepper: "crank-nicolson", steps: n ** 2 });
    expect(await order(cpu, problemAt, 16)).toBeGreaterThan(3.8);
  },
);

describe.each(["classic", "classic-3-point-source", "classic-5-point-source"])("the scheme %s", (scheme) => {
  test.each([
    "box value/value",
    "box robin/flux-robin periodic",
    "box periodic value/derivative",
    "polar pole/value periodic",
    "sphere pole/pole periodic",
    "layered box value/robin",
  ])("has order 2 on %s", async (domain) => {
    expect(Math.abs((await order(cpu, (n) => manufactured(domain, n, { scheme }), 32)) - 2)).toBeLessThan(0.25);
  });
});

describe("a field that starts off its walls' values", () => {
  const slab = (x) =>
    `(${[1, 3, 5, 7].map((k) => `4/pi/${k} * sin(${k}*pi*${x}) * exp(-${k * k}*pi^2*t)`).join(" + ")})`;
  test.each([1, 2, 3])("still has order 4, on %i axes", async (axes) => {
    const problemAt = (n) => ({
      initial: 5,
      exact: `2 + 3 * ${[..."xyz"].slice(0, axes).map(slab).join(" * ")}`,
      time: { end: 0.05, steps: 100 },
      axes: Array(axes).fill(unit(n, { low: { value: 2 }, high: { value: 2 } })),
    });
    expect(await order(cpu, problemAt, 10)).toBeGreaterThan(3.8);
  });

  test("is shown as it was given", async () => {
    const problem = { initial: 1, time: { end: 1, steps: 9 }, axes: [unit(4, { periodic: true }), unit(4, cold)] };
    const { u } = await cpu.simulate(problem, (simulation) => simulation.read());
    expect(difference(u, Array(4).fill([0, 1, 1, 1, 0]).flat())).toBeLessThan(1e-14);
  });
});

test.each([
  ["crank-nicolson", 2],
  ["radau3", 3],
  ["lobatto4", 4],
])("sweeps over a source with u keep %s's order %i", async (stepper, expected) => {
  const problemAt = (n) => ({
    exact: "1 / (1 + exp((0.6*x + 0.8*y)/sqrt(6) - 5*t/6))^2",
    source: "u * (1 - u)",
    time: { end: 2, steps: n / 2, stepper },
    axes: [
      { range: [-3, 3], cells: n, low: { value: "exact" }, high: { flux: "exact", robin: 1 } },
      { range: [-2, 3], cells: n, low: { derivative: "exact" }, high: { value: "exact" } },
    ],
  });
  expect(await order(cpu, problemAt, 32)).toBeGreaterThan(expected - 0.25);
});
