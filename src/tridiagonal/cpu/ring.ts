/**
 * A periodic system by bordering. Its first n − 1 rows are an open system T, coupled to the last unknown by a column
 * v; its last row is (w, d). With the spike q = T⁻¹v and y = T⁻¹b,
 *
 *     x_last = (b_last − w·y) / (d − w·q)        x = y − q x_last.
 *
 * With row sums s, T⁻¹s = 1 + q, and the divisor is s_last − w·T⁻¹s, in which nothing cancels.
 */
import { type Factor, type Factors, from, type Matrix, matrixFrom, type Rows, type Tile } from "./tile.js";

/** Diagonal dominance keeps the spike's modulus below 1. A large one would cancel in y − q x_last. */
const LARGEST_SPIKE = 2;

/** Factors a ring of at least two rows with a method for open systems. */
export function ring(tile: Tile, matrix: Matrix, rows: number, factorOpen: Factor): Factors {
  const open = rows - 1;
  const corners = [["lower", 0] as const, ["upper", open - 1] as const];
  const last = tile.copyMatrix(1, matrixFrom(matrix, open));
  const spike = tile.rowSum ? tile.copy(open, matrix.middle) : tile.zeros(open);

  const zero = tile.constant(0);
  const saved = corners.map(([, row]) => tile.copyMatrix(1, matrixFrom(matrix, row)));
  for (const [side, row] of corners) {
    const [corner, target] = [from(matrix[side], row), from(tile.rowSum ? matrix.middle : spike, row)];
    tile.apply(tile.rowSum ? "subtract" : "add", 1, target, target, corner);
    tile.apply("copy", 1, corner, zero);
  }
  const inner = factorOpen(tile, matrix, open);
  for (const [index, [, row]] of corners.entries()) tile.assignMatrix(1, matrixFrom(matrix, row), saved[index]);

  const condense = (target: Rows, x: Rows): void => {
    inner.substitute(x);
    tile.deduct(1, target, last.upper, x);
    tile.deduct(1, target, last.lower, from(x, open - 1));
  };
  condense(last.middle, spike);
  const inverse = tile.apply("invert", 1, last.middle, last.middle);
  if (tile.rowSum) tile.apply("subtract", open, spike, spike, tile.constant(1));
  return {
    stable: inner.stable && tile.exceeding(LARGEST_SPIKE, open, spike).length === 0,
    substitute(x) {
      const lastX = from(x, open, 0);
      condense(lastX, x);
      tile.apply("multiply", 1, lastX, lastX, inverse);
      tile.deduct(open, x, spike, lastX);
    },
  };
}
