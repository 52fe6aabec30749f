/**
 * The public types of the batched solver. Row i of each system reads
 *
 *     lower[i] x[i−1] + diagonal[i] x[i] + upper[i] x[i+1] = rhs[i].
 */
import type { BackendName, Method, Options, Precision } from "../options.js";

/** A typed or plain array. When the systems are complex it holds re, im pairs. */
export type Values = ArrayLike<number>;

/** The array that holds a solution: `Float32Array` in f32, `Float64Array` in df64 and f64. */
export type FloatArray = Float32Array | Float64Array;

/**
 * One band: as long as `rhs`, one line shared by all systems, or one number (for complex systems also `[re, im]`).
 * Unless the systems are periodic, `lower` and `upper` may leave out their unused ends and be n − 1 rows long.
 */
export type Band = number | Values;

/** How much a band varies: laid out like `rhs`, one line of n rows for all systems, or one value. */
export type BandForm = "full" | "line" | "constant";

/** The three bands, with exactly one of `diagonal` and `rowSum`. */
export interface Bands<T = Band> {
  lower: T;
  diagonal?: T;
  /** lower + diagonal + upper, without the unused ends. It keeps a small mass term beside large couplings. */
  rowSum?: T;
  upper: T;
}

/** How the systems lie in their arrays. They are numbered in row-major order over the other axes. */
export interface Arrangement {
  /** The shape of the row-major data, counting a complex pair as one. The default is one system. */
  shape?: readonly number[];
  /** The axis solved along, counted from the end if negative. The default is the last. */
  axis?: number;
  /** `lower[0]` and `upper[n−1]` close the ring. */
  periodic?: boolean;
  /** Every array holds re, im pairs. */
  complex?: boolean;
}

/** A batch of tridiagonal systems. No array is changed. */
export interface TridiagonalSystem extends Arrangement, Bands {
  rhs: Values;
}

/** The solutions of a batch, and how they were found. */
export interface TridiagonalResult {
  /** Laid out like `rhs`. */
  x: FloatArray;
  /** The systems, in rising order, that are singular, hold a non-finite value or defeat a forced method. Their `x` is NaN. */
  failed: number[];
  backend: BackendName;
  precision: Precision;
  /** The method that was forced or chosen. Under `auto`, systems that need pivoting get it whatever this says. */
  method: Method;
}

/**
 * What a plan is built for. Give all three bands as values to have them factored at once. Otherwise name each band's
 * form; the default is `"full"`, with `diagonal` unless `rowSum` is named.
 */
export interface PlanDescription extends Arrangement, Partial<Bands<Band | BandForm>> {
  shape: readonly number[];
}

/** The options of a plan. */
export interface PlanOptions extends Options {
  /** Times the candidate methods on the actual device, where `auto` would choose by shape and adapter. */
  tune?: boolean;
}

/** A storage buffer, or a part of one whose offset the device can bind. */
export type BufferSpan = GPUBuffer | GPUBufferBinding;

/**
 * The caller's buffers for one recorded solve, each band in its planned form with the unused ends present. A value
 * is one f32, or in df64 a (high, low) pair; a complex value is its real part, then its imaginary part.
 */
export interface SolveBuffers extends Partial<Bands<BufferSpan>> {
  rhs: BufferSpan;
  /** Receives the solutions. */
  x: BufferSpan;
  /** Receives one u32 for each system: 0 if it was solved, 1 if it failed. */
  status?: BufferSpan;
}

/** A solver for one shape, which allocates once. Calls run in the order in which they were made. */
export interface TridiagonalPlan {
  readonly backend: BackendName;
  readonly precision: Precision;
  readonly method: Method;
  /** The device of a WebGPU plan, on which to create the buffers for `encode`. */
  readonly device: GPUDevice | undefined;
  /** Factors these bands and keeps the factors for every later solve that brings no bands. */
  factor(bands: Bands): Promise<void>;
  /** Solves with the given bands or else the kept factors. The solutions go into `x` if it is given. */
  solve(input: Values | (Partial<Bands> & { rhs: Values; x?: FloatArray })): Promise<TridiagonalResult>;
  /** WebGPU only: records a factorisation of bands that are on the device, for later solves that bring no bands. */
  encodeFactor(encoder: GPUCommandEncoder, bands: Bands<BufferSpan>): void;
  /** WebGPU only: records a solve, with the given bands or else the kept factors. It allocates and reads back nothing. */
  encode(encoder: GPUCommandEncoder, buffers: SolveBuffers): void;
  /** Frees the plan's memory. The caller's device and buffers are left alone. */
  dispose(): void;
}
