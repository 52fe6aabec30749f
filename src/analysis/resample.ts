// Takes node values from one grid of a problem to another, by Lagrange interpolation along one axis after another.
// A stencil never reaches across an interface, and a node that both grids have is copied.

import { buildConstants } from "../problem/constants.js";
import { axisNames, buildGrid, type Grid } from "../problem/grid.js";
import { lagrangeWeights, type StencilOptions } from "../problem/interpolation.js";
import { type LimitOptions, limitsOf } from "../problem/limits.js";
import type { Problem } from "../problem/problem.js";

/** Two orders above the extrapolated compact scheme. */
export const POINTS = 8;

export type Stencil = ReturnType<typeof lagrangeWeights>;

/** The grid of a checked problem. */
export function gridOf(problem: Problem, options: LimitOptions): Grid {
  return buildGrid(problem, buildConstants(problem, axisNames(problem)), limitsOf(options));
}

/** The weights that interpolate to x. */
export function stencilAt(nodes: Float64Array, x: number, options: StencilOptions): Stencil {
  const stencil = lagrangeWeights(nodes, x, options);
  const { indices, weights } = stencil;
  const own = weights.findIndex((weight) => Math.abs(weight) > 1e-9);
  const onNode = weights.every((weight, index) => index === own || Math.abs(weight) <= 1e-9);
  return onNode ? { indices: [indices[own]], weights: [1] } : stencil;
}

function axisStencils(from: Grid, to: Grid, axis: number, points: number): Stencil[] {
  const { nodes, start, end, low } = from.axes[axis];
  const targets = to.axes[axis].nodes;
  if (axis > 0 || from.stretches.length === 1) {
    const period = low === "periodic" ? end - start : undefined;
    return Array.from(targets, (x) => stencilAt(nodes, x, { points, period }));
  }
  return Array.from(targets, (x, node) => {
    const layer = from.stretches[to.stretches.findLastIndex(({ firstNode }) => firstNode <= node)];
    const { indices, weights } = stencilAt(layer.nodes, x, { points });
    return { indices: indices.map((index) => (layer.firstNode + index) % nodes.length), weights };
  });
}

/** Applies stencils to each run of `count` rows of `width` numbers. */
export function applyStencils(
  values: ArrayLike<number>,
  stencils: Stencil[],
  count: number,
  width: number,
): Float64Array {
  const runs = values.length / (count * width);
  const result = new Float64Array(runs * stencils.length * width);
  for (let run = 0, target = 0; run < runs; run++) {
    for (const { indices, weights } of stencils) {
      for (let term = 0; term < indices.length; term++) {
        const source = (run * count + indices[term]) * width;
        for (let at = 0; at < width; at++) result[target + at] += weights[term] * values[source + at];
      }
      target += width;
    }
  }
  return result;
}

/** Values on the grid `from`, real or in pairs, on the grid `to`. With `wall` they lie on a wall of that axis. */
export function resample(
  values: ArrayLike<number>,
  from: Grid,
  to: Grid,
  { wall, points = POINTS }: { wall?: number; points?: number } = {},
): Float64Array {
  let result = values;
  let width = values.length;
  from.axes.forEach(({ nodes }, axis) => {
    if (axis === wall) return;
    width /= nodes.length;
    result = applyStencils(result, axisStencils(from, to, axis, points), nodes.length, width);
  });
  return result instanceof Float64Array ? result : Float64Array.from(result);
}
