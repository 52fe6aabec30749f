/**
 * The Thomas algorithm on tiles laid out [row][system], `pitch` bytes a row:
 *
 *     pᵢ = dᵢ − lᵢ cᵢ₋₁      cᵢ = uᵢ / pᵢ      yᵢ = (bᵢ − lᵢ yᵢ₋₁) / pᵢ      xᵢ = yᵢ − cᵢ xᵢ₊₁
 *
 * With row sums s, σᵢ = (sᵢ − lᵢ σᵢ₋₁) / pᵢ is carried as a second right-hand side and pᵢ = sᵢ − lᵢ σᵢ₋₁ − uᵢ.
 *
 * Beside each system runs a bound on its pivots' rounding error. It stops being finite, for good, when a pivot outgrows its
 * row (the elimination is unstable) or has lost nearly all its digits (the matrix may be singular). Diagonally
 * dominant, positive definite and M-matrices never meet the first condition.
 *
 * Cost per unknown: one division; the sweep reads four values, writes two, then reads two and writes one.
 */
import { holdVector } from "./arithmetic.js";
import {
  apply,
  assign,
  below,
  choose,
  hold,
  kernel,
  loop,
  loopDown,
  minus,
  plus,
  smaller,
  times,
  variable,
  when,
} from "./text.js";

/** One rounding in the error bound, which so overflows at 2¹⁹ of them in f32, and 2⁴⁴ in f64. */
export const errorUnit = ({ bytes }) => (bytes === 4 ? 2 ** 109 : 2 ** 980);

/** Eliminates one row, updating the variables `carry` (c or σ) and `error`. Returns 1/p, c and p's error. */
export function eliminate(number, rowSum, [lower, middle, upper], carry, error) {
  const { real, keep, multiply, subtract, magnitude, modulus } = number;
  const reduced = keep(subtract(middle, multiply(lower, carry)));
  const inverse = keep(number.reciprocal(rowSum ? subtract(reduced, upper) : reduced));
  const ratio = keep(multiply(upper, inverse));
  const own = keep(multiply(middle, inverse));
  number.assign(carry, rowSum ? multiply(reduced, inverse) : ratio);

  const unit = real.constant(errorUnit(number));
  let rowOverPivot = own.length === 1 && !rowSum ? own[0] : holdVector(magnitude(own));
  let [bound, pivotError] = [undefined, error];
  if (rowSum) {
    const [left, right] = [multiply(lower, inverse), ratio].map((value) => holdVector(modulus(value)));
    pivotError = holdVector(real.add(real.multiply(left, error), real.multiply(rowOverPivot, unit)));
    bound = real.add(real.multiply(pivotError, right), real.multiply(magnitude(carry), unit));
    rowOverPivot = real.add(rowOverPivot, real.add(left, right));
  } else {
    const gain = modulus([real.subtract(own[0], real.constant(1)), ...own.slice(1)]);
    bound = real.add(real.multiply(gain, error), unit);
  }
  assign(error, apply("v128.or", bound, real.less(rowOverPivot, real.constant(1 / 3))));
  return { inverse, ratio, pivotError };
}

/**
 * Eliminates `size` bytes of rows, in the columns `from` to `to`: `rhs` becomes y and `ratios` receives c. `state` is
 * three rows (error, carry, y), zero at a system's start. A column takes `depth` bytes of rows at a time. With a `step`
 * of one value the systems are taken singly, and the other lanes' results are dropped.
 */
export const forward = (name, number, single, rowSum) =>
  kernel(name, "lower middle upper ratios rhs state size pitch from to depth step", (p) => {
    const { keep, load, multiply } = number;
    const storeAll = (addresses, values) => {
      const storeBy =
        ({ store }) =>
        () => {
          for (const [index, address] of addresses.entries()) store(address, values[index]);
        };
      when(below(p.step, number.step), storeBy(single), storeBy(number));
    };
    loop(0, p.size, p.depth, (top) => {
      const bottom = hold(smaller(plus(top, p.depth), p.size));
      loop(p.from, p.to, p.step, (column) => {
        const slots = [0, 1, 2].map((row) => hold(plus(p.state, times(p.pitch, row), column)));
        const [error, carry, y] = slots.map((slot) => number.variable(load(slot)));
        loop(plus(top, column), bottom, p.pitch, (at) => {
          const row = [p.lower, p.middle, p.upper].map((band) => keep(load(plus(band, at))));
          const { inverse, ratio } = eliminate(number, rowSum, row, carry, error[0]);
          number.assign(y, multiply(number.subtract(load(plus(p.rhs, at)), multiply(row[0], y)), inverse));
          storeAll([plus(p.ratios, at), plus(p.rhs, at)], [ratio, y]);
        });
        storeAll(slots, [error, carry, y]);
      });
    });
  });

/** Turns y into x in `size` bytes of rows, from the last up. The row `next` holds the x below them, and then their first. */
export const backward = (name, number) =>
  kernel(name, "ratios rhs next size pitch from to depth", (p) => {
    const { load, store } = number;
    loop(0, p.size, p.depth, (done) => {
      const bottom = hold(minus(p.size, done));
      const top = hold(choose(below(p.depth, bottom), minus(bottom, p.depth), 0));
      loop(p.from, p.to, number.step, (column) => {
        const x = number.variable(load(plus(p.next, column)));
        loopDown(plus(bottom, column), hold(plus(top, column)), p.pitch, (at) => {
          number.assign(x, number.subtract(load(plus(p.rhs, at)), number.multiply(load(plus(p.ratios, at)), x)));
          store(plus(p.rhs, at), x);
        });
        store(plus(p.next, column), x);
      });
    });
  });

/** Whether `size` bytes, rounded up to whole vectors, are all finite. */
export const allFinite = (name, { real }) =>
  kernel(name, "values size", (p) => {
    const finite = variable("(v128.const i32x4 -1 -1 -1 -1)", "v128");
    loop(p.values, plus(p.values, p.size), 16, (at) => {
      assign(finite, apply("v128.and", finite, real.less(real.abs(apply("v128.load", at)), real.constant("inf"))));
    });
    return apply("i32x4.all_true", finite);
  });

/** Replaces the right-hand sides at `x` by the solutions, from l/p, 1/p and c in three arrays at `factors`. */
export const substitute = (name, number) =>
  kernel(name, "factors x size pitch", (p) => {
    const { load, store, multiply, subtract } = number;
    const [inverses, ratios] = [1, 2].map((array) => hold(plus(p.factors, times(p.size, array))));
    const [above, under] = [hold(minus(p.x, p.pitch)), hold(plus(p.x, p.pitch))];
    const scaled = (at) => multiply(load(plus(p.x, at)), load(plus(inverses, at)));
    loop(0, p.pitch, number.step, (at) => store(plus(p.x, at), scaled(at)));
    loop(p.pitch, p.size, number.step, (at) => {
      store(plus(p.x, at), subtract(scaled(at), multiply(load(plus(p.factors, at)), load(plus(above, at)))));
    });
    loopDown(minus(p.size, p.pitch), 0, number.step, (at) => {
      store(plus(p.x, at), subtract(load(plus(p.x, at)), multiply(load(plus(ratios, at)), load(plus(under, at)))));
    });
  });
