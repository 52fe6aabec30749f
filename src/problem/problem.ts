// The problem as users write it, in code or in a file:
//   ρ u_t = κ [ div(θ grad u) − v ∂u/∂x₁ − V u ] + f

import type { Equation, Geometry, SchemeName, StepperName, Study } from "./model.js";

/** A complex number. */
export interface Complex {
  re: number;
  im: number;
}

/** A number, or an expression over the parameters such as `"2*pi"`. */
export type Constant = number | string;

/** Values at the nodes: flat and row-major, or nested by axis. Complex values are re, im pairs. */
export type NodeArray = ArrayLike<number> | readonly Complex[] | readonly NodeArray[];

/** Values at any spacing along one axis, which are interpolated. */
export interface Table {
  /** Rising or falling, and covering the whole axis. */
  positions: ArrayLike<number>;
  /** One for each position, or a re, im pair for each. */
  values: ArrayLike<number>;
  /** What the positions measure: an axis's name or `t`. By default the first axis, or `t` at a wall in one dimension. */
  along?: string;
}

/** Node values from `.npy` or `.npz`, or a table from a text file. `loadProblem` and `resolveFiles` read it. */
export interface DataFile {
  /** Relative to the problem file. */
  file: string;
  /** A table's column, by name or counted from 1, or the name of an array in an `.npz`. */
  column?: string | number;
  /** As in an inline table. */
  along?: string;
}

/**
 * A field in code. Coefficients get the first coordinate; `initial` and `exact` every coordinate and then `t`. Wall
 * data gets the other axes' coordinates and `t`, or, if it has one parameter more than that, every coordinate and `t`.
 * Trailing parameters may be left out.
 */
export type FieldFunction = (...coordinates: number[]) => number | Complex;

/** A source in code. It gets every coordinate, `t` and `u`, which is `{ re, im }` in a complex problem. */
// biome-ignore lint/suspicious/noExplicitAny: u's type and place among the parameters depend on the problem.
export type SourceFunction = (...values: any[]) => number | Complex;

/** A number, an expression such as `"1 + a*cos(x)^2"`, node values, a table or a file. */
export type FieldData = number | string | Complex | NodeArray | Table | DataFile;

/** Data or, in code, a function. */
export type FieldInput = FieldData | FieldFunction;

/** One of `value`, `derivative` and `flux`. Its data may be the word `"exact"`, to derive it from the solution. */
export interface Wall {
  /** u at the wall. */
  value?: FieldInput;
  /** The outward derivative ∂u/∂n. */
  derivative?: FieldInput;
  /** θ ∂u/∂n: a positive flux flows in. */
  flux?: FieldInput;
  /** Adds `robin`·u to the left side of `derivative` or `flux`. On the first axis only. */
  robin?: Constant | Complex;
}

/** One axis of the domain. */
export interface ProblemAxis {
  /** Its name in expressions. By default x, y, z; r, phi, z; lat, lon; or r, by geometry. */
  name?: string;
  /** Its two ends. An angle defaults to a full turn and a latitude to pole to pole. */
  range?: readonly Constant[];
  /** The number of cells. With `layers` the first axis has none of its own. */
  cells?: Constant;
  periodic?: boolean;
  /** The wall at the start of the range. An end on a pole takes none. */
  low?: Wall;
  /** The wall at the end of the range. */
  high?: Wall;
}

/** The fields that a problem gives, and that each layer may give again for itself. */
export interface Material {
  /** θ: positive, a function of the first axis. 1 by default. */
  diffusivity?: FieldInput;
  /** ρ: positive, a function of the first axis. 1 by default. */
  capacity?: FieldInput;
  /** V: a function of the first axis, which may be complex. 0 by default. */
  potential?: FieldInput;
  /** v: along the first axis, and a function of it. 0 by default. */
  velocity?: FieldInput;
  /** f: a function of the axes, `t` and `u`, or `"manufactured"` to derive it from `exact`. 0 by default. */
  source?: FieldData | SourceFunction;
  /** u at the start. By default `exact` at that time. */
  initial?: FieldInput;
  /** A known solution, against which the result reports its `error`. */
  exact?: FieldInput;
}

/** A stretch of the first axis with its own material and cell size. */
export interface ProblemLayer extends Material {
  /** A label for the reader. */
  name?: string;
  /** Where it ends. It starts where the one before it ends. */
  end: Constant;
  cells: Constant;
}

/** Give `end` with one of `steps`, `step` and `courant`, or `step` with `steps`. */
export interface ProblemTime {
  /** 0 by default. */
  start?: Constant;
  end?: Constant;
  steps?: Constant;
  /** The longest step. It is shortened so that a whole number of steps lands on `end`. */
  step?: Constant;
  /** Sets the longest step to courant · h² / max(θ/ρ). */
  courant?: Constant;
  /** `lobatto4` by default. */
  stepper?: StepperName;
  /** Takes the first two steps with `radau3`. By default only for diffusion with `lobatto4`. */
  dampedStart?: boolean;
  /** Sweeps a step over a source that depends on u. */
  sweeps?: Constant;
}

/** An equation, its domain and its data. TOML and JSON files hold the same fields. */
export interface Problem extends Material {
  /** Where an editor finds `problem.schema.json`. */
  $schema?: string;
  /** The version of the file format. */
  version?: 1;
  title?: string;
  description?: string;
  /** `diffusion` by default. */
  equation?: Equation;
  /** `cartesian` by default. */
  geometry?: Geometry;
  /** `compact`, of order 4, by default. */
  scheme?: SchemeName;
  /** Weakened variants of the compact scheme, for comparison. */
  study?: Study;
  /** Named constants for every expression. They may use each other. */
  parameters?: Record<string, Constant | Complex>;
  /** One to three axes. Coefficients vary along the first. */
  axes: readonly ProblemAxis[];
  /** Divides the first axis into materials, in place of its `cells`. */
  layers?: readonly ProblemLayer[];
  /** Needed unless the equation is `steady`. */
  time?: ProblemTime;
  /** Points, one coordinate for each axis, at which u is recorded over time. */
  probes?: readonly (Constant | readonly Constant[])[];
}
