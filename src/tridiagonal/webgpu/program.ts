/** Compiles a schedule, gives it scratch memory and records it, a slab of systems at a time where scratch is short. */
import { DeviceError } from "../../errors.js";
import { bytesPerNumber } from "../../gpu/arithmetic.js";
import { BufferUsage, createBuffer, largestBinding, uploadBuffer } from "../../gpu/buffers.js";
import { guarded } from "../../gpu/guard.js";
import { createBindGroup, dispatchThreads, getLayout, getPipeline } from "../../gpu/pipelines.js";
import { stageSource } from "./source.js";
import type { Schedule, Work } from "./stage.js";

/** The WGSL through which kernels reach the systems, and the layout of its bindings, which are in group 1. */
export interface Access {
  access: string;
  accessLayout: GPUBindGroupLayout;
}

/** Dispatches that are ready to be recorded any number of times. */
export interface Program {
  readonly dispatches: readonly { label: string; threads: number }[];
  readonly scratchBytes: number;
  /** Sets group 0 and leaves group 1 as the caller set it. With `indirect`, every dispatch takes its size from there. */
  record(pass: GPUComputePassEncoder, indirect?: GPUBuffer): void;
  dispose(): void;
}

/** The alignment of dynamic offsets that every device accepts. */
const LAUNCH_STRIDE = 256;
const LAUNCH_BYTES = 48;

/** The most systems that share the scratch memory at a time: equal slabs, within the budget if one system is. */
function slabSize(device: GPUDevice, work: Work, bytesPerSystem: number, budget: number): number {
  if (bytesPerSystem === 0) return work.systems;
  const limit = largestBinding(device);
  if (bytesPerSystem > limit) {
    throw new DeviceError(
      `This method needs ${Math.ceil(bytesPerSystem / 2 ** 20)} MiB of working memory for a system of ${work.rows} rows, ` +
        `and the device binds ${Math.floor(limit / 2 ** 20)} MiB. Use the method "hybrid", which needs the least.`,
    );
  }
  const most = Math.max(1, Math.floor(Math.min(limit, budget) / bytesPerSystem));
  return Math.ceil(work.systems / Math.ceil(work.systems / most));
}

/** Builds the program of a schedule, with at most `scratchBudget` bytes of scratch unless one system needs more. */
export async function createProgram(
  device: GPUDevice,
  work: Work,
  { stages, slots }: Schedule,
  { access, accessLayout }: Access,
  scratchBudget: number,
): Promise<Program> {
  const scalarBytes = bytesPerNumber(work) * work.lanes;
  const slab = slabSize(device, work, slots * scalarBytes, scratchBudget);
  const scratchLength = Math.max(1, slab * slots);
  const layout = getLayout(device, ["dynamic-uniform", "write"]);
  const pipelines = await Promise.all(
    stages.map((stage) =>
      getPipeline(device, {
        label: stage.label,
        source: stageSource(work, stage, access, scratchLength),
        entryPoint: stage.entryPoint,
        layouts: stage.given ? [layout, accessLayout] : [layout],
      }),
    ),
  );

  const slabCount = Math.ceil(work.systems / slab);
  const uniforms = new Uint32Array((slabCount * stages.length * LAUNCH_STRIDE) / 4);
  const strides = work.software ? [slots, 1] : [1, slab];
  const launches = Array.from({ length: slabCount * stages.length }, (_, index) => {
    const { label, workgroupSize, values, threads } = stages[index % stages.length];
    const { rows, pieces, fine = 0, coarse = 0, firstStep = 0, endStep = 0 } = values;
    const first = Math.floor(index / stages.length) * slab;
    const count = Math.min(slab, work.systems - first);
    const offset = index * LAUNCH_STRIDE;
    uniforms.set([0, first, count, ...strides, rows, pieces, fine, coarse, firstStep, endStep], offset / 4);
    const pipeline = pipelines[index % stages.length];
    return { label, pipeline, workgroupSize, offsets: [offset], threads: threads?.(count) ?? count * pieces };
  });

  const buffers: GPUBuffer[] = [];
  const dispose = (): void => {
    for (const buffer of buffers) buffer.destroy();
  };
  const group = await guarded(device, "allocating the solver's working memory", () => {
    buffers.push(uploadBuffer(device, "tridiagonal launches", uniforms, BufferUsage.UNIFORM));
    buffers.push(createBuffer(device, "tridiagonal scratch", scratchLength * scalarBytes, BufferUsage.STORAGE));
    return createBindGroup(device, "tridiagonal", layout, [{ buffer: buffers[0], size: LAUNCH_BYTES }, buffers[1]]);
  }).catch((error) => {
    dispose();
    throw error;
  });

  return {
    dispatches: launches.map(({ label, threads }) => ({ label, threads })),
    scratchBytes: scratchLength * scalarBytes,
    record(pass, indirect): void {
      for (const { pipeline, offsets, threads, workgroupSize } of launches) {
        pass.setPipeline(pipeline);
        pass.setBindGroup(0, group, offsets);
        if (indirect) pass.dispatchWorkgroupsIndirect(indirect, 0);
        else dispatchThreads(pass, threads, workgroupSize);
      }
    },
    dispose,
  };
}
