// Stepping, frames, probes, writing, checkpoints and cancellation.
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { NumericalError } from "../../../src/index.js";
import { cold, cpu, difference, insulated, largest, refusal, sample, unit } from "../support/backends.js";
import { RUNS } from "../support/runs.js";

const checkpointAt = (on, problem, steps) =>
  on.simulate(problem, async (simulation) => {
    await simulation.step(steps);
    return simulation.checkpoint();
  });

const outcome = ({ u, time, steps, drift, probes }) => ({
  u,
  time,
  steps,
  drift,
  times: probes.times,
  values: probes.values,
});

export function longRunCases(on) {
  const problem = RUNS.separable;

  describe("a resumed run", () => {
    test.each(on.some(Object.keys(RUNS), ["separable", "non-separable", "nonlinear"]))(
      "with a %s source is bit-equal to an unbroken one",
      async (kind) => {
        const whole = await on.solve(RUNS[kind]);
        expect(difference(whole.u, (await cpu.solve(RUNS[kind])).u)).toBeLessThan(on.rounding);
        // The first two steps are the damped start.
        for (const steps of [0, 1, 2, 10, 20]) {
          const resume = await checkpointAt(on, RUNS[kind], steps);
          expect(outcome(await on.solve(RUNS[kind], { resume }))).toEqual(outcome(whole));
        }
      },
    );

    test("may change back end, either way", async () => {
      const { u } = await cpu.solve(problem);
      for (const [first, second] of [
        [on, cpu],
        [cpu, on],
      ]) {
        const resume = await checkpointAt(first, problem, 7);
        expect(difference((await second.solve(problem, { resume })).u, u)).toBeLessThan(on.rounding);
      }
    });

    test.each(["f64", "f32", "df64"])("opens a format 1 checkpoint written in %s", async (precision) => {
      const resume = readFileSync(new URL(`../fixtures/format-1-${precision}.checkpoint`, import.meta.url));
      const [resumed, whole] = [await on.solve(problem, { resume }), await cpu.solve(problem)];
      const tolerance = precision === "f32" ? 2e-5 : Math.max(on.rounding, 2e-11);
      expect(difference(resumed.u, whole.u)).toBeLessThan(tolerance);
      expect(difference(resumed.probes.values, whole.probes.values)).toBeLessThan(tolerance);
    });
  });

  describe("a simulation", () => {
    test("gives the same bits however its steps are divided, read or awaited", async () => {
      const whole = await on.solve(problem);
      await on.simulate(problem, async (simulation) => {
        const [, early] = await Promise.all([
          simulation.step(),
          simulation.read(),
          simulation.step(0),
          simulation.step(6),
        ]);
        expect([early.steps, simulation.steps, simulation.totalSteps]).toEqual([1, 7, 20]);
        await simulation.checkpoint();
        expect(outcome(await simulation.run())).toEqual(outcome(whole));
        await simulation.step(5);
        expect(simulation.time).toBeCloseTo(0.25, 14);
      });
    });

    test("yields frames at the start, at multiples of `every` and at the end", async () => {
      const frames = [];
      await on.simulate(problem, async (simulation) => {
        for await (const frame of simulation.frames({ every: 8 })) frames.push(frame);
      });
      expect(frames.map(({ steps, probes }) => [steps, probes.times.length])).toEqual(
        [0, 8, 16, 20].map((steps) => [steps, steps + 1]),
      );
      expect(frames[1].u).toEqual((await on.solve({ ...problem, time: { step: 0.01, steps: 8 } })).u);
      expect(frames[3].u).toEqual((await on.solve(problem)).u);
    });

    test("records its probes between the nodes, at every step", async () => {
      const known = (kind) => ({ low: { [kind]: "exact" }, high: { value: "exact" } });
      const points = [
        [0.3, 0.45],
        [1, 0],
      ];
      const { probes } = await on.solve({
        exact: "(1 + x^3) * (2 - y^2) * (1 + t^2)",
        source: "manufactured",
        time: { start: 1, end: 2, steps: 4 },
        probes: points,
        axes: [unit(12, { low: { value: "exact" }, high: { flux: "exact" } }), unit(8, known("flux"))],
      });
      expect([...probes.times]).toEqual([1, 1.25, 1.5, 1.75, 2]);
      const expected = [...probes.times].flatMap((t) =>
        points.map(([x, y]) => (1 + x ** 3) * (2 - y ** 2) * (1 + t * t)),
      );
      expect(difference(probes.values, expected)).toBeLessThan(on.rounding);
    });

    test("continues from a written field as from an initial one", async () => {
      const painted = (x, y) => 1 + Math.sin(3 * x * y);
      const fresh = await cpu.solve({ ...problem, initial: painted, time: { start: 0.05, end: 0.2, steps: 15 } });
      await on.simulate(problem, async (simulation) => {
        await simulation.step(5);
        expect((await refusal(simulation.write([1, 2, 3]))).message).toMatch(/^u: needs 117 numbers/);
        await simulation.write(sample(simulation, painted));
        const { u, drift } = await simulation.run();
        expect(difference(u, fresh.u)).toBeLessThan(on.rounding);
        expect(Math.abs(drift - fresh.drift)).toBeLessThan(on.rounding);
      });
    });

    test("reports its progress up to the total", async () => {
      const reports = [];
      await on.solve(problem, { onProgress: (progress) => reports.push(progress) });
      expect(reports.at(-1)).toEqual({ done: 20, total: 20 });
      expect(reports.every(({ done }, index) => done > (reports[index - 1]?.done ?? 0))).toBe(true);
    });

    test("stops at a signal, with a whole field to checkpoint", async () => {
      const endless = { ...problem, time: { step: 0.01, steps: 1e9 } };
      const controller = new AbortController();
      // The abort comes from a timer, which a run that never yields would starve.
      const options = { signal: controller.signal, onProgress: () => setTimeout(() => controller.abort(), 5) };
      await on.simulate(
        endless,
        async (simulation) => {
          await expect(simulation.run()).rejects.toMatchObject({ name: "AbortError" });
          const resume = await simulation.checkpoint();
          const longer = { ...problem, time: { step: 0.01, steps: simulation.steps + 3 } };
          expect((await on.solve(longer, { resume })).u).toEqual((await on.solve(longer)).u);
        },
        options,
      );
      await expect(on.solve(endless, options)).rejects.toMatchObject({ name: "AbortError" });
    });

    test("rejects a run that is disposed of, and every later call", () =>
      on.simulate({ ...problem, time: { step: 0.01, steps: 1e9 } }, async (simulation) => {
        const run = simulation.run();
        setTimeout(() => simulation.dispose(), 20);
        for (const call of [() => run, simulation.step, simulation.read, simulation.checkpoint])
          expect((await refusal(call())).message).toMatch(/disposed/);
      }));

    test("does not disturb another that runs beside it", async () => {
      const alone = [await on.solve(problem), await on.solve(RUNS.nonlinear)];
      const together = await Promise.all([on.solve(problem), on.solve(RUNS.nonlinear), on.solve(problem)]);
      expect(together.map(({ u }) => u)).toEqual([...alone, alone[0]].map(({ u }) => u));
    });
  });

  describe("a run that goes wrong", () => {
    const failure = async (changes) => {
      const error = await on.solve({ initial: 1, axes: [unit(32, insulated)], ...changes }).catch((reason) => reason);
      expect(error).toBeInstanceOf(NumericalError);
      return error.message;
    };

    test("names the time at which the solution blows up", async () => {
      expect(await failure({ source: "u^2", time: { end: 2, steps: 40 } })).toMatch(
        /do not contract in the step from t = 0\.95? to .*smaller steps/,
      );
    });

    test("names a step too long for the source, and a shorter one works", async () => {
      const changes = { source: "-u^2", initial: 100 };
      expect(await failure({ ...changes, time: { end: 0.1, steps: 4 } })).toMatch(
        /t = 0 to 0\.025.*(smaller|more) steps/,
      );
      const { u } = await on.solve({ ...changes, time: { end: 0.1, steps: 100 }, axes: [unit(32, insulated)] });
      expect(largest(u.map((value) => value - 100 / 11))).toBeLessThan(1e-3);
    });

    test("names when a linear field overflows", async () => {
      expect(await failure({ potential: -10, time: { end: 1000, steps: 1e4 } })).toMatch(
        /stopped being finite between t = [\d.]+ and/,
      );
    });

    test("says when a steady source has no fixed point", async () => {
      const steady = { equation: "steady", initial: 0, source: "4*exp(u)", axes: [unit(32, cold)] };
      expect(await failure(steady)).toMatch(/do not contract.*run the problem as a diffusion/);
    });
  });
}
