// The largest fields and the examples, in f32 on a device with default limits.
import { readdirSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { loadProblem } from "../../src/index.js";
import { backend, cold, cpu, difference, insulated, unit } from "../simulation/support/backends.js";
import { defaultLimitsDevice } from "../support/gpu.js";

const f32 = backend("f32", { device: defaultLimitsDevice });
const ring = { periodic: true };

test.each([
  ["4,096 × 4,096", "sin(pi*x) * (1 + sin(2*pi*y + 1))", [unit(4096, cold), unit(4096, ring)]],
  ["256³", "sin(pi*x) * cos(pi*y) * (1 + sin(2*pi*z + 1))", [unit(256, cold), unit(256, insulated), unit(256, ring)]],
])("%s runs, by the default stepper", async (_, shape, axes) => {
  const problem = { diffusivity: "1 + x", exact: `(1 + t) * ${shape}`, source: "manufactured", axes };
  expect((await f32.solve({ ...problem, time: { end: 0.01, steps: 3 } })).error).toBeLessThan(2e-5);
});

const folder = fileURLToPath(new URL("../../examples/", import.meta.url));
test.each(readdirSync(folder).filter((name) => name.endsWith(".toml")))("%s agrees with the CPU", async (name) => {
  const problem = await loadProblem(folder + name);
  const [solution, reference] = [await f32.solve(problem), await cpu.solve(problem)];
  // Empty land in Fisher's equation multiplies any error by exp(growth·t).
  expect(difference(solution.u, reference.u)).toBeLessThan(name === "fisher.toml" ? 1e-3 : 5e-5);
  expect(solution.warnings).toEqual([]);
});
