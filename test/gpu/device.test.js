import { afterEach, expect, test, vi } from "vitest";
import { DeviceError } from "../../src/errors.js";
import { listAdapters, requestAdapter, summarize } from "../../src/gpu/adapters.js";
import { createBuffer, readBuffer, uploadBuffer } from "../../src/gpu/buffers.js";
import { acquireDevice } from "../../src/gpu/device.js";
import { finished, guarded } from "../../src/gpu/guard.js";
import { foldDispatch, getLayout, getPipeline } from "../../src/gpu/pipelines.js";
import { requirePrecision } from "../../src/gpu/precision.js";
import { defaultLimitsDevice, freshDevice } from "../support/gpu.js";

afterEach(() => {
  vi.unstubAllGlobals();
  vi.useRealTimers();
});

test("our device is shared, outlives a short pause, and is destroyed after a long one", async () => {
  const [first, second] = await Promise.all([acquireDevice(), acquireDevice()]);
  expect(second.device).toBe(first.device);
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
  first.release();
  first.release();
  vi.advanceTimersByTime(60_000);
  second.release();
  vi.advanceTimersByTime(500);
  const third = await acquireDevice();
  expect(third.device).toBe(first.device);
  third.release();
  vi.advanceTimersByTime(60_000);
  expect((await first.device.lost).reason).toBe("destroyed");
});

test("a lost device is replaced, and is refused if a caller brings it", async () => {
  const first = await acquireDevice();
  first.device.destroy();
  await expect(finished(first.device).then(() => first.device.lost.then(() => finished(first.device)))).rejects.toThrow(
    /lost/,
  );
  await expect(acquireDevice(first.device)).rejects.toThrow(DeviceError);
  const second = await acquireDevice();
  const buffer = uploadBuffer(second.device, "numbers", Uint32Array.of(1, 2, 3, 4).subarray(1));
  expect([...new Uint32Array(await readBuffer(second.device, buffer, 8, 4))]).toEqual([3, 4]);
  first.release();
  second.release();
});

test("an error goes to the user of a device who caused it", async () => {
  const device = await defaultLimitsDevice();
  const [bad, thrown, good] = await Promise.allSettled([
    guarded(device, "making nonsense", () => device.createBuffer({ size: 4, usage: 0 })),
    guarded(device, "asking too much", () => createBuffer(device, "huge", 2 ** 40)),
    guarded(device, "behaving", () => 7),
  ]);
  expect(bad.reason).toBeInstanceOf(DeviceError);
  expect(bad.reason.message).toMatch(/^WebGPU failed while making nonsense/);
  expect(thrown.reason.message).toMatch(/"huge" needs 1048576 MiB, and this device allows 256 MiB/);
  expect(good.value).toBe(7);
});

test("a lack of memory is reported before the errors that follow from it", async () => {
  const scopes = [];
  const device = {
    lost: new Promise(() => {}),
    pushErrorScope: (filter) => scopes.push(filter),
    popErrorScope: async () => ({ message: scopes.pop() }),
  };
  await expect(guarded(device, "allocating", () => {})).rejects.toThrow(/ran out of memory while allocating/);
});

test("a pipeline is compiled once, and a faulty one is named", async () => {
  const device = await defaultLimitsDevice();
  const kernel = () => ({
    label: "idle",
    source: "@compute @workgroup_size(1) fn main() {}",
    layouts: [getLayout(device, ["read"])],
  });
  expect(await getPipeline(device, kernel())).toBe(await getPipeline(device, kernel()));
  await expect(getPipeline(device, { ...kernel(), source: "fn main( {" })).rejects.toThrow(/compiling "idle"/);
});

test.each([1, 65_535, 65_536, 131_071, 4_000_000])("%i workgroups are folded with little waste", (workgroups) => {
  const [width, height] = foldDispatch(64 * workgroups, 64);
  expect(width).toBeLessThanOrEqual(65_535);
  expect(width * height - workgroups).toBeGreaterThanOrEqual(0);
  expect(width * height - workgroups).toBeLessThan(height);
});

test("df64 is refused where the compiler cancels the rounding error of a sum", async () => {
  const device = await freshDevice();
  const compile = device.createShaderModule.bind(device);
  const value = ({ code }) => compile({ code: code.replace(/(\w+)-opaque\(\w+-\w+\)/, "$1-$1") });
  Object.defineProperty(device, "createShaderModule", { value });
  await expect(requirePrecision(device, "df64")).rejects.toThrow(/df64 does not work on .*"f32"/);
  device.destroy();
});

test.each([
  [
    { vendor: "mesa", device: "llvmpipe-llvm-15-0-6-256-bits-", description: "OpenGL version OpenGL ES 3.2" },
    /^llvmpipe/,
    true,
  ],
  [{ vendor: "nvidia", device: "nvidia-geforce-rtx-3080", description: "NVIDIA: 535.54" }, /rtx 3080/, false],
  [{ vendor: "apple", architecture: "metal-3", device: "", description: "" }, /^apple metal-3$/, false],
  [{ vendor: "", device: "0x0000", isFallbackAdapter: true }, /unnamed/, true],
])("an adapter is named and classed: %o", (info, name, software) => {
  expect(summarize(info)).toEqual({ name: expect.stringMatching(name), software });
});

test("the list of adapters says what was found or, if nothing, what to do", async () => {
  const found = await listAdapters();
  expect(found.attempts.some(({ adapter }) => adapter?.maxBufferSize >= 2 ** 28)).toBe(true);
  expect(found.advice).toBeUndefined();
  vi.stubGlobal("navigator", { gpu: { requestAdapter: async () => null } });
  expect((await listAdapters()).advice).toMatch(/hardware acceleration/);
  await expect(requestAdapter()).rejects.toThrow(DeviceError);
});
