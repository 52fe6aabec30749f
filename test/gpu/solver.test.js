// What only the WebGPU solver has: the caller's buffers, splitting, memory and tuning.
import { expect, test } from "vitest";
import { createBuffer, readBuffer, uploadBuffer } from "../../src/gpu/buffers.js";
import { submit } from "../../src/gpu/guard.js";
import { defaultLimitsDevice, freshDevice, leakedBuffers, trackBuffers } from "../support/gpu.js";
import { makeBatch, solveBatch, solverFor } from "./cases/batches.js";

const SMALL_BINDING = 8192;
let smallDevice;

/** A device that says it binds only 8 KiB, and holds the solver to that. */
async function deviceWithSmallBindings() {
  if (smallDevice) return smallDevice;
  const device = await freshDevice();
  const limits = { maxStorageBufferBindingSize: SMALL_BINDING, maxBufferSize: device.limits.maxBufferSize };
  const createBindGroup = device.createBindGroup.bind(device);
  const checked = (descriptor) => {
    for (const { binding, resource } of descriptor.entries) {
      if (binding > 0) expect(resource.size ?? resource.buffer.size).toBeLessThanOrEqual(SMALL_BINDING);
    }
    return createBindGroup(descriptor);
  };
  smallDevice = Object.defineProperties(device, { limits: { value: limits }, createBindGroup: { value: checked } });
  return smallDevice;
}

/** The batch in buffers, each array 256 bytes into its own, with a function that reads back what was solved. */
function place(device, batch) {
  const systems = batch.layout.outer * batch.layout.inner;
  const upload = (values) => {
    const padded = new Float32Array(64 + values.length).fill(Number.NaN);
    padded.set(values, 64);
    return { buffer: uploadBuffer(device, "caller's", padded), offset: 256 };
  };
  const bands = Object.fromEntries(Object.entries(batch.bands).map(([name, values]) => [name, upload(values)]));
  const arrays = {
    bands,
    rhs: upload(batch.rhs),
    x: upload(batch.x),
    status: upload(new Float32Array(systems).fill(7)),
  };
  const collect = async () => {
    batch.x.set(new Float32Array(await readBuffer(device, arrays.x.buffer, batch.x.byteLength, 256)));
    return [...new Uint32Array(await readBuffer(device, arrays.status.buffer, 4 * systems, 256))];
  };
  return { arrays, collect };
}

test.each([
  ["along the last axis, in place", { outer: 700, rows: 10 }],
  ["along the last axis, at offsets that cannot be bound", { outer: 30, rows: 101 }],
  ["along the first axis", { rows: 20, inner: 333 }],
  ["along a middle axis", { outer: 2, rows: 20, inner: 150 }],
  ["with more systems than a binding has flags", { outer: 5000, rows: 1 }],
])("a batch past the binding limit is split %s", async (_, shape) => {
  const device = await deviceWithSmallBindings();
  const systems = (shape.outer ?? 1) * (shape.inner ?? 1);
  const bad = shape.rows > 1 ? [3, systems - 1] : [];
  const batch = makeBatch(shape, (system) => (bad.includes(system) ? "infinite" : "tinyPivot"));
  const { arrays, collect } = place(device, batch);
  const solver = await solverFor(device, batch);
  const progress = [];
  const onProgress = ({ done }) => progress.push(done);
  const recorded = (record) => async () => {
    await submit(device, "solving", record);
    const status = await collect();
    expect(status.every((word) => word <= 1)).toBe(true);
    return [...status.keys()].filter((system) => status[system] === 1);
  };
  const ways = [
    () => solver.solve(batch.bands, batch.rhs, batch.x, { onProgress }),
    recorded((encoder) => solver.encode(encoder, arrays)),
    recorded((encoder) => {
      encoder.clearBuffer(arrays.x.buffer);
      solver.encodeFactor(encoder, arrays.bands);
      solver.encode(encoder, { ...arrays, bands: undefined });
    }),
    () => solver.factor(batch.bands, {}).then(() => solver.solve(undefined, batch.rhs, batch.x, {})),
  ];
  for (const solve of ways) {
    batch.x.fill(0);
    expect(await solve()).toEqual(bad);
    expect(batch.judge()).toEqual({ blank: bad, wrong: [] });
  }
  expect(progress.length).toBeGreaterThan(1);
  expect(progress.at(-1)).toBe(systems);
  solver.dispose();
});

test("what cannot be split is refused with a remedy, and nothing leaks", async () => {
  const device = await deviceWithSmallBindings();
  const leaked = await leakedBuffers(device, async () => {
    await expect(solverFor(device, makeBatch({ rows: 3000 }))).rejects.toThrow(/One system of 3000 rows.*"cpu"/);
    await expect(solverFor(device, makeBatch({ rows: 1000 }), { method: "pcr" })).rejects.toThrow(/"hybrid"/);
  });
  expect(leaked).toEqual([]);
});

test.each([
  { outer: 20_000, rows: 1 },
  { outer: 10_000, rows: 2 },
  { outer: 2000, rows: 17 },
  { rows: 1000, inner: 32 },
  { rows: 100_000 },
])("auto works in twice the right-hand side's memory: %o", async (shape) => {
  const device = await defaultLimitsDevice();
  for (const periodic of [false, true]) {
    const batch = makeBatch(shape);
    const tracker = trackBuffers(device);
    const solver = await solverFor(device, { ...batch, layout: { ...batch.layout, periodic } });
    expect(tracker.liveBytes).toBeLessThanOrEqual(2 * batch.rhs.byteLength);
    solver.dispose();
    tracker.stop();
    expect(tracker.live()).toEqual([]);
  }
});

test("recording creates no buffer, and a bind group only for new buffers; a failure does not linger", async () => {
  const device = await freshDevice();
  const [bad, good] = ["infinite", "dominant"].map((kind) => makeBatch({ outer: 1500, rows: 5 }, () => kind));
  const [first, second] = [bad, good].map((batch) => place(device, batch));
  const solver = await solverFor(device, good);
  const record = (encoder) => {
    solver.encode(encoder, first.arrays);
    solver.encode(encoder, second.arrays);
  };
  const tracker = trackBuffers(device);
  await submit(device, "solving", record);
  Object.defineProperty(device, "createBindGroup", { value: () => expect.unreachable() });
  await submit(device, "solving again", record);
  expect(tracker.created).toBe(0);
  expect(new Set(await first.collect())).toEqual(new Set([1]));
  expect(new Set(await second.collect())).toEqual(new Set([0]));
  expect(good.judge()).toEqual({ blank: [], wrong: [] });
  device.destroy();
});

test("a tuned solver still pivots, and frees what it tried", async () => {
  const device = await defaultLimitsDevice();
  const batch = makeBatch({ outer: 64, rows: 100 }, (system) => (system % 2 ? "hollow" : "dominant"));
  expect(await leakedBuffers(device, () => solveBatch(device, batch, { tune: true }))).toEqual([]);
  expect(batch.judge()).toEqual({ blank: [], wrong: [] });
});

test("a solve on a lost device, or into a buffer that cannot be bound, rejects with the cause", async () => {
  const device = await freshDevice();
  const batch = makeBatch({ outer: 4, rows: 5 });
  const solver = await solverFor(device, batch);
  const arrays = { ...place(device, batch).arrays, x: { buffer: createBuffer(device, "short", 16) } };
  await expect(submit(device, "solving", (encoder) => solver.encode(encoder, arrays))).rejects.toThrow(/short/);
  const solving = solver.solve(batch.bands, batch.rhs, batch.x, {});
  device.destroy();
  await expect(solving).rejects.toThrow(/device was lost/);
});
