/** What a benchmark is asked, and what it reports. A report is plain JSON. */
import type { BackendName, Precision, Progress } from "../options.js";

/** A group of measurements. */
export type SuiteName = "tridiagonal-webgpu" | "tridiagonal-cpu" | "equations-webgpu" | "equations-cpu" | "accuracy";

/** The options of `benchmark`. */
export interface BenchmarkOptions {
  /** The suites to run. The default is all of them, leaving out those for WebGPU if there is no adapter. */
  suites?: readonly SuiteName[];
  /** Smaller problems and fewer repeats: seconds in all, but the figures are rougher. */
  quick?: boolean;
  /** The caller's device, which is used and never destroyed. */
  device?: GPUDevice;
  signal?: AbortSignal;
  /** Counts cases, and names the one that comes next. */
  onProgress?: (progress: Progress & { label: string }) => void;
}

/** One timed thing. */
export interface Measurement {
  suite: SuiteName;
  /** The problem, such as `8192 × 256, last axis`. */
  problem: string;
  /** What solved it, such as `auto (thomas)` or `stream`. */
  solver: string;
  backend: BackendName;
  precision: Precision;
  /** The median time of one run. */
  seconds: number;
  unknownsPerSecond: number;
  /** The streaming kernel's time over this time. */
  streamShare?: number;
  clock: "timestamp" | "wall";
}

/** A ratio of two times from the same run, beside the project's target for it. */
export interface Comparison {
  suite: SuiteName;
  problem: string;
  /** What the ratio is, such as `auto's time over the stream's`. */
  measure: string;
  ratio: number;
  target: { atMost: number } | { atLeast: number };
  met: boolean;
}

/** Everything that one run measured. */
export interface BenchmarkReport {
  /** Absent if no suite used WebGPU. A software adapter's times say nothing about a GPU. */
  adapter?: { name: string; software: boolean };
  quick: boolean;
  measurements: Measurement[];
  comparisons: Comparison[];
  /** What was left out, and why. */
  notes: string[];
}
