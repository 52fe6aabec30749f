/** Runs a butterfly step by step, for pages whose content security policy forbids WebAssembly. */
import type { Butterfly } from "./butterfly.js";
import { elementBytes, type PassKernel, VECTOR_BYTES } from "./wasm.js";

/** The same kernel as `assemblePass` gives, to the last bit. */
export function interpretKernel(butterfly: Butterfly, heap: Float64Array): PassKernel {
  const { shape, stores, twiddleEntries } = butterfly;
  const [sourceBytes, targetBytes] = elementBytes(butterfly);
  const names = [...butterfly.steps.keys()];
  const steps = [...butterfly.steps.values()];
  const values = new Float64Array(Math.max(...names) + 1);
  return (source, target, twiddles, rows, slots, sourceRow, targetRow, sourceStride, targetStride) => {
    const runButterfly = (row: number, slot: number, lane: number): void => {
      for (let index = 0; index < steps.length; index++) {
        const step = steps[index];
        let value: number;
        if (step.operation === "constant") value = step.value;
        else if (step.operation === "twiddle") {
          value = heap[twiddles / 8 + 2 * (slot * twiddleEntries + step.entry) + step.part];
        } else if (step.operation === "load") {
          const { mirrored, multiple } = step.place;
          const start = source + (mirrored ? -row - shape.halfInput : row) * sourceRow + slot * sourceBytes;
          value = heap[(start + multiple * sourceStride + step.part * VECTOR_BYTES) / 8 + lane];
        } else if (step.operation === "add") value = values[step.left] + values[step.right];
        else if (step.operation === "subtract") value = values[step.left] - values[step.right];
        else value = values[step.left] * values[step.right];
        values[names[index]] = value;
      }
      for (const { place, parts } of stores) {
        const start = target + row * targetRow + (place.mirrored ? -slot - shape.halfOutput : slot) * targetBytes;
        for (let part = 0; part < parts.length; part++) {
          const value = parts[part] < 0 ? -values[-parts[part]] : values[Math.abs(parts[part])];
          heap[(start + place.multiple * targetStride + part * VECTOR_BYTES) / 8 + lane] = value;
        }
      }
    };
    for (let slot = 0; slot < slots; slot++) {
      for (let row = 0; row < rows; row++) {
        runButterfly(row, slot, 0);
        runButterfly(row, slot, 1);
      }
    }
  };
}
