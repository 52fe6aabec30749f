/**
 * Gaussian elimination with partial pivoting on a tile, each lane choosing its own pivots by masks.
 *
 * An open system has `reach` 1. A ring is taken in the order 0, n−1, 1, n−2, …, which makes it a band matrix of reach
 * 2. Rows are first scaled by powers of two, so that the choice of pivot does not depend on their units. With row
 * sums, the sum is eliminated along with the row and the leading entry is recovered from it.
 *
 * Each row has a record of 4·reach + 3 tile rows: its 2·reach + 1 entries from the first column still to be
 * eliminated (the first ends as the pivot's reciprocal), its sum, its scale, and a swap mask and a multiplier for
 * each row within reach below it. Cost per unknown: one division and about 3·reach² + 4·reach products.
 */
import { holdVector } from "./arithmetic.js";
import { apply, below, choose, emit, hold, kernel, loop, loopDown, minus, plus, smaller, times, when } from "./text.js";

/** The addresses and orderings that factoring and substituting share. Offsets within a record are in bytes. */
function geometry(p, number) {
  const ring = hold(minus(p.reach, 1));
  const last = hold(minus(p.rows, 1));
  const sum = hold(times(plus(times(p.reach, 2), 1), p.pitch));
  const recordSize = hold(times(plus(times(p.reach, 4), 3), p.pitch));
  const half = (place) => apply("i32.shr_u", place, 1);
  return {
    ring,
    last,
    sum,
    scale: hold(plus(sum, p.pitch)),
    recordSize,
    record: (place) => hold(plus(p.factors, times(place, recordSize))),
    mask: (distance) => hold(plus(sum, times(times(distance, 2), p.pitch))),
    /** The offset in a tile of the row that is taken at this place. */
    rowAt: (place) =>
      hold(
        times(
          choose(apply("i32.and", place, ring), minus(last, half(place)), apply("i32.shr_u", place, ring)),
          p.pitch,
        ),
      ),
    placeOf: (row) =>
      choose(ring, choose(below(times(row, 2), p.rows), times(row, 2), plus(times(minus(last, row), 2), 1)), row),
    /** Runs `body(distance)` for the rows up to `reach` places on. */
    following: (place, reach, body) => loop(1, smaller(plus(reach, 1), minus(p.rows, place)), 1, body),
    columns: (body) => loop(0, p.pitch, number.step, body),
  };
}

/** Exchanges the numbers at two addresses in the lanes of the mask. */
function exchange(number, mask, first, second) {
  const [a, b] = [first, second].map((address) => number.keep(number.load(address)));
  number.store(first, number.select(mask, b, a));
  number.store(second, number.select(mask, a, b));
}

/** Fills the records with the scaled rows. */
function spread(p, number, { ring, last, sum, scale, recordSize, record, placeOf, columns }) {
  const { real, keep, load, store, magnitude } = number;
  emit(apply("memory.fill", p.factors, 0, times(p.rows, recordSize)));
  loop(0, p.rows, 1, (row) => {
    const place = hold(placeOf(row));
    const base = record(place);
    const firstColumn = hold(minus(place, smaller(place, p.reach)));
    // An open system's unused ends are zero, and are added to the diagonal.
    const before = hold(choose(row, minus(row, 1), times(ring, last)));
    const after = hold(choose(below(row, last), plus(row, 1), choose(ring, 0, last)));
    const entries = [before, row, after].map((other) =>
      hold(plus(base, times(minus(placeOf(other), firstColumn), p.pitch))),
    );
    columns((column) => {
      const at = hold(plus(times(row, p.pitch), column));
      const given = [p.lower, p.middle, p.upper].map((band) => keep(load(plus(band, at))));
      const normaliser = holdVector(real.normaliser(given.map(magnitude).reduce((a, b) => real.add(a, b))));
      const [lower, middle, upper] = given.map((value) => number.variable(number.scale(value, normaliser)));
      store(plus(base, scale, column), number.fromReal(normaliser));
      store(plus(base, sum, column), middle);
      when(p.rowSum, () => number.assign(middle, number.subtract(number.subtract(middle, lower), upper)));
      for (const [band, value] of [lower, middle, upper].entries()) {
        const address = hold(plus(entries[band], column));
        store(address, number.add(load(address), value));
      }
    });
  });
}

