// The transforms on Mesa's OpenGL ES driver in compatibility mode, and on the largest fields that default limits hold.
import { afterAll, expect, test } from "vitest";
import { nodeCount } from "../../src/fourier/basis.js";
import { startDawn } from "../../src/gpu/dawn-node.js";
import { cpu, webgpu } from "../fourier/backends.js";
import { describeTransforms, noise, relativeError, tolerance, withPlan } from "../fourier/suite.js";

const gpu = await startDawn("opengles");
const device = await (await gpu.requestAdapter({ featureLevel: "compatibility" })).requestDevice();
// Naming the instance here keeps it alive for as long as its device.
afterAll(() => gpu && device.destroy());

const f32 = webgpu(() => device, "f32");
describeTransforms(f32, { lengths: [1, 7, 45, 257, 1024], samples: [12, 17] });
describeTransforms(
  webgpu(() => device, "df64"),
  { lengths: [3, 11, 64], samples: [8] },
);

test.each([
  ["4,097 × 4,096", { kind: "periodic", cells: 4096 }, { outer: 4097, inner: 1 }],
  ["the middle axis of 257³", { kind: "walls", cells: 256, low: "odd", high: "odd" }, { outer: 257, inner: 257 }],
])("%s agrees with the CPU", async (_, basis, lines) => {
  const input = f32.round(noise(lines.outer * nodeCount(basis) * lines.inner));
  const transform = (backend) => withPlan(backend, basis, lines, (run) => run("forward", input, { inPlace: true }));
  expect(relativeError(await transform(f32), await transform(cpu))).toBeLessThan(tolerance(f32, basis.cells));
});
