import fc from "fast-check";
import jsep from "jsep";
import { expect, test } from "vitest";
import { InputError } from "../../../src/errors.js";
import {
  compileShader,
  constant,
  constantValue,
  describe,
  differentiate,
  isComplex,
  maximumExpressionLength,
  maximumExpressionNesting,
  parseExpression,
  separate,
  substitute,
  variablesOf,
} from "../../../src/problem/expression/index.js";
import { nearest } from "../../../src/problem/suggest.js";
import { parse, valueAt } from "./support.js";

const coefficient = {
  path: "diffusivity",
  variables: ["x"],
  parameters: { alpha: constant(2) },
  forbidden: { y: "reorder the axes" },
};

function messageOf(text) {
  try {
    parseExpression(text, coefficient);
  } catch (error) {
    expect(error).toBeInstanceOf(InputError);
    expect(error.field).toBe("diffusivity");
    return error.message;
  }
  throw new Error(`${text} was accepted`);
}

test.each([
  ["-x^2", -9],
  ["-x**2", -9],
  ["(-x)^2", 9],
  ["2^-x", 0.125],
  ["2^-x^2*4", 2 ** -7],
  ["2^3^2", 512],
  ["2**x^2", 512],
  ["12/x/2", 2],
  ["1 - x - 2*x^2", -20],
  ["1 - -x + +x", 7],
  ["1e1 + .5 + 2. + 1.5E-1", 12.65],
  ["-7 % x", 2],
  ["0 < x < 1", 0],
  ["(0 < x) < 2", 1],
  ["4 > x >= 3 > 2", 1],
  ["x == 3 == 3", 1],
  ["x != 3 || x > 2 && !0", 1],
  ["x && 5", 1],
  ["x < 1 ? 10 : x < 4 ? 20 : 30", 20],
  ["x?.5:1", 0.5],
  ["IF(x > 3, 1, 2)", 2],
  ["Sin(PI/2) + LN(e)", 2],
  ["cos(π) × x² − 6 ÷ x · 2", -13],
  ["x⁻¹ * x¹⁰", 19683],
  ["√(x + 1) * √4", 4],
  ["\u00a0x\u202f≥\u200b 3\r\n\t≠ 2", 1],
  ["𝑥 ＋ １", 4],
  ["max(1, x, 2) + min(x, 5)", 6],
])("%s at x = 3 is %d", (text, expected) => {
  expect(valueAt(parse(text), { x: 3 })).toEqual([expect.closeTo(expected, 11), 0]);
});

test("names may be Greek in any of their look-alike forms, and may shadow e or a function", () => {
  const parameters = { µ: constant(2), φ0: constant(3), e: constant(5), step: constant(7) };
  expect(constantValue(parse("μ * ϕ₀ * e * step * step(1)", parameters))).toEqual({ re: 210, im: 0 });
});

test.each([
  ["1 + sinn(x)", 'did you mean "sin"?', 4],
  ["1 + alhpa", 'did you mean "alpha"?', 4],
  ["X", 'did you mean "x"?', 0],
  ["sin(pix)", "did you mean pi*x?", 4],
  ["1 + 2x", 'a product is written with "*"', 5],
  ["2 x", 'a product is written with "*"', 2],
  ["max(1 2)", "an operator is missing", 6],
  ["(x)(x)", "an operator is missing", 3],
  ["x(1 - x)", "x*(…)", 0],
  ["2*sin", "is a function", 2],
  ["x² + t", 'the time "t" is not allowed here', 5],
  ["1 + u", "only a source", 4],
  ["x * y", "reorder the axes", 4],
  ["1 + sin(x", "never closed", 7],
  ["x)", "closes no bracket", 1],
  ["x + ", "ends where", 3],
  ["x * * 2", 'unexpected "*"', 4],
  ["sin()", "is missing", 4],
  ["1,5", "with a point", 1],
  ["1.2.3", "a point too many", 3],
  ["x = 1", '"=="', 2],
  ["|x|", "abs(x)", 0],
  ["x > 0 and x < 1", '"&&"', 6],
  ["x ? 1", '":"', 5],
  ["Math.sin(x)", "without a dot", 4],
  ["[x]", "round brackets", 0],
  ["½*x", 'unexpected "½"', 0],
  ["1e999", "too large", 0],
  ["atan2(x)", "takes 2 arguments", 0],
  ["1 + besselj(x, 1)", "whole number", 4],
  ["1 + floor(i*x)", "takes real numbers", 4],
  [" ", "empty", 0],
  ...["constructor", "__proto__", "this", "null", "true"].map((name) => [name, "unknown name", 0]),
  ["toString(x)", "unknown function", 0],
])("%s is refused with the place and a remedy", (text, remedy, position) => {
  const [message, shown, caret] = messageOf(text).split("\n");
  expect(message).toContain(remedy);
  expect([shown, caret]).toEqual([`  ${text}`, `  ${" ".repeat(position)}^`]);
});