export const factor = (name, number) =>
  kernel(name, "lower middle upper factors rows pitch reach rowSum", (p) => {
    const { real, keep, load, store, magnitude, multiply, subtract } = number;
    const layout = geometry(p, number);
    const { sum, scale, record, mask, following, columns } = layout;
    spread(p, number, layout);
    loop(0, p.rows, 1, (place) => {
      const top = record(place);
      following(place, p.reach, (distance) => {
        const [other, masks] = [record(plus(place, distance)), mask(distance)];
        columns((column) => {
          const [pivot, rival] = [top, other].map((base) => hold(plus(base, column)));
          const swap = holdVector(real.less(magnitude(load(pivot)), magnitude(load(rival))));
          emit(apply("v128.store", plus(pivot, masks), swap));
          loop(0, scale, p.pitch, (entry) =>
            exchange(number, swap, hold(plus(pivot, entry)), hold(plus(rival, entry))),
          );
        });
      });
      columns((column) => store(plus(top, column), number.reciprocal(load(plus(top, column)))));
      following(place, p.reach, (distance) => {
        const [other, masks] = [record(plus(place, distance)), mask(distance)];
        columns((column) => {
          const [pivot, row] = [top, other].map((base) => hold(plus(base, column)));
          const multiplier = keep(multiply(load(row), load(pivot)));
          const reduced = (entry) =>
            keep(subtract(load(plus(row, entry)), multiply(multiplier, load(plus(pivot, entry)))));
          store(plus(pivot, masks, p.pitch), multiplier);
          loop(p.pitch, sum, p.pitch, (entry) => store(plus(row, minus(entry, p.pitch)), reduced(entry)));
          store(plus(row, minus(sum, p.pitch)), number.zero);
          when(p.rowSum, () => {
            const leading = number.variable(reduced(sum));
            store(plus(row, sum), leading);
            loop(p.pitch, sum, p.pitch, (entry) => number.assign(leading, subtract(leading, load(plus(row, entry)))));
            store(row, leading);
          });
        });
      });
    });
  });

export const substitute = (name, number) =>
  kernel(name, "factors x rows pitch reach", (p) => {
    const { load, store, multiply, subtract } = number;
    const { scale, record, mask, rowAt, following, columns } = geometry(p, number);
    const unknown = (place) => hold(plus(p.x, rowAt(hold(place))));
    const multiplyRow = (row, factors) =>
      columns((column) => store(plus(row, column), multiply(load(plus(row, column)), load(plus(factors, column)))));
    const subtractRow = (row, factors, other) =>
      columns((column) => {
        const product = multiply(load(plus(factors, column)), load(plus(other, column)));
        store(plus(row, column), subtract(load(plus(row, column)), product));
      });

    loop(0, p.rows, 1, (place) => multiplyRow(unknown(place), plus(record(place), scale)));
    loop(0, p.rows, 1, (place) => {
      const [top, row] = [record(place), unknown(place)];
      following(place, p.reach, (distance) => {
        const [other, masks] = [unknown(plus(place, distance)), mask(distance)];
        columns((column) => {
          const swap = holdVector(apply("v128.load", plus(top, masks, column)));
          exchange(number, swap, plus(row, column), plus(other, column));
        });
      });
      following(place, p.reach, (distance) => {
        subtractRow(unknown(plus(place, distance)), plus(top, mask(distance), p.pitch), row);
      });
    });
    loopDown(p.rows, 0, 1, (place) => {
      const [top, row] = [record(place), unknown(place)];
      following(place, times(p.reach, 2), (distance) => {
        subtractRow(row, plus(top, times(distance, p.pitch)), unknown(plus(place, distance)));
      });
      multiplyRow(row, top);
    });
  });
