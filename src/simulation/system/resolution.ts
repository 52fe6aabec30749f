// Whether a grid resolves its coefficients. With b the change of ln θ over a cell, velocity and curvature included,
// the compact rows are stable for |b| ≤ 2, and a derivative wall's row is accurate for |b| ≤ 1.

import { InputError } from "../../errors.js";
import { compileSampler } from "../../problem/expression/index.js";
import type { Formula, Model } from "../../problem/model.js";
import type { Border, Segment } from "./grid.js";
import { type Material, sampleMaterial, slopesAbout } from "./material.js";
import { largestMagnitude, shown } from "./sampling.js";

const INTERIOR_LIMIT = 2;
const WALL_LIMIT = 1;
const MOST_CELLS_TRIED = 2 ** 18;

interface Steepness {
  /** The slope over its limit. */
  excess: number;
  limit: number;
  node: number;
}

/** Whether an end of a layer takes the three-node row of a derivative wall. */
export function hasWallRow(border: Border): boolean {
  return border === "derivative" || border === "flux" || border === "interface";
}

function besidePole({ low, high, positions }: Segment, node: number): boolean {
  return (low === "pole" && node < 3) || (high === "pole" && node >= positions.length - 3);
}

function steepest(material: Material): Steepness {
  const { positions, low, high } = material.segment;
  const count = positions.length;
  let worst: Steepness = { excess: 0, limit: INTERIOR_LIMIT, node: 0 };
  const consider = (node: number, direction: number, limit: number): void => {
    // The pole's own terms are large by design.
    const nearPole = besidePole(material.segment, node);
    const slopes = slopesAbout(material, node + 1, direction, nearPole ? material.velocityDrift : material.drift);
    const excess = Math.max(...(limit === WALL_LIMIT ? slopes.slice(0, 2) : slopes).map(Math.abs)) / limit;
    if (!(excess <= worst.excess)) worst = { excess, limit, node: limit === WALL_LIMIT ? node - direction : node };
  };
  const hasRow = (border: Border): boolean => border === "pole" || border === "periodic";
  for (let node = hasRow(low) ? 0 : 1; node < (hasRow(high) ? count : count - 1); node++)
    consider(node, 1, INTERIOR_LIMIT);
  if (hasWallRow(low)) consider(1, 1, WALL_LIMIT);
  if (hasWallRow(high)) consider(count - 2, -1, WALL_LIMIT);
  return worst;
}

function resolves({ excess }: Steepness): boolean {
  return excess <= 1 + 1e-9;
}

function withCells(segment: Segment, cells: number): Segment {
  const { layer, low, high, positions } = segment;
  const poles = Number(low === "pole") + Number(high === "pole");
  const spacing = (layer.end - layer.start) / (poles === 1 ? cells - 0.5 : cells);
  const count = positions.length - layer.cells + cells;
  const refined = Float64Array.from(
    { length: count },
    (_, node) => layer.start + (node + (low === "pole" ? 0.5 : 0)) * spacing,
  );
  if (low !== "pole") refined[0] = positions[0];
  if (high !== "pole" && high !== "periodic") refined[count - 1] = positions[positions.length - 1];
  return { ...segment, spacing, positions: refined };
}

/** A cell count near the least that resolves the layer, or undefined if none in reach does. */
function sufficientCells(model: Model, segment: Segment): number | undefined {
  const enough = (cells: number): boolean => resolves(steepest(sampleMaterial(model, withCells(segment, cells))));
  let [failing, passing] = [segment.layer.cells, 2 * segment.layer.cells];
  for (; !enough(passing); passing *= 2) {
    if (passing > MOST_CELLS_TRIED) return undefined;
    failing = passing;
  }
  while (passing - failing > Math.max(1, passing / 50)) {
    const middle = Math.floor((failing + passing) / 2);
    if (enough(middle)) passing = middle;
    else failing = middle;
  }
  return passing;
}

/**
 * Where a coefficient jumps inside a layer, found by halving the cell in which it bends most. `level` takes its real
 * part to the scale on which a change of 1e-3 matters.
 */
