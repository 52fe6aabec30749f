// The rows, weights and tableaus against their definitions.
import { describe, expect, test } from "vitest";
import { eliminate } from "../../src/scheme/dense.js";
import { compactRow, compactWall, fitQuartic, slopes } from "../../src/scheme/rows.js";
import { branches, TABLEAUS } from "../../src/scheme/steppers.js";
import { derivativeWindow, quadrature } from "../../src/scheme/weights.js";

const dot = (a, b) => a.reduce((sum, value, index) => sum + value * b[index], 0);
const powers = (count) => Array.from({ length: count }, (_, power) => power);
/** The derivative of this order of xᵖ. */
const monomial = (p, x, order = 0) => (order === 0 ? x ** p : p && p * monomial(p - 1, x, order - 1));

describe("the compact rows, with h = 1", () => {
  const logarithm = (x) => 0.3 * x - 0.1 * x ** 2 + 0.05 * x ** 3 + 0.02 * x ** 4;
  const slope = (x) => 0.3 - 0.2 * x + 0.15 * x ** 2 + 0.08 * x ** 3;
  const theta = (x) => Math.exp(logarithm(x));
  const fitted = slopes(fitQuartic([-1, -0.5, 0.5, 1].map(logarithm)), [0, 0, 0]);
  const nodes = [-1, 0, 1];
  const divergence = (p) => nodes.map((x) => theta(x) * (monomial(p, x, 2) + slope(x) * monomial(p, x, 1)));
  const stiffness = ({ couplings }, p) => dot(couplings, [monomial(p, -1) - monomial(p, 0), 1 - monomial(p, 0)]);

  test("are Numerov's for a constant θ", () => {
    expect(compactRow([0, 0, 0], [1, 1, 1])).toMatchObject({ mass: [6, 60, 6], couplings: [-72, -72] });
  });

  test.each(powers(5))("are exact for x^%i, inside and at a wall", (p) => {
    const inside = compactRow(
      fitted,
      nodes.map((x) => 1 / theta(x)),
    );
    expect(dot(inside.mass, divergence(p))).toBeCloseTo(-stiffness(inside, p), 11);
    const wall = compactWall(fitted, theta(-1));
    expect(dot(wall.mass, divergence(p))).toBeCloseTo(
      -theta(-1) * (stiffness(wall, p) + wall.flux * monomial(p, -1, 1)),
      11,
    );
  });
});

describe.each(Object.entries(TABLEAUS))("the tableau %s", (name, tableau) => {
  const { fractions, weights } = tableau;

  test("integrates polynomials up to its order, and no further", () => {
    const order = { "crank-nicolson": 2, radau3: 3, lobatto4: 4 }[name];
    const miss = (p) =>
      Math.abs(
        dot(
          weights.at(-1),
          fractions.map((c) => c ** p),
        ) -
          1 / (p + 1),
      );
    expect(powers(order + 1).map((p) => miss(p) < 1e-15)).toEqual([...Array(order).fill(true), false]);
  });

  test.each([false, true])("is rebuilt by its branches, for a field that is complex: %s", (complex) => {
    weights.forEach((row, i) => {
      row.slice(1).forEach((entry, j) => {
        const parts = branches(tableau, complex).map(
          ({ scatter: { [i]: a }, eigenvalue: b, gather: { [j]: c } }) =>
            (a.re * b.re - a.im * b.im) * c.re - (a.re * b.im + a.im * b.re) * c.im,
        );
        expect(parts.reduce((sum, part) => sum + part)).toBeCloseTo(entry, 14);
      });
    });
  });
});

test.each([2, 3, 5, 6, 9, 20])("a quadrature on %i nodes is exact to the degree that they allow", (count) => {
  const nodes = powers(count);
  for (const p of powers(Math.min(count, 6))) {
    const values = nodes.map((x) => x ** p);
    for (const [low, from] of [
      ["corrected", 0],
      ["pole", -0.5],
    ]) {
      const exact = ((count - 1) ** (p + 1) - from ** (p + 1)) / (p + 1);
      expect(dot(quadrature(count, 1, low, "corrected"), values) / exact).toBeCloseTo(1, 11);
    }
  }
});

test.each([0, 1.5, 4, 8])("a window at %d differentiates a quartic", (position) => {
  for (const order of [0, 1, 2]) {
    const { nodes, weights } = derivativeWindow(position, order, 5, 9, false);
    expect(
      dot(
        weights,
        nodes.map((x) => x ** 4),
      ),
    ).toBeCloseTo(monomial(4, position, order), 9);
  }
});

test("the dense elimination pivots past a zero", () => {
  // [[0, i], [2, 1]] · (1 + i, 3) = (3i, 5 + 2i)
  const [re, im] = [Float64Array.of(0, 0, 0, 2, 1, 5), Float64Array.of(0, 1, 3, 0, 0, 2)];
  eliminate(re, im, 2, 3);
  expect([re[2], im[2], re[5], im[5]].map((value) => value + 0)).toEqual([1, 1, 3, 0]);
});
