/** Runs a small kernel once, to learn how a device behaves. */
import { BufferUsage, createBuffer, readBuffer, uploadBuffer } from "./buffers.js";
import { submit } from "./guard.js";
import { createBindGroup, getLayout, getPipeline } from "./pipelines.js";

/** What the kernel leaves in a storage buffer at binding 1 that starts as `data`. Binding 0 is a uniform of zeros. */
export async function probe(
  device: GPUDevice,
  label: string,
  source: string,
  data: ArrayBufferView,
  workgroups: number,
): Promise<ArrayBuffer> {
  const layout = getLayout(device, ["uniform", "write"]);
  const pipeline = await getPipeline(device, { label, source, layouts: [layout] });
  const buffers: GPUBuffer[] = [];
  try {
    await submit(device, label, (encoder) => {
      buffers.push(createBuffer(device, label, 16, BufferUsage.UNIFORM), uploadBuffer(device, label, data));
      const pass = encoder.beginComputePass({ label });
      pass.setPipeline(pipeline);
      pass.setBindGroup(0, createBindGroup(device, label, layout, buffers));
      pass.dispatchWorkgroups(workgroups);
      pass.end();
    });
    return await readBuffer(device, buffers[1]);
  } finally {
    for (const buffer of buffers) buffer.destroy();
  }
}
