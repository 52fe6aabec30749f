// Steady problems that fix u only up to a constant, and plans for many sources.
import { describe, expect, test } from "vitest";
import { cold, cpu, difference, insulated, largest, order, refusal, sample, unit } from "../support/backends.js";
import { manufactured } from "../support/domains.js";

const SINGULAR = [
  "box derivative/flux",
  "box periodic",
  "box periodic periodic",
  "box flux/flux derivative/flux periodic",
  "polar pole/flux periodic",
  "polar flux/derivative flux/flux",
  "polar pole/derivative periodic flux/flux",
  "ball pole/flux",
  "sphere pole/pole periodic",
  "sphere flux/pole periodic",
  "layered box flux/flux periodic",
  "layered box periodic",
  "layered sphere pole/pole periodic",
];

export const layeredPlate = {
  equation: "steady",
  layers: [
    { end: 0.4, cells: 6 },
    { end: 1, cells: 5, diffusivity: 20 },
  ],
  axes: [{ low: { value: "1 + y" }, high: { flux: 2 } }, unit(8, { low: { flux: "x" }, high: { value: 2 } })],
};

export const closedCube = { equation: "steady", axes: Array(3).fill(unit(16, insulated)) };
export const balanced = (k) => (x, y, z) =>
  Math.cos(k * Math.PI * x) * Math.cos(Math.PI * y) * Math.cos(2 * Math.PI * z);

export function steadyCases(on) {
  describe("a singular steady problem", () => {
    test.each(on.some(SINGULAR, ["layered box periodic", "sphere pole/pole periodic"]))(
      "on %s has zero mean, and reports its source's shift",
      async (domain) => {
        const problemAt = (n) => manufactured(domain, n, { equation: "steady", potential: 0, capacity: 1 });
        const problem = problemAt(24);
        for (const layer of problem.layers ?? []) layer.capacity = 1;
        const { u, integral, sourceShift } = await on.solve(problem);
        expect(difference(u, (await cpu.solve(problem)).u)).toBeLessThan(on.rounding);
        expect(Math.abs(integral)).toBeLessThan(on.rounding * largest(u));
        expect(Math.abs(sourceShift)).toBeLessThan(5e-3);
        expect(await order(cpu, problemAt, 24)).toBeGreaterThan(3.5);
      },
    );

    test("loses a small imbalance, and refuses a large one", async () => {
      const problem = (excess) => ({
        equation: "steady",
        source: `pi^2*cos(pi*x) + ${excess}`,
        axes: [unit(64, insulated)],
      });
      const solution = await on.solve(problem(0.01));
      expect(Math.abs(solution.sourceShift - 0.01)).toBeLessThan(on.rounding);
      expect(
        difference(
          solution.u,
          sample(solution, (x) => Math.cos(Math.PI * x)),
        ),
      ).toBeLessThan(3e-7 + on.rounding);
      expect((await refusal(on.solve(problem(3)))).message).toMatch(/^source: .*off by (3|2\.9999\d) on average/);
    });
  });

  describe("an indefinite problem on a fine grid", () => {
    const wave = (x) => Math.cos(20 * x + 1) + x;
    const helmholtz = (cells) => ({
      equation: "steady",
      potential: -400,
      source: "-400*x",
      exact: wave,
      axes: [unit(cells, { low: { value: wave(0) }, high: { value: wave(1) } })],
    });

    test("keeps its digits, in a plan too", async () => {
      expect((await on.solve(helmholtz(4000))).error).toBeLessThan(1e-10 + on.rounding);
      await on.plan(helmholtz(4000), async (plan) => {
        const solveOnce = async () => (await plan.solve(sample(plan, (x) => -400 * x))).u;
        const u = await solveOnce();
        expect(difference(u, sample(plan, wave))).toBeLessThan(1e-10 + on.rounding);
        expect(await solveOnce()).toEqual(u);
      });
    });

    test("is right, or an error that names a higher precision", async () => {
      const outcome = await on.solve(helmholtz(40000)).catch((error) => error);
      if (on.precision === "f32" && outcome instanceof Error) expect(outcome.message).toMatch(/precision "df64"/);
      else expect(outcome.error).toBeLessThan(1e-8 + on.rounding);
    });
  });

  describe("a steady plan", () => {
    test("solves as `solve` does, with layers and wall data", () =>
      on.plan(layeredPlate, async (plan) => {
        for (const source of [(x, y) => Math.exp(x - y), (x, y) => 30 * x * y]) {
          const { u } = await plan.solve(sample(plan, source));
          expect(difference(u, (await cpu.solve({ ...layeredPlate, source })).u)).toBeLessThan(on.rounding);
        }
      }));

    test("does not depend on the solve before", () =>
      on.plan(closedCube, async (plan) => {
        const [first, second] = [1, 3].map((k) => sample(plan, balanced(k)));
        const { u } = await plan.solve(first);
        expect(
          difference(
            u,
            first.map((value) => value / (6 * Math.PI ** 2)),
          ),
        ).toBeLessThan(((2 * Math.PI) / 16) ** 4 / 50);
        await plan.solve(second);
        await refusal(plan.solve(second.map((value) => value + 1)));
        expect((await plan.solve(first)).u).toEqual(u);
      }));

    test("refuses a bad source, a problem in time, and use after disposal", async () => {
      const plan = await on.plan(layeredPlate, async (open) => {
        expect((await refusal(open.solve([1, 2]))).message).toMatch(/needs 108 numbers \(12 × 9 nodes\), and has 2/);
        expect((await refusal(open.solve(Array(108).fill(0).with(7, Number.NaN)))).field).toBe("source[7]");
        return open;
      });
      expect((await refusal(plan.solve(new Float32Array(108)))).message).toMatch(/disposed/);
      const inTime = { initial: 0, time: { end: 1, steps: 1 }, axes: [unit(4, cold)] };
      expect((await refusal(on.plan(inTime, () => {}))).message).toMatch(/Use createSimulation/);
    });
  });
}
