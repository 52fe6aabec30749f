/**
 * Every basis, in either direction, as one sum over the nodes or slots j:
 *
 *     out_k = scale · outputEnds_k · Σ_j inputEnds_j · in_j · wave(2π (k + halfOutput/2) (j + halfInput/2) / period)
 */
import { type Basis, type Direction, nodeCount } from "./basis.js";

/** The weights of a line's first and last entries; the others have weight one. Zero discards even a NaN. */
export type Ends = readonly [number, number];

export interface Sum {
  nodes: number;
  period: number;
  /** `hartley` is cosine plus sine. */
  wave: "hartley" | "cosine" | "sine";
  halfInput: 0 | 1;
  halfOutput: 0 | 1;
  inputEnds: Ends;
  outputEnds: Ends;
  scale: number;
}

export function describeSum(basis: Basis, direction: Direction): Sum {
  const { cells } = basis;
  const forward = direction === "forward";
  const common = { nodes: nodeCount(basis), halfInput: 0, halfOutput: 0 } as const;
  if (basis.kind === "periodic") {
    const scale = forward ? 1 / cells : 1;
    return { ...common, period: cells, wave: "hartley", inputEnds: [1, 1], outputEnds: [1, 1], scale };
  }
  // The forward transform integrates by the trapezoid rule.
  const endWeight = (wall: "odd" | "even"): number => (wall === "odd" ? 0 : forward ? 0.5 : 1);
  const ends = [endWeight(basis.low), endWeight(basis.high)] as const;
  const walls: Sum = {
    ...common,
    period: 2 * cells,
    wave: basis.low === "odd" ? "sine" : "cosine",
    inputEnds: ends,
    outputEnds: ends,
    scale: forward ? 2 / cells : 1,
  };
  if (basis.low === basis.high) return walls;
  return forward ? { ...walls, halfOutput: 1, outputEnds: [1, 0] } : { ...walls, halfInput: 1, inputEnds: [1, 0] };
}
