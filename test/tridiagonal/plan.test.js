// Plans: repeated solves, kept factors, the caller's buffers and encoder, and what happens when things go wrong.
import { DeviceError, planTridiagonal, solveTridiagonal } from "trisweep/tridiagonal";
import { beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { packNumbers } from "../../src/gpu/arithmetic.js";
import { BufferUsage, createBuffer, readBuffer, uploadBuffer } from "../../src/gpu/buffers.js";
import { submit } from "../../src/gpu/guard.js";
import { freshDevice, leakedBuffers, sharedDevice, trackBuffers } from "../support/gpu.js";
import { expectClose, standard, TARGETS } from "./support.js";

beforeAll(sharedDevice);

async function planFor(description, options) {
  const plan = await planTridiagonal(description, options);
  onTestFinished(plan.dispose);
  return plan;
}

describe.for(TARGETS)("$name", ({ options, Type, tolerance }) => {
  const { system, solution } = standard(3, 10, Type);
  const { shape, rhs, ...bands } = system;
  const scaled = (factor) => solution.map((value) => factor * value);

  test("kept factors outlast the bands, and solves that bring their own", async () => {
    const plan = await planFor({ shape }, options);
    const diagonal = bands.diagonal.slice();
    await plan.factor({ ...bands, diagonal });
    diagonal.fill(Number.NaN);
    const x = new Type(rhs.length);
    const [own, kept] = await Promise.all([plan.solve({ lower: -2, diagonal: 8, upper: -2, rhs, x }), plan.solve(rhs)]);
    expect(own.x).toBe(x);
    expectClose(x, scaled(0.5), tolerance);
    expectClose(kept.x, solution, tolerance);
  });

  test("a singular matrix fails every solve, and a bad right-hand side only its own", async () => {
    const plan = await planFor(
      { shape, ...bands, lower: bands.lower.with(9 + 10, 0), diagonal: bands.diagonal.with(19, 0) },
      options,
    );
    expect((await plan.solve(rhs.with(25, Number.NaN))).failed).toEqual([1, 2]);
    expect((await plan.solve(rhs)).failed).toEqual([1]);
  });

  test("a tuned plan names its method and solves", async () => {
    const large = standard(8, 100, Type);
    const { shape: tunedShape, ...input } = large.system;
    const plan = await planFor({ shape: tunedShape }, { ...options, tune: true });
    expect(["thomas", "hybrid"]).toContain(plan.method);
    expectClose((await plan.solve(input)).x, large.solution, tolerance);
  });

  test("disposal waits for the solve in hand, and refuses later ones", async () => {
    const plan = await planTridiagonal({ shape, ...bands }, options);
    const pending = plan.solve(rhs);
    plan.dispose();
    expectClose((await pending).x, solution, tolerance);
    await expect(plan.solve(rhs)).rejects.toThrow(/disposed/);
  });

  test("progress ends at the number of systems, and a signal cancels", async () => {
    const reports = [];
    await solveTridiagonal(system, { ...options, onProgress: (progress) => reports.push(progress) });
    expect(reports.at(-1)).toEqual({ done: 3, total: 3 });
    const signal = AbortSignal.abort(new Error("enough"));
    await expect(solveTridiagonal(system, { ...options, signal })).rejects.toThrow("enough");
  });

  if (options.backend !== "webgpu") return;

  test("solves are recorded on the caller's buffers, and allocate nothing", async () => {
    const plan = await planFor({ shape }, options);
    const { device } = plan;
    const upload = (values) => uploadBuffer(device, "test", packNumbers(values, options.precision));
    const read = async (buffer) => {
      const words = new Float32Array(await readBuffer(device, buffer, rhs.byteLength));
      return options.precision === "f32" ? words : Array.from(solution, (_, at) => words[2 * at] + words[2 * at + 1]);
    };
    const onDevice = Object.fromEntries(Object.entries(bands).map(([name, values]) => [name, upload(values)]));
    const [good, bad, first, second] = [rhs, rhs.with(12, Number.NaN), rhs, rhs].map(upload);
    const status = createBuffer(device, "status", 12);
    await submit(device, "factoring", (encoder) => plan.encodeFactor(encoder, onDevice));

    const tracker = trackBuffers(device);
    await submit(device, "solving", (encoder) => {
      plan.encode(encoder, { ...onDevice, rhs: bad, x: first, status });
      plan.encode(encoder, { rhs: good, x: second });
    });
    tracker.stop();
    expect(tracker.created).toBe(0);
    expect([...new Uint32Array(await readBuffer(device, status, 12))]).toEqual([0, 1, 0]);
    expect((await read(first)).slice(10, 20).every(Number.isNaN)).toBe(true);
    expectClose((await read(first)).slice(20), solution.slice(20), tolerance);
    expectClose(await read(second), solution, tolerance);

    const encode = (buffers) => () => plan.encode(device.createCommandEncoder(), { rhs: good, x: first, ...buffers });
    expect(encode({ x: status })).toThrow(/x: has \d+ bytes, but the plan needs/);
    expect(encode({ x: good })).toThrow(/x: needs a buffer of its own/);
    expect(encode({ rhs: { buffer: good, offset: 4 } })).toThrow(/rhs: has the offset 4/);
    expect(encode({ rhs })).toThrow(/rhs: must be a GPUBuffer/);
    expect(encode({ x: createBuffer(device, "test", 1024, BufferUsage.COPY_SRC) })).toThrow(/STORAGE/);
  });

  test("solves and plans leave no buffer behind", async () => {
    const leaked = await leakedBuffers(await sharedDevice(), async () => {
      await solveTridiagonal(system, options);
      (await planTridiagonal({ shape, ...bands }, options)).dispose();
    });
    expect(leaked).toEqual([]);
  });
});

test("a long CPU solve reports progress on its way, and stops when asked", async () => {
  const controller = new AbortController();
  const system = {
    lower: -1,
    diagonal: new Float32Array(2 ** 22).fill(4),
    upper: -1,
    rhs: new Float32Array(2 ** 22),
    shape: [2 ** 10, 2 ** 12],
  };
  const onProgress = ({ done, total }) => controller.abort(new Error(done < total ? "on the way" : "at the end"));
  await expect(
    solveTridiagonal(system, { backend: "cpu", method: "pcr", signal: controller.signal, onProgress }),
  ).rejects.toThrow("on the way");
});

test("a lost device rejects, and says so", async () => {
  const device = await freshDevice();
  const { shape, rhs, ...bands } = standard(3, 10, Float32Array).system;
  const plan = await planFor({ shape, ...bands }, { device });
  const pending = plan.solve(rhs);
  device.destroy();
  await expect(pending).rejects.toThrow(DeviceError);
  await expect(solveTridiagonal({ shape, rhs, ...bands }, { device })).rejects.toThrow(/device was lost/);
});
