import fc from "fast-check";
import { expect, test } from "vitest";
import {
  add,
  compileSampler,
  constant,
  differentiate,
  multiply,
  separate,
  subtract,
  variablesOf,
} from "../../../src/problem/expression/index.js";
import { gridOf, parse } from "./support.js";

const axes = gridOf({ x: [0.3, 0.9], y: [-0.4, 0.7] });
const u = Float64Array.of(0.1, 0.2, -0.3, 0.4, 0.5, 0.6, 0.7, -0.8);

/** Separates, checks what each part depends on and that the parts add up, and returns [terms, whether a rest is left]. */
function split(expression, ranges) {
  const { terms, rest } = separate(expression, { time: "t", field: "u", ranges });
  for (const { time, space } of terms) {
    expect([...variablesOf(time)].filter((name) => name !== "t")).toEqual([]);
    expect([...variablesOf(space)].filter((name) => name === "t" || name === "u")).toEqual([]);
  }
  const sum = terms.reduce((total, { time, space }) => add(total, multiply(time, space)), rest ?? constant(0));
  for (const time of [0.35, 1.3]) {
    const [expected, actual] = [expression, sum].map((formula) => compileSampler(formula, axes, true)(time, u));
    expected.forEach((value, k) => {
      const size = Math.hypot(value, expected[k ^ 1]);
      if (size < 1e6) expect(Math.abs(actual[k] - value)).toBeLessThan(1e-11 * (1 + size));
    });
  }
  return [terms.length, rest !== undefined];
}

test.each([
  ["0", 0, false],
  ["sin(x*y)", 1, false],
  ["1 + t", 1, false],
  ["2*cos(t)*x - y*cos(t)/3 + -cos(t)", 1, false],
  ["t*x*exp(t) + exp(t)*y*t", 1, false],
  ["(x + t*y)*sin(t)/(1 + t)", 2, false],
  ["sin(3*x - 2*t + 1)", 2, false],
  ["exp(i*(5*x - 1000*t))", 1, false],
  ["exp(-t + sin(y))", 1, false],
  ["exp(-t^2 - x^2)", 1, false],
  ["(1 + x*cos(t))^2", 3, false],
  ["abs(x*exp(i*t))^2", 1, false],
  ["x < 0.5 ? sin(t) : log(x - 0.5)", 2, false],
  ["t < 1 ? x : y", 2, false],
  ["x*cos(t) + u*(1 - u)", 1, true],
  ["exp(-(x - t)^2)", 0, true],
  ["exp(1000*(x - t))", 0, true],
  ["(x - t)^2", 0, true],
  ["(x - t)*(x - t)", 0, true],
  ["sin(x + 100*i*t)", 0, true],
  ["x < t ? 1 : 0", 0, true],
])("%s has %i terms, and a rest: %s", (text, terms, rest) => {
  expect(split(parse(text))).toEqual([terms, rest]);
});

test("ranges decide whether an exponential can overflow", () => {
  const ranges = { t: [0, Number.POSITIVE_INFINITY], x: [0, 1] };
  expect(split(parse("exp(3*x - t)"))).toEqual([0, true]);
  expect(split(parse("exp(3*x - t)"), ranges)).toEqual([1, false]);
  expect(split(parse("exp(1000*(x - t))"), ranges)).toEqual([0, true]);
});

test.each([
  ["cos(t)*sin(x)*exp(sin(y))", 2],
  ["exp(-2*t)*sin(x)*cos(y)", 1],
  ["sin(x - t)*cos(y)", 2],
])("the manufactured source of %s has %i terms", (text, terms) => {
  const exact = parse(text);
  const diffusion = (name) => differentiate(multiply(parse("1 + cos(x)^2"), differentiate(exact, name)), name);
  expect(split(subtract(differentiate(exact, "t"), add(diffusion("x"), diffusion("y"))))).toEqual([terms, false]);
});

test("the number of terms is bounded", () => {
  const waves = Array.from({ length: 40 }, (_, k) => `sin(${k + 1}*t + x)`);
  for (const operator of ["+", "*"]) {
    const [terms, rest] = split(parse(waves.join(operator)));
    expect(terms).toBeLessThanOrEqual(12);
    expect(rest).toBe(true);
  }
});

test("the parts of random expressions add up", () => {
  const { formula } = fc.letrec((tie) => ({
    formula: fc.oneof(
      { maxDepth: 4, depthSize: "xlarge" },
      fc.constantFrom("x", "y", "t", "t", "u", "i", "2", "cos(t)"),
      fc
        .tuple(tie("formula"), fc.constantFrom("+", "-", "*", "*"), tie("formula"))
        .map((parts) => `(${parts.join("")})`),
      fc
        .tuple(
          fc.constantFrom(
            "sin(#)",
            "cos(#)",
            "exp(#)",
            "(-#)",
            "(#^2)",
            "conj(#)",
            "abs(#)",
            "(#/(x*t))",
            "if(t<1,#,x)",
          ),
          tie("formula"),
        )
        .map(([outer, inner]) => outer.replace("#", inner)),
    ),
  }));
  fc.assert(
    fc.property(formula, (text) => void split(parse(text), { t: [0, 2], x: [0, 1], y: [-1, 1] })),
    { seed: 3, numRuns: 600 },
  );
});