function findJump(
  model: Model,
  segment: Segment,
  formula: Formula,
  samples: Float64Array,
  level: (value: number) => number = Math.log,
): number | undefined {
  const { positions, layer, low } = segment;
  const values = samples.map(level);
  const change = (a: number, b: number): number => Math.abs(a - b);
  // The search may close in on a singular point between the nodes, which is no fault of the input.
  const at = (position: number): number =>
    level(
      compileSampler(formula.expression, [{ name: model.axes[0].name, values: Float64Array.of(position) }], true)(0)[0],
    );
  if (low === "periodic" && change(at(layer.start), at(layer.end)) > 1e-3) return layer.start;
  let [centre, sharpest] = [0, 0];
  for (let node = 1; node < positions.length - 1; node++) {
    const bend = change(values[node] - values[node + 1], values[node + 1] - values[node + 2]);
    if (bend > sharpest) [centre, sharpest] = [node, bend];
  }
  if (!(sharpest >= 1e-3)) return undefined;
  for (const neighbour of [centre - 1, centre + 1]) {
    let [from, to] = [positions[centre], positions[neighbour]];
    let [fromValue, toValue] = [values[centre + 1], values[neighbour + 1]];
    for (let halving = 0; halving < 40 && change(fromValue, toValue) > 1e-3; halving++) {
      const middle = (from + to) / 2;
      const value = at(middle);
      if (change(fromValue, value) > change(value, toValue)) [to, toValue] = [middle, value];
      else [from, fromValue] = [middle, value];
    }
    if (change(fromValue, toValue) > 1e-3) return Math.abs(from) < 1e-9 * segment.spacing ? 0 : from;
  }
  return undefined;
}

/** Refuses a layer whose grid is too coarse for the compact scheme, and returns warnings of smaller jumps. */
export function checkResolution(model: Model, material: Material): string[] {
  const { segment } = material;
  const { layer, positions } = segment;
  const at = (position: number): string => `${model.axes[0].name} = ${shown(position)}`;
  const remedy = "Describe the materials as `layers` that meet there";
  const jump = findJump(model, segment, layer.diffusivity, material.diffusivity);
  const worst = steepest(material);
  if (model.scheme === "compact" && !resolves(worst)) {
    const slope = worst.excess * worst.limit;
    // A row's slopes are taken at its own node and at both neighbours.
    const about = (drift: (index: number) => number): number =>
      Math.max(...[0, 1, 2].map((offset) => Math.abs(drift(worst.node + offset))));
    const flow = about((index) => material.velocityDrift[index]);
    const curve = about((index) => material.drift[index] - material.velocityDrift[index]);
    const cellsPath = model.layers.length > 1 ? `layers[${model.layers.indexOf(layer)}].cells` : "axes[0].cells";
    let [path, cause] = [layer.diffusivity.path, "its logarithm changes over a cell by"];
    if (flow > slope / 2) [path, cause] = [layer.velocity.path, "the cell Péclet number is"];
    else if (curve > slope / 2 && !besidePole(segment, worst.node))
      [path, cause] = [cellsPath, "a cell's width over the radius of curvature is"];
    else if (jump !== undefined)
      throw new InputError(path, `jumps at ${at(jump)}, which is too steep for any grid. ${remedy}`);
    const cells = sufficientCells(model, segment);
    throw new InputError(
      path,
      `too steep for the grid at ${at(positions[worst.node])}: ${cause} ${slope.toPrecision(3)}, and at most ` +
        `${worst.limit} is safe${worst.limit === WALL_LIMIT ? " beside a derivative wall or an interface" : ""}. ` +
        (cells === undefined ? `${remedy}, with fine cells` : `Use ${cells} cells or more in ${cellsPath}`),
    );
  }
  // A potential matters beside the largest of itself and the operator's slowest term.
  const strongest = Math.max(
    largestMagnitude(material.potential),
    material.diffusivity[1] / (layer.end - layer.start) ** 2,
  );
  const jumps: [Formula, number | undefined][] = [
    [layer.diffusivity, jump],
    [layer.capacity, model.time && findJump(model, segment, layer.capacity, material.capacity)],
    [layer.potential, findJump(model, segment, layer.potential, material.potential, (value) => value / strongest)],
  ];
  return jumps.flatMap(([{ path }, position]) =>
    position === undefined
      ? []
      : [`${path} jumps at ${at(position)}, which lowers the order of accuracy to 1. ${remedy}`],
  );
}
