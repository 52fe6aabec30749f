// Bad input, and the choice of back end and precision.
import { InputError, planTridiagonal, solveTridiagonal } from "trisweep/tridiagonal";
import { expect, test } from "vitest";

const good = { lower: -1, diagonal: 4, upper: -1, rhs: [1, 2, 3, 4, 5, 6], shape: [2, 3] };

async function expectRefused(promise, field, message) {
  const error = await promise.catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error).toMatchObject({ field, message: expect.stringMatching(message) });
}

test.for([
  [{ rhs: undefined }, "rhs", /array of numbers/],
  [
    {
      rhs: [
        [1, 2, 3],
        [4, 5, 6],
      ],
    },
    "rhs[0]",
    /Flatten/,
  ],
  [{ rhs: [1, 2, 3, 4, "5", 6] }, "rhs[4]", /must be a number/],
  [{ rhs: new BigInt64Array(6) }, "rhs", /BigInt64Array/],
  [{ shape: [2, 4] }, "rhs", /has 6 numbers, but the shape needs 8/],
  [{ shape: [1.5, 4] }, "shape", /whole numbers/],
  [{ shape: [2 ** 30, 2 ** 30] }, "shape", /in parts/],
  [{ axis: 2 }, "axis", /from -2 to 1/],
  [{ complex: true }, "rhs", /re, im pairs/],
  [{ periodic: "no" }, "periodic", /true or false/],
  [{ cyclic: true }, "cyclic", /periodic/],
  [{ lower: undefined }, "lower", /missing/],
  [{ upper: [1, 2, 3, 4, 5] }, "upper", /2 × 3 rows. Give 6 or 3 or 4 or 2 /],
  [{ upper: [1, 2], periodic: true }, "upper", /has 2 numbers/],
  [{ rowSum: 1 }, "rowSum", /only one/],
])("refuses the system with %o", ([change, field, message]) =>
  expectRefused(solveTridiagonal({ ...good, ...change }), field, message),
);

test.for([
  [{ method: "lu" }, "method", /pivoting/],
  [{ backend: "webgpu", precision: "f64" }, "precision", /df64/],
  [{ backend: "cpu", precision: "df64" }, "precision", /f64/],
  [{ backend: "webgpu" }, "precision", /would be rounded/],
  [{ device: {} }, "device", /GPUDevice/],
  [{ percision: "f32" }, "percision", /precision/],
])("refuses the options %o", ([options, field, message]) =>
  expectRefused(solveTridiagonal({ ...good, rhs: new Float64Array(6) }, options), field, message),
);

test("a plan refuses what it was not made for", async () => {
  const { shape, rhs, ...bands } = good;
  const plan = await planTridiagonal({ shape, lower: "constant" });
  const shared = new Float64Array(6);
  await expectRefused(plan.solve(rhs), "plan", /no factors/);
  await expectRefused(plan.solve({ ...bands, lower: [1, 2, 3], rhs }), "lower", /Plan it as "line"/);
  await expectRefused(plan.factor({ lower: -1, rowSum: 1, upper: -1 }), "rowSum", /made for diagonal/);
  await expectRefused(plan.solve({ ...bands, rhs, x: new Float32Array(6) }), "x", /Float64Array/);
  await expectRefused(plan.solve({ ...bands, rhs: shared, x: shared }), "x", /overlaps/);
  await expectRefused(planTridiagonal({ shape, upper: "shared" }), "upper", /full, line, constant/);
  expect(() => plan.encode({}, {})).toThrow(/CPU plan/);
  plan.dispose();
});

test.for([
  ["plain arrays", {}, {}, "cpu", "f64"],
  ["a Float32Array", { rhs: new Float32Array(6) }, {}, "cpu", "f32"],
  ["one Float64Array", { rhs: new Float32Array(6), diagonal: Float64Array.of(4, 4, 4) }, {}, "cpu", "f64"],
  ["plain arrays on WebGPU", {}, { backend: "webgpu" }, "webgpu", "f32"],
  ["df64", {}, { precision: "df64" }, "webgpu", "df64"],
])("auto's choice for %s", async ([, change, options, backend, precision]) => {
  expect(await solveTridiagonal({ ...good, ...change }, options)).toMatchObject({ backend, precision, failed: [] });
});
