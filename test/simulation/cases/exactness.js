// Corners of the grid and of the step, on problems that the scheme must solve to rounding.
import { describe, expect, test } from "vitest";
import { insulated, largest, unit } from "../support/backends.js";
import { polynomialProblem } from "../support/polynomials.js";

const known = (kind) => ({ low: { [kind]: "exact" }, high: { [kind]: "exact" } });
const upTo = (count) => Array.from({ length: count }, (_, index) => index);

export function exactnessCases(on) {
  async function expectExact(problem, options) {
    const solution = await on.solve({ source: "manufactured", ...problem }, options);
    expect(solution.error / largest(solution.u), JSON.stringify(problem)).toBeLessThan(on.rounding);
    expect(solution.warnings).toEqual([]);
    return solution;
  }

  describe("exact solutions", () => {
    test.each(on.some(upTo(on.device ? 24 : 600), [4, 6, 10]))(
      "of random walls and layers on a tiny grid, seed %i",
      (seed) => expectExact(polynomialProblem(seed)),
    );

    const kinds = ["value", "derivative", "flux"];
    const pairs = kinds.flatMap((low) => kinds.map((high) => [low, high]));
    test.each(on.some(pairs, [["value", "flux"]]))("on one cell between a %s and a %s wall", (low, high) =>
      expectExact({
        diffusivity: "exp(x/2)",
        exact: "(1 + x - x^2) * (2 - y) * (1 + t^2)",
        time: { end: 1, steps: 3, stepper: "radau3" },
        axes: [unit(5, known("flux")), unit(1, { low: { [low]: "exact" }, high: { [high]: "exact" } })],
      }),
    );

    test.each(on.some([3, 4, 5, 9], [3]))("of odd and even modes across the pole of a disc of %i cells", (cells) =>
      expectExact({
        geometry: "polar",
        exact: "(1 + r*cos(phi - 0.3) + r^2*sin(2*phi) - r^3*sin(phi)) * (1 + t)",
        time: { end: 1, steps: 3, stepper: "radau3" },
        axes: [unit(cells, { high: { derivative: "exact" } }), { cells: 5 }],
      }),
    );

    test.each(on.some([2, 3], []))("on a disc with a symmetry of order %i", (fold) =>
      expectExact({
        equation: "steady",
        geometry: "polar",
        exact: `1 + r^${fold} * cos(${fold}*phi + 0.2)`,
        axes: [unit(5, { high: { value: "exact" } }), { range: [0, `2*pi/${fold}`], cells: 4, periodic: true }],
      }),
    );

    // Crank–Nicolson's matrix loses its off-diagonals at θτ/h² = 1/6.
    test.each([1e-12, 1 / 12, 1 / 6 - 1e-9, 1 / 6, 1 / 4, 1 / 3, 2 / 3, 1e3])(
      "at a Courant number of %d",
      async (courant) => {
        for (const stepper of ["crank-nicolson", "lobatto4"])
          await expectExact({
            exact: "1 + x^3 - x*t",
            time: { courant, steps: 4, stepper },
            axes: [unit(16, { low: { derivative: "exact" }, high: { flux: "exact", robin: 2 } })],
          });
      },
    );

    test("after steps a trillion times the diffusion time", () =>
      expectExact({ initial: 0, exact: "x", time: { end: 1e12, steps: 3 }, axes: [unit(16, known("value"))] }));

    test("of 200 layers", () => {
      // Each pair of layers has the resistance 1/2 + 1/8, and carries a flux of 1.
      const layers = upTo(200).map((k) => ({
        end: k + 1,
        cells: 4 + (k % 3),
        diffusivity: k % 2 ? 8 : 2,
        exact: `${(Math.floor(k / 2) * 5) / 8 + (k % 2) / 2} + (x - ${k}) / ${k % 2 ? 8 : 2}`,
      }));
      return expectExact({ equation: "steady", layers, axes: [{ low: { value: 0 }, high: { flux: 1 } }] });
    });

    test("with only a faint potential to hold the level", () =>
      expectExact({ equation: "steady", potential: 1e-14, exact: 1, axes: [unit(16, insulated)] }));

    const methods = ["thomas", "cyclic-reduction", "pcr", "hybrid", "pivoting"];
    const shapes = methods.flatMap((method) => [
      [method, "walls"],
      [method, "a ring of layers"],
    ]);
    const alternating = methods.map((_, index) => shapes[2 * index + (index % 2)]);
    test.each(on.some(shapes, alternating))("by the method %s, with %s", async (method, shape) => {
      const common = { time: { end: 1, steps: 2, stepper: "radau3" } };
      const around = { range: [0, "2*pi"], cells: 5, periodic: true };
      const factor = "(1 + sin(y)) * (1 + t^2)";
      const problem =
        shape === "walls"
          ? {
              exact: `(1 + x^3) * ${factor}`,
              axes: [unit(77, { low: { flux: "exact" }, high: { value: "exact" } }), around],
            }
          : {
              layers: [
                { end: 1, cells: 41, exact: `(1 + x*(1 - x)) * ${factor}` },
                { end: 2, cells: 30, diffusivity: 4, exact: `(1 + (x - 1)*(x - 2)/4) * ${factor}` },
              ],
              axes: [{ periodic: true }, around],
            };
      expect((await expectExact({ ...common, ...problem }, { method })).method).toBe(method);
    });
  });
}
