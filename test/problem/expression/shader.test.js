import { expect, test } from "vitest";
import {
  compileShader,
  constant,
  describe,
  external,
  multiply,
  variable,
} from "../../../src/problem/expression/index.js";
import { sharedDevice } from "../../support/gpu.js";
import { expressionShaderSuite } from "./shader-suite.js";
import { parse } from "./support.js";

const options = { axes: ["x", "y"], complex: false, precision: "f32" };

expressionShaderSuite(sharedDevice);

test("whatever depends on one axis or on time alone is left to the host", () => {
  const { code, inputs } = compileShader(parse("erf(x^2) * cos(3*t) * u + tanh(y) * x"), options);
  expect(inputs.map(({ axis, expression }) => [axis, describe(expression)])).toEqual([
    [0, "erf(multiply(x, x))"],
    [undefined, "cos(multiply(3, t))"],
    [1, "tanh(y)"],
    [0, "x"],
  ]);
  expect(code).not.toMatch(/erf|cos|tanh|series/);
});

test("the text does not change with a parameter, and holds none of the user's numbers", () => {
  const codeFor = (a) => compileShader(parse("a*u*(2 - u) + sin(x*y + 12345)", { a: constant(a) }), options).code;
  expect(codeFor(2)).toBe(codeFor(7.5));
  expect(codeFor(2)).not.toContain("12345");
});

test("a host function compiles only when it depends on a single axis or on time", () => {
  const compiles = (...names) => {
    const host = external({ label: "f", arguments: names.map(variable), complex: false, evaluate: () => 1 });
    return compileShader(multiply(host, variable("u")), options) !== undefined;
  };
  expect([compiles("x"), compiles("t")]).toEqual([true, true]);
  expect([compiles("x", "y"), compiles("x", "t"), compiles("u")]).toEqual([false, false, false]);
});

test("an expression that would stall the shader compiler is left to the host", () => {
  const text = Array.from({ length: 2000 }, (_, k) => `sin(${k + 2}*x*y)`).join(" + ");
  expect(compileShader(parse(text), options)).toBeUndefined();
});
