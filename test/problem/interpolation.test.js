import fc from "fast-check";
import { expect, test } from "vitest";
import { compileSampler, differentiate } from "../../src/problem/expression/index.js";
import { buildModel } from "../../src/problem/index.js";
import { lagrangeWeights } from "../../src/problem/interpolation.js";
import { line, valueAt } from "../support/problems.js";

const { PI, sin, cos, exp, abs, log2, max, min } = Math;
const evenly = (cells) => Float64Array.from({ length: cells + 1 }, (_, index) => index / cells);
const unevenly = (cells) => evenly(cells).map((x, index) => x + (index % cells ? (0.35 * sin(index ** 2)) / cells : 0));
const dense = evenly(1999);
const sampled = (expression) => compileSampler(expression, [{ name: "x", values: dense }], false)(0);
const errorOf = (expression, exact) => max(...sampled(expression).map((value, k) => abs(value - exact(dense[k]))));
const ring = { periodic: true, low: undefined, high: undefined };

test("Lagrange weights reproduce polynomials, keep to a stretch, and wrap", () => {
  const nodes = unevenly(12);
  const apply = ({ indices, weights }, f) => weights.reduce((sum, weight, k) => sum + weight * f(nodes[indices[k]]), 0);
  for (const x of [0, 0.03, 0.5, 1]) expect(apply(lagrangeWeights(nodes, x), (y) => y ** 5)).toBeCloseTo(x ** 5, 13);
  expect(lagrangeWeights(nodes, nodes[4], { from: 4, to: 6 })).toMatchObject({ indices: [4, 5, 6] });
  expect(lagrangeWeights([0, 1, 2, 3, 4], -0.5, { period: 5, points: 4 })).toEqual({
    indices: [3, 4, 0, 1],
    weights: [-1, 9, 9, -1].map((weight) => expect.closeTo(weight / 16, 14)),
  });
});

const shapes = {
  waves: [(x) => 2 + sin(7 * x), (x) => 7 * cos(7 * x)],
  "a flat inflection": [(x) => 2 + (x - 0.37) ** 3 * exp(x), (x) => (x - 0.37) ** 2 * (x + 2.63) * exp(x)],
  "a flat minimum": [(x) => 2 + sin(2 * x - 0.9) ** 4, (x) => 8 * sin(2 * x - 0.9) ** 3 * cos(2 * x - 0.9)],
  "an extremum at the end": [(x) => 2 + cos(3 * x - 0.01), (x) => -3 * sin(3 * x - 0.01)],
};

test.each(Object.keys(shapes))("an uneven table of %s keeps order 5 in value and 4 in slope", (shape) => {
  const [f, slope] = shapes[shape];
  for (const name of ["diffusivity", "potential"]) {
    const [coarse, fine] = [24, 96].map((cells) => {
      const positions = unevenly(cells).reverse();
      const { expression } = buildModel(line({ [name]: { positions, values: positions.map(f) } })).layers[0][name];
      return [errorOf(expression, f), errorOf(differentiate(expression, "x"), slope)];
    });
    expect(log2(coarse[0] / fine[0]) / 2).toBeGreaterThan(5);
    expect(log2(coarse[1] / fine[1]) / 2).toBeGreaterThan(4);
  }
});

test("periodic data wraps, with or without its end, and from cell centres", () => {
  const f = (x) => exp(sin(2 * PI * x + 1));
  const open = evenly(32).slice(0, -1);
  const tables = [open, evenly(32), open.map((x) => x + 1 / 64)].map((positions) => ({
    positions,
    values: positions.map(f),
  }));
  for (const diffusivity of [open.map(f), ...tables]) {
    const { expression } = buildModel(line({ diffusivity }, { ...ring, cells: 32 })).layers[0].diffusivity;
    expect(errorOf(expression, f)).toBeLessThan(2e-7);
  }
});

test("rough data stays near its own range, so a coefficient never nears zero", () => {
  const row = fc.tuple(fc.integer({ min: -4, max: 0 }), fc.integer({ min: -6, max: 6 }));
  const property = fc.property(fc.array(row, { minLength: 2, maxLength: 12 }), (rows) => {
    const sums = rows.map((_, count) => rows.slice(0, count).reduce((sum, [power]) => sum + 10 ** power, 0));
    const values = rows.map(([, power]) => 10 ** power);
    const diffusivity = { positions: sums.map((sum) => sum / sums.at(-1)), values };
    const theta = sampled(buildModel(line({ diffusivity })).layers[0].diffusivity.expression);
    const margin = (max(...values) / min(...values)) ** 0.25 * (1 + 1e-12);
    expect(min(...theta)).toBeGreaterThan(min(...values) / margin);
    expect(max(...theta)).toBeLessThan(max(...values) * margin);
  });
  fc.assert(property, { seed: 7, numRuns: 150 });
});

test.each([
  [
    [0, 0.5, 0.501, 1],
    [1, 1, 1e4, 1e4],
  ],
  [evenly(9), [1, 1, 1, 1, 1, 1e4, 1e4, 1e4, 1e4, 1e4]],
  [evenly(8), [1, 1, 1, 1, 1e4, 1, 1, 1, 1]],
])("a step or a spike does not ring: %j", (positions, values) => {
  const theta = sampled(buildModel(line({ diffusivity: { positions, values } })).layers[0].diffusivity.expression);
  expect(min(...theta)).toBeGreaterThan(1 - 1e-12);
  expect(max(...theta)).toBeLessThan(1.001e4);
});

test("a table may jump where layers meet, and a layer's array covers that layer", () => {
  const layers = [
    { end: 0.5, cells: 2 },
    { end: 1, cells: 2, velocity: [1, 2, 3] },
  ];
  const potential = { positions: [0, 0.5, 0.5, 1], values: [1, 2, 7, 8] };
  const model = buildModel(line({ layers, potential }));
  expect(model.layers.map((layer) => valueAt(layer.potential, { x: 0.5 }))).toEqual([2, 7]);
  expect(valueAt(model.layers[1].velocity, { x: 0.625 })).toBeCloseTo(1.5, 13);
});

test("a table's rounded end covers the axis, and at a wall it runs along time", () => {
  const table = { positions: [0, 6.283], values: [0, 6.283] };
  const model = buildModel(line({ initial: table }, { range: [0, "2*pi"], low: { value: table } }));
  expect(valueAt(model.layers[0].initial, { x: 2 * PI })).toBeCloseTo(2 * PI, 12);
  expect(valueAt(model.axes[0].low.data, { t: 0.7 })).toBeCloseTo(0.7, 12);
});
