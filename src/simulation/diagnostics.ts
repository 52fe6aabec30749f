// What a solution says of itself: its conserved integral and its error.

import { meanWeights } from "./singular.js";
import { integralWeights, weightedSum } from "./system/integrals.js";
import { layeredSampler } from "./system/sampling.js";
import type { ModeSystem } from "./system/system.js";

type Values = Float64Array | Float32Array;

export interface Integral {
  value: number;
  /** The integral of the integrand's magnitude, which a change is measured against. */
  size: number;
}

export interface Diagnostics {
  integral(u: Values): Integral;
  /** Undefined without an exact solution. */
  error(u: Values, time: number): number | undefined;
}

export function planDiagnostics(system: ModeSystem): Diagnostics {
  const { model, grid } = system;
  const { components } = grid;
  const wave = system.kappa.im !== 0;
  const weights = integralWeights(system, wave ? "norm" : "mass");
  const exact = model.layers.every((layer) => layer.exact)
    ? layeredSampler(model, grid, ({ layer }) => layer.exact)
    : undefined;
  return {
    integral(u) {
      if (wave) {
        const value = weightedSum(weights, (node) => u[2 * node] ** 2 + u[2 * node + 1] ** 2);
        return { value, size: value };
      }
      return {
        value: weightedSum(weights, (node) => u[components * node]),
        size: weightedSum(weights, (node) => Math.abs(u[components * node])),
      };
    },
    error(u, time) {
      if (!exact) return undefined;
      const known = exact(time);
      // A singular problem's solutions differ by constants, and u is the one of zero mean.
      for (let part = 0; system.anchor !== undefined && part < components; part++) {
        const mean = weightedSum(meanWeights(system), (node) => known[components * node + part]);
        for (let at = part; at < known.length; at += components) known[at] -= mean;
      }
      return largestDistance(model.complex, u, known);
    },
  };
}

export function drift(now: Integral, start: Integral): number {
  return (now.value - start.value) / (Math.max(now.size, start.size) || 1);
}

/** The largest |a − b| over the nodes, or the largest |a|. */
export function largestDistance(complex: boolean, a: ArrayLike<number>, b?: ArrayLike<number>): number {
  const gap = (at: number): number => a[at] - (b?.[at] ?? 0);
  let largest = 0;
  for (let at = 0; at < a.length; at += complex ? 2 : 1) {
    largest = Math.max(largest, complex ? Math.hypot(gap(at), gap(at + 1)) : Math.abs(gap(at)));
  }
  return largest;
}
