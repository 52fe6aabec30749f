/**
 * Transforms along one axis on WebGPU, in O(n log n) for any length. Each batch of lines goes through a few
 * barrier-free kernels, from the caller's buffer through two scratch buffers and back.
 */
import { DeviceError } from "../errors.js";
import { type Arithmetic, bytesPerNumber, type GpuPrecision, packNumbers } from "../gpu/arithmetic.js";
import { BufferUsage, createBuffer, largestBinding, writeBuffer } from "../gpu/buffers.js";
import { guarded } from "../gpu/guard.js";
import { createBindGroup, dispatchThreads, getLayout, getPipeline } from "../gpu/pipelines.js";
import { requirePrecision } from "../gpu/precision.js";
import { type Basis, type Direction, type Lines, nodeCount } from "./basis.js";
import { checkCapacity, countValues } from "./lines.js";
import type { RadixLimits } from "./radices.js";
import { planSchedule, type Schedule } from "./schedule.js";
import {
  type Batch,
  cutBatches,
  encodeParameters,
  listStages,
  PARAMETER_BYTES,
  type Stage,
  stateSize,
  threadCount,
} from "./stages.js";
import { describeSum } from "./sum.js";
import { WORKGROUP_SIZE } from "./wgsl.js";

export interface GpuTransform {
  /** `from` may be `to`. Both need only `STORAGE` usage, and bytes past the end of the data are left alone. */
  record(pass: GPUComputePassEncoder, direction: Direction, from: GPUBuffer, to: GPUBuffer): void;
  dispose(): void;
}

/** The kernels of one direction. */
interface Route {
  schedule: Schedule;
  stages: Stage[];
  pipelines: GPUComputePipeline[];
}

/** What both directions share. `inner` counts numbers as the kernels do. */
interface Resources {
  device: GPUDevice;
  arithmetic: Arithmetic;
  layout: GPUBindGroupLayout;
  inner: number;
  fieldBytes: number;
  batches: Batch[];
  scratch: GPUBuffer[];
  allocate(label: string, bytes: number, usage: number): GPUBuffer;
}

type Recorder = (pass: GPUComputePassEncoder, from: GPUBuffer, to: GPUBuffer) => void;

/** A df64 operation is some twenty instructions, so its butterflies are smaller to keep compiling quick. */
const LIMITS: Record<GpuPrecision, RadixLimits> = {
  f32: { composite: 16, prime: 13 },
  df64: { composite: 4, prime: 7 },
};
/** Scratch is as large as the field, but within these bytes. A single line always gets what it needs. */
const [LEAST_SCRATCH, MOST_SCRATCH] = [2 ** 20, 2 ** 25];

export async function planGpuTransform(
  device: GPUDevice,
  basis: Basis,
  { outer, inner, precision }: Lines & { precision: GpuPrecision },
): Promise<GpuTransform> {
  const arithmetic: Arithmetic = { precision, complex: false };
  const numberBytes = bytesPerNumber(arithmetic);
  const fieldBytes = countValues(basis, { outer, inner }) * numberBytes;
  checkBinding(device, "field", fieldBytes);

  const layout = getLayout(device, ["dynamic-uniform", "read", "read", "write"]);
  const planRoute = async (direction: Direction): Promise<Route> => {
    const schedule = planSchedule(describeSum(basis, direction), LIMITS[precision]);
    const stages = listStages(schedule, arithmetic);
    const compiling = stages.map(({ label, source }) => getPipeline(device, { label, source, layouts: [layout] }));
    return { schedule, stages, pipelines: await Promise.all(compiling) };
  };
  const [routes] = await Promise.all([
    Promise.all([planRoute("forward"), planRoute("inverse")]),
    requirePrecision(device, precision),
  ]);

  // Stages write to the two scratch buffers in turn.
  const lineBytes = [0, 1].map((side) => {
    const writers = routes.flatMap(({ stages }) => stages.slice(0, -1).filter((_, index) => index % 2 === side));
    return 2 * numberBytes * Math.max(0, ...writers.map(stateSize));
  });
  checkBinding(device, "scratch for one line", Math.max(...lineBytes));
  const budget = Math.min(Math.max(fieldBytes, LEAST_SCRATCH), MOST_SCRATCH);
  const capacity = Math.max(1, Math.floor(budget / (lineBytes[0] + lineBytes[1])));
  const batches = cutBatches(outer, nodeCount(basis), inner, capacity);

  const owned: GPUBuffer[] = [];
  const allocate: Resources["allocate"] = (label, bytes, usage) => {
    owned.push(createBuffer(device, `transform ${label}`, bytes, usage));
    return owned[owned.length - 1];
  };
  const dispose = (): void => {
    for (const buffer of owned.splice(0)) buffer.destroy();
  };
  try {
    const [forward, inverse] = await guarded(device, "planning a transform", () => {
      const lines = batches[0].blocks * batches[0].columns;
      const scratch = lineBytes.map((bytes) => allocate("scratch", bytes * lines, BufferUsage.STORAGE));
      const resources = { device, arithmetic, layout, inner, fieldBytes, batches, scratch, allocate };
      return routes.map((route) => createRecorder(resources, route));
    });
    return {
      record(pass, direction, from, to) {
        checkCapacity("from", from.size, fieldBytes, "bytes");
        checkCapacity("to", to.size, fieldBytes, "bytes");
        (direction === "forward" ? forward : inverse)(pass, from, to);
      },
      dispose,
    };
  } catch (error) {
    dispose();
    throw error;
  }
}

