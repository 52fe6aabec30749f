/** The kernels that the WebGPU solver is measured against. Their buffers are lower, diagonal, upper, rhs and x. */
import streamSource from "../../shaders/benchmark/stream.wgsl?raw";
import pcrSource from "../../shaders/benchmark/textbook-pcr.wgsl?raw";
import { createBindGroup, getLayout, getPipeline } from "../gpu/pipelines.js";
import type { BatchShape } from "./batches.js";
import type { Recording } from "./gpu-timer.js";

async function kernel(
  device: GPUDevice,
  label: string,
  body: string,
  constants: Record<string, number>,
  buffers: GPUBuffer[],
  workgroups: number,
): Promise<Recording> {
  const layout = getLayout(device, ["read", "read", "read", "read", "write"]);
  const source = Object.entries(constants).reduce((text, [name, value]) => `const ${name} = ${value}u;\n${text}`, body);
  const pipeline = await getPipeline(device, { label, source, layouts: [layout] });
  const group = createBindGroup(device, label, layout, buffers);
  // The counts are powers of two, so the grid holds them exactly.
  const width = Math.min(workgroups, 2 ** 15);
  return (encoder) => {
    const pass = encoder.beginComputePass({ label });
    pass.setPipeline(pipeline);
    pass.setBindGroup(0, group);
    pass.dispatchWorkgroups(width, workgroups / width);
    pass.end();
  };
}

/** Streaming kernels, of which the fastest counts: hardware likes a vector a thread, a processor a long run of them. */
export const streams = (device: GPUDevice, buffers: GPUBuffer[], unknowns: number): Promise<Recording[]> =>
  Promise.all(
    [1, 4, 32].map((run) =>
      kernel(device, "stream", streamSource, { LENGTH: unknowns / 4, RUN: run }, buffers, unknowns / (4 * 128 * run)),
    ),
  );

/** Textbook parallel cyclic reduction on the first `count` systems, if a system fits a workgroup. */
export async function textbookPcr(
  device: GPUDevice,
  buffers: GPUBuffer[],
  { systems, rows, axis }: BatchShape,
  count: number,
): Promise<Recording | undefined> {
  if (rows > Math.min(device.limits.maxComputeInvocationsPerWorkgroup, device.limits.maxComputeWorkgroupSizeX))
    return undefined;
  const constants = { ROWS: rows, ROW_STRIDE: axis === 0 ? systems : 1, SYSTEM_STRIDE: axis === 0 ? 1 : rows };
  return kernel(device, "textbook PCR", pcrSource, constants, buffers, count);
}
