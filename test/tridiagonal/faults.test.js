// Faults that tridiagonal solvers are known for, each tried on every back end and in every precision.
import { solveTridiagonal } from "trisweep/tridiagonal";
import { beforeAll, describe, expect, test } from "vitest";
import { defaultLimitsDevice, sharedDevice } from "../support/gpu.js";
import { expectClose, expectSound, METHODS, standard, TARGETS, uniform } from "./support.js";

beforeAll(sharedDevice);

describe.for(TARGETS)("$name", ({ options, Type, tolerance, rounding }) => {
  const solve = (system, more) => solveTridiagonal(system, { ...options, ...more });

  async function expectStandard(systems, rows, more) {
    const { system, solution } = standard(systems, rows, Type);
    const { x, failed } = await solve(system, more);
    expect(failed).toEqual([]);
    expectClose(x, solution, tolerance, `${systems} × ${rows}`);
  }

  test("tiny systems", async () => {
    const repeated = (pair) => Array(512).fill(pair).flat();
    const result = await solve({ lower: 1, diagonal: [2, 3], upper: 1, rhs: repeated([4, 7]), shape: [512, 2] });
    expect(result).toMatchObject({ ...options, failed: [], x: expect.any(Type) });
    expectClose(result.x, repeated([1, 2]), tolerance);
    for (const [systems, rows] of [
      [512, 1],
      [512, 3],
      [4, 0],
      [0, 4],
    ])
      await expectStandard(systems, rows);
  });

  test("lengths that are no power of two", async () => {
    for (const rows of [5, 39, 177, 255, 257, 1025]) await expectStandard(3, rows);
  });

  test.for(METHODS.slice(1))("the method %s is used when forced", async (method) => {
    const { system, solution } = standard(3, 177, Type);
    const result = await solve(system, { method });
    expect(result).toMatchObject({ method, failed: [] });
    expectClose(result.x, solution, tolerance);
  });

  test("the unused ends are never read, and may be left out", async () => {
    const { system } = standard(1, 5, Type);
    const { x } = await solve({ ...system, lower: system.lower.slice(1), upper: system.upper.slice(1) });
    for (const value of [0, 99, Number.NaN]) {
      [system.lower[0], system.upper[4]] = [value, value];
      expect(await solve(system)).toMatchObject({ x, failed: [] });
    }
  });

  test("complex input", async () => {
    const { x } = await solve({
      lower: [0, -1],
      diagonal: [2, 1],
      upper: [0, -1],
      rhs: [2, 0, 2, -1, 2, 0],
      complex: true,
    });
    expectClose(x, [1, 0, 1, 0, 1, 0], tolerance);
  });

  test("a non-finite value fails its own system alone", async () => {
    const clean = await solve(standard(3, 10, Type).system);
    for (const field of ["lower", "diagonal", "upper", "rhs"]) {
      for (const value of [Number.NaN, Number.POSITIVE_INFINITY]) {
        const { system } = standard(3, 10, Type);
        system[field][14] = value;
        const { x, failed } = await solve(system);
        expect(failed, `${value} in ${field}`).toEqual([1]);
        expect(x).toEqual(clean.x.slice().fill(Number.NaN, 10, 20));
      }
    }
  });

  test("a solution too large for the precision fails", async () => {
    const large = options.precision === "f64" ? 1e200 : 1e25;
    const { failed } = await solve({
      lower: 0,
      diagonal: [1 / large, 1],
      upper: 0,
      rhs: [1, 1, large, 1],
      shape: [2, 2],
    });
    expect(failed).toEqual([1]);
  });

  test("more systems than one dimension of a dispatch holds", async () => {
    await expectStandard(65537, 4);
    if (options.precision === "f32") await expectStandard(4194241, 2);
  });

  test("one long system", () => expectStandard(1, 100003));

  test("a small mass term survives beside large couplings", async () => {
    for (const periodic of [false, true]) {
      const { x } = await solve({ lower: -1e8, rowSum: 1, upper: -1e8, rhs: Array(64).fill(1), periodic });
      expectClose(x, Array(64).fill(1), tolerance);
    }
  });

  test("singular systems fail, although rounding leaves their last pivot nonzero", async () => {
    const rows = 50;
    const random = uniform(3);
    const rates = () => Array.from({ length: rows }, () => -Math.ceil(20 + 19 * random()));
    const [lower, upper, rhs] = [rates(), rates(), Array.from({ length: rows }, random)];
    for (const periodic of [false, true]) {
      if (!periodic) [lower[0], upper[rows - 1]] = [0, 0];
      const zeroRowSums = lower.map((value, row) => -value - upper[row]);
      const zeroColumnSums = lower.map((_, row) => -lower[(row + 1) % rows] - upper.at(row - 1));
      for (const middle of [{ diagonal: zeroRowSums }, { diagonal: zeroColumnSums }, { rowSum: 0 }]) {
        expect((await solve({ lower, upper, rhs, periodic, ...middle })).failed, `periodic ${periodic}`).toEqual([0]);
      }
    }
    expect((await solve({ lower: -1, diagonal: 2, upper: -1, rhs, periodic: true })).failed).toEqual([0]);
  });

  test.for(METHODS)("%s solves or lists the systems with a zero or tiny pivot", async (method) => {
    const { system } = standard(4, 10, Type);
    system.diagonal.fill(0, 10, 20);
    system.diagonal[20] = 2 ** -60;
    const result = await solve(system, { method });
    expectSound(system, result, rounding);
    if (method === "auto" || method === "pivoting") expect(result.failed).toEqual([]);
    else expect([[1], [1, 2]]).toContainEqual(result.failed);
  });
});

test.for(["cpu", "webgpu"])("%s: arrays past the default limit of a binding", async (backend) => {
  const { system, solution } = standard(32769, 1024, Float32Array);
  const device = backend === "webgpu" ? await defaultLimitsDevice() : undefined;
  const { x, failed } = await solveTridiagonal({ ...system, lower: -1, upper: -1 }, { backend, device });
  expect(failed).toEqual([]);
  expectClose(x, solution, 2e-6);
});
