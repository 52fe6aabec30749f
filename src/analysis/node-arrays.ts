// A problem's fields that are given as node values, carried over to a finer grid.

import { InputError } from "../errors.js";
import { broadcast, fieldLayouts, fitArray } from "../problem/arrays.js";
import { compileSampler, isComplex } from "../problem/expression/index.js";
import { coefficientNames } from "../problem/fields.js";
import type { Grid } from "../problem/grid.js";
import type { Formula, Model } from "../problem/model.js";
import type { Material, NodeArray, Problem, Wall } from "../problem/problem.js";
import { isList } from "../problem/schema.js";
import { wallKinds } from "../problem/walls.js";
import { largestDistance } from "../simulation/diagnostics.js";
import { POINTS, resample } from "./resample.js";

/** How far two orders of interpolation may differ, over the data's size. A step makes them differ by more. */
const ROUGHEST = 0.01;

/** A coefficient's node values stand for a spline through them, which can be read anywhere. */
function sampleCoefficient({ expression }: Formula, name: string, values: Float64Array): NodeArray {
  const complex = isComplex(expression);
  const samples = compileSampler(expression, [{ name, values }], complex)(0);
  return complex ? Array.from(values, (_, node) => ({ re: samples[2 * node], im: samples[2 * node + 1] })) : samples;
}

/** The problem `refined`, whose arrays still lie on `from`, with them on `to`; and the paths of those interpolated. */
export function carryArrays(
  refined: Problem,
  model: Model,
  from: Grid,
  to: Grid,
): { problem: Problem; interpolated: string[] } {
  const interpolated: string[] = [];
  const carry = (input: ArrayLike<unknown>, path: string, wall?: number): Float64Array => {
    const layouts = fieldLayouts(from, wall);
    const array = fitArray(input, layouts, path);
    const values = broadcast(array, layouts[0].shape);
    const [result, rougher] = [POINTS, POINTS - 2].map((points) => resample(values, from, to, { wall, points }));
    if (largestDistance(array.complex, result, rougher) > ROUGHEST * largestDistance(array.complex, values)) {
      throw new InputError(
        path,
        "its node values are too rough to tell what lies between them on a finer grid. Give it as an expression, a function or a table",
      );
    }
    if (result.length > values.length) interpolated.push(path);
    return result;
  };

  const carryFields = <Holder extends Material>(holder: Holder, prefix: string): Holder => {
    const copy: Material = { ...holder };
    for (const name of ["source", "initial", "exact"] as const) {
      const input = holder[name];
      if (isList(input)) copy[name] = carry(input, prefix + name);
    }
    return copy as Holder;
  };

  const carryWall = (wall: Wall | undefined, axis: number, side: string): Wall | undefined => {
    const kind = wallKinds.find((name) => isList(wall?.[name]));
    if (!wall || !kind) return wall;
    return { ...wall, [kind]: carry(wall[kind] as ArrayLike<unknown>, `axes[${axis}].${side}.${kind}`, axis) };
  };

  const problem = carryFields(refined, "");
  problem.layers = refined.layers?.map((layer, index) => carryFields(layer, `layers[${index}].`));
  problem.axes = refined.axes.map((axis, index) => ({
    ...axis,
    low: carryWall(axis.low, index, "low"),
    high: carryWall(axis.high, index, "high"),
  }));

  for (const name of coefficientNames) {
    if (isList(refined[name])) problem[name] = undefined;
    model.layers.forEach((layer, index) => {
      if (!isList(refined.layers?.[index][name] ?? refined[name])) return;
      const holder: Material = problem.layers?.[index] ?? problem;
      const { nodes } = problem.layers ? to.stretches[index] : to.axes[0];
      holder[name] = sampleCoefficient(layer[name], to.axes[0].name, nodes);
      if (!interpolated.includes(layer[name].path)) interpolated.push(layer[name].path);
    });
  }
  return { problem, interpolated };
}