test("a fault in a long text is shown with its surroundings only", () => {
  const [, shown, caret] = messageOf(`${"x + ".repeat(500)}$ + ${"x + ".repeat(500)}1`).split("\n");
  expect(shown.length).toBeLessThan(100);
  expect(shown[caret.indexOf("^")]).toBe("$");
});

test("length and nesting are limited", () => {
  const nest = (depth) => `${"sin(".repeat(depth)}x${")".repeat(depth)}`;
  expect(variablesOf(parse(nest(maximumExpressionNesting)))).toEqual(new Set(["x"]));
  expect(messageOf(nest(maximumExpressionNesting + 1))).toContain("nests");
  for (const opening of ["(", "-", "√", "2^", "1?1:", "1?"])
    expect(messageOf(`${opening.repeat(20_000)}x`)).toContain("nests");
  expect(messageOf("x".repeat(maximumExpressionLength + 1))).toContain("limit");
});

test("a sum of thousands of terms goes through everything", () => {
  const count = 6000;
  const sum = parse(Array.from({ length: count }, (_, k) => `${k + 1}*x*t`).join("+"));
  const total = (count * (count + 1)) / 2;
  expect(valueAt(differentiate(sum, "x"), { t: 2 })).toEqual([2 * total, 0]);
  expect(constantValue(substitute(sum, { x: constant(1), t: constant(1) })).re).toBe(total);
  expect(separate(sum, { time: "t", field: "u" }).terms).toHaveLength(1);
  expect(describe(sum)).toContain(`${count}`);
});

test("jsep is left as its other users expect it", () => {
  parse("-x^2");
  expect(jsep("a + b ^ c")).toMatchObject({ operator: "^", left: { operator: "+" } });
});

test("any text gives a result or an InputError", () => {
  const words =
    'x t u i e pi 0 1 2.5 1e3 . + - * / ^ ** % ( ( ) ) , ? : < <= == ! && || ² √ − sin( sqrt( abs( max( if( besselj( sinc( this ; " [';
  const soup = fc.array(fc.constantFrom(...words.split(" "), " "), { maxLength: 9 }).map((parts) => parts.join(""));
  let accepted = 0;
  const property = fc.property(fc.oneof({ arbitrary: soup, weight: 4 }, fc.string({ unit: "binary" })), (text) => {
    try {
      const expression = parse(text);
      accepted++;
      separate(differentiate(expression, "x"), { time: "t", field: "u" });
      compileShader(expression, { axes: ["x"], complex: true, precision: "f32" });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  });
  fc.assert(property, { seed: 7, numRuns: 20_000 });
  expect(accepted).toBeGreaterThan(200);
});

test("types are static", () => {
  const complex = (text) => isComplex(parse(text), ["u"]);
  expect(["abs(u)^2", "re(u) + im(i*x)", "sqrt(-1)", "i*i", "arg(u)"].filter(complex)).toEqual([]);
  expect(["abs(u)^2*u", "exp(i*x)", "x > 0 ? 1 : i", "complex(x, 0)"].filter((text) => !complex(text))).toEqual([]);
  expect(isComplex(parse("u^2"))).toBe(false);
  expect(constantValue(parse("sqrt(-4)")).re).toBeNaN();
  expect(constantValue(parse("sqrt(complex(-4, 0))"))).toEqual({ re: 0, im: 2 });
  expect(valueAt(substitute(parse("sqrt(x + i*y)"), { y: constant(0) }), { x: -4 })).toEqual([0, 2]);
});

test("a description tells expressions apart, but not their spellings", () => {
  expect(describe(parse("SIN( x )**2 × (1 + 1)"))).toBe(describe(parse("sin(x)^2*2")));
  expect(describe(parse("x - (y - 1)"))).not.toBe(describe(parse("x - y - 1")));
});

test("nearest suggests only what is near", () => {
  const fields = ["diffusivity", "capacity", "initial", "axes"];
  const words = ["difusivity", "Axis", "init", "capacityy", "banana", "q"];
  expect(words.map((word) => nearest(word, fields))).toEqual([
    "diffusivity",
    "axes",
    "initial",
    "capacity",
    undefined,
    undefined,
  ]);
});
