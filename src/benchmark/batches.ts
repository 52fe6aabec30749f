/** The batches that the tridiagonal suites solve: diagonally dominant, each system different, with known solutions. */
import { NumericalError } from "../errors.js";
import type { FloatArray } from "../tridiagonal/types.js";

export interface BatchShape {
  label: string;
  systems: number;
  rows: number;
  shape: [number, number];
  axis: 0 | 1;
}

export type Batch = Record<"lower" | "diagonal" | "upper" | "rhs", FloatArray>;

const ROWS = [256, 8, 4096];

/** Systems × rows, along the last and the first axis. For the single long system the two are the same. */
export function batchShapes(quick: boolean): BatchShape[] {
  const unknowns = quick ? 2 ** 16 : 2 ** 21;
  const along = (axis: 0 | 1, rows: number): BatchShape => {
    const systems = unknowns / rows;
    const label = `${systems} × ${rows}${systems === 1 ? "" : axis === 0 ? ", first axis" : ", last axis"}`;
    return { label, systems, rows, axis, shape: axis === 0 ? [rows, systems] : [systems, rows] };
  };
  return [
    ...ROWS.slice(0, quick ? 1 : undefined).flatMap((rows) => [along(1, rows), along(0, rows)]),
    along(1, unknowns),
  ];
}

export const solutionAt = (at: number): number => 1 + (at % 7);

/** Every number is exact in f32. bench/lapack.c builds the same systems. */
export function createBatch({ systems, rows, axis }: BatchShape, precision: "f32" | "f64"): Batch {
  const size = systems * rows;
  const [lower, diagonal, upper, rhs] = [0, 1, 2, 3].map(
    () => new (precision === "f32" ? Float32Array : Float64Array)(size),
  );
  const stride = axis === 0 ? systems : 1;
  for (let at = 0; at < size; at++) {
    const row = Math.floor(at / stride) % rows;
    lower[at] = -1 + (at % 5) / 8;
    diagonal[at] = 4 + (at % 3) / 4;
    upper[at] = -1 + (at % 11) / 16;
    const before = row > 0 ? lower[at] * solutionAt(at - stride) : 0;
    const after = row < rows - 1 ? upper[at] * solutionAt(at + stride) : 0;
    rhs[at] = before + diagonal[at] * solutionAt(at) + after;
  }
  return { lower, diagonal, upper, rhs };
}

/** Throws unless the values are the expected ones to rounding: a wrong answer's time means nothing. */
export function checkResult(solver: string, x: FloatArray, expected: (at: number) => number = solutionAt): void {
  const tolerance = x.BYTES_PER_ELEMENT === 4 ? 2e-5 : 1e-13;
  for (let at = 0; at < x.length; at++) {
    if (Math.abs(x[at] - expected(at)) <= tolerance) continue;
    throw new NumericalError(`The benchmark stopped: ${solver} gave ${x[at]} for ${expected(at)} at index ${at}.`);
  }
}
