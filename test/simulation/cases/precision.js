// How much of each precision's digits a long run or a fine grid keeps, and what is said when they run out.
import { describe, expect, test } from "vitest";
import { cold, insulated, refusal, unit } from "../support/backends.js";

/** The first sample of Gordin and Tsymbalov's paper. */
export const firstSample = (cells, time) => ({
  exact: "sin(t)*sin(x)^3 + sin(2*x)*cos(t)",
  diffusivity: "cos(x)^2 + 1",
  source: "manufactured",
  time,
  axes: [{ range: [0, "2*pi"], cells, ...cold }],
});

/** A packet in a well. With a constant θ the scheme keeps ∫|u|² exactly, so all of the drift is rounding. */
export const trappedPacket = (steps) => ({
  equation: "schrodinger",
  potential: "x^2",
  initial: "exp(-(x - 1)^2 + 2*i*x)",
  time: { step: 0.01, steps },
  axes: [{ range: [-8, 8], cells: 256, ...cold }],
});

export function precisionCases(on) {
  describe("precision", () => {
    const steppers = ["crank-nicolson", "lobatto4"];
    test.each(on.some(steppers, on.precision === "f32" ? steppers : []))(
      "1,000 steps of %s on 1,024 cells stay within 2e-6",
      async (stepper) => {
        expect((await on.solve(firstSample(1024, { end: 1, steps: 1000, stepper }))).error).toBeLessThan(2e-6);
      },
    );

    test("50 steps on 20,000 cells stay within 3e-5", async () => {
      expect((await on.solve(firstSample(20000, { end: 1, steps: 50 }))).error).toBeLessThan(3e-5);
    });

    if (on.precision !== "f32") {
      test("400 steps on 2,000 cells reach 1e-10", async () => {
        expect((await on.solve(firstSample(2000, { end: 1, steps: 400 }))).error).toBeLessThan(1e-10);
      });
    }

    test.each(on.some([10000], [200]))("a wave keeps its first integral over %i steps", async (steps) => {
      const { drift } = await on.solve(trappedPacket(steps));
      expect(Math.abs(drift)).toBeLessThan(steps * { f32: 1e-7, df64: 1e-14, f64: 1e-15 }[on.precision]);
    });

    test("a step too long for the precision to keep the mean gives a warning", async () => {
      const problem = (end) => ({
        initial: "1 + cos(pi*x)",
        exact: 1,
        time: { end, steps: 3 },
        axes: [unit(16, insulated)],
      });
      expect((await on.solve(problem(1e13))).warnings).toEqual([
        expect.stringMatching(/rounding in \w+ can shift.*shorter steps/),
      ]);
      const { warnings, error } = await on.solve(problem(300));
      expect([warnings, error < 1e-3]).toEqual([[], true]);
    });

    test("a field too small for a shader is refused, or comes with a warning", async () => {
      const driven = await on.solve({ equation: "steady", source: 8e-45, axes: [unit(32, cold)] });
      const started = on.solve({ initial: "1e-40 * sin(pi*x)", time: { end: 0.1, steps: 20 }, axes: [unit(32, cold)] });
      if (on.device) {
        expect((await refusal(started)).message).toMatch(/^initial: .*Change its unit/);
        expect(driven.warnings).toEqual([expect.stringMatching(/under 1e-25.*Change its unit/)]);
      } else {
        expect([driven.u[16] / 1e-45, (await started).u[16] / 0.372708e-40]).toEqual([
          expect.closeTo(1, 12),
          expect.closeTo(1, 5),
        ]);
      }
    });
  });
}
