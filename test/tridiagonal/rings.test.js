// The CPU's fused sweep: how much memory it takes, and which rings it accepts.
import { solveTridiagonal } from "trisweep/tridiagonal";
import { afterEach, describe, expect, test, vi } from "vitest";
import { Workspace } from "../../src/tridiagonal/cpu/workspace.js";
import { expectClose, expectSound, TARGETS, uniform } from "./support.js";

afterEach(() => vi.restoreAllMocks());

const KINDS = TARGETS.filter(({ options }) => options.backend === "cpu").flatMap((target) =>
  [false, true].flatMap((complex) => ["diagonal", "rowSum"].map((middle) => ({ ...target, complex, middle }))),
);

describe.for(KINDS)("$name, $middle, complex $complex", ({ options, Type, rounding, tolerance, complex, middle }) => {
  const parts = complex ? 2 : 1;
  const random = uniform(11);

  test.for([
    { shape: [1, 200_003], axis: 1 },
    { shape: [3, 70_001], axis: 1 },
    { shape: [701, 301], axis: 0 },
    { shape: [30_001, 7], axis: 1 },
  ])("dominant systems of shape $shape need at most twice the right-hand side", async ({ shape, axis }) => {
    const length = shape[0] * shape[1] * parts;
    const [lower, upper, solution, own, rhs] = [0, 1, 2, 3, 4].map(() => new Type(length));
    const [step, rows] = [parts * (axis === 0 ? shape[1] : 1), shape[axis]];
    for (let at = 0; at < length; at++) {
      [lower[at], upper[at], solution[at], own[at]] = [random(), random(), random(), at % parts ? random() : 7];
    }
    for (const periodic of [true, false]) {
      rhs.fill(0);
      for (let at = 0; at < length; at += parts) {
        const row = Math.floor(at / step) % rows;
        const addTerm = (band, shift) => {
          if (!periodic && (row + shift < 0 || row + shift === rows)) return;
          const other = at + (((row + shift + rows) % rows) - row) * step;
          const value = (part) => solution[other + part] - (shift && middle === "rowSum" ? solution[at + part] : 0);
          rhs[at] += band[at] * value(0) - (complex ? band[at + 1] * value(1) : 0);
          if (complex) rhs[at + 1] += band[at] * value(1) + band[at + 1] * value(0);
        };
        addTerm(lower, -1);
        addTerm(own, 0);
        addTerm(upper, 1);
      }
      const acquire = vi.spyOn(Workspace, "acquire").mockClear();
      const system = { lower, [middle]: own, upper, rhs, shape, axis, periodic, complex };
      const { x, failed } = await solveTridiagonal(system, options);
      expect(failed).toEqual([]);
      expectClose(x, solution, tolerance, `periodic ${periodic}`);
      // A second workspace would be the fall-back's.
      expect(acquire).toHaveBeenCalledOnce();
      expect(acquire.mock.calls[0][0]).toBeLessThanOrEqual(2 * rhs.byteLength);
    }
  });

  /** Rings with these couplings, and the middle band that gives each row this sum. */
  function rings(systems, rows, couplings, sum) {
    const band = (value) => Type.from({ length: systems * rows * parts }, (_, at) => (at % parts ? 0 : value(at)));
    const [lower, upper] = couplings.map((coupling) => band(coupling));
    const own = band((at) => sum - (middle === "rowSum" ? 0 : lower[at] + upper[at]));
    return { lower, upper, [middle]: own, rhs: band(random), shape: [systems, rows], periodic: true, complex };
  }

  test("barely dominant rings stay in the sweep, with or without a drift", async () => {
    for (const couplings of [-1, -1000].flatMap((left) => [-1, -1000].map((right) => [() => left, () => right]))) {
      for (const rows of [1, 2, 3, 50, 2000]) {
        const acquire = vi.spyOn(Workspace, "acquire").mockClear();
        const system = rings(3, rows, couplings, 1);
        const result = await solveTridiagonal(system, options);
        expect(result.failed).toEqual([]);
        expect(acquire).toHaveBeenCalledOnce();
        expectSound(system, result, rounding);
      }
    }
  });

  test("a well-conditioned ring whose open part is not keeps its accuracy", async () => {
    // The eigenvalues 1 + 1.005 exp(iφ) stay away from 0, but back substitution grows by 1.005 a row.
    const rows = 2001;
    const solution = Type.from({ length: rows * parts }, () => Math.round(64 * random()));
    const rhs = solution.map((value, at) => 200 * value + 201 * solution[(at + parts) % solution.length]);
    const own = middle === "rowSum" ? 401 : 200;
    const { x } = await solveTridiagonal(
      { lower: 0, [middle]: own, upper: 201, rhs, periodic: true, complex },
      options,
    );
    expectClose(x, solution, 400 * rounding);
  });

  test("singular rings of any length fail", async () => {
    const rate = () => -Math.ceil(20 + 19 * random());
    for (const rows of [1, 2, 3, 8, 50, 3000]) {
      const { failed } = await solveTridiagonal(rings(9, rows, [rate, rate], 0), options);
      expect(failed, `${rows} rows`).toHaveLength(9);
    }
  });
});
