// The kernels that a hardware GPU would get, run on whatever adapter there is by giving its device another name.
import { afterAll, beforeAll, expect, test } from "vitest";
import { createSimulation, solve } from "../../src/index.ts";
import { freshDevice } from "../support/gpu.js";

let device;
beforeAll(async () => {
  device = await freshDevice();
  const value = { vendor: "", architecture: "", device: "", description: "a GPU", isFallbackAdapter: false };
  Object.defineProperty(device, "adapterInfo", { value });
});
afterAll(() => device.destroy());

const problem = {
  diffusivity: "1 + x^2/2",
  exact: "cos(2*t + 1) * exp(x) * sin(2*x + y)",
  source: "manufactured",
  time: { end: 0.25, steps: 8 },
  axes: [
    { range: [0, 1], cells: 75, low: { derivative: "exact", robin: 1 }, high: { value: "exact" } },
    { range: [0, "2*pi"], cells: 42, periodic: true },
  ],
};

test("the hybrid in workgroup memory solves the modes", async () => {
  const { method, error } = await solve(problem, { device });
  expect(method).toBe("hybrid");
  expect(error).toBeLessThan(2e-5);
});

test("a step is three dispatches", async () => {
  const simulation = await createSimulation(problem, { device });
  await simulation.step(3);
  const encoder = device.createCommandEncoder();
  const passes = Object.getPrototypeOf(encoder.beginComputePass());
  const { dispatchWorkgroups } = passes;
  let dispatches = 0;
  passes.dispatchWorkgroups = function (...counts) {
    dispatches++;
    dispatchWorkgroups.apply(this, counts);
  };
  try {
    await simulation.step(4);
  } finally {
    passes.dispatchWorkgroups = dispatchWorkgroups;
    simulation.dispose();
  }
  expect(dispatches).toBe(4 * 3);
});
