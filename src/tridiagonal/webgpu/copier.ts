/** Copies between storage buffers of any size, by a kernel, in windows that a binding can hold. */
import invocation from "../../../shaders/arithmetic/invocation.wgsl?raw";
import copySource from "../../../shaders/tridiagonal/copy.wgsl?raw";
import { constantsSource } from "../../gpu/arithmetic.js";
import { BufferUsage, largestBinding, uploadBuffer } from "../../gpu/buffers.js";
import { dispatchThreads, getLayout, getPipeline } from "../../gpu/pipelines.js";
import { createBinder, partOf } from "./bind-groups.js";
import type { Owner } from "./owner.js";
import { BINDING_ALIGNMENT, compact, type Region } from "./pieces.js";
import { WORKGROUP_SIZE } from "./stage.js";

/** Records one planned copy. */
export type Copy = (encoder: GPUCommandEncoder, source: GPUBufferBinding, target: GPUBufferBinding) => void;

/** Plans copies. Each allocates a little, so call these under `guarded`. */
export interface Copier {
  /** From a region of a large array to the start of a compact one. */
  gather(region: Region): Copy;
  /** The other way, keeping the bits of `mask`. */
  scatter(region: Region, mask?: number): Copy;
}

const ALIGNED_WORDS = BINDING_ALIGNMENT / 4;

/** The bytes to bind for a rectangle within a region, and the rectangle's start in them. */
function windowOf(region: Region, line: number, column: number, width: number, height: number): number[] {
  const first = region.start + line * region.stride + column;
  const lead = first % ALIGNED_WORDS;
  return [4 * (first - lead), 4 * (lead + (height - 1) * region.stride + width), lead, height > 1 ? region.stride : 0];
}

/** Compiles the kernel. The buffers of the copies go to `owner`. */
export async function createCopier(device: GPUDevice, owner: Owner): Promise<Copier> {
  const label = "tridiagonal copy";
  const layout = getLayout(device, ["uniform", "read", "write"]);
  const source = constantsSource({ WORKGROUP: WORKGROUP_SIZE }) + invocation + copySource;
  const pipeline = await getPipeline(device, { label, source, layouts: [layout] });
  const most = largestBinding(device) / 4 - ALIGNED_WORDS;

  const plan = (from: Region, to: Region, mask = 0xffffffff): Copy => {
    const copies: Copy[] = [];
    const lines = Math.max(1, Math.floor(most / Math.max(from.stride, to.stride)));
    for (let line = 0; line < from.height; line += lines) {
      for (let column = 0; column < from.width; column += most) {
        const [width, height] = [Math.min(most, from.width - column), Math.min(lines, from.height - line)];
        const [read, written] = [from, to].map((region) => windowOf(region, line, column, width, height));
        const values = Uint32Array.of(...read.slice(2), ...written.slice(2), width, width * height, mask);
        const uniform = { buffer: owner.keep(uploadBuffer(device, label, values, BufferUsage.UNIFORM)) };
        const bind = createBinder(device, label, layout);
        copies.push((encoder, origin, target) => {
          const pass = encoder.beginComputePass({ label });
          pass.setPipeline(pipeline);
          pass.setBindGroup(
            0,
            bind([uniform, partOf(origin, read[0], read[1]), partOf(target, written[0], written[1])]),
          );
          dispatchThreads(pass, width * height, WORKGROUP_SIZE);
          pass.end();
        });
      }
    }
    return (...call) => {
      for (const copy of copies) copy(...call);
    };
  };
  return {
    gather: (region) => plan(region, compact(region)),
    scatter: (region, mask) => plan(compact(region), region, mask),
  };
}
