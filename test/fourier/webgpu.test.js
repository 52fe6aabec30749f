import { describe, expect, test, vi } from "vitest";
import { nodeCount } from "../../src/fourier/basis.js";
import { planGpuTransform } from "../../src/fourier/webgpu.js";
import { BufferUsage, createBuffer, readBuffer, uploadBuffer } from "../../src/gpu/buffers.js";
import { defaultLimitsDevice, trackBuffers } from "../support/gpu.js";
import { cpu, recordAndSubmit, webgpu } from "./backends.js";
import { basesOf } from "./definition.js";
import {
  describeTransforms,
  expectKnownModes,
  indicesOf,
  noise,
  pick,
  relativeError,
  tolerance,
  withPlan,
} from "./suite.js";

const f32 = webgpu(defaultLimitsDevice, "f32");
const df64 = webgpu(defaultLimitsDevice, "df64");

// Compiling takes most of the time, so these lengths share kernels where they can.
describeTransforms(f32, { lengths: [1, 2, 3, 7, 13, 17, 19, 34, 45, 1021, 1024], samples: [12, 17] });
describeTransforms(df64, { lengths: [1, 2, 3, 5, 11, 64], samples: [8] });

test("the error stays at rounding level on long lines", async () => {
  for (const basis of [2 ** 14, 10_007].flatMap(basesOf)) await expectKnownModes(f32, basis);
});

describe("batches", () => {
  const walls = (cells) => ({ kind: "walls", cells, low: "even", high: "odd" });

  test.each([
    ["rows", walls(1024), { outer: 301, inner: 1 }],
    ["columns", walls(1024), { outer: 1, inner: 301 }],
    ["a middle axis by convolution", walls(17), { outer: 101, inner: 53 }],
  ])("of %s agree with the CPU in place, within a field's size of scratch", async (_, basis, lines) => {
    const nodes = nodeCount(basis);
    const input = f32.round(noise(lines.outer * nodes * lines.inner));
    const tracker = trackBuffers(await defaultLimitsDevice());
    const { run, dispose } = await f32.plan(basis, lines);
    tracker.stop();
    // Tables and parameters come on top of the scratch.
    expect(tracker.peakBytes).toBeLessThan(1.1 * Math.max(4 * input.length, 2 ** 20));
    for (const direction of ["forward", "inverse"]) {
      const actual = await run(direction, input, { inPlace: true });
      const expected = await withPlan(cpu, basis, lines, (runOnCpu) => runOnCpu(direction, input));
      const errors = Array.from({ length: lines.outer * lines.inner }, (_, line) => {
        const indices = indicesOf(nodes, lines.inner, line);
        return relativeError(pick(actual, indices), pick(expected, indices));
      });
      expect(Math.max(...errors)).toBeLessThan(tolerance(f32, basis.cells));
    }
    dispose();
    expect(tracker.live()).toEqual([]);
  });

  test("keep the scratch of a large field to half its size", async () => {
    const tracker = trackBuffers(await defaultLimitsDevice());
    await withPlan(f32, walls(1024), { outer: 16_384, inner: 1 }, () => {});
    tracker.stop();
    expect(tracker.peakBytes).toBeLessThan(0.51 * 4 * 1025 * 16_384);
  });
});

describe("the caller's buffers", () => {
  const basis = { kind: "periodic", cells: 12 };
  const lines = { outer: 3, inner: 1, precision: "f32" };

  test("may be larger than the data and for storage only", async () => {
    const device = await defaultLimitsDevice();
    const plan = await planGpuTransform(device, basis, lines);
    const [input, stale] = [Float32Array.from(noise(64)), Float32Array.from(noise(64, 2))];
    const [from, to] = [uploadBuffer(device, "from", input), uploadBuffer(device, "to", stale)];
    const modes = createBuffer(device, "modes", 1024, BufferUsage.STORAGE);
    await recordAndSubmit(device, plan, "forward", from, modes);
    await recordAndSubmit(device, plan, "inverse", modes, to);
    const output = new Float32Array(await readBuffer(device, to));
    expect(relativeError(output, input.subarray(0, 36))).toBeLessThan(tolerance(f32, 12));
    expect(output.subarray(36)).toEqual(stale.subarray(36));
    expect(new Float32Array(await readBuffer(device, from))).toEqual(input);
    plan.dispose();
  });

  test("cost no buffer or bind group after their first use", async () => {
    const device = await defaultLimitsDevice();
    const plan = await planGpuTransform(device, basis, lines);
    const [a, b] = ["a", "b"].map((label) => createBuffer(device, label, 4 * 36));
    await recordAndSubmit(device, plan, "forward", a, b);
    await recordAndSubmit(device, plan, "forward", b, a);
    const spies = ["createBuffer", "createBindGroup"].map((method) => vi.spyOn(device, method));
    await recordAndSubmit(device, plan, "forward", a, b);
    await recordAndSubmit(device, plan, "forward", a, a);
    for (const spy of spies) expect(spy).not.toHaveBeenCalled();
    vi.restoreAllMocks();
    plan.dispose();
  });

  test("that the device could not bind are refused with the limit's name", async () => {
    const planning = planGpuTransform(await defaultLimitsDevice(), basis, { ...lines, outer: 2 ** 22 });
    await expect(planning).rejects.toMatchObject({
      name: "DeviceError",
      message: expect.stringContaining("maxStorageBufferBindingSize"),
    });
  });
});
