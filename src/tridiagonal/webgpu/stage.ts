/** The vocabulary between the schedules, which decide what to dispatch, and the program that compiles and records it. */
import type { Arithmetic } from "../../gpu/arithmetic.js";

/** A batch as the kernels see it. */
export interface Work extends Required<Arithmetic> {
  rows: number;
  /** With four lanes, groups of four systems. */
  systems: number;
  periodic: boolean;
  /** Whether neighbouring rows, rather than neighbouring systems, are adjacent in memory. */
  contiguous: boolean;
  /** Whether the adapter runs shaders on the CPU, where barriers are slow and few threads are enough. */
  software: boolean;
  /** Whether the batch is large enough to repay kernels of its own. Small batches share theirs across shapes. */
  specialized: boolean;
}

/** The members of the `Launch` uniform that a schedule sets; see shaders/tridiagonal/launch.wgsl. */
export interface LaunchValues {
  rows: number;
  pieces: number;
  fine?: number;
  coarse?: number;
  firstStep?: number;
  endStep?: number;
}

/** One dispatch over some systems. */
export interface Stage {
  label: string;
  source: string;
  entryPoint?: string;
  /** Whether it reads the given rows, through the access functions, or only scratch memory. */
  given: boolean;
  workgroupSize: number;
  constants?: Record<string, number | boolean>;
  /** Loops from zero up to one of these names are written out, which keeps the arrays that they index in registers. */
  unrolled?: Record<string, number>;
  values: LaunchValues;
  /** The threads for a number of systems. By default one for each piece of each. */
  threads?: (systems: number) => number;
}

/** The dispatches of a solve, in order, and the scalars of scratch memory that they need per system. */
export interface Schedule {
  stages: Stage[];
  slots: number;
}

/** The threads of a workgroup in the kernels without barriers. */
export const WORKGROUP_SIZE = 64;
