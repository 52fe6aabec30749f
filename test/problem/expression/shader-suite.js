// Every function of users' expressions in real shaders against the CPU, for whichever adapter is present.
import { describe, expect, test } from "vitest";
import { packNumbers, unpackNumbers } from "../../../src/gpu/arithmetic.js";
import { compileSampler } from "../../../src/problem/expression/index.js";
import { gridOf, parse, sampleOnDevice } from "./support.js";

const roundoff = { f32: 2 ** -24, df64: 2 ** -48 };
const spread = (from, to, count = 400) =>
  Array.from({ length: count }, (_, k) => from + ((to - from) * (k + 0.37)) / count);
const decades = (from, to) => spread(from, to, 200).map((power) => 10 ** power);
const signed = (values) => values.flatMap((value) => [value, -value]);
const special = [0, 1, -1, 0.5, -0.5, 2, -2, 2.5, -2.5, 3, -3, Number.NaN];
const moderate = [...special, ...spread(-9, 9), ...signed(decades(-12, 1))];
const wide = [...moderate, ...signed(decades(-18, 37))];
const nearOne = signed([...decades(-6, 0).map((gap) => 1 - gap), ...decades(-6, 0).map((gap) => 1 + gap)]);
const infinities = signed([Number.POSITIVE_INFINITY]);
const halves = [...special, ...spread(-7, 7, 23), 6, -6, 1.5, 8];

// The argument is u, which is never hoisted; y is a second argument. The error allowed is `units` of roundoff times
// `scale`, which is the result's size unless the function is ill-conditioned or has zeros away from the origin.
const own = (value) => Math.abs(value);
const phase = (value, u) => Math.abs(value) + Math.abs(u) / 8;
const realCases = [
  { text: "sin(u)", u: [...moderate, ...spread(-3000, 3000), ...infinities], scale: phase },
  { text: "cos(u)", u: [...moderate, ...spread(-3000, 3000), ...infinities], scale: phase },
  { text: "tan(u)", u: moderate, scale: (value, u) => (1 + value * value) * Math.abs(u) },
  { text: "asin(u)", u: [...moderate, ...nearOne] },
  { text: "acos(u)", u: [...moderate, ...nearOne] },
  { text: "atan(u)", u: [...wide, ...infinities] },
  { text: "atan2(u, y)", u: moderate, y: halves },
  {
    text: "exp(u)",
    u: [...moderate, ...spread(-50, 88.7), 89, 1e30, -200, -1e30, ...infinities],
    scale: (value, u) => value * (1 + Math.abs(u) / 8),
  },
  { text: "sinh(u)", u: [...moderate, 88, -88, 100, -100] },
  { text: "cosh(u)", u: [...moderate, 88, -88, 100, -100] },
  { text: "tanh(u)", u: [...wide, ...infinities] },
  { text: "sech(u)", u: [...moderate, 100, -1e30, ...infinities] },
  { text: "asinh(u)", u: wide },
  { text: "acosh(u)", u: [...wide, ...nearOne] },
  { text: "atanh(u)", u: [...wide, ...nearOne] },
  { text: "log(u)", u: [...wide, ...nearOne, 3e38] },
  { text: "log2(u)", u: [...wide, ...nearOne] },
  { text: "log10(u)", u: [...wide, ...nearOne] },
  { text: "sqrt(u)", u: [...wide, ...infinities] },
  { text: "cbrt(u)", u: wide },
  {
    text: "u^y",
    u: [...halves, ...spread(0, 30, 60)],
    y: halves.filter((y) => !Number.isNaN(y)),
    scale: (value) => own(value) * (1 + Math.abs(Math.log(own(value) || 1))),
  },
  { text: "u^3 + u^-2", u: halves, scale: (value) => own(value) + 1 },
  { text: "hypot(u, y)", u: wide, y: [0, 3, -1e-15, 1e30] },
  { text: "u / y", u: [...moderate, ...infinities], y: halves },
  { text: "erf(u)", u: [...wide, ...nearOne, ...infinities] },
  {
    text: "erfc(u)",
    u: [...moderate, 12, -12, ...infinities],
    scale: (value, u) => value * (1 + Math.min(u * u, 100)),
  },
  { text: "sinc(u)", u: moderate, scale: () => 1 },
  ...[0, 1, -3, 40].map((n) => ({ text: `besselj(${n}, u)`, u: [...moderate, ...spread(-90, 90)], scale: () => 2 })),
  { text: "mod(u, y)", u: halves, y: [1, -1, 3, -3, 0.5, 0, 2.5], scale: (value, u) => own(value) + own(u) },
  ...["abs", "sign", "floor", "ceil", "round", "step", "heaviside"].map((name) => ({
    text: `${name}(u)`,
    u: [...wide, ...infinities, ...signed([0.5 - 2 ** -25, 3 - 2 ** -30, 3 + 2 ** -30, 2.5 - 2 ** -30, 2 ** 30 + 0.5])],
    units: 0,
  })),
  ...["min(u, y)", "max(u, y)", "clamp(u, -1, y)", "(u < y) + 2*(u <= y) + 4*(u == y) + 8*(u > y || !u)"].map(
    (text) => ({
      text,
      u: [...halves, 3 + 2 ** -30, ...infinities],
      y: [...halves, ...infinities],
      units: 0,
    }),
  ),
  { text: "u > 0 && log(u) < 1 ? sqrt(u) : y", u: moderate, y: [7] },
  { text: "1/(1 + exp(u))^2", u: [0, 3, -200, 60, 200] },
];

