import type { Expression } from "./expression/index.js";

/** Which equation is solved. */
export type Equation = "diffusion" | "schrodinger" | "leontovich-levin" | "steady";
/** What the axes measure. */
export type Geometry = "cartesian" | "polar" | "sphere" | "ball";
export type SchemeName = "compact" | "classic" | "classic-3-point-source" | "classic-5-point-source";
export type StepperName = "crank-nicolson" | "lobatto4" | "radau3";

/** An expression over the axes' names, `t` and `u`, with the parameters already put in. */
export interface Formula {
  kind: "formula";
  /** The field's place in the problem, for messages. */
  path: string;
  expression: Expression;
}

/** Values at the nodes, constant in time: row-major, in re, im pairs when `complex`. */
export interface NodeValues {
  kind: "nodes";
  path: string;
  values: Float64Array;
  complex: boolean;
}

export type Field = Formula | NodeValues;

/**
 * One end of an axis. A wall's data lies on the grid of the other axes, and a formula for it no longer holds the
 * wall's own coordinate. Derivatives and fluxes point outwards.
 */
export type End =
  | { kind: "periodic" }
  | { kind: "pole" }
  | { kind: "value" | "derivative" | "flux"; data: Field; robin: { re: number; im: number } };

export interface Axis {
  name: string;
  start: number;
  end: number;
  cells: number;
  low: End;
  high: End;
  /** Wall nodes are included; a periodic axis leaves out its end; the node next to a pole is half a cell from it. */
  nodes: Float64Array;
}

/** A stretch of the first axis with one material and one spacing. A problem without `layers` has a single one. */
export interface Layer {
  start: number;
  end: number;
  cells: number;
  spacing: number;
  /** Index in the first axis's nodes of the layer's first node. Neighbouring layers share a node. */
  firstNode: number;
  /** Functions of the first axis alone. Only the potential may be complex. */
  diffusivity: Formula;
  capacity: Formula;
  potential: Formula;
  velocity: Formula;
  /** Node values cover the whole grid, not the layer alone. The source is as the user's equation writes it. */
  source: Field;
  initial: Field;
  exact: Field | undefined;
}

export interface Timing {
  start: number;
  /** The run ends at start + steps · step. */
  step: number;
  steps: number;
  stepper: StepperName;
  /** Whether the first two steps are taken with `radau3`. */
  dampedStart: boolean;
  /** Sweeps a step over a source that depends on u, when the user sets them. */
  sweeps: number | undefined;
}

/** The paper's weakened variants of the compact scheme. */
export interface Study {
  dropFromPower?: number;
  wall?: "two-point" | "main-terms" | "classic";
  /** The classic wall's weight on the new time level. */
  epsilon?: number;
}

/** A problem that has been checked, with its grid laid out and its fields compiled. */
export interface Model {
  equation: Equation;
  geometry: Geometry;
  scheme: SchemeName;
  study: Study | undefined;
  /** Whether u is complex: by its equation, or because any of its data is. */
  complex: boolean;
  axes: Axis[];
  layers: Layer[];
  /** Absent for a steady problem. */
  time: Timing | undefined;
  /** Points, one coordinate per axis, at which u is recorded over time. */
  probes: number[][];
}
