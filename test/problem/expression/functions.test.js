import { expect, test } from "vitest";
import { InputError } from "../../../src/errors.js";
import { functions } from "../../../src/problem/expression/build.js";
import {
  describe,
  differentiate,
  external,
  multiply,
  substitute,
  variable,
} from "../../../src/problem/expression/index.js";
import { parse, valueAt } from "./support.js";

const distance = ([a, b], [c, d]) => Math.hypot(a - c, b - d);
const real = (text, x) => valueAt(parse(text), { x })[0];
const quadrants = [
  { x: 0.3, y: 0.8 },
  { x: -1.2, y: 0.4 },
  { x: -0.6, y: -1.1 },
  { x: 1.4, y: -0.2 },
];

test.each([
  ["round(-2.5)", -3],
  ["round(0.49999999999999994)", 0],
  ["mod(-1, 3)", 2],
  ["mod(1, -3)", -2],
  ["0^0", 1],
  ["(-2)^3", -8],
  ["(-8)^(1/3)", Number.NaN],
  ["cbrt(-8)", -2],
  ["sinc(0)", 1],
  ["step(0) + heaviside(0)", 1.5],
  ["atan2(-0, -1)", Math.PI],
  ["sech(1000)", 0],
  ["log(-1) < 0 ? 1 : 2", Number.NaN],
  ["max(1, sqrt(-1))", Number.NaN],
])("%s is %d", (text, expected) => {
  expect(real(text, 0)).toBe(expected);
});

test("Bessel functions agree with their integral", () => {
  // The midpoint rule is exact to rounding for this periodic integrand.
  const points = 2048;
  const angles = Array.from({ length: points }, (_, k) => (Math.PI * (k + 0.5)) / points);
  for (const order of [0, 1, 2, -5, 30, 200]) {
    for (const x of [0, 1e-10, 1e-8, 0.3, -2.4, 11, 24.9, 25.1, -29, 31, 199, 450]) {
      const integral = angles.reduce((sum, angle) => sum + Math.cos(order * angle - x * Math.sin(angle)), 0) / points;
      expect(Math.abs(real(`besselj(${order}, x)`, x) - integral), `J${order}(${x})`).toBeLessThan(1e-14);
    }
  }
});

test("erf and erfc agree with an integral, erfc to the last digits of its tail", () => {
  // erfc x = 2x/π · e^(−x²) ∫₀^∞ e^(−s²)/(s² + x²) ds, for which the midpoint rule converges geometrically.
  const step = 1 / 32;
  const nodes = Array.from({ length: 256 }, (_, k) => (255.5 - k) * step);
  for (const x of [0.25, 0.96875, 1, 1.5, 3, 8, 20]) {
    const integral = nodes.reduce((sum, s) => sum + Math.exp(-s * s) / (s * s + x * x), 0) * step;
    const expected = ((2 * x) / Math.PI) * Math.exp(-x * x) * integral;
    expect(Math.abs(real("erfc(x)", x) / expected - 1)).toBeLessThan(3e-15);
    expect(Math.abs(real("erf(-x)", x) - (expected - 1))).toBeLessThan(1e-15);
    expect(Math.abs(real("erfc(-x)", x) - (2 - expected))).toBeLessThan(1e-15);
  }
});

