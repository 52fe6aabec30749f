// A layer's coefficients as the stencils need them.

import { InputError } from "../../errors.js";
import { constantValue, variablesOf } from "../../problem/expression/index.js";
import type { Formula, Geometry, Model } from "../../problem/model.js";
import { fitQuartic, type Quadruple, slopes, type Triple } from "../../scheme/rows.js";
import type { Segment } from "./grid.js";
import { formulaSampler, shown } from "./sampling.js";

/**
 * Each array runs over the layer's nodes and one more at either end, so node j is at index j + 1. The extra nodes
 * are images: around the ring on a periodic axis, else mirrored. Only a pole's row reads a mirrored one.
 */
export interface Material {
  segment: Segment;
  diffusivity: Float64Array;
  /** θ half a cell above each node. */
  halfway: Float64Array;
  capacity: Float64Array;
  /** The real and the imaginary part of V. */
  potential: Float64Array;
  absorption: Float64Array;
  /** h·e, what velocity and curvature add to the slope of ln θ over a cell, and the velocity's part of it. */
  drift: Float64Array;
  velocityDrift: Float64Array;
  /** Λ, the factor on the second axis's derivatives. */
  metric: Float64Array;
}

interface Curvature {
  /** The volume element J along the first axis. */
  volume: (position: number) => number;
  /** J'/J. */
  slope: (position: number) => number;
  metric: (position: number) => number;
}

export const CURVATURES: Record<Geometry, Curvature> = {
  cartesian: { volume: () => 1, slope: () => 0, metric: () => 1 },
  polar: { volume: (radius) => radius, slope: (radius) => 1 / radius, metric: (radius) => 1 / radius ** 2 },
  ball: { volume: (radius) => radius ** 2, slope: (radius) => 2 / radius, metric: () => 1 },
  sphere: {
    volume: Math.cos,
    slope: (latitude) => -Math.tan(latitude),
    metric: (latitude) => 1 / Math.cos(latitude) ** 2,
  },
};

/** Samples a real coefficient that must be positive. */
function samplePositive(model: Model, formula: Formula, positions: Float64Array): Float64Array {
  const { name } = model.axes[0];
  const values = formulaSampler(formula, [{ name, values: positions }], false)(0);
  const index = values.findIndex((value) => value <= 0);
  if (index < 0) return values;
  const where = variablesOf(formula.expression).size > 0 ? ` at ${name} = ${shown(positions[index])}` : "";
  throw new InputError(
    formula.path,
    `is ${shown(values[index])}${where}, and must be positive on the whole axis. Change it, or narrow the range`,
  );
}

export function sampleMaterial(model: Model, segment: Segment): Material {
  const { layer, positions, spacing, low, high } = segment;
  const count = positions.length;
  const ring = low === "periodic";
  const nodes = Float64Array.from(
    { length: count + 2 },
    (_, index) => positions[Math.min(count - 1, Math.max(0, index - 1))],
  );
  const images = nodes.slice();
  if (ring) [images[0], images[count + 1]] = [positions[count - 1], positions[0]];
  if (low === "pole") nodes[0] -= spacing;
  if (high === "pole") nodes[count + 1] += spacing;

  const between = Float64Array.from({ length: count + 1 }, (_, index) => (nodes[index] + nodes[index + 1]) / 2);
  if (low === "pole") between[0] = layer.start;
  if (high === "pole") between[count] = layer.end;
  if (ring) between[0] = between[count] = layer.end - spacing / 2;

  const axes = [{ name: model.axes[0].name, values: images }];
  const diffusivity = samplePositive(model, layer.diffusivity, images);
  const potential = formulaSampler(layer.potential, axes, true)(0);
  const velocityDrift = formulaSampler(
    layer.velocity,
    axes,
    false,
  )(0).map((value, index) => (-spacing * value) / diffusivity[index]);
  // A radial velocity points the other way beyond a pole.
  if (low === "pole") velocityDrift[0] *= -1;
  if (high === "pole") velocityDrift[count + 1] *= -1;
  const curvature = CURVATURES[model.geometry];
  return {
    segment,
    diffusivity,
    halfway: samplePositive(model, layer.diffusivity, between),
    capacity: samplePositive(model, layer.capacity, images),
    potential: images.map((_, index) => potential[2 * index]),
    absorption: images.map((_, index) => potential[2 * index + 1]),
    drift: nodes.map((position, index) => velocityDrift[index] + spacing * curvature.slope(position)),
    velocityDrift,
    metric: nodes.map(curvature.metric),
  };
}

/** L(s) about the node at `index`. A `direction` of −1 looks down the axis, as a high wall's row does. */
export function logarithms({ diffusivity, halfway }: Material, index: number, direction = 1): Quadruple {
  const own = diffusivity[index];
  const [behind, ahead] = direction > 0 ? [index - 1, index] : [index, index - 1];
  const ratio = (value: number): number => Math.log1p((value - own) / own);
  return [
    ratio(diffusivity[index - direction]),
    ratio(halfway[behind]),
    ratio(halfway[ahead]),
    ratio(diffusivity[index + direction]),
  ];
}

/** Three neighbouring values of a drift, as seen in the given direction. */
export function driftAbout(drift: Float64Array, index: number, direction = 1): Triple {
  return [direction * drift[index - direction], direction * drift[index], direction * drift[index + direction]];
}

/** The three slopes of the row centred on the node at `index`. */
export function slopesAbout(material: Material, index: number, direction = 1, drift = material.drift): Triple {
  return slopes(fitQuartic(logarithms(material, index, direction)), driftAbout(drift, index, direction));
}

export function isZero({ expression }: Formula): boolean {
  const value = constantValue(expression);
  return value?.re === 0 && value.im === 0;
}
