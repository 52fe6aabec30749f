// Walls of the later axes. Each acts as a source on one grid line, divided in mode space by Numerov's weight μ:
//   a value d, on the first line inside:        κθΛ d/h² − (R(d) − f)/12
//   an outward derivative q, on the wall's line:  2κθΛ q/h + h (R(q) − ∂f/∂n)/6
// R(d) = ρ d_t − κ[div(θ grad d) − v ∂d/∂x₁ − V d] is the equation's residual along the wall. Its first term is
// never differentiated: like the field's own, it enters a stage as ρ times the change of d since the step began.

import { phase } from "../../fourier/basis.js";
import { planCpuTransform } from "../../fourier/cpu.js";
import type { Axis, Field } from "../../problem/model.js";
import { accumulate, real, scaled } from "../../scheme/complex.js";
import { walledMode } from "../../scheme/rows.js";
import { derivativeWindow, type Window } from "../../scheme/weights.js";
import type { SideWall } from "../backend.js";
import { spacingOf } from "../system/grid.js";
import { isZero, slopesAbout } from "../system/material.js";
import { basisOf, eigenvalues } from "../system/modes.js";
import { dependsOnTime, layeredSampler, type Sampled } from "../system/sampling.js";
import type { ModeSystem } from "../system/system.js";
import { type WallData, wallData } from "./wall-data.js";

/** Five nodes, not three, because a radial derivative beside a pole is divided by a radius of the order of h. */
const WINDOW = 5;

export interface Side {
  wall: SideWall;
  /** Absent when the wall's data is zero. `values` is d at the nodes; the rest is in the other axis's modes. */
  data: (WallData & { values: Sampled }) | undefined;
}

function describeWall(axis: Axis, index: number, high: boolean): SideWall {
  const basis = basisOf(axis);
  const { cells } = axis;
  const line = (depth: number): number => (high ? cells - Math.min(depth, cells) : Math.min(depth, cells));
  const fixed = axis[high ? "high" : "low"].kind === "value";
  const transform = planCpuTransform(basis, { outer: 1, inner: 1 });
  const modeProfile = new Float64Array(cells + 1);
  // With a single cell the first line inside is the far wall, whose mirror image counts this wall twice.
  modeProfile[line(fixed ? 1 : 0)] = fixed && cells === 1 ? 2 : 1;
  transform.run("forward", modeProfile, modeProfile);
  for (let slot = 0; slot <= cells; slot++) modeProfile[slot] /= walledMode(phase(basis, slot)).weight;
  const nodeProfile = new Float64Array(cells + 1);
  transform.run("inverse", modeProfile, nodeProfile);
  const inward = derivativeWindow(0, 1, 3, cells + 1, false).weights;
  return {
    axis: index,
    lines: [line(0), line(1), line(2)],
    fixed,
    modeProfile,
    nodeProfile,
    sourceWeights: fixed ? [1 / 12, 0, 0] : [inward[0] / 6, inward[1] / 6, (inward[2] ?? 0) / 6],
  };
}

/** Second derivatives along the other later axis, row by row: spectral if it is periodic, else by differences. */
function curvatureAlong(
  other: Axis | undefined,
  rows: number,
  components: number,
): (sheet: Float64Array) => Float64Array {
  if (!other) return (sheet) => new Float64Array(sheet.length);
  const count = other.nodes.length;
  const nodeOf = (index: number): number => Math.floor(index / components) % count;
  if (other.low.kind === "periodic") {
    const transform = planCpuTransform(basisOf(other), { outer: rows, inner: components });
    const lambda = eigenvalues(other);
    return (sheet) => {
      const result = new Float64Array(sheet.length);
      transform.run("forward", sheet, result);
      for (let index = 0; index < result.length; index++) result[index] *= -lambda[nodeOf(index)];
      transform.run("inverse", result, result);
      return result;
    };
  }
  const windows = Array.from({ length: count }, (_, node) => derivativeWindow(node, 2, WINDOW, count, false));
  const squared = spacingOf(other) ** 2;
  return (sheet) =>
    sheet.map((_, index) => {
      const node = nodeOf(index);
      return applyWindow(windows[node], sheet, index - node * components, components) / squared;
    });
}

function applyWindow({ nodes, weights }: Window, values: Float64Array, start: number, stride: number): number {
  let sum = 0;
  for (let index = 0; index < nodes.length; index++) sum += weights[index] * values[start + nodes[index] * stride];
  return sum;
}

