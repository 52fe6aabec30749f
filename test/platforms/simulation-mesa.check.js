// The equation solver's suite, with every case, on Mesa's OpenGL ES driver in compatibility mode. Its compiler destroys
// float-float code that is written naively.
import { afterAll, describe } from "vitest";
import { startDawn } from "../../src/gpu/dawn-node.js";
import { simulationSuite } from "../simulation/suite.js";
import { backend } from "../simulation/support/backends.js";

const gpu = await startDawn("opengles");
const device = await (await gpu.requestAdapter({ featureLevel: "compatibility" })).requestDevice();
// Naming the instance here keeps it alive for as long as its device.
afterAll(() => gpu && device.destroy());

describe.each(["f32", "df64"])("%s", (precision) => {
  simulationSuite(backend(precision, { device: () => device, thorough: true }));
});
