// What the stepping loop asks of a back end. A `Field` is an array over the solver's grid, at nodes or in modes.
// Calls queue work in order and return at once; results are there after `settle`.

import type { BackendName, Method, Precision } from "../options.js";
import type { Formula } from "../problem/model.js";
import type { Complex } from "../scheme/complex.js";

export interface Weighted<Field> {
  field: Field;
  weight: Complex;
}

/**
 * One solve of (B + shift·τS) Y = stiffnessWeight·τS·state + Σ weight·M·load + ends  for all modes, fused with the
 * update  output = state + weight·Y.  A real field takes the real part.
 */
export interface Sweep<Field> {
  state: Field;
  stiffnessWeight: Complex;
  /** At most two. */
  loads: Weighted<Field>[];
  /** What the two walls of the first axis add to their rows, as [end][mode], in the solver's number type. */
  ends: Float64Array | undefined;
  /** The weight of the state in the row of a value wall. */
  fixedWeight: Complex;
  /** One or two. None may be the state or a load. */
  outputs: Weighted<Field>[];
}

export interface SolverShape {
  shift: Complex;
  /** Whether Y is complex, as it is for a complex field or a complex shift. */
  complex: boolean;
  /** The most loads that a sweep will have. */
  loads: number;
  /** Whether sweeps have a second output. */
  staged: boolean;
  /** Whether they add to the outputs as they are, in place of the state. */
  accumulate: boolean;
}

export interface ModeSolver<Field> {
  method: Method;
  solve(sweep: Sweep<Field>): void;
  dispose(): void;
}

/** A wall's `nodeProfile` falls tenfold with each node, and is below rounding this far from the wall. */
export const PROFILE_REACH = 18;

/** A wall of a later axis. A "sheet" is an array over such a wall: [row][node of the other later axis]. */
export interface SideWall {
  /** 0 for the second axis, 1 for the third. */
  axis: number;
  /** The wall's node on its axis and the next two inwards, as far as the axis has them. */
  lines: [number, number, number];
  /** Whether it is a value wall. */
  fixed: boolean;
  /** How a source on the wall's line spreads along the axis: over its modes, and over its nodes. */
  modeProfile: Float64Array;
  nodeProfile: Float64Array;
  /** The weight of f on each of `lines` in that source. */
  sourceWeights: [number, number, number];
}

/** field −= amount · profile[row], where the amount is the field's sum under a product of weights. */
export interface Projection {
  firstRow: number;
  /** Weights over the rows from `firstRow`, and over the two later axes. */
  weights: [Float64Array, Float64Array, Float64Array];
  profile: Float64Array;
}

/** Evaluates a source at the nodes of some rows, leaving the others alone. */
export type Evaluator<Field> = (target: Field, time: number, u: Field | undefined) => void;

export interface Backend<Field> {
  readonly name: BackendName;
  readonly precision: Precision;
  /** A field of zeros, which lasts until it is released or the back end is disposed of. */
  allocate(label: string): Field;
  release(field: Field): void;
  /** For a field at the nodes, as is `download`: in modes a back end keeps the order that suits it. */
  upload(field: Field, values: Float64Array): void;
  /** Settles, and gives a copy of the field. */
  download(field: Field): Promise<Float64Array | Float32Array>;
  /**
   * The same pair for a field in modes, row-major and in its own words, which in df64 hold more than a rounded f64
   * does. Any back end can also restore from f64.
   */
  restore(field: Field, words: Float64Array | Float32Array): void;
  save(field: Field): Promise<Float64Array | Float32Array>;

  /** Between nodes and modes. `from` may be `to`. */
  transform(direction: "forward" | "inverse", from: Field, to: Field): void;
  /** target = Σ weight·field. The target is none of the terms. */
  combine(target: Field, terms: Weighted<Field>[]): void;
  createSolver(shape: SolverShape): Promise<ModeSolver<Field>>;
  /** Undefined if only the host can evaluate the formula, which covers the layer with this index. */
  compileSource(formula: Formula, layer: number): Evaluator<Field> | undefined;

  /** At nodes: to = from + Σ nodeProfile ⊗ (Σ sourceWeights·from on the wall's lines). */
  foldSource(from: Field, to: Field, walls: SideWall[]): void;
  /** In modes: target += Σ modeProfile ⊗ sheet. */
  addSheets(target: Field, walls: SideWall[], sheets: Float64Array[]): void;
  /** At nodes: writes a sheet onto its wall. */
  fillWall(target: Field, wall: SideWall, sheet: Float64Array): void;
  project(field: Field, projection: Projection, report?: (amount: Float64Array) => void): void;

  /** Reports the largest |a − b|, or |a|, over some rows in modes; NaN or infinity if one is there. */
  measure(
    a: Field,
    b: Field | undefined,
    rows: [first: number, count: number],
    report: (largest: number) => void,
  ): void;
  /** Reports the field's values at these row-major places. */
  gather(field: Field, places: Uint32Array, report: (values: Float64Array) => void): void;
  /** Waits for the queued work. Reports may be held back for a later call unless `report` is set. */
  settle(report: boolean): Promise<void>;
  dispose(): void;
}