const complexTexts = [
  "i*abs(u)^2*u + conj(u)/(y + u)",
  "exp(u) + sqrt(u)*log(u)",
  "tanh(u) + sin(u*y)",
  "u^(y + i) + arg(u)*sign(u)",
  "asin(u) + atan(u)",
];

/** Defines the tests. `getDevice` is asked once a test runs. */
export function expressionShaderSuite(getDevice) {
  describe.each(["f32", "df64"])("expressions in %s", (precision) => {
    const representable = (values) => unpackNumbers(packNumbers(values, precision), precision);

    test.each(realCases.map((entry) => [entry.text, entry]))(
      "%s",
      async (_, { text, u, y = [0], scale = own, units = 12 }) => {
        const axes = gridOf({ x: u, y: representable(y) });
        const field = representable(u.flatMap((value) => y.map(() => value)));
        const expected = compileSampler(parse(text), axes, false)(0, field);
        const actual = await sampleOnDevice(await getDevice(), parse(text), { axes, precision, u: field });
        const wrong = [...expected].flatMap((value, index) => {
          // Below 1e-24 the trailing half of a df64 number underflows.
          const allowed = units * roundoff[precision] * scale(value, field[index]) + (units > 0 ? 1e-36 : 0);
          const agrees = Number.isFinite(Math.fround(value))
            ? actual[index] === value || Math.abs(actual[index] - value) <= allowed
            : !Number.isFinite(actual[index]);
          return agrees ? [] : [{ u: field[index], y: y[index % y.length], expected: value, actual: actual[index] }];
        });
        expect(wrong.slice(0, 4)).toEqual([]);
      },
    );

    test.each(complexTexts)("complex %s", async (text) => {
      const axes = gridOf({ x: spread(0, 1, 150), y: [0.5, -0.25] });
      const u = representable(Array.from({ length: 600 }, (_, k) => 2 * Math.sin(k * k + 1)));
      const expected = compileSampler(parse(text), axes, true)(0, u);
      const actual = await sampleOnDevice(await getDevice(), parse(text), { axes, precision, u, complex: true });
      const errors = expected.map((value, k) => Math.abs(actual[k] - value) / (1 + Math.hypot(value, expected[k ^ 1])));
      expect(Math.max(...errors)).toBeLessThan(32 * roundoff[precision]);
    });

    test("three axes and time reach the shader through its inputs", async () => {
      const axes = gridOf({ x: spread(0, 1, 5), y: spread(-1, 1, 7), z: spread(1, 2, 3) });
      const expression = parse("exp(-(x - t)^2 - y*z) * cos(1000*t) + i*sin(x*y) * exp(i*z)");
      const expected = compileSampler(expression, axes, true)(0.7);
      const actual = await sampleOnDevice(await getDevice(), expression, { axes, precision, time: 0.7, complex: true });
      expect(Math.max(...expected.map((value, k) => Math.abs(actual[k] - value)))).toBeLessThan(
        40 * roundoff[precision],
      );
    });

    test.each(["exp(u - 10) / exp(u)", "1 / log(exp(u))", "sin(u^8)", "exp(u)^-0.01"])(
      "%s is not a plausible number once single precision's range or digits run out",
      async (text) => {
        const options = { axes: gridOf({ x: [0] }), precision, u: Float64Array.of(90) };
        expect(Number.isFinite((await sampleOnDevice(await getDevice(), parse(text), options))[0])).toBe(false);
      },
    );
  });
}
