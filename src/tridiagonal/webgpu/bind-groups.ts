/** Remembers bind groups by their buffers, so that solving again on the same buffers creates nothing. */
import { createBindGroup } from "../../gpu/pipelines.js";

/** Gives the bind group of these bindings. */
export type Binder = (bindings: readonly GPUBufferBinding[]) => GPUBindGroup;

/** Enough for a caller who rotates several sets of buffers. */
const REMEMBERED = 64;

const numbers = new WeakMap<GPUBuffer, number>();
let count = 0;

function keyOf({ buffer, offset, size }: GPUBufferBinding): string {
  if (!numbers.has(buffer)) numbers.set(buffer, count++);
  return `${numbers.get(buffer)} ${offset} ${size}`;
}

/** A binder for one layout. */
export function createBinder(device: GPUDevice, label: string, layout: GPUBindGroupLayout): Binder {
  const groups = new Map<string, GPUBindGroup>();
  return (bindings) => {
    const key = bindings.map(keyOf).join();
    const group = groups.get(key) ?? createBindGroup(device, label, layout, bindings);
    groups.set(key, group);
    if (groups.size > REMEMBERED) groups.delete(groups.keys().next().value as string);
    return group;
  };
}

/** `size` bytes of a binding, from `offset` bytes into it. */
export function partOf(binding: GPUBufferBinding, offset: number, size: number): GPUBufferBinding {
  return { buffer: binding.buffer, offset: (binding.offset ?? 0) + offset, size };
}
