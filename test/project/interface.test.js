// The public names, and the checks that stand before all of them.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { root } from "../../scripts/compile.js";
import * as trisweep from "../../src/index.js";
import { line } from "../support/problems.js";

const calls = { ...trisweep };

test("the manual mentions every export", () => {
  const pages = readdirSync(join(root, "docs")).filter((name) => name.endsWith(".md"));
  const manual = pages.map((name) => readFileSync(join(root, "docs", name), "utf8")).join();
  expect(Object.keys(trisweep).filter((name) => !new RegExp(`\\b${name}\\b`).test(manual))).toEqual([]);
});

test.each([
  "solve",
  "createSimulation",
  "planSteady",
  "converge",
  "transitionOperator",
  "transitionSpectrum",
  "transitionAsymmetry",
])("%s refuses an option that it would ignore", async (name) => {
  for (const [options, field] of [
    [{ stepper: "radau3" }, "stepper"],
    ["cpu", "options"],
    [null, "options"],
  ]) {
    await expect(calls[name](line(), options)).rejects.toMatchObject({ name: "InputError", field });
  }
});

test.each([{ signal: new AbortController() }, { device: {} }, { onProgress: 1 }])(
  "solve refuses %o",
  async (options) => {
    await expect(trisweep.solve(line(), options)).rejects.toMatchObject({
      name: "InputError",
      field: Object.keys(options)[0],
    });
  },
);
