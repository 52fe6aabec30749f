import type { BackendName, Method, Options, Precision } from "../options.js";
import type { Limits } from "../problem/limits.js";
import type { Equation, Geometry } from "../problem/model.js";

/** The grid that a field lies on, and where it is computed. */
export interface FieldLayout {
  /** The node count of each axis, wall nodes included. */
  readonly shape: number[];
  /** Whether values come in re, im pairs. */
  readonly complex: boolean;
  /** The axes' names. */
  readonly axes: string[];
  /** The nodes of each axis. */
  readonly coordinates: Float64Array[];
  readonly equation: Equation;
  readonly geometry: Geometry;
  readonly backend: BackendName;
  readonly precision: Precision;
  /** How the modes' systems are solved. */
  readonly method: Method;
  /** The adapter's name, on WebGPU. */
  readonly adapter?: string;
}

/** The field at one time, with what is known of its quality. */
export interface Solution extends FieldLayout {
  /** Row-major over `shape`, wall nodes included, in re, im pairs when `complex`. A `Float32Array` in f32. */
  u: Float64Array | Float32Array;
  time: number;
  /** Steps taken so far. */
  steps: number;
  /** The largest |u − exact| over the nodes, when the problem gives `exact`; less its mean, if u is fixed only up to a constant. */
  error?: number;
  /** ∫ρ|u|² for the wave equations; the real part of ∫ρu for the others. */
  integral: number;
  /** The integral's change since the start, over the larger of ∫ρ|u|² (waves) or ∫ρ|u| then and now. */
  drift: number;
  /** What lowers the result's accuracy without making it unusable, such as a coefficient that jumps inside a layer. */
  warnings: string[];
  /** The constant (its real part) taken off the source of a steady problem that fixes u only up to a constant. */
  sourceShift?: number;
  /** The error of the finer of two grids as their difference estimates it, with `richardson`. */
  errorEstimate?: number;
  /** u at the problem's `probes`: `values` is row-major over times × points, in re, im pairs when `complex`. */
  probes?: { points: number[][]; times: Float64Array; values: Float64Array };
}

/** The options of a simulation. */
export interface SimulationOptions extends Options {
  /** The bytes of an earlier `checkpoint()` of this problem, to continue from. */
  resume?: Uint8Array;
  /** Raises or lowers the limits on the size of a problem. */
  limits?: Partial<Limits>;
}

/** A problem being solved step by step. Calls take effect in the order in which they are made. */
export interface Simulation extends FieldLayout {
  /** The device that `buffer` belongs to, on WebGPU. */
  readonly device: GPUDevice | undefined;
  /**
   * On WebGPU, the field as a storage buffer laid out like `u`, with a high and a low f32 for each number in df64.
   * It is always the same buffer, and once asked for it is brought up to date by every `step` and `write`.
   */
  readonly buffer: GPUBuffer | undefined;
  readonly time: number;
  readonly timeStep: number;
  /** Steps taken so far. */
  readonly steps: number;
  /** Steps to the problem's end time; 1 for a steady problem. `step` may go past it. */
  readonly totalSteps: number;
  /** Advances by `count` steps. After `signal` has stopped it, the field is whole and can be read or checkpointed. */
  step(count?: number): Promise<void>;
  /** Advances to the problem's end time and reads the field. */
  run(): Promise<Solution>;
  read(): Promise<Solution>;
  /** Replaces the field, laid out like `u`, and measures the drift from it. */
  write(u: ArrayLike<number>): Promise<void>;
  /** Yields the present field, then every step that is a multiple of `every`, then the end. */
  frames(options?: { every?: number }): AsyncGenerator<Solution, void>;
  /** The state of the run, for the `resume` option. */
  checkpoint(): Promise<Uint8Array<ArrayBuffer>>;
  /** Frees the simulation's memory. */
  dispose(): void;
}

/** A steady problem made ready for many sources, each of which takes the place of the problem's own. */
export interface SteadyPlan extends FieldLayout {
  /** The device whose buffers `encode` takes, on WebGPU. */
  readonly device: GPUDevice | undefined;
  /**
   * Records a solve into the caller's encoder, with no read-back and no allocation. Both buffers need `STORAGE` usage,
   * are laid out like `Simulation.buffer`, and may be the same. A singular problem's source loses its imbalance unchecked.
   */
  encode(encoder: GPUCommandEncoder, buffers: { source: GPUBuffer; solution: GPUBuffer }): void;
  /** Solves for a source given at the nodes, laid out like `u`. */
  solve(source: ArrayLike<number>): Promise<Pick<Solution, "u" | "sourceShift">>;
  /** Frees the plan's memory. */
  dispose(): void;
}
