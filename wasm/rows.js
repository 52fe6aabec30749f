/**
 * Arithmetic on runs of a tile's rows, from which the reduction methods are composed, and the measures by which a
 * solve is judged. Each is one pass over its operands.
 */
import { holdVector } from "./arithmetic.js";
import { apply, assign, below, choose, hold, kernel, loop, minus, plus, times, variable, when } from "./text.js";

/** target = formula(a, b, c) on `count` rows. Each operand has its own stride in bytes. */
export const elementwise = (name, number, formula) =>
  kernel(name, "count pitch target targetStride a aStride b bStride c cStride", (p) => {
    const names = ["target", "a", "b", "c"].slice(0, formula.length + 1);
    loop(0, p.count, 1, () => {
      loop(0, p.pitch, number.step, (column) => {
        const [target, ...operands] = names.map((operand) => plus(p[operand], column));
        number.store(target, formula(...operands.map(number.load)));
      });
      for (const operand of names) assign(p[operand], plus(p[operand], p[`${operand}Stride`]));
    });
  });

/** Runs `body(at, column)` over a tile, after `start(top)` on each row. */
const overTile = (p, number, body, start = () => {}) =>
  loop(0, p.size, p.pitch, (top) => {
    const context = start(top);
    loop(0, p.pitch, number.step, (column) => body(hold(plus(top, column)), column, context));
  });

const loadRow = (p, number, at) => [p.lower, p.middle, p.upper].map((band) => number.keep(number.load(plus(band, at))));
const rowSize = (number, row) => row.map(number.magnitude).reduce((a, b) => number.real.add(a, b));

/** Raises the row `result` to each system's largest magnitude, or to NaN. */
export const largest = (name, number) =>
  kernel(name, "values result size pitch", (p) => {
    overTile(p, number, (at, column) => {
      const [known] = number.load(plus(p.result, column));
      const magnitude = number.magnitude(number.load(plus(p.values, at)));
      number.store(plus(p.result, column), number.fromReal(number.real.max(known, magnitude)));
    });
  });

/** A right-hand side with no special direction: each row's size times a fixed pseudo-random number in (−½, ½). */
export const probe = (name, number) =>
  kernel(name, "lower middle upper x size pitch", (p) => {
    const { real } = number;
    const seed = variable(1);
    const draw = () => {
      assign(seed, plus(times(seed, 1664525), 1013904223));
      return holdVector(real.multiply(apply("f64x2.splat", apply("f64.convert_i32_s", seed)), real.constant(2 ** -32)));
    };
    const fill = (at, _, noise) =>
      number.store(plus(p.x, at), number.fromReal(real.multiply(rowSize(number, loadRow(p, number, at)), noise)));
    overTile(p, number, fill, draw);
  });

/**
 * Stores r = b − A x, taking A as a ring. Adds Σ |rᵢ| / (row i's size) to the row `sums` and Σ |xᵢ| to the row after:
 * their ratio is the backward error.
 */
export const residual = (name, number) =>
  kernel(name, "lower middle upper rhs x target sums size pitch rowSum", (p) => {
    const { real, keep, load, store, multiply, subtract, magnitude } = number;
    const neighbours = (top) => [
      hold(minus(choose(top, top, p.size), p.pitch)),
      hold(choose(below(plus(top, p.pitch), p.size), plus(top, p.pitch), 0)),
    ];
    const measure = (at, column, others) => {
      const row = loadRow(p, number, at);
      const x = keep(load(plus(p.x, at)));
      const [before, after] = others.map((top) => number.variable(load(plus(p.x, top, column))));
      when(p.rowSum, () => {
        for (const other of [before, after]) number.assign(other, subtract(other, x));
      });
      const terms = [before, x, after].map((value, band) => multiply(row[band], value));
      const rest = keep(terms.reduce(subtract, load(plus(p.rhs, at))));
      store(plus(p.target, at), rest);
      for (const [index, term] of [real.divide(magnitude(rest), rowSize(number, row)), magnitude(x)].entries()) {
        const slot = hold(plus(p.sums, times(p.pitch, index), column));
        store(slot, number.fromReal(real.add(load(slot)[0], term)));
      }
    };
    overTile(p, number, measure, neighbours);
  });
