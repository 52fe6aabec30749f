// Batches for the solver's tests, and the measures by which their solutions are judged.
import { expect } from "vitest";

/** Every back end and precision. `tolerance` is for the solution of a well-conditioned system of size about 1. */
export const TARGETS = [
  { backend: "cpu", precision: "f64", rounding: 2 ** -53, tolerance: 1e-14, extreme: 2 ** 970 },
  { backend: "cpu", precision: "f32", rounding: 2 ** -24, tolerance: 2e-6, extreme: 2 ** 104 },
  { backend: "webgpu", precision: "f32", rounding: 2 ** -24, tolerance: 2e-6, extreme: 2 ** 104 },
  // The low half of a df64 needs 24 more binary places above f32's underflow.
  { backend: "webgpu", precision: "df64", rounding: 2 ** -46, tolerance: 1e-12, extreme: 2 ** 72 },
].map(({ backend, precision, ...measures }) => ({
  ...measures,
  name: `${backend} ${precision}`,
  options: { backend, precision },
  Type: precision === "f32" ? Float32Array : Float64Array,
}));

export const METHODS = ["auto", "thomas", "cyclic-reduction", "pcr", "hybrid", "pivoting"];

/** A seeded source of numbers uniform in (−1, 1). */
export function uniform(seed) {
  let state = seed;
  return () => {
    state = (state + 0x9e3779b9) | 0;
    let bits = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) + 0.5) / 2 ** 31;
  };
}

/** Systems with the bands (−1, 4, −1), along the last axis, and their solutions, which differ between systems. */
export function standard(systems, rows, Type) {
  const [rhs, solution] = [new Type(systems * rows), new Type(systems * rows)];
  for (let system = 0, at = 0; system < systems; system++) {
    for (let row = 0; row < rows; row++) solution[at++] = 1 + ((row + system) % 7) + (system % 64) / 64;
  }
  for (let at = 0; at < rhs.length; at++) {
    const row = at % rows;
    rhs[at] = 4 * solution[at] - (row > 0 ? solution[at - 1] : 0) - (row < rows - 1 ? solution[at + 1] : 0);
  }
  const band = (value) => new Type(rhs.length).fill(value);
  return { system: { lower: band(-1), diagonal: band(4), upper: band(-1), rhs, shape: [systems, rows] }, solution };
}

/** Expects agreement to within the tolerance, relative to the largest expected value. NaN never agrees. */
export function expectClose(actual, expected, tolerance, message) {
  expect(actual.length).toBe(expected.length);
  let [error, size] = [0, 0];
  for (let at = 0; at < expected.length; at++) {
    error = Math.max(error, Math.abs(actual[at] - expected[at]));
    size = Math.max(size, Math.abs(expected[at]));
  }
  expect(error, message).toBeLessThanOrEqual(tolerance * size);
}

/** Each system of a batch whose bands are all as long as `rhs`, as lists of [re, im], with its part of `x`. */
export function splitSystems({ shape, axis = -1, complex, periodic, ...arrays }, x) {
  const along = (axis + shape.length) % shape.length;
  const rows = shape[along];
  const inner = shape.slice(along + 1).reduce((a, b) => a * b, 1);
  const total = shape.reduce((a, b) => a * b, 1);
  return Array.from({ length: rows === 0 ? 0 : total / rows }, (_, system) => {
    const line = (values) =>
      Array.from({ length: rows }, (_, row) => {
        const at = (Math.floor(system / inner) * rows + row) * inner + (system % inner);
        return complex ? [values[2 * at], values[2 * at + 1]] : [values[at], 0];
      });
    const [lower, upper] = [line(arrays.lower), line(arrays.upper)];
    if (!periodic)
      [lower[0], upper[rows - 1]] = [
        [0, 0],
        [0, 0],
      ];
    const diagonal = arrays.diagonal
      ? line(arrays.diagonal)
      : line(arrays.rowSum).map((sum, row) => sum.map((part, at) => part - lower[row][at] - upper[row][at]));
    return { lower, diagonal, upper, rhs: line(arrays.rhs), x: line(x) };
  });
}

/** LAPACK's measure ‖b − Ax‖₁ / (‖A‖₁ ‖x‖₁ ε) of one system from `splitSystems`. A solve passes below 30. */
function residualRatio({ lower, diagonal, upper, rhs, x }, rounding) {
  const rows = x.length;
  const columns = new Float64Array(rows);
  let [residual, size] = [0, 0];
  for (let row = 0; row < rows; row++) {
    let [re, im] = rhs[row];
    for (const [shift, band] of [lower, diagonal, upper].entries()) {
      const column = (row + shift - 1 + rows) % rows;
      const [[a, b], [c, d]] = [band[row], x[column]];
      re -= a * c - b * d;
      im -= a * d + b * c;
      columns[column] += Math.hypot(a, b);
    }
    residual += Math.hypot(re, im);
    size += Math.hypot(...x[row]);
  }
  return residual === 0 ? 0 : residual / columns.reduce((a, b) => Math.max(a, b)) / size / rounding;
}

/** Expects NaN for exactly the failed systems, and a small residual for all others. */
export function expectSound(system, { x, failed }, rounding, message = "") {
  for (const [index, one] of splitSystems(system, x).entries()) {
    if (failed.includes(index))
      expect(
        one.x.every(([re]) => Number.isNaN(re)),
        `${message} system ${index}`,
      ).toBe(true);
    else expect(residualRatio(one, rounding), `${message} system ${index}`).toBeLessThan(30);
  }
}
