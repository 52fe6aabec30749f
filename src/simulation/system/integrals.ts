// Integrals over the domain, as a product of one rule for each axis.

import type { End } from "../../problem/model.js";
import { type QuadratureEnd, quadrature } from "../../scheme/weights.js";
import { type Border, spacingOf } from "./grid.js";
import { CURVATURES, isZero } from "./material.js";
import type { ModeSystem } from "./system.js";

export type ProductWeights = [Float64Array, Float64Array, Float64Array];

/** Σ weight·value over the nodes, which `value` is given by their row-major index. */
export function weightedSum([first, second, third]: ProductWeights, value: (node: number) => number): number {
  let total = 0;
  let node = 0;
  for (const rowWeight of first) {
    let row = 0;
    for (let j = 0; j < second.length; j++) {
      for (let k = 0; k < third.length; k++) row += second[j] * third[k] * value(node++);
    }
    total += rowWeight * row;
  }
  return total;
}

/**
 * The weights of ∫u (`volume`), ∫ρu (`mass`) or ∫ρ|u|² (`norm`) over the solver's grid.
 *
 * Ends are corrected to order 6, except where the integrand has no slope at a wall. There the plain trapezoid rule
 * already has order 4, and it is the sum that the scheme conserves best, for rough fields too.
 */
export function integralWeights({ model, materials }: ModeSystem, kind: "volume" | "mass" | "norm"): ProductWeights {
  const rule = (border: Border, end: End, uniform: boolean): QuadratureEnd => {
    if (border === "periodic" || border === "pole") return border;
    if (border === "interface" || !("data" in end)) return "corrected";
    const quiet = end.data.kind === "formula" && isZero(end.data) && end.robin.re === 0 && end.robin.im === 0;
    return quiet && (border === "value" ? kind === "norm" : uniform) ? "trapezoid" : "corrected";
  };
  const { volume } = CURVATURES[model.geometry];
  const rows = materials.flatMap(({ segment, capacity }) => {
    const { positions, spacing, low, high } = segment;
    const uniform =
      kind === "norm" && model.geometry === "cartesian" && capacity.every((value) => value === capacity[0]);
    const weights = quadrature(
      positions.length,
      spacing,
      rule(low, model.axes[0].low, uniform),
      rule(high, model.axes[0].high, uniform),
    );
    return Array.from(
      weights,
      (weight, node) => weight * volume(positions[node]) * (kind === "volume" ? 1 : capacity[node + 1]),
    );
  });
  const later = (index: number): Float64Array => {
    const axis = model.axes.at(index);
    if (axis)
      return quadrature(
        axis.nodes.length,
        spacingOf(axis),
        rule(axis.low.kind, axis.low, true),
        rule(axis.high.kind, axis.high, true),
      );
    // A curved geometry without its angles still fills them.
    const angles = { cartesian: 1, polar: 2 * Math.PI, sphere: 2 * Math.PI, ball: 4 * Math.PI }[model.geometry];
    return Float64Array.of(index === 1 ? angles : 1);
  };
  return [Float64Array.from(rows), later(1), later(2)];
}
