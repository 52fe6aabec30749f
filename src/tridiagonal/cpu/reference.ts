/**
 * The plain f64 solver: Gaussian elimination with scaled partial pivoting on one system, in complex arithmetic. The
 * kernels are tested against it, and it stands in for them where there is no WebAssembly.
 *
 * A ring taken in the order 0, n−1, 1, n−2, … has two bands on each side; pivoting adds two more above. A row's sum is
 * eliminated with it and, if sums were given, its leading entry is recovered from the sum.
 */
import type { Triple } from "../backend.js";

/** The entries of a row that are stored: columns place − 2 … place + 4, then the sum. */
const WIDTH = 8;
const SUM = WIDTH - 1;

/** target[i] −= a[j]·b[k], on arrays of pairs. */
function deduct(target: Float64Array, i: number, a: Float64Array, j: number, b: Float64Array, k: number): void {
  target[2 * i] -= a[2 * j] * b[2 * k] - a[2 * j + 1] * b[2 * k + 1];
  target[2 * i + 1] -= a[2 * j] * b[2 * k + 1] + a[2 * j + 1] * b[2 * k];
}

/** target[i] /= a[j], without squaring a[j]. */
function divide(target: Float64Array, i: number, a: Float64Array, j: number): void {
  const size = magnitude(a, j);
  const [re, im, p, q] = [target[2 * i] / size, target[2 * i + 1] / size, a[2 * j] / size, a[2 * j + 1] / size];
  target[2 * i] = (re * p + im * q) / (p * p + q * q);
  target[2 * i + 1] = (im * p - re * q) / (p * p + q * q);
}

/** target[i] += factor·a[j] */
function add(target: Float64Array, i: number, factor: number, a: Float64Array, j: number): void {
  target[2 * i] += factor * a[2 * j];
  target[2 * i + 1] += factor * a[2 * j + 1];
}

function exchange(pairs: Float64Array, i: number, j: number): void {
  for (let part = 0; part < 2; part++) {
    [pairs[2 * i + part], pairs[2 * j + part]] = [pairs[2 * j + part], pairs[2 * i + part]];
  }
}

const magnitude = (pairs: Float64Array, i: number): number => Math.abs(pairs[2 * i]) + Math.abs(pairs[2 * i + 1]);

/** Factors one system, and returns the function that solves it. All arrays are re, im pairs; unused ends are zero. */
export function factorReference(
  { lower, middle, upper }: Triple<Float64Array>,
  { periodic, rowSum }: { periodic: boolean; rowSum: boolean },
): (rhs: Float64Array) => Float64Array {
  const rows = middle.length / 2;
  const reach = periodic ? 2 : 1;
  const placeOf = (row: number): number => (!periodic ? row : 2 * row < rows ? 2 * row : 2 * (rows - row) - 1);
  const entry = (place: number, column: number): number => WIDTH * place + column - place + 2;
  const within = (place: number, distance: number): number => Math.min(place + distance, rows - 1);
  const matrix = new Float64Array(2 * WIDTH * rows);
  const scales = new Float64Array(rows);
  const pivots = new Uint32Array(rows);

  for (let row = 0; row < rows; row++) {
    const place = placeOf(row);
    const size = magnitude(lower, row) + magnitude(middle, row) + magnitude(upper, row);
    const scale = 2 ** Math.min(1023, -Math.round(Math.log2(size)));
    scales[row] = scale;
    for (const at of [entry(place, place), WIDTH * place + SUM]) add(matrix, at, scale, middle, row);
    for (const [band, other] of [[lower, row - 1] as const, [upper, row + 1] as const]) {
      if (periodic || (other >= 0 && other < rows))
        add(matrix, entry(place, placeOf((other + rows) % rows)), scale, band, row);
      if (rowSum) add(matrix, entry(place, place), -scale, band, row);
    }
  }

  for (let place = 0; place < rows; place++) {
    const [lastRow, lastColumn] = [within(place, reach), within(place, 2 * reach)];
    let pivot = place;
    for (let other = place + 1; other <= lastRow; other++) {
      if (magnitude(matrix, entry(other, place)) > magnitude(matrix, entry(pivot, place))) pivot = other;
    }
    pivots[place] = pivot;
    for (let column = place; column <= lastColumn; column++)
      exchange(matrix, entry(place, column), entry(pivot, column));
    exchange(matrix, WIDTH * place + SUM, WIDTH * pivot + SUM);
    for (let other = place + 1; other <= lastRow; other++) {
      const [multiplier, leading] = [entry(other, place), entry(other, place + 1)];
      divide(matrix, multiplier, matrix, entry(place, place));
      for (let column = place + 1; column <= lastColumn; column++) {
        deduct(matrix, entry(other, column), matrix, multiplier, matrix, entry(place, column));
      }
      if (!rowSum) continue;
      deduct(matrix, WIDTH * other + SUM, matrix, multiplier, matrix, WIDTH * place + SUM);
      matrix.copyWithin(2 * leading, 2 * (WIDTH * other + SUM), 2 * WIDTH * (other + 1));
      for (let column = place + 2; column <= lastColumn; column++)
        add(matrix, leading, -1, matrix, entry(other, column));
    }
  }

  return (rhs) => {
    const [y, x] = [new Float64Array(2 * rows), new Float64Array(2 * rows)];
    for (let row = 0; row < rows; row++) add(y, placeOf(row), scales[row], rhs, row);
    for (let place = 0; place < rows; place++) {
      exchange(y, place, pivots[place]);
      for (let other = place + 1; other <= within(place, reach); other++)
        deduct(y, other, matrix, entry(other, place), y, place);
    }
    for (let place = rows - 1; place >= 0; place--) {
      for (let other = place + 1; other <= within(place, 2 * reach); other++)
        deduct(y, place, matrix, entry(place, other), y, other);
      divide(y, place, matrix, entry(place, place));
    }
    for (let row = 0; row < rows; row++) add(x, row, 1, y, placeOf(row));
    return x;
  };
}
