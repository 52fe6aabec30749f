// Small problems, and ways to look into them, for the tests of the problem layer and the readers.

import { expect } from "vitest";
import { InputError } from "../../src/errors.js";
import { compileSampler, isComplex } from "../../src/problem/expression/index.js";

export const walls = { low: { value: 0 }, high: { value: 0 } };

/** Diffusion on [0, 1] between zero walls, with changes to the problem and to its axis. */
export const line = (changes = {}, axis = {}) => ({
  initial: 0,
  time: { end: 1, steps: 10 },
  axes: [{ range: [0, 1], cells: 4, ...walls, ...axis }],
  ...changes,
});

/** The same with a second axis: 5 × 3 nodes. */
export const plane = (changes = {}, first = {}, second = { periodic: true }) =>
  line({ axes: [line({}, first).axes[0], { range: [0, 3], cells: 3, ...second }], ...changes });

/** A formula's value at a point such as { x: 1, t: 0 }: a number, or [re, im]. */
export function valueAt({ expression }, { t = 0, u, ...point }) {
  const axes = Object.entries(point).map(([name, value]) => ({ name, values: Float64Array.of(value) }));
  const complex = isComplex(expression) || Array.isArray(u);
  const values = compileSampler(expression, axes, complex)(t, Float64Array.from([u ?? 0].flat()));
  return complex ? [...values] : values[0];
}

/** The InputError that an action must throw. */
export function refusal(action) {
  try {
    action();
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
  return expect.unreachable("the input was accepted");
}
