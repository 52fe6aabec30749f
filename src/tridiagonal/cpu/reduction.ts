/**
 * The reduction methods on a tile. In one step a row absorbs its neighbours at distance h, with α = l/d₋, β = u/d₊:
 *
 *     l′ = −α l₋      u′ = −β u₊      d′ = d − α u₋ − β l₊      b′ = b − α b₋ − β b₊
 *
 * and is left coupled at distance 2h. A row sum changes as b does.
 */
import { thomas } from "./elimination.js";
import { type Factor, from, type Matrix, matrixFrom, type Rows, type Tile } from "./tile.js";

/** The rows in each of the hybrid's chunks, its separator included. */
const CHUNK = 32;

function inverseDiagonal(tile: Tile, { lower, middle, upper }: Matrix, rows: number): Rows {
  const inverse = tile.copy(rows, middle);
  if (tile.rowSum) for (const band of [lower, upper]) tile.apply("subtract", rows, inverse, inverse, band);
  return tile.apply("invert", rows, inverse, inverse);
}

/** The start of a reduced matrix: these rows' middle band, and no couplings yet. */
const uncoupled = (tile: Tile, middle: Rows, rows: number): Matrix => ({
  lower: tile.zeros(rows),
  middle: tile.copy(rows, middle),
  upper: tile.zeros(rows),
});

/** Takes `weights` times the neighbours on one side from the reduced rows. */
function absorb(
  tile: Tile,
  side: "lower" | "upper",
  rows: number,
  reduced: Matrix,
  weights: Rows,
  other: Matrix,
): void {
  const facing = side === "lower" ? other.upper : other.lower;
  tile.deduct(rows, reduced[side], weights, other[side]);
  tile.deduct(rows, reduced.middle, weights, tile.rowSum ? other.middle : facing);
}

/** The odd rows absorb the even ones, and form a system half as long. */
export const cyclicReduction: Factor = (tile, matrix, rows) => {
  const [even, odd] = [matrixFrom(matrix, 0, 2), matrixFrom(matrix, 1, 2)];
  const [evens, odds] = [Math.ceil(rows / 2), Math.floor(rows / 2)];
  const inverse = inverseDiagonal(tile, even, evens);
  if (rows === 1) return { stable: false, substitute: (x) => tile.apply("multiply", 1, x, x, inverse) };

  const alpha = tile.apply("multiply", odds, tile.allocate(odds), odd.lower, inverse);
  const beta = tile.apply("multiply", evens - 1, tile.allocate(odds), odd.upper, from(inverse, 1));
  const reduced = uncoupled(tile, odd.middle, odds);
  absorb(tile, "lower", odds, reduced, alpha, even);
  absorb(tile, "upper", evens - 1, reduced, beta, matrixFrom(even, 1));
  const half = cyclicReduction(tile, reduced, odds);
  return {
    stable: false,
    substitute(x) {
      const [evenX, oddX] = [from(x, 0, 2), from(x, 1, 2)];
      tile.deduct(odds, oddX, alpha, evenX);
      tile.deduct(evens - 1, oddX, beta, from(evenX, 1));
      half.substitute(oddX);
      tile.deduct(odds, evenX, even.upper, oddX);
      tile.deduct(evens - 1, from(evenX, 1), from(even.lower, 1), oddX);
      tile.apply("multiply", evens, evenX, evenX, inverse);
    },
  };
};

/** Every row absorbs its neighbours until none is left. Its factors would fill n log n, so each solve forms them anew. */
export const parallelCyclicReduction: Factor = (tile, given, rows) => {
  const original = tile.copyMatrix(rows, given);
  const substitute = (x: Rows): void => {
    const matrix = tile.copyMatrix(rows, original);
    for (let distance = 1; distance < rows; distance *= 2) {
      tile.briefly(() => {
        const count = rows - distance;
        const [inverse, rhs, weights] = [inverseDiagonal(tile, matrix, rows), tile.copy(rows, x), tile.allocate(count)];
        const reduced = uncoupled(tile, matrix.middle, rows);
        for (const [side, own, other] of [["lower", distance, 0] as const, ["upper", 0, distance] as const]) {
          tile.apply("multiply", count, weights, from(matrix[side], own), from(inverse, other));
          absorb(tile, side, count, matrixFrom(reduced, own), weights, matrixFrom(matrix, other));
          tile.deduct(count, from(x, own), weights, from(rhs, other));
        }
        tile.assignMatrix(rows, matrix, reduced);
      });
    }
    tile.apply("multiply", rows, x, x, inverseDiagonal(tile, matrix, rows));
  };
  return { stable: false, substitute: (x) => tile.briefly(() => substitute(x)) };
};

/**
 * The last row of each chunk is a separator. With identity rows in their place, the Thomas algorithm gives the other
 * unknowns for any values at the separators, which are found by cyclic reduction on their Schur complement.
 */
export const hybrid: Factor = (tile, matrix, rows) => {
  const count = Math.floor(rows / CHUNK);
  if (count === 0) return thomas(tile, matrix, rows);
  const followed = Math.floor((rows - 1) / CHUNK);
  const [before, between, after] = [-2, -1, 0].map((shift) => (x: Rows) => from(x, CHUNK + shift, CHUNK));

  const zero = tile.constant(0);
  const inPlace = matrixFrom(matrix, CHUNK - 1, CHUNK);
  const separators = tile.copyMatrix(count, inPlace);
  tile.assignMatrix(count, inPlace, { lower: zero, middle: tile.constant(1), upper: zero });
  const chunks = thomas(tile, matrix, rows);
  tile.assignMatrix(count, inPlace, separators);

  /** Takes from `target` what the separators' rows make of the chunks' response to the right-hand side. */
  const condense = (target: Rows, rhs: Rows): void =>
    tile.briefly(() => {
      const response = tile.copy(rows, rhs);
      tile.apply("copy", count, between(response), zero);
      chunks.substitute(response);
      tile.deduct(count, target, separators.lower, before(response));
      tile.deduct(followed, target, separators.upper, after(response));
    });

  const reduced = uncoupled(tile, separators.middle, count);
  tile.briefly(() => {
    const [left, right] = [tile.zeros(rows), tile.zeros(rows)];
    tile.apply("copy", followed, after(left), after(matrix.lower));
    tile.apply("copy", count, before(right), before(matrix.upper));
    for (const spike of [left, right]) chunks.substitute(spike);
    tile.deduct(count, reduced.lower, separators.lower, before(left));
    tile.deduct(followed, reduced.upper, separators.upper, after(right));
    if (tile.rowSum) return condense(reduced.middle, matrix.middle);
    tile.deduct(count, reduced.middle, separators.lower, before(right));
    tile.deduct(followed, reduced.middle, separators.upper, after(left));
  });
  const schur = cyclicReduction(tile, reduced, count);
  return {
    stable: false,
    substitute(x) {
      condense(between(x), x);
      schur.substitute(between(x));
      chunks.substitute(x);
    },
  };
};
