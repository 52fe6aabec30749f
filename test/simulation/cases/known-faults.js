// Faults that users of other solvers have met. Those of restarts and lost devices are in long-runs.js and devices.js,
// and that of a solve which depends on the one before is in steady.js.
import { describe, expect, test } from "vitest";
import { cold, difference, insulated, largest, order, sample, unit } from "../support/backends.js";

export function knownFaultCases(on) {
  const floor = on.rounding;
  describe("faults of other solvers", () => {
    test("a varying diffusivity stays inside the divergence", async () => {
      const axes = [unit(32, { low: { value: 0 }, high: { value: 1 } })];
      const solution = await on.solve({ equation: "steady", diffusivity: "1 + x", axes });
      expect(
        difference(
          solution.u,
          sample(solution, (x) => Math.log2(1 + x)),
        ),
      ).toBeLessThan(1e-8 + floor);
    });

    test("a value wall does not insulate", async () => {
      const solution = await on.solve({ initial: "sin(pi*x)", time: { end: 0.1, steps: 20 }, axes: [unit(32, cold)] });
      expect(
        difference(
          solution.u,
          sample(solution, (x) => 0.372708 * Math.sin(Math.PI * x)),
        ),
      ).toBeLessThan(2e-6 + floor);
    });

    test("a coefficient as an array, a table or a function agrees with its formula", async () => {
      const theta = (x) => 1.01 + Math.tanh(x);
      const run = async (cells, diffusivity) => {
        const axes = [{ range: [-5, 5], cells, ...cold }];
        return (await on.solve({ diffusivity, initial: "cos(pi*x/10)", time: { end: 1, steps: 20 }, axes })).u;
      };
      const nodes = (cells) => Array.from({ length: cells + 1 }, (_, node) => -5 + (10 * node) / cells);
      const [formula, finer] = [await run(64, "1.01 + tanh(x)"), await run(128, "1.01 + tanh(x)")];
      const schemeError = difference(
        formula,
        finer.filter((_, node) => node % 2 === 0),
      );
      const positions = nodes(150).map((x) => x + 0.3 * Math.sin((Math.PI * x) / 5));
      for (const given of [nodes(64).map(theta), { positions, values: positions.map(theta) }, theta])
        expect(difference(await run(64, given), formula)).toBeLessThan(schemeError + floor);
      expect(schemeError).toBeLessThan(1e-4);
    });

    test("Robin data may change in time", async () => {
      const problemAt = (n) => ({
        exact: "exp(-t) * cos(x)",
        time: { end: 1, steps: n },
        axes: [unit(n, { low: { derivative: 0 }, high: { derivative: "exp(-t) * (cos(1) - sin(1))", robin: 1 } })],
      });
      expect(await order(on, problemAt, on.precision === "f32" ? 2 : 16)).toBeGreaterThan(3.7);
    });

    test("no heat is lost through a flux wall", async () => {
      const axes = [unit(64, { low: { flux: 0 }, high: { flux: 1 } })];
      const { integral } = await on.solve({ diffusivity: "1 + x", initial: 0, time: { end: 1, steps: 50 }, axes });
      expect(Math.abs(integral - 1)).toBeLessThan(on.precision === "f32" ? 1e-6 : 1e-7);
    });

    test("a wall row's diagonal may vanish", async () => {
      const axes = [{ range: [0, 8], cells: 8, low: { derivative: 1 }, high: { value: 0 } }];
      const { u } = await on.solve({ equation: "steady", diffusivity: "exp(-6*x/17)", axes });
      expect(Math.abs(u[0] / ((17 * Math.expm1(48 / 17)) / 6) - 1)).toBeLessThan(1e-3);
    });

    test("rough initial data does not ring", async () => {
      const solution = await on.solve({ initial: 1, time: { end: 0.1, steps: 10 }, axes: [unit(400, cold)] });
      const series = (x) =>
        [1, 3, 5].reduce(
          (sum, k) => sum + (4 / Math.PI / k) * Math.sin(k * Math.PI * x) * Math.exp(-0.1 * (k * Math.PI) ** 2),
          0,
        );
      expect(largest(sample(solution, series).map((value, node) => value - solution.u[node]))).toBeLessThan(2e-4);
    });

    test("an axis of one cell changes nothing", async () => {
      const around = (name, cells) => ({ name, ...unit(cells, { periodic: true }) });
      const problem = {
        initial: "x^2 * exp(sin(2*pi*z))",
        source: "x * cos(t)",
        time: { end: 0.02, steps: 4, stepper: "radau3" },
      };
      const flat = await on.solve({ ...problem, axes: [unit(16, insulated), around("z", 16)] });
      const thin = await on.solve({ ...problem, axes: [unit(16, insulated), around("y", 1), around("z", 16)] });
      expect(thin.shape).toEqual([17, 1, 16]);
      expect(difference(thin.u, flat.u)).toBeLessThan(floor / 20);
    });
  });
}
