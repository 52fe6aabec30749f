/**
 * The one heap in which the CPU runs passes, on two interleaved lines at a time. Transforms are synchronous and fill
 * in all that they read, so every plan can share it. Positions are indices into the heap.
 */
import type { Butterfly } from "./butterfly.js";
import { interpretKernel } from "./interpreter.js";
import { type Pass, planComplexPasses } from "./passes.js";
import type { RadixLimits } from "./radices.js";
import { compileKernel, elementBytes, type PassKernel } from "./wasm.js";

export const CPU_LIMITS: RadixLimits = { composite: 8, prime: 31 };

const PAGE_BYTES = 65536;
const kernels = new Map<Butterfly, PassKernel>();
let memory: WebAssembly.Memory | undefined;
let heap = new Float64Array(0);

/** The heap, grown to at least `length` numbers. Earlier views of it may become invalid. */
export function reserveHeap(length: number): Float64Array {
  if (length <= heap.length) return heap;
  if (typeof WebAssembly === "undefined") heap = new Float64Array(length);
  else {
    memory ??= new WebAssembly.Memory({ initial: 0 });
    memory.grow(Math.ceil((8 * length - heap.byteLength) / PAGE_BYTES));
    heap = new Float64Array(memory.buffer);
  }
  return heap;
}

function getKernel(butterfly: Butterfly): PassKernel {
  let kernel = kernels.get(butterfly);
  if (kernel) return kernel;
  try {
    kernel = memory && compileKernel(butterfly, memory);
  } catch (error) {
    // A content security policy refuses with a CompileError or an EvalError, by browser.
    if (!(error instanceof WebAssembly.CompileError || error instanceof EvalError)) throw error;
  }
  kernel ??= interpretKernel(butterfly, () => heap);
  kernels.set(butterfly, kernel);
  return kernel;
}

/**
 * Reserves a heap of `length` numbers and copies the twiddles in after them. The function returned runs the passes on
 * the pair of lines at `line`, and leaves the result there. The states between go to the two `scratch` positions.
 */
export function loadPasses(passes: Pass[], scratch: [number, number], length: number): (line: number) => void {
  reserveHeap(passes.reduce((total, pass) => total + pass.twiddles.length, length));
  let position = length;
  const steps = passes.map(({ butterfly, rows, slots, targetSlots, rowStride, slotStride, twiddles }, index) => {
    const table = 8 * position;
    heap.set(twiddles, position);
    position += twiddles.length;
    const kernel = getKernel(butterfly);
    const [sourceBytes, targetBytes] = elementBytes(butterfly);
    const [sourceRow, targetRow] = [slots * sourceBytes, targetSlots * targetBytes];
    return (line: number): void => {
      const source = 8 * (index === 0 ? line : scratch[(index - 1) % 2]);
      const target = 8 * (index === passes.length - 1 ? line : scratch[index % 2]);
      kernel(source, target, table, rows, slots, sourceRow, targetRow, rowStride * sourceRow, slotStride * targetBytes);
    };
  });
  return (line) => {
    for (const step of steps) step(line);
  };
}

/** The forward FFT of one complex line in re, im pairs, whose length has only small prime factors. */
export function transformComplex(line: Float64Array): Float64Array {
  const size = 2 * line.length;
  const run = loadPasses(planComplexPasses(line.length / 2, CPU_LIMITS), [size, 2 * size], 3 * size);
  for (let index = 0; index < size; index++) heap[index] = line[index >> 1];
  run(0);
  return line.map((_, index) => heap[2 * index]);
}
