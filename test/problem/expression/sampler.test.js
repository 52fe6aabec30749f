import { expect, test } from "vitest";
import { InputError } from "../../../src/errors.js";
import { add, compileSampler, external, multiply, variable } from "../../../src/problem/expression/index.js";
import { gridOf, parse } from "./support.js";

const line = (count, offset) => Array.from({ length: count }, (_, k) => offset + k / count);

test.each([
  [1, 1, 1],
  [3, 4, 5],
  [1, 700, 1],
  [2, 1, 1100],
  [600, 3, 2],
  [30, 30, 30],
  [2, 0, 3],
])("a grid of %i × %i × %i matches a plain loop, call after call", (...sizes) => {
  const [xs, ys, zs] = sizes.map(line);
  const text = "sin(x*z)*cos(t*y) + exp(-x*y*z)*t + (x + y)*(x + y)*u - max(z, t)/(2 + u^2) + 3";
  const sample = compileSampler(parse(text), gridOf({ x: xs, y: ys, z: zs }), false);
  for (const t of [0.5, 2.25]) {
    const u = Float64Array.from({ length: xs.length * ys.length * zs.length }, (_, k) => Math.sin(k * t));
    let k = 0;
    const expected = xs.flatMap((x) =>
      ys.flatMap((y) =>
        zs.map((z) => {
          const v = u[k++];
          return (
            Math.sin(x * z) * Math.cos(t * y) +
            Math.exp(-x * y * z) * t +
            (x + y) * (x + y) * v -
            Math.max(z, t) / (2 + v * v) +
            3
          );
        }),
      ),
    );
    const actual = sample(t, u);
    expect(actual).toHaveLength(expected.length);
    expect(expected.filter((value, index) => actual[index] !== value)).toEqual([]);
  }
});

test("values are spread over the axes that they do not depend on", () => {
  const sample = (text, complex) => [...compileSampler(parse(text), gridOf({ x: [1, 2], y: [3, 4] }), complex)(5)];
  expect(sample("x", false)).toEqual([1, 1, 2, 2]);
  expect(sample("7", false)).toEqual([7, 7, 7, 7]);
  expect(sample("y + i*t", true)).toEqual([3, 5, 4, 5, 3, 5, 4, 5]);
  expect([...compileSampler(parse("2*t"), [], true)(4)]).toEqual([8, 0]);
});

test("a complex field is read in pairs, and may be overwritten in place", () => {
  const u = Float64Array.of(1, 2, 3, -1);
  expect(compileSampler(parse("i*abs(u)^2*u"), gridOf({ x: [0, 1] }), true)(0, u, u)).toBe(u);
  expect([...u]).toEqual([-10, 5, 10, 30]);
});

test("an operation that needs a real u says so when u is complex", () => {
  expect(() => compileSampler(parse("max(u, 0)"), [], true)).toThrow(InputError);
});

test("the branch that is not taken leaks no NaN", () => {
  const sample = (text) => [...compileSampler(parse(text), gridOf({ x: [-4, 4] }), false)(0)];
  expect(sample("x > 0 ? sqrt(x) : 1")).toEqual([1, 2]);
  expect(sample("x > 0 && sqrt(x) > 1")).toEqual([0, 1]);
  expect(sample("sqrt(x) > 1")).toEqual([Number.NaN, 1]);
});

test("a host function is called once for each value of its own arguments", () => {
  let calls = 0;
  const evaluate = (y) => {
    calls++;
    return { re: y, im: -y };
  };
  const host = external({ label: "f", arguments: [variable("y")], complex: true, evaluate });
  const sample = compileSampler(multiply(host, parse("x + t")), gridOf({ x: [1, 2], y: line(600, 1) }), true);
  sample(0);
  expect([...sample(1).slice(-2)]).toEqual([3 * (1 + 599 / 600), -3 * (1 + 599 / 600)]);
  expect(calls).toBe(600);
});

test("a host function gets a complex u as { re, im }, and a real u as a number", () => {
  const evaluate = (x, u) => (typeof u === "number" ? x * u : x * u.im);
  const source = add(
    external({ label: "f", arguments: ["x", "u"].map(variable), complex: false, evaluate }),
    variable("t"),
  );
  const axes = gridOf({ x: [10] });
  expect([...compileSampler(source, axes, true)(1, Float64Array.of(2, 3))]).toEqual([31, 0]);
  expect([...compileSampler(source, axes, false)(1, Float64Array.of(2))]).toEqual([21]);
});
