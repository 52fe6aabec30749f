// What only WebGPU has: the field as a buffer, the caller's encoder, allocations and a device that may be lost.
import { describe, expect, test, vi } from "vitest";
import { BufferUsage } from "../../../src/gpu/buffers.js";
import { DeviceError } from "../../../src/index.js";
import { leakedBuffers, trackBuffers } from "../../support/gpu.js";
import { cold, cpu, difference, refusal, sample, unit } from "../support/backends.js";
import { RUNS } from "../support/runs.js";
import { balanced, closedCube, layeredPlate } from "./steady.js";

const COPY = `
@group(0) @binding(0) var<storage, read> original: array<u32>;
@group(0) @binding(1) var<storage, read_write> copy: array<u32>;
@compute @workgroup_size(64) fn main(@builtin(global_invocation_id) id: vec3u) {
  if (id.x < arrayLength(&copy)) { copy[id.x] = original[id.x]; }
}`;

export function deviceCases(on) {
  const words = on.precision === "df64" ? 2 : 1;

  /** Reads a buffer as a user's own shader would, so that it needs STORAGE usage and nothing else. */
  async function readByShader(device, buffer, count) {
    const size = 4 * words * count;
    const copy = device.createBuffer({ size, usage: BufferUsage.STORAGE | BufferUsage.COPY_SRC });
    const mapped = device.createBuffer({ size, usage: BufferUsage.MAP_READ | BufferUsage.COPY_DST });
    const pipeline = device.createComputePipeline({
      layout: "auto",
      compute: { module: device.createShaderModule({ code: COPY }) },
    });
    const entries = [buffer, copy].map((bound, binding) => ({ binding, resource: { buffer: bound } }));
    const encoder = device.createCommandEncoder();
    const pass = encoder.beginComputePass();
    pass.setPipeline(pipeline);
    pass.setBindGroup(0, device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries }));
    pass.dispatchWorkgroups(Math.ceil(size / 256));
    pass.end();
    encoder.copyBufferToBuffer(copy, 0, mapped, 0, size);
    device.queue.submit([encoder.finish()]);
    await mapped.mapAsync(1);
    const floats = new Float32Array(mapped.getMappedRange().slice(0));
    for (const own of [copy, mapped]) own.destroy();
    return Float64Array.from({ length: count }, (_, at) => floats[words * at] + (words === 2 ? floats[2 * at + 1] : 0));
  }

  function storageOnly(device, values) {
    const buffer = device.createBuffer({
      size: 4 * words * values.length,
      usage: BufferUsage.STORAGE,
      mappedAtCreation: true,
    });
    const parts = [...values].flatMap((value) => [value, value - Math.fround(value)].slice(0, words));
    new Float32Array(buffer.getMappedRange()).set(parts);
    buffer.unmap();
    return buffer;
  }

  describe("the field's buffer", () => {
    const layered = {
      ...layeredPlate,
      equation: "diffusion",
      initial: "x*y",
      time: { end: 0.1, steps: 5, stepper: "radau3" },
    };
    test.each([
      ["one material", RUNS.separable],
      ["layers", layered],
    ])("follows every step and write, with %s", (_, problem) =>
      on.simulate(problem, async (simulation) => {
        const { buffer, device } = simulation;
        const count = simulation.shape[0] * simulation.shape[1];
        const write = () => simulation.write(sample(simulation, (x, y) => x - y));
        for (const change of [() => {}, () => simulation.step(3), write, () => simulation.step()]) {
          await change();
          const shown = await readByShader(device, buffer, count);
          expect(difference(shown, (await simulation.read()).u)).toBe(0);
        }
        expect(simulation.buffer).toBe(buffer);
      }),
    );
  });

  describe("a plan in the caller's encoder", () => {
    test.each([
      ["layers and wall data", layeredPlate, [(x, y) => Math.exp(x - y), (x, y) => 30 * x * y]],
      ["a singular cube", closedCube, [balanced(1), balanced(3)]],
    ])("solves twice in one submission, once in place, for %s", (_, problem, sources) =>
      on.plan(problem, async (plan) => {
        const { device } = plan;
        const values = sources.map((source) => sample(plan, source));
        const [first, second, solution] = [...values, values[0].map(() => Number.NaN)].map((field) =>
          storageOnly(device, field),
        );
        const encoder = device.createCommandEncoder();
        const tracker = trackBuffers(device);
        plan.encode(encoder, { source: first, solution });
        plan.encode(encoder, { source: second, solution: second });
        tracker.stop();
        expect(tracker.created).toBe(0);
        device.queue.submit([encoder.finish()]);
        const read = (buffer) => readByShader(device, buffer, values[0].length);
        for (const [index, buffer] of [solution, second].entries()) {
          const { u } = await cpu.solve({ ...problem, source: sources[index] });
          expect(difference(await read(buffer), u)).toBeLessThan(on.rounding);
        }
        expect(difference(await read(first), values[0])).toBeLessThan(1e-7);

        const short = storageOnly(device, [1, 2]);
        expect(() => plan.encode(device.createCommandEncoder(), { source: first, solution: short })).toThrow(
          /^solution: has \d+ bytes/,
        );
        for (const buffer of [first, second, solution, short]) buffer.destroy();
      }),
    );
  });

  describe("the device", () => {
    test.each(["separable", "non-separable", "nonlinear"])(
      "makes no buffer, bind group or pipeline in a step, with a %s source",
      (kind) =>
        on.simulate({ ...RUNS[kind], probes: [] }, async (simulation) => {
          const { device } = simulation;
          // Fields take turns, so it takes some steps to meet each arrangement of them.
          await simulation.step(60);
          const spies = ["createBuffer", "createBindGroup", "createComputePipelineAsync"].map((name) =>
            vi.spyOn(device, name),
          );
          await simulation.step(120);
          // Reading a run's checks back takes a staging buffer now and then, which is mapped and holds a few words.
          const made = spies.flatMap((spy) => spy.mock.calls.filter(([{ usage }]) => !(usage & BufferUsage.MAP_READ)));
          for (const spy of spies) spy.mockRestore();
          expect(made.map(([{ label }]) => label)).toEqual([]);
        }),
    );

    test.each([1000])("keeps no buffer after %i simulations", async (cycles) => {
      const problem = { initial: "sin(pi*x)", time: { end: 0.1, steps: 20 }, axes: [unit(32, cold)] };
      const leaked = await leakedBuffers(await on.device(), async () => {
        for (let cycle = 0; cycle < cycles; cycle++)
          await on.simulate(problem, (simulation) => cycle % 50 || simulation.step(3));
      });
      expect(leaked).toEqual([]);
    });

    test("keeps no buffer after a plan, a refusal, a failure or a disposal in mid-run", async () => {
      const leaked = await leakedBuffers(await on.device(), async () => {
        await on.plan(layeredPlate, (plan) => plan.solve(sample(plan, () => 1)));
        await refusal(on.solve({ ...RUNS.separable, initial: "1/x" }));
        await expect(on.solve({ ...RUNS.nonlinear, time: { end: 100, steps: 4 } })).rejects.toThrow(/step/);
        for (const delay of [0, 1, 3, 10, 30]) {
          await on.simulate(RUNS.nonlinear, async (simulation) => {
            setTimeout(() => simulation.dispose(), delay);
            expect(simulation.buffer.size).toBeGreaterThan(0);
            await refusal(simulation.step(1e6));
          });
        }
      });
      expect(leaked).toEqual([]);
    });

    test("refuses a function of u, and names the CPU", async () => {
      const { message } = await refusal(on.solve({ ...RUNS.nonlinear, source: (x, y, t, u) => x * y * t * u }));
      expect(message).toMatch(/^source: .*"cpu" back end/);
    });
  });
}

/** `freshDevice` gives a device that may be destroyed. */
export function lossCases(on, freshDevice) {
  test("a lost device rejects the run and later calls, naming the cause", async () => {
    const device = await freshDevice();
    const problem = {
      initial: "sin(pi*x)",
      time: { end: 1, steps: 10000, stepper: "crank-nicolson" },
      axes: [unit(32, cold)],
    };
    await on.simulate(
      problem,
      async (simulation) => {
        for (const call of [simulation.run, simulation.step, simulation.read]) {
          const error = await call().catch((reason) => reason);
          expect(error).toBeInstanceOf(DeviceError);
          expect(error.message).toMatch(/lost|destroyed/);
        }
        expect(simulation.steps).toBeLessThan(10000);
      },
      { device, onProgress: ({ done }) => done > 5 && setTimeout(() => device.destroy()) },
    );
  });
}