test.each([
  ["exp(w)", "exp(x)*(cos(y) + i*sin(y))"],
  ["log(w)", "log(hypot(x, y)) + i*atan2(y, x)"],
  ["log2(w) + log10(w)", "log(w)/log(2) + log(w)/log(10)"],
  ["sqrt(w)", "exp(log(w)/2)"],
  ["w^-3", "1/(w*w*w)"],
  ["w^(1.5 + i)", "exp((1.5 + i)*log(w))"],
  ["1/w", "conj(w)/(x^2 + y^2)"],
  ["(1e200*w)/(1e200*w)", "1"],
  ["sin(w)", "(exp(i*w) - exp(-i*w))/(2*i)"],
  ["cos(w)", "(exp(i*w) + exp(-i*w))/2"],
  ["tan(w)", "sin(w)/cos(w)"],
  ["sinh(w) + 2*cosh(w)", "1.5*exp(w) + 0.5*exp(-w)"],
  ["tanh(w) + 2*sech(w)", "(sinh(w) + 2)/cosh(w)"],
  ["tanh(w + 1000)", "1"],
  ["asin(w)", "-i*log(i*w + sqrt(1 - w^2))"],
  ["acos(w)", "pi/2 - asin(w)"],
  ["atan(w)", "i/2*(log(1 - i*w) - log(1 + i*w))"],
  ["asinh(w)", "log(w + sqrt(w^2 + 1))"],
  ["acosh(w)", "log(w + sqrt(w + 1)*sqrt(w - 1))"],
  ["atanh(w)", "(log(1 + w) - log(1 - w))/2"],
  ["sign(w)*abs(w)", "re(w) + i*im(w)"],
  ["sinc(w)", "sin(w)/w"],
  ["complex(x - x, 0)^2.5 + sqrt(complex(x - x, 0))", "0"],
  ["asin(complex(2, x - x))", "pi/2 + i*acosh(2)"],
])("%s equals %s in every quadrant", (left, right) => {
  const parameters = { w: parse("x + i*y") };
  for (const point of quadrants) {
    expect(distance(valueAt(parse(left, parameters), point), valueAt(parse(right, parameters), point))).toBeLessThan(
      4e-15,
    );
  }
});

/** Checks the first two derivatives against fourth-order differences, and counts the points where they exist. */
function checkDerivatives(expression, points) {
  const h = 1e-4;
  let checked = 0;
  for (const f of [expression, differentiate(expression, "x")]) {
    for (const x of points) {
      const [a, b, c, d] = [-2, -1, 1, 2].map((k) => valueAt(f, { x: x + k * h }));
      const difference = [0, 1].map((part) => (a[part] - 8 * b[part] + 8 * c[part] - d[part]) / (12 * h));
      if (!Number.isFinite(valueAt(expression, { x })[0])) continue;
      expect(distance(valueAt(differentiate(f, "x"), { x }), difference)).toBeLessThan(
        1e-8 * (1 + Math.hypot(...difference)),
      );
      checked++;
    }
  }
  return checked;
}

test.each([...functions])("the derivatives of %s match differences", (name, { least }) => {
  const text = name === "besselj" ? "besselj(2, a)" : `${name}(${["a", "1.1 + x^2/4", "2 + x"].slice(0, least)})`;
  expect(checkDerivatives(parse(text, { a: parse("x + x^2/9") }), [-0.7, 0.4, 1.7, 2.9])).toBeGreaterThan(0);
  let complex;
  try {
    complex = parse(text, { a: parse("x + i*(0.3 + x^2/9)") });
  } catch (error) {
    expect(error.message).toContain("takes real numbers");
  }
  if (complex) expect(checkDerivatives(complex, [-0.7, 1.7])).toBe(4);
});

test.each(["sinc(x)", "abs(x)^2", "abs(x*exp(i*x))^4", "x^2", "2^x", "j1(x)", "tanh(x + 800)"])(
  "%s has its derivatives at 0",
  (text) => {
    expect(checkDerivatives(parse(text), [0])).toBe(2);
  },
);

test("derivatives of nested functions grow in proportion", () => {
  let nested = parse("x");
  for (let depth = 0; depth < 100; depth++) nested = parse("sin(a)*cos(a) + a", { a: nested });
  expect(describe(differentiate(differentiate(nested, "x"), "x")).length).toBeLessThan(100_000);
});

test("a host function is differentiated by its own rule, also after substitution, or refused", () => {
  const host = { label: "table", arguments: [variable("x")], complex: false, evaluate: (x) => x ** 3 };
  const cube = external({ ...host, derivative: () => parse("3*x^2") });
  expect(valueAt(differentiate(substitute(cube, { x: parse("2*y") }), "y"), { y: 1 })).toEqual([24, 0]);
  expect(() => differentiate(external(host), "x")).toThrow(InputError);
  expect(valueAt(differentiate(multiply(external(host), variable("t")), "t"), { x: 2 })).toEqual([8, 0]);
});