function checkBinding(device: GPUDevice, what: string, bytes: number): void {
  const limit = largestBinding(device);
  if (bytes <= limit) return;
  throw new DeviceError(
    `A transform's ${what} takes ${bytes} bytes, and this device binds at most ${limit}. ` +
      'Use a smaller grid, a device with a larger maxStorageBufferBindingSize, or the "cpu" back end.',
  );
}

function createRecorder(resources: Resources, { schedule, stages, pipelines }: Route): Recorder {
  const { device, arithmetic, layout, inner, fieldBytes, batches, scratch, allocate } = resources;
  const alignment = device.limits.minUniformBufferOffsetAlignment;
  const spacing = Math.ceil(PARAMETER_BYTES / alignment) * alignment;
  const words = new Uint32Array((stages.length * batches.length * spacing) / 4);
  const uniforms = allocate("parameters", words.byteLength, BufferUsage.UNIFORM | BufferUsage.COPY_DST);

  const steps = stages.map((stage, index) => {
    const numbers = packNumbers(stage.table, arithmetic.precision);
    const table = allocate("table", numbers.byteLength, BufferUsage.STORAGE | BufferUsage.COPY_DST);
    writeBuffer(device, table, numbers);
    const offsets = batches.map((batch, number) => {
      const offset = (index * batches.length + number) * spacing;
      words.set(encodeParameters(schedule, stages, index, batch, inner), offset / 4);
      return [offset];
    });
    // The first stage has a bind group for each buffer that it has read, the last for each that it has written.
    const groups = new WeakMap<GPUBuffer, GPUBindGroup>();
    const [first, last] = [index === 0, index === stages.length - 1];
    const groupFor = (from: GPUBuffer, to: GPUBuffer): GPUBindGroup => {
      const key = first ? from : last ? to : table;
      const group =
        groups.get(key) ??
        createBindGroup(device, stage.label, layout, [
          { buffer: uniforms, size: PARAMETER_BYTES },
          table,
          first ? { buffer: from, size: fieldBytes } : scratch[(index - 1) % 2],
          last ? { buffer: to, size: fieldBytes } : scratch[index % 2],
        ]);
      groups.set(key, group);
      return group;
    };
    return {
      pipeline: pipelines[index],
      groupFor,
      offsets,
      threads: batches.map((batch) => threadCount(stage, batch)),
    };
  });
  writeBuffer(device, uniforms, words);

  return (pass, from, to) => {
    for (let batch = 0; batch < batches.length; batch++) {
      for (const { pipeline, groupFor, offsets, threads } of steps) {
        pass.setPipeline(pipeline);
        pass.setBindGroup(0, groupFor(from, to), offsets[batch]);
        dispatchThreads(pass, threads[batch], WORKGROUP_SIZE);
      }
    }
  };
}