/** What the wall's source needs of each row: the first axis's operator as a window, and the coefficients there. */
interface WallRow {
  operator: Window;
  diffusivity: number;
  capacity: number;
  potential: number;
  absorption: number;
  metric: number;
}

function listRows({ materials }: ModeSystem): WallRow[] {
  return materials.flatMap((material) => {
    const { positions, spacing, firstRow, low } = material.segment;
    const count = positions.length;
    const ring = low === "periodic";
    return Array.from(positions, (_, node): WallRow => {
      const centre = ring ? node : Math.max(1, Math.min(count - 2, node));
      const slope = slopesAbout(material, centre + 1)[1 + node - centre];
      const [first, second] = [
        derivativeWindow(node, 1, WINDOW, count, ring),
        derivativeWindow(node, 2, WINDOW, count, ring),
      ];
      const diffusivity = material.diffusivity[node + 1];
      return {
        operator: {
          nodes: first.nodes.map((other) => firstRow + other),
          weights: first.weights.map(
            (weight, j) => (diffusivity * (second.weights[j] + slope * weight)) / spacing ** 2,
          ),
        },
        diffusivity,
        capacity: material.capacity[node + 1],
        potential: material.potential[node + 1],
        absorption: material.absorption[node + 1],
        metric: material.metric[node + 1],
      };
    });
  });
}

function describeData(
  system: ModeSystem,
  rows: WallRow[],
  wall: SideWall,
  field: Field,
  isFlux: boolean,
): Side["data"] {
  const { model, grid, kappa, table } = system;
  const { components } = grid;
  const other = model.axes.at(2 - wall.axis);
  const width = (other?.nodes.length ?? 1) * components;
  const spacing = spacingOf(model.axes[1 + wall.axis]);
  const values = layeredSampler(model, grid, () => field, other ? [other] : []);
  const curvature = curvatureAlong(other, grid.rows, components);
  const transform = other && planCpuTransform(basisOf(other), { outer: grid.rows, inner: components });
  const [direct, residual] = wall.fixed ? [1 / spacing ** 2, -1 / 12] : [2 / spacing, spacing / 6];
  const metrics = ({ metric }: WallRow): [own: number, other: number] => (wall.axis === 0 ? [metric, 1] : [1, metric]);
  // A derivative is given per length and wanted per unit of the coordinate, which on an angle's wall differ.
  const conversions = rows.map((row) =>
    wall.fixed ? 1 : 1 / Math.sqrt(metrics(row)[0]) / (isFlux ? row.diffusivity : 1),
  );

  const data = wallData(dependsOnTime(field), (time) => {
    const given = values(time).map((value, index) => value * conversions[Math.floor(index / width)]);
    const bent = curvature(given);
    const [bracket, rate, held] = [0, 1, 2].map(() => new Float64Array(given.length));
    rows.forEach((row, index) => {
      const [own, across] = metrics(row);
      for (let at = index * width; at < (index + 1) * width; at++) {
        const along = applyWindow(row.operator, given, at - index * width, width) + row.diffusivity * across * bent[at];
        bracket[at] = (row.diffusivity * own * direct + residual * row.potential) * given[at] - residual * along;
        if (components === 2)
          bracket[at] += residual * row.absorption * (at % 2 === 0 ? -given[at + 1] : given[at - 1]);
        held[at] = given[at] * row.capacity;
      }
    });
    accumulate(rate, components, scaled(kappa, table.loadScale), bracket, components);
    const level = new Float64Array(given.length);
    if (model.time)
      accumulate(level, components, real((residual * table.loadScale) / model.time.step), held, components);
    transform?.run("forward", rate, rate);
    transform?.run("forward", level, level);
    return { rate, level };
  });
  return { ...data, values };
}

/** The walls of the later axes. */
export function listSides(system: ModeSystem): Side[] {
  let rows: WallRow[] | undefined;
  return system.model.axes.slice(1).flatMap((axis, index) =>
    [axis.low, axis.high].flatMap((end, side): Side[] => {
      if (!("data" in end)) return [];
      const wall = describeWall(axis, index, side === 1);
      if (end.data.kind === "formula" && isZero(end.data)) return [{ wall, data: undefined }];
      rows ??= listRows(system);
      return [{ wall, data: describeData(system, rows, wall, end.data, end.kind === "flux") }];
    }),
  );
}
