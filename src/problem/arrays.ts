// Node values given as arrays: copied, checked, and matched to a shape of the grid.

import { InputError } from "../errors.js";
import { describeValue, listWords } from "./check.js";
import type { Grid } from "./grid.js";
import type { Complex } from "./problem.js";
import { isList } from "./schema.js";

/** Row-major values, in re, im pairs when `complex`. */
export interface Shaped {
  shape: number[];
  complex: boolean;
  data: Float64Array;
}

/** A shape that a field's array may have, with its name for messages. */
export interface Layout {
  shape: number[];
  name: string;
}

const sizeOf = (shape: readonly number[]): number => shape.reduce((product, size) => product * size, 1);

export const isComplexNumber = (value: unknown): value is Complex =>
  typeof (value as Complex | null)?.re === "number" && typeof (value as Complex).im === "number";

/** The layouts of a field over the whole grid, or over the wall of axis `without`. */
export function fieldLayouts({ axes }: Grid, without?: number): Layout[] {
  const shape = axes.filter((_, index) => index !== without).map(({ nodes }) => nodes.length);
  const whole = { shape, name: without === undefined ? "the grid" : "the wall" };
  return without === 0 || shape.length === 1 ? [whole] : [whole, { shape: [shape[0]], name: "the first axis" }];
}

/** The layouts of a coefficient of the problem, or of one of its layers. */
export function coefficientLayouts(grid: Grid, layer?: number): Layout[] {
  const own = layer === undefined ? [] : [{ shape: [grid.stretches[layer].nodes.length], name: "the layer" }];
  return [...own, ...fieldLayouts(grid).reverse()];
}

/** Refuses the first value that is not finite. */
export function checkFinite({ data, complex }: Omit<Shaped, "shape">, path: string): void {
  for (let index = 0; index < data.length; index++) {
    if (Number.isFinite(data[index])) continue;
    const place = complex ? index >> 1 : index;
    throw new InputError(path, `has ${data[index]} at index ${place}; every value must be finite`);
  }
}

/** Copies a plain, typed or nested array of at most `most` numbers or `{ re, im }`. */
export function flatten(array: ArrayLike<unknown>, path: string, most = Number.POSITIVE_INFINITY): Shaped {
  const shape: number[] = [];
  for (let level: unknown = array; isList(level) && shape.length < 5; level = level[0]) shape.push(level.length);
  if (sizeOf(shape) > most) return { shape, complex: false, data: new Float64Array(0) };
  let data = new Float64Array(sizeOf(shape));
  let imaginary: Float64Array | undefined;
  let filled = 0;
  const copy = (level: unknown, place: string, depth: number): void => {
    if (!isList(level) || level.length !== shape[depth]) {
      throw new InputError(place, `must be a list of ${shape[depth]} like the first, not ${describeValue(level)}`);
    }
    for (let index = 0; index < level.length; index++) {
      const entry = level[index];
      if (depth + 1 < shape.length) copy(entry, `${place}[${index}]`, depth + 1);
      else if (typeof entry === "number") data[filled++] = entry;
      else if (isComplexNumber(entry)) {
        imaginary ??= new Float64Array(data.length);
        imaginary[filled] = entry.im;
        data[filled++] = entry.re;
      } else throw new InputError(`${place}[${index}]`, `must be a number, not ${describeValue(entry)}`);
    }
  };
  copy(array, path, 0);
  if (imaginary) {
    const parts = [data, imaginary];
    data = Float64Array.from({ length: 2 * filled }, (_, index) => parts[index & 1][index >> 1]);
  }
  const flat = { shape, complex: imaginary !== undefined, data };
  checkFinite(flat, path);
  return flat;
}

/** The layout that a shape is. It may be flat, and sizes of 1 are ignored where they cannot hide a transposition. */
export function findLayout(shape: number[], layouts: Layout[]): Layout | undefined {
  const squeezed = (sizes: number[]): string => sizes.filter((size) => size !== 1).join();
  const onlyChoice = new Set(layouts.map((layout) => sizeOf(layout.shape)));
  const oneAxis = layouts.every((layout) => layout.shape.length < 2) || onlyChoice.size === 1;
  return layouts.find((layout) => {
    if (sizeOf(layout.shape) !== sizeOf(shape)) return false;
    if (shape.length === 1 || shape[0] === sizeOf(shape)) return true;
    return squeezed(layout.shape) === squeezed(shape) && (oneAxis || layout.shape.length > 1);
  });
}

/** Why a shape fits none of the layouts. */
export function explainMisfit(shape: number[], layouts: Layout[]): string {
  const count = (sizes: number[]): string =>
    sizes.length > 1 ? `${sizes.join(" × ")} = ${sizeOf(sizes)}` : `${sizeOf(sizes)}`;
  const wanted = listWords(layouts.map(({ name, shape: sizes }) => `${name} has ${count(sizes)}`));
  const transposed = shape.length > 1 && layouts.some((layout) => `${layout.shape.toReversed()}` === `${shape}`);
  const remedy = transposed
    ? "transpose it, so that its first index runs along the first axis"
    : "give one for each node: cells + 1 between walls, cells on a periodic axis or one with a pole";
  return `has ${count(shape)} values, but ${wanted} nodes; ${remedy}`;
}

/** Copies an inline array into the layout that it fits, as real values if it can and else as re, im pairs. */
export function fitArray(array: ArrayLike<unknown>, layouts: Layout[], path: string): Shaped {
  const { shape, complex, data } = flatten(array, path, 2 * Math.max(...layouts.map((one) => sizeOf(one.shape))));
  const layout = findLayout(shape, layouts);
  if (layout) return { shape: layout.shape, complex, data };
  const last = shape[shape.length - 1];
  const pairShapes = [...(last === 2 ? [shape.slice(0, -1)] : []), [...shape.slice(0, -1), last / 2]];
  const paired = pairShapes.map((sizes) => findLayout(sizes, layouts)).find(Boolean);
  if (paired && !complex) return { shape: paired.shape, complex: true, data };
  throw new InputError(path, explainMisfit(shape, layouts));
}

/** Repeats values on the first axis over the rest of `shape`. */
export function broadcast({ data, complex }: Shaped, shape: number[]): Float64Array {
  const parts = complex ? 2 : 1;
  if (data.length === parts * sizeOf(shape)) return data;
  const values = new Float64Array(parts * sizeOf(shape));
  const row = values.length / shape[0];
  for (let node = 0; node < shape[0]; node++) {
    for (let index = 0; index < row; index++) values[node * row + index] = data[node * parts + (index % parts)];
  }
  return values;
}
