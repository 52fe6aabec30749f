/**
 * Condenses a ring to two equations in its first and last unknowns, storing nothing. The Thomas algorithm's forward
 * sweep, with x₋₁ standing for the last unknown and xₙ for the first, leaves
 *
 *     xᵢ + cᵢ xᵢ₊₁ + zᵢ x_last = yᵢ        zᵢ = −lᵢ zᵢ₋₁ / pᵢ        z₋₁ = −1
 *
 * and back substitution, summed from the front with the weights w₀ = 1, wᵢ₊₁ = −cᵢ wᵢ, gives
 *
 *     (1 − wₙ) x_first + Z x_last = Y        Z = Σ wᵢ zᵢ        Y = Σ wᵢ yᵢ.
 *
 * With row sums, z starts from 0 and is swept as the right-hand side s, so that z and Z are these equations' row sums.
 * Beside them run bounds, in roundings, on w's relative error and on the absolute errors of z and Z.
 *
 * Cost per unknown: four values read, one division and about twice the forward sweep's products.
 */
import { holdVector } from "./arithmetic.js";
import { apply, assign, emit, hold, kernel, loop, plus, smaller, times, variable, when } from "./text.js";
import { eliminate, errorUnit } from "./thomas.js";

/**
 * The state of a vector of systems, which src/tridiagonal/cpu/closure.ts starts and reads. A complex field is a vector
 * of real parts, then one of imaginary parts.
 */
const STATE = ["error", "carry", "ratio", "y", "z", "w", "sumY", "sumZ", "wError", "zError", "sumError"];

/** Dominant rows keep |w| + |z| below 3. Much more would cancel in the sums, and makes w's bound NaN. */
const LARGEST_GROWTH = 8;

/** Takes in `size` bytes of rows, `depth` bytes at a time. Spare lanes work on whatever follows. */
export const condense = (name, number) =>
  kernel(name, "lower middle upper rowSum rhs state size pitch depth", (p) => {
    const { real, keep, load, add, subtract, multiply, magnitude } = number;
    const fused = (a, b, c) => real.add(real.multiply(a, b), c);
    // Decaying values would stay subnormal, which is slow on some processors.
    const flushed = (value) =>
      apply("v128.andnot", value, real.less(real.abs(value), real.constant(2 ** (number.bytes === 4 ? -120 : -1016))));

    function takeRow(at, { error, carry, ratio, y, z, w, sumY, sumZ, wError, zError, sumError }) {
      const row = [p.lower, p.middle, p.upper].map((band) => keep(load(plus(band, at))));
      const [inverse, source] = [number.zero, number.zero].map(number.variable);
      const roundings = variable(error[0], "v128");
      const eliminateBy = (rowSum) => () => {
        const result = eliminate(number, rowSum, row, carry, error[0]);
        number.assign(inverse, result.inverse);
        number.assign(ratio, result.ratio);
        assign(roundings, result.pivotError);
        if (rowSum) number.assign(source, multiply(row[1], inverse));
      };
      when(p.rowSum, eliminateBy(true), eliminateBy(false));
      assign(roundings, fused(roundings, real.constant(1 / errorUnit(number)), real.constant(2)));

      const left = keep(multiply(row[0], inverse));
      number.assign(y, multiply(subtract(load(plus(p.rhs, at)), multiply(row[0], y)), inverse));
      number.assign(z, subtract(source, multiply(left, z)));
      number.assign(sumY, add(sumY, multiply(w, y)));
      number.assign(sumZ, add(sumZ, multiply(w, z)));
      const size = holdVector(magnitude(z));
      const fresh = real.multiply(real.add(size, magnitude(source)), roundings);
      assign(zError[0], fused(number.modulus(left), zError[0], fresh));
      assign(sumError[0], fused(magnitude(w), fused(wError[0], size, zError[0]), sumError[0]));
      const grown = real.less(real.constant(LARGEST_GROWTH), real.add(magnitude(w), size));
      assign(wError[0], apply("v128.or", real.add(wError[0], roundings), grown));
      number.assign(w, subtract(number.zero, multiply(w, ratio)));
    }

    loop(0, p.size, p.depth, (top) => {
      const bottom = hold(smaller(plus(top, p.depth), p.size));
      loop(0, p.pitch, number.step, (column) => {
        const record = hold(plus(p.state, times(column, STATE.length)));
        const offsets = STATE.map((field, index) =>
          (/error/i.test(field) ? [0] : number.zero).map((_, part) => `offset=${index * number.step + 16 * part}`),
        );
        const values = offsets.map((parts) => number.variable(parts.map((at) => apply(`v128.load ${at}`, record))));
        const state = Object.fromEntries(STATE.map((field, index) => [field, values[index]]));
        loop(plus(top, column), bottom, p.pitch, (at) => takeRow(at, state));
        for (const value of [...state.z, ...state.w, ...state.zError]) assign(value, flushed(value));
        for (const [index, at] of offsets.flat().entries())
          emit(apply(`v128.store ${at}`, record, values.flat()[index]));
      });
    });
  });
