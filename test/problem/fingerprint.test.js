import { expect, test } from "vitest";
import { buildModel, fingerprint } from "../../src/problem/index.js";
import { plane } from "../support/problems.js";

const base = { diffusivity: "1 + x^2", initial: "sin(pi*x)*cos(y)", source: "t*u" };
const print = (changes, ...axes) => fingerprint(buildModel(plane({ ...base, ...changes }, ...axes)));

test("checkpoints already written keep their fingerprint", () => {
  expect(print({})).toMatchInlineSnapshot(`"9f1f8bd658c6f181"`);
});

test.each([
  [{ title: "Another", probes: [[0, 0]], exact: "x" }],
  [{ time: { end: 3.3, steps: 33 } }],
  [{ diffusivity: (x) => 1 + x * x, initial: "cos(y)*cos(pi*(x - 0.5))" }],
  [{ diffusivity: "a + x*x", parameters: { a: 1 } }],
  [{}, { high: { value: "sin(pi*x)" } }],
])("is kept by %j", (...changes) => {
  expect(print(...changes)).toBe(print({}));
});

test("is changed by whatever changes the field", () => {
  const prints = [
    [{}],
    [{ equation: "schrodinger" }],
    [{ scheme: "classic" }],
    [{ time: { end: 1, steps: 11 } }],
    [{ time: { end: 1, steps: 10, stepper: "radau3" } }],
    [{ diffusivity: "1.00001 + x^2" }],
    [{ diffusivity: "2 + 2*x^2" }],
    [{ diffusivity: [1, 2, 3, 2, 1] }],
    [{ diffusivity: [1, 2, 3.001, 2, 1] }],
    [{ potential: 1e-30 }],
    [{ initial: [1, 2, 3, 4, 5] }],
    [{ initial: [1, 2, 3, 4, 5.000001] }],
    [{ source: "t*u^2" }],
    [{ source: "t*u*(t < 20)" }],
    [{}, { cells: 5 }],
    [{}, { high: { flux: 0 } }],
    [{}, { high: { flux: 0, robin: 1 } }],
    [{}, { high: { value: "t" } }],
    [{}, {}, { range: [0, 4], periodic: true }],
  ].map((changes) => print(...changes));
  expect(new Set(prints).size).toBe(prints.length);
});
