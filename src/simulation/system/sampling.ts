// Samples a problem's fields in f64, and refuses values that are not finite.

import { InputError } from "../../errors.js";
import { compileSampler, type SampledAxis, variablesOf } from "../../problem/expression/index.js";
import type { Axis, Field, Formula, Model, NodeValues } from "../../problem/model.js";
import { type Grid, nodesToRows, type Segment } from "./grid.js";

/** Gives a field's values at a time. The caller may keep and change them. */
export type Sampled = (time: number) => Float64Array;

function sampledAxis({ name, nodes }: Axis): SampledAxis {
  return { name, values: nodes };
}

/** The axes of one layer's part of the grid. */
export function segmentAxes({ axes }: Model, { positions }: Segment): SampledAxis[] {
  return [{ name: axes[0].name, values: positions }, ...axes.slice(1).map(sampledAxis)];
}

export function dependsOnTime(field: Field): boolean {
  return field.kind === "formula" && variablesOf(field.expression).has("t");
}

/** A number as messages show it. */
export function shown(value: number): string {
  return String(Number(value.toPrecision(6)));
}

/** Names a node, given its row-major index, as in "x = 0.5, y = 1". */
function place(axes: SampledAxis[], index: number): string[] {
  let rest = index;
  return axes
    .toReversed()
    .map(({ name, values }) => {
      const position = values[rest % values.length];
      rest = Math.floor(rest / values.length);
      return `${name} = ${shown(position)}`;
    })
    .reverse();
}

/** The index of the first value that is not finite, or −1. */
export function firstNonFinite(values: Float64Array | Float32Array): number {
  for (let index = 0; index < values.length; index++) if (!Number.isFinite(values[index])) return index;
  return -1;
}

export function largestMagnitude(values: Float64Array | Float32Array): number {
  let largest = 0;
  for (let index = 0; index < values.length; index++) largest = Math.max(largest, Math.abs(values[index]));
  return largest;
}

export function formulaSampler(formula: Formula, axes: SampledAxis[], complex: boolean): Sampled {
  const sample = compileSampler(formula.expression, axes, complex);
  return (time) => {
    const values = sample(time);
    const index = firstNonFinite(values);
    if (index < 0) return values;
    const where = place(axes, complex ? index >> 1 : index);
    if (dependsOnTime(formula)) where.push(`t = ${shown(time)}`);
    throw new InputError(
      formula.path,
      `is ${values[index]}${where.length > 0 ? ` at ${where.join(", ")}` : ""}, and must be finite. Look for a division ` +
        "by zero, an overflow, or the root or logarithm of a negative number; a conditional can give the limit at a point",
    );
  };
}

/** Node values with as many components as the field has. */
function widened({ values, complex }: NodeValues, complexField: boolean): Float64Array {
  if (complex || !complexField) return values;
  return Float64Array.from({ length: 2 * values.length }, (_, index) => (index % 2 === 0 ? values[index / 2] : 0));
}

/**
 * Samples a field that each layer gives for its own rows, over the first axis and the given later ones: all of them
 * for a field that fills the domain, fewer for the data of a later axis's wall. A layer without a field gets zeros.
 */
export function layeredSampler(
  model: Model,
  grid: Grid,
  fieldOf: (segment: Segment) => Field | undefined,
  laterAxes: Axis[] = model.axes.slice(1),
): Sampled {
  const width = laterAxes.reduce((product, axis) => product * axis.nodes.length, grid.components);
  const parts = grid.segments.map((segment): Sampled | undefined => {
    const field = fieldOf(segment);
    if (field?.kind === "formula") {
      return formulaSampler(field, [segmentAxes(model, segment)[0], ...laterAxes.map(sampledAxis)], model.complex);
    }
    const { firstRow, positions } = segment;
    return (
      field &&
      (() =>
        nodesToRows(grid, widened(field, model.complex), width).slice(
          firstRow * width,
          (firstRow + positions.length) * width,
        ))
    );
  });
  if (parts.length === 1 && parts[0]) return parts[0];
  return (time) => {
    const values = new Float64Array(grid.rows * width);
    parts.forEach((part, index) => {
      if (part) values.set(part(time), grid.segments[index].firstRow * width);
    });
    return values;
  };
}

/** Samples the data of a wall of the axis with this index. */
export function wallSampler(model: Model, grid: Grid, index: number, field: Field): Sampled {
  const others = model.axes.filter((_, other) => other > 0 && other !== index);
  return index === 0 ? endSampler(model, field) : layeredSampler(model, grid, () => field, others);
}

/** Samples the data of a wall of the first axis. */
export function endSampler(model: Model, field: Field): Sampled {
  if (field.kind === "nodes") return () => widened(field, model.complex).slice();
  return formulaSampler(field, model.axes.slice(1).map(sampledAxis), model.complex);
}
