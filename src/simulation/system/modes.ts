// The modes of the later axes. Mode k has V + θΛ·λₖ in place of V; a cylinder's height has its own term, without Λ.

import { type Basis, nodeCount, phase } from "../../fourier/basis.js";
import type { Axis, Model } from "../../problem/model.js";
import { walledMode } from "../../scheme/rows.js";
import { spacingOf } from "./grid.js";
import { largestMagnitude } from "./sampling.js";

export interface Modes {
  count: number;
  bases: Basis[];
  /** Each mode's eigenvalue for the term with Λ and for the height's term, as a fraction of the largest. */
  lateral: Float64Array;
  axial: Float64Array | undefined;
  largestLateral: number;
  largestAxial: number;
  /** (−1)ᵐ: what a mode is multiplied by across a pole. */
  parity: Float64Array;
}

export function basisOf({ cells, low, high }: Axis): Basis {
  if (low.kind === "periodic") return { kind: "periodic", cells };
  return {
    kind: "walls",
    cells,
    low: low.kind === "value" ? "odd" : "even",
    high: high.kind === "value" ? "odd" : "even",
  };
}

/** λ for each mode of a later axis. */
export function eigenvalues(axis: Axis | undefined): Float64Array {
  if (!axis) return Float64Array.of(0);
  const basis = basisOf(axis);
  return Float64Array.from({ length: nodeCount(basis) }, (_, slot) => {
    const angle = phase(basis, slot);
    return (basis.kind === "periodic" ? angle ** 2 : walledMode(angle).eigenvalue) / spacingOf(axis) ** 2;
  });
}

export function listModes({ axes, geometry }: Model): Modes {
  const [second, third] = [eigenvalues(axes.at(1)), eigenvalues(axes.at(2))];
  const count = second.length * third.length;
  const each = (value: (a: number, b: number) => number): Float64Array =>
    Float64Array.from({ length: count }, (_, mode) =>
      value(second[Math.floor(mode / third.length)], third[mode % third.length]),
    );
  const separate = geometry === "polar" && third.length > 1;
  const lateral = each((a, b) => (separate ? a : a + b));
  const axial = separate ? each((_, b) => b) : undefined;
  const [largestLateral, largestAxial] = [largestMagnitude(lateral), axial ? largestMagnitude(axial) : 0];
  return {
    count,
    bases: axes.slice(1).map(basisOf),
    lateral: lateral.map((value) => value / (largestLateral || 1)),
    axial: axial?.map((value) => value / (largestAxial || 1)),
    largestLateral,
    largestAxial,
    parity: each((a) => (Math.round(Math.sqrt(a)) % 2 === 0 ? 1 : -1)),
  };
}
