// A steady problem with no potential and no value or Robin wall fixes u only up to a constant, and has a solution only
// if its source balances its walls. Mode 0 is solved with a leak at one node (system/condense.ts). Whatever does not
// balance leaves through it, so with w the response to a source of 1, the source less c = u(leak)/w(leak) balances,
// and u − c·w solves for it. Then the mean is taken off.

import { InputError } from "../errors.js";
import { ONE, real, ZERO } from "../scheme/complex.js";
import { quadrature } from "../scheme/weights.js";
import type { Projection } from "./backend.js";
import { createCpuSolver } from "./cpu/solver.js";
import { integralWeights, weightedSum } from "./system/integrals.js";
import { shown, wallSampler } from "./system/sampling.js";
import type { ModeSystem } from "./system/system.js";

/** The share of the source's mean size that may be taken off it. Sampling a jump or a narrow peak can cost this much. */
const LARGEST_IMBALANCE = 0.1;

export interface Balancing {
  /** Takes off c·w; its amount times `shiftScale` is c. */
  imbalance: Projection;
  shiftScale: number;
  mean: Projection;
}

function normalised(weights: Float64Array): Float64Array {
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  return weights.map((weight) => weight / total);
}

/** The weights of the mean over the domain. */
export function meanWeights(system: ModeSystem): Projection["weights"] {
  const [first, second, third] = integralWeights(system, "volume").map(normalised);
  return [first, second, third];
}

export function planBalancing(system: ModeSystem): Balancing | undefined {
  const { anchor, grid, modes, table, model } = system;
  if (anchor === undefined) return undefined;
  const { rows } = grid;
  const firstMode = { ...system, grid: { ...grid, columns: 1, components: 1 }, modes: { ...modes, count: 1 } };
  const solver = createCpuSolver(
    firstMode,
    { shift: ONE, complex: false, loads: 1, staged: false, accumulate: false },
    "auto",
  );
  const response = new Float64Array(rows);
  solver.solve({
    state: new Float64Array(rows),
    stiffnessWeight: ZERO,
    loads: [{ field: new Float64Array(rows).fill(1), weight: real(table.loadScale) }],
    ends: undefined,
    fixedWeight: ZERO,
    outputs: [{ field: response, weight: ONE }],
  });
  solver.dispose();

  // Mode 0 is the trapezoid mean over the later axes.
  const [second, third] = grid.lateralShape.map((count, index) => {
    const rule = model.axes.at(index + 1)?.low.kind === "periodic" ? "periodic" : "trapezoid";
    return count === 1 ? Float64Array.of(1) : normalised(quadrature(count, 1, rule, rule));
  });
  return {
    imbalance: {
      firstRow: anchor,
      weights: [Float64Array.of(1), second, third],
      profile: response.map((value) => value / response[anchor]),
    },
    shiftScale: 1 / response[anchor],
    mean: { firstRow: 0, weights: meanWeights(system), profile: new Float64Array(rows).fill(1) },
  };
}

/** Refuses a source whose imbalance `shift` is large beside the mean size of the source and of the walls' fluxes. */
export function checkBalance(system: ModeSystem, source: Float64Array, shift: Float64Array): void {
  const { model, grid, materials } = system;
  const { components } = grid;
  const meanSize = (values: Float64Array): number =>
    values.reduce((sum, value) => sum + Math.abs(value), 0) / (values.length / components);
  let size = weightedSum(
    meanWeights(system),
    (node) => Math.abs(source[components * node]) + (components === 2 ? Math.abs(source[2 * node + 1]) : 0),
  );
  model.axes.forEach((axis, index) => {
    [axis.low, axis.high].forEach((end, side) => {
      if (!("data" in end)) return;
      const data = wallSampler(model, grid, index, end.data)(0);
      const { diffusivity } = materials[side === 0 ? 0 : materials.length - 1];
      const theta =
        index === 0 ? diffusivity[side === 0 ? 0 : diffusivity.length - 1] : meanSize(diffusivity) / components;
      size += (meanSize(data) * (end.kind === "flux" ? 1 : theta)) / (axis.end - axis.start);
    });
  });
  const imbalance = Math.hypot(...shift);
  if (imbalance <= LARGEST_IMBALANCE * size) return;
  throw new InputError(
    "source",
    "with no value wall, Robin wall or potential, a steady state exists only if the source balances the walls' fluxes, " +
      `and this one is off by ${shown(components === 1 ? shift[0] : imbalance)} on average. Subtract that from the source, or give one wall a value`,
  );
}
