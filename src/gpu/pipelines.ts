/** Layouts, compute pipelines and dispatches. Layouts and pipelines are cached per device, and go when it goes. */
import { guarded, whileAlive } from "./guard.js";

/** A buffer binding: a uniform, one with a dynamic offset, read-only storage, or storage that is also written. */
export type BindingKind = "uniform" | "dynamic-uniform" | "read" | "write";

interface Cache {
  layouts: Map<string, GPUBindGroupLayout>;
  pipelines: Map<string, Promise<GPUComputePipeline>>;
}

const BINDINGS: Record<BindingKind, GPUBufferBindingLayout> = {
  uniform: { type: "uniform" },
  "dynamic-uniform": { type: "uniform", hasDynamicOffset: true },
  read: { type: "read-only-storage" },
  write: { type: "storage" },
};
const COMPUTE_STAGE = 0x4;
/** Kernels are specialised by size and expression, so a long-lived page would otherwise collect them without end. */
const CACHED_PIPELINES = 256;
/** The workgroups that every device allows in one dimension of a dispatch. */
const DISPATCH_WIDTH = 65535;

const caches = new WeakMap<GPUDevice, Cache>();
const layoutNumbers = new WeakMap<GPUBindGroupLayout, number>();
let layoutCount = 0;

function cacheOf(device: GPUDevice): Cache {
  const cache = caches.get(device) ?? { layouts: new Map(), pipelines: new Map() };
  caches.set(device, cache);
  return cache;
}

function layoutNumber(layout: GPUBindGroupLayout): number {
  const number = layoutNumbers.get(layout) ?? layoutCount++;
  layoutNumbers.set(layout, number);
  return number;
}

/** The layout whose bindings 0, 1, … are of these kinds. Equal lists give the same object. */
export function getLayout(device: GPUDevice, kinds: readonly BindingKind[]): GPUBindGroupLayout {
  const { layouts } = cacheOf(device);
  const label = kinds.join(", ");
  const entries = kinds.map((kind, binding) => ({ binding, visibility: COMPUTE_STAGE, buffer: BINDINGS[kind] }));
  const layout = layouts.get(label) ?? device.createBindGroupLayout({ label, entries });
  layouts.set(label, layout);
  return layout;
}

/** A bind group of these buffers, or parts of buffers, at bindings 0, 1, …. */
export function createBindGroup(
  device: GPUDevice,
  label: string,
  layout: GPUBindGroupLayout,
  buffers: readonly (GPUBuffer | GPUBufferBinding)[],
): GPUBindGroup {
  const entries = buffers.map((buffer, binding) => ({ binding, resource: "buffer" in buffer ? buffer : { buffer } }));
  return device.createBindGroup({ label, layout, entries });
}

/** A compute kernel to compile. */
export interface Kernel {
  label: string;
  source: string;
  /** The layouts of groups 0, 1, …. Take them from `getLayout`, or the cache cannot recognise them. */
  layouts: readonly GPUBindGroupLayout[];
  /** `main` by default. */
  entryPoint?: string;
}

async function compile(device: GPUDevice, kernel: Kernel): Promise<GPUComputePipeline> {
  const { label, source, layouts, entryPoint = "main" } = kernel;
  const activity = `compiling "${label}"`;
  const descriptor = await guarded(device, activity, () => ({
    label,
    layout: device.createPipelineLayout({ label, bindGroupLayouts: [...layouts] }),
    compute: { module: device.createShaderModule({ label, code: source }), entryPoint },
  }));
  return whileAlive(device, activity, device.createComputePipelineAsync(descriptor));
}

/** The pipeline of a kernel, compiled in the background on first use. Ask for several at once to overlap them. */
export function getPipeline(device: GPUDevice, kernel: Kernel): Promise<GPUComputePipeline> {
  const { pipelines } = cacheOf(device);
  const key = `${kernel.layouts.map(layoutNumber)} ${kernel.entryPoint} ${kernel.source}`;
  let pipeline = pipelines.get(key);
  if (!pipeline) {
    pipeline = compile(device, kernel);
    pipeline.catch(() => pipelines.delete(key));
  }
  // A map keeps the order of insertion, so its first key is the one unused for longest.
  pipelines.delete(key);
  pipelines.set(key, pipeline);
  if (pipelines.size > CACHED_PIPELINES) pipelines.delete(pipelines.keys().next().value as string);
  return pipeline;
}

/** The width, height and depth, in workgroups, of a dispatch of at least `threads` threads. */
export function foldDispatch(threads: number, workgroupSize: number): number[] {
  const workgroups = Math.ceil(threads / workgroupSize);
  const height = Math.max(1, Math.ceil(workgroups / DISPATCH_WIDTH));
  return [Math.ceil(workgroups / height), height, 1];
}

/**
 * Dispatches at least `threads` threads, folded into two dimensions when one would not hold them. The kernel finds its
 * place with `thread_index(invocation, workgroupSize)` and returns if that is past its count.
 */
export function dispatchThreads(pass: GPUComputePassEncoder, threads: number, workgroupSize: number): void {
  const [width, height] = foldDispatch(threads, workgroupSize);
  if (threads > 0) pass.dispatchWorkgroups(width, height);
}
