import { describe, expect, test } from "vitest";
import { factorTiles } from "../../src/tridiagonal/cpu/tiles.js";

const METHODS = ["auto", "thomas", "cyclic-reduction", "pcr", "hybrid", "pivoting"];

const solution = (row, system, part) => 1 + ((row + 3 * system + 2 * part) % 7);
const times = ([a, b], [c, d]) => [a * c - b * d, a * d + b * c];

/** Factors the bands that `entry(row, system)` gives as three pairs, solves twice, and returns the largest error. */
function solveKnown(description, entry) {
  const { rows, complex, periodic } = description;
  const parts = complex ? 2 : 1;
  const each = (count, pitch, visit) => {
    for (let row = 0; row < rows; row++) {
      for (let k = 0; k < count; k++) {
        for (let part = 0; part < parts; part++) visit((row * pitch + k) * parts + part, row, k, part);
      }
    }
  };
  const pair = (row, system) => [solution(row, system, 0), complex ? solution(row, system, 1) : 0];
  const rhs = (row, system, part) => {
    const [lower, sum, upper] = entry(row, system);
    const own = pair(row, system);
    const flow = (band, other) => {
      if (!periodic && (other < 0 || other >= rows)) return 0;
      const [re, im] = pair((other + rows) % rows, system);
      return times(band, [re - own[0], im - own[1]])[part];
    };
    return times(sum, own)[part] + flow(lower, row - 1) + flow(upper, row + 1);
  };
  const factors = factorTiles(description, (first, count, lower, rowSum, upper, pitch) =>
    each(count, pitch, (at, row, k, part) => {
      [lower[at], rowSum[at], upper[at]] = entry(row, first + k).map((value) => value[part]);
    }),
  );
  let error = 0;
  let visited = 0;
  for (const scale of [1, -2]) {
    factors.solve(
      (first, count, tile, pitch) =>
        each(count, pitch, (at, row, k, part) => {
          tile[at] = scale * rhs(row, first + k, part);
        }),
      (first, count, tile, pitch) =>
        each(count, pitch, (at, row, k, part) => {
          visited++;
          if (factors.failed.includes(first + k)) expect(tile[at]).toBeNaN();
          else error = Math.max(error, Math.abs(tile[at] - scale * solution(row, first + k, part)));
        }),
    );
  }
  factors.dispose();
  expect(visited).toBe(2 * rows * description.systems * parts);
  return { error, failed: factors.failed };
}

describe.for([
  { complex: false, periodic: false },
  { complex: true, periodic: false },
  { complex: false, periodic: true },
  { complex: true, periodic: true },
])("tiles, complex $complex, periodic $periodic", (kind) => {
  const imaginary = kind.complex ? 1 : 0;
  const couplings = (row, sum) => [[-1 - (row % 3) / 7, imaginary / 3], sum, [-1 - (row % 5) / 9, imaginary / 5]];

  test.for(METHODS)("%s solves every size", (method) => {
    for (const [rows, systems] of [1, 2, 3, 4, 5, 31, 32, 33, 64, 65, 101]
      .map((n) => [n, 1 + (n % 4)])
      .concat([
        [3, 1031],
        [1500, 19],
      ])) {
      const entry = (row, system) => couplings(row, [1 + (system % 4), imaginary]);
      const { error, failed } = solveKnown({ ...kind, rows, systems, method }, entry);
      expect(failed).toEqual([]);
      expect(error, `${rows} rows`).toBeLessThan(1e-13);
    }
  });

  test("auto pivots where a Helmholtz operator is indefinite", () => {
    const entry = (_, system) => [
      [-1, 0],
      [1 - system / 16, 0],
      [-1, 0],
    ];
    // System 16 has no mass term, and system 32 starts on a zero pivot.
    const { error, failed } = solveKnown({ ...kind, rows: 101, systems: 70, method: "auto" }, entry);
    expect(failed).toEqual([16]);
    expect(error).toBeLessThan(1e-10);
  });

  test.for(METHODS)("%s keeps a mass term far below the couplings' rounding", (method) => {
    const { rows, parts } = { rows: 64, parts: 1 + imaginary };
    const factors = factorTiles(
      { ...kind, rows, systems: 1, method },
      (_first, _count, lower, rowSum, upper, pitch) => {
        for (let row = 0; row < rows; row++) {
          const at = row * pitch * parts;
          [lower[at], rowSum[at], upper[at]] = [-1e20 * (1 + row / 7), 1, -1e20 * (1 + (row + 1) / 7)];
        }
      },
    );
    factors.solve(
      (_first, _count, tile) => tile.fill(1),
      (_first, _count, tile, pitch) => {
        for (let row = 0; row < rows; row++) expect(tile[row * pitch * parts]).toBeCloseTo(1, 12);
      },
    );
    factors.dispose();
  });
});

test("a thousand factorisations in turn share one memory", () => {
  const memories = new Set();
  for (let cycle = 0; cycle < 1000; cycle++) {
    const description = { rows: 101, systems: 1, complex: false, periodic: false, method: "auto" };
    factorTiles(description, (_first, _count, _lower, rowSum) => memories.add(rowSum.fill(1).buffer)).dispose();
  }
  expect(memories.size).toBe(1);
});
