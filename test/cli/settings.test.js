import { expect, test } from "vitest";
import { solverOptions } from "../../src/cli/flags.js";
import { applySettings } from "../../src/cli/settings.js";
import { InputError } from "../../src/errors.js";

const original = {
  parameters: { rate: 1, time: 2 },
  time: { end: 1, courant: 0.5 },
  axes: [
    { range: [0, 1], low: { value: 0 } },
    { name: "depth", cells: 4 },
  ],
  layers: [{ name: "brick", end: 1, cells: 8 }],
};

test.each([
  ["rate=-1e-3", (p) => p.parameters.rate, -0.001],
  ["time=3", (p) => p.parameters.time, 3],
  ["parameters.rate = 2*pi", (p) => p.parameters.rate, "2*pi"],
  ["source=x >= 1 ? 1 : 0", (p) => p.source, "x >= 1 ? 1 : 0"],
  ["time.steps=20", (p) => p.time, { end: 1, steps: 20 }],
  ["steps=20", (p) => p.time, { end: 1, steps: 20 }],
  ["depth.cells=9", (p) => p.axes[1], { name: "depth", cells: 9 }],
  ["Time.damped_start=false", (p) => p.time.dampedStart, false],
  ["axes.depth.cells=9", (p) => p.axes[1], { name: "depth", cells: 9 }],
  ["axes[0].range.1=2", (p) => p.axes[0].range, [0, 2]],
  ['axes.x.low={ flux = "t" }', (p) => p.axes[0].low, { flux: "t" }],
  ['axes.0.high={"value": 1}', (p) => p.axes[0].high, { value: 1 }],
  ["layers.brick.diffusivity=0.7", (p) => p.layers[0].diffusivity, 0.7],
])("--set %s", (text, pick, expected) => {
  const before = structuredClone(original);
  expect(pick(applySettings(original, [text]).problem)).toEqual(expected);
  expect(original).toEqual(before);
});

test.each([
  ["rate", /a name and a value/],
  ["rate=", /a name and a value/],
  ["cells=8", /axes.0.cells/],
  ["rat=1", /did you mean "rate"/],
  ["zeta=1", /the parameters are rate and time/],
  ["parameters.rte=1", /did you mean "rate"/],
  ["time.stpes=1", /did you mean "steps"/],
  ["axes.dept.cells=1", /did you mean "depth"/],
  ["axes.2.cells=1", /count from 0 to 1/],
  ["axes.0.range=[0,", /neither TOML nor JSON/],
  ["time.__proto__.steps=1", /unknown field/],
])("--set %s is refused", (text, message) => {
  expect(() => applySettings(original, [text])).toThrow(InputError);
  expect(() => applySettings(original, [text])).toThrow(message);
});

test("--limit takes plain numbers and binary units", () => {
  expect(solverOptions({ limit: ["cells=2e8", "fileBytes=1.5GiB"] }).limits).toMatchObject({
    cells: 2e8,
    fileBytes: 1.5 * 2 ** 30,
  });
  for (const limit of ["cell=1", "cells=many", "cells=0"])
    expect(() => solverOptions({ limit: [limit] })).toThrow(InputError);
});
