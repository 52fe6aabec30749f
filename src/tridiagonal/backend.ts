/** The checked, normalised work that the public functions hand to a back end. */
import type { Method, Options, Precision } from "../options.js";
import type { BandForm, FloatArray } from "./types.js";

/** One thing for each band. `middle` is the diagonal, or the row sum where the layout says so. */
export interface Triple<T> {
  lower: T;
  middle: T;
  upper: T;
}

/**
 * A batch, never empty. Row i of system s = o·inner + k is element (o·rows + i)·inner + k of a full array.
 * Unless `periodic`, lower[0] and upper[rows−1] may hold anything and count as zero, in the row sum too. A ring of one
 * row is (lower + diagonal + upper) x = rhs, and in a ring of two both of a row's neighbours are the other row.
 */
export interface Layout {
  outer: number;
  rows: number;
  inner: number;
  complex: boolean;
  periodic: boolean;
  rowSum: boolean;
  forms: Triple<BandForm>;
}

/** What a back end is asked to be ready for. */
export interface SolverRequest {
  layout: Layout;
  precision: Precision;
  /** `auto` must solve every nonsingular system; a forced method marks those that it cannot solve as failed. */
  method: Method | "auto";
  /** With `auto`, time the candidates instead of choosing by rule. */
  tune: boolean;
}

/** Cancelling and progress, in systems, for one call. */
export type Control = Pick<Options, "signal" | "onProgress">;

/** A band as the user gave it. Of each system it holds `rows` rows, starting with `firstRow`. */
export interface HostBand {
  values: FloatArray;
  form: BandForm;
  firstRow: number;
  rows: number;
}

/** One thing for each band, made from another. */
export const mapBands = <A, B>(bands: Triple<A>, map: (band: A, name: keyof Triple<A>) => B): Triple<B> => ({
  lower: map(bands.lower, "lower"),
  middle: map(bands.middle, "middle"),
  upper: map(bands.upper, "upper"),
});

/**
 * A back end's solver for one layout. Host arrays are `Float32Array` in f32 and `Float64Array` otherwise, have exactly
 * the length of their form, and must not be changed. No call is made before the last has settled, or after `dispose`.
 */
export interface Solver<B = FloatArray> {
  readonly method: Method;
  /** Keeps what later solves without bands need. The arrays may change once this has settled. */
  factor(bands: Triple<B>, control: Control): Promise<void>;
  /** Fills `x`, with NaN for the failed systems, and lists those in rising order. Bands given here leave kept factors intact. */
  solve(bands: Triple<B> | undefined, rhs: FloatArray, x: FloatArray, control: Control): Promise<number[]>;
  dispose(): void;
}

/** The buffers of a recorded solve. Their sizes, offsets and usages have been checked, and `x` is none of the inputs. */
export interface DeviceArrays {
  /** Absent for a solve with the kept factors. */
  bands: Triple<GPUBufferBinding> | undefined;
  rhs: GPUBufferBinding;
  x: GPUBufferBinding;
  /** One u32 for each system: 0 if solved, 1 if failed. */
  status: GPUBufferBinding | undefined;
}

/** The WebGPU solver, made by `createWebGpuSolver` of ./webgpu/solver.ts. */
export interface DeviceSolver extends Solver {
  encodeFactor(encoder: GPUCommandEncoder, bands: Triple<GPUBufferBinding>): void;
  encode(encoder: GPUCommandEncoder, arrays: DeviceArrays): void;
}
