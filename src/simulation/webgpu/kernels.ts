// The simulation's plain kernels: a thread per node, with parameters, data and fields in group 0.

import {
  type Arithmetic,
  arithmeticSource,
  constantsSource,
  packNumbers,
  type StorageArray,
  storageSource,
} from "../../gpu/arithmetic.js";
import { type BindingKind, dispatchThreads, getLayout, getPipeline } from "../../gpu/pipelines.js";
import type { Complex } from "../../scheme/complex.js";
import type { Recorder, Storage } from "./recorder.js";

export const WORKGROUP_SIZE = 64;

export interface KernelSource {
  label: string;
  code: string;
  /** The arrays at bindings 2, 3, …. One given by its kind alone is declared by the kernel itself. */
  arrays: (Omit<StorageArray, "binding"> | "read" | "write")[];
  /** Whether the kernel declares binding 1, the data, itself. */
  rawData?: boolean;
  constants?: Record<string, number | boolean>;
}

interface Launch {
  threads: number;
  storages: Storage[];
  integers: number[];
  weights?: Complex[];
  /** Numbers, or raw words. */
  data?: Float64Array | Uint32Array;
}

export type Launcher = (kernel: KernelSource, launch: Launch) => void;

/** The constants that every kernel of a simulation has. */
export function commonSource(arithmetic: Arithmetic): string {
  return constantsSource({
    WORKGROUP_SIZE,
    WORDS: arithmetic.precision === "df64" ? 2 : 1,
    COMPONENTS: arithmetic.complex ? 2 : 1,
  });
}

/** Constants such as STENCIL_LOAD for the members of a table's layout. */
export function prefixed(prefix: string, members: Record<string, number>): Record<string, number> {
  return Object.fromEntries(Object.entries(members).map(([name, value]) => [`${prefix}_${name.toUpperCase()}`, value]));
}

/** Returns a function that queues a kernel, compiling it on first use. */
export function createLauncher(recorder: Recorder, arithmetic: Arithmetic): Launcher {
  const { device } = recorder;
  const compiled = new Map<KernelSource, { layout: GPUBindGroupLayout; pipeline: () => GPUComputePipeline }>();
  const compile = ({
    label,
    code,
    arrays,
    rawData,
    constants = {},
  }: KernelSource): { layout: GPUBindGroupLayout; pipeline: () => GPUComputePipeline } => {
    const kinds = arrays.map(
      (array): BindingKind => (typeof array === "string" ? array : array.writable ? "write" : "read"),
    );
    const layout = getLayout(device, ["dynamic-uniform", "read", ...kinds]);
    const source = [
      arithmeticSource(arithmetic),
      commonSource(arithmetic),
      constantsSource(constants),
      rawData ? "" : storageSource(arithmetic, { name: "data", binding: 1, kind: "real" }),
      ...arrays.map((array, index) =>
        typeof array === "string" ? "" : storageSource(arithmetic, { ...array, binding: 2 + index }),
      ),
      code,
    ].join("\n");
    return { layout, pipeline: recorder.need(getPipeline(device, { label, source, layouts: [layout] })) };
  };
  return (kernel, { threads, storages, integers, weights, data }) => {
    const { layout, pipeline } = compiled.get(kernel) ?? compile(kernel);
    compiled.set(kernel, { layout, pipeline });
    recorder.add({
      integers,
      weights,
      data: data instanceof Float64Array ? packNumbers(data, arithmetic.precision) : data,
      record({ pass, bind, data: buffer }) {
        pass.setPipeline(pipeline());
        bind(0, layout, [buffer, ...storages.map((storage) => recorder.open(storage))]);
        dispatchThreads(pass, threads, WORKGROUP_SIZE);
      },
    });
  };
}

/** Lists of numbers end to end. */
export function concatenate(lists: ArrayLike<number>[]): Float64Array {
  const result = new Float64Array(lists.reduce((sum, list) => sum + list.length, 0));
  let offset = 0;
  for (const list of lists) {
    result.set(list, offset);
    offset += list.length;
  }
  return result;
}

/** Where each of these lists starts when they lie end to end, and then where they end. */
export function starts(lengths: number[]): number[] {
  const result = [0];
  for (const length of lengths) result.push(result[result.length - 1] + length);
  return result;
}
