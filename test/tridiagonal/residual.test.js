// The residual test by which LAPACK judges its tridiagonal solver, on the same twelve kinds of matrix.
import { solveTridiagonal } from "trisweep/tridiagonal";
import { beforeAll, describe, expect, test } from "vitest";
import { sharedDevice } from "../support/gpu.js";
import { expectSound, METHODS, TARGETS, uniform } from "./support.js";

beforeAll(sharedDevice);

/** A tridiagonal matrix with singular values from 1 down to 1/condition: random rotations, with each bulge chased off. */
function withCondition(rows, condition, random) {
  const matrix = Array.from({ length: rows }, (_, row) =>
    Array.from({ length: rows }, (_, column) => (row === column ? condition ** (-row / Math.max(1, rows - 1)) : 0)),
  );
  const rotateRows = (row, angle) => {
    const [a, b, c, s] = [matrix[row], matrix[row + 1], Math.cos(angle), Math.sin(angle)];
    [matrix[row], matrix[row + 1]] = [a.map((v, at) => c * v + s * b[at]), b.map((v, at) => c * v - s * a[at])];
  };
  const rotateColumns = (column, angle) => {
    const [c, s] = [Math.cos(angle), Math.sin(angle)];
    for (const line of matrix)
      line.splice(column, 2, c * line[column] + s * line[column + 1], c * line[column + 1] - s * line[column]);
  };
  for (let row = rows - 2; row >= 0; row--) {
    rotateRows(row, Math.PI * random());
    rotateColumns(row, Math.PI * random());
    for (let at = row; at + 2 < rows; at++) {
      rotateRows(at + 1, Math.atan2(matrix[at + 2][at], matrix[at + 1][at]));
      rotateColumns(at + 1, Math.atan2(matrix[at][at + 2], matrix[at][at + 1]));
    }
  }
  return (row, column) => matrix[row][column];
}

/** The kinds as functions of row and column. Numbers 7 to 9 are singular. */
function kinds(rows, { rounding, extreme }, random) {
  const scaled = (entry, factor) => (row, column) => factor * entry(row, column);
  const withoutColumns = (isZero) => (_, column) => (isZero(column) ? 0 : random());
  const benign = withCondition(rows, 2, random);
  return [
    (row, column) => (row === column ? 2 ** (-row / rows) : 0),
    ...[2, Math.sqrt(0.1 / rounding), 0.1 / rounding].map((condition) => withCondition(rows, condition, random)),
    scaled(benign, 1 / extreme),
    scaled(benign, extreme),
    random,
    withoutColumns((column) => column === 0),
    withoutColumns((column) => column === rows - 1),
    withoutColumns((column) => column >= Math.floor(rows / 2)),
    scaled(random, 1 / extreme),
    scaled(random, extreme),
  ];
}

/** One system of each kind. A complex one has each row turned by a random phase. */
function batchOfKinds(rows, target, complex) {
  const random = uniform(rows);
  const arrays = { lower: [], diagonal: [], upper: [], rhs: [] };
  for (const entry of kinds(rows, target, random)) {
    const x = Array.from({ length: rows }, random);
    for (let row = 0; row < rows; row++) {
      const bands = [row - 1, row, row + 1].map((column) => (column >= 0 && column < rows ? entry(row, column) : 0));
      const rhs = bands.reduce((sum, value, shift) => sum + value * (x[row + shift - 1] ?? 0), 0);
      const angle = Math.PI * random();
      const phase = complex ? [Math.cos(angle), Math.sin(angle)] : [1];
      for (const [at, list] of Object.values(arrays).entries())
        list.push(...phase.map((part) => part * [...bands, rhs][at]));
    }
  }
  const typed = Object.entries(arrays).map(([name, list]) => [name, target.Type.from(list)]);
  return { ...Object.fromEntries(typed), shape: [12, rows], complex };
}

describe.for(TARGETS)("$name", (target) => {
  const SINGULAR = [7, 8, 9];

  test.for([false, true])("auto passes on every kind (complex: %s)", async (complex) => {
    for (const rows of complex ? [3, 50] : [0, 1, 2, 3, 5, 10, 50]) {
      const system = batchOfKinds(rows, target, complex);
      const result = await solveTridiagonal(system, target.options);
      expect(result.failed, `${rows} rows`).toEqual(rows === 0 ? [] : SINGULAR);
      expectSound(system, result, target.rounding, `${rows} rows`);
    }
  });

  test.for(METHODS.slice(1))("%s passes on every kind that it does not list", async (method) => {
    const system = batchOfKinds(50, target, false);
    const result = await solveTridiagonal(system, { ...target.options, method });
    expect(result.failed).toEqual(method === "pivoting" ? SINGULAR : expect.arrayContaining(SINGULAR));
    expect(result.failed).not.toContain(0);
    expectSound(system, result, target.rounding);
  });
});
