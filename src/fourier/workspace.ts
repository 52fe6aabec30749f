/**
 * The one heap in which the CPU runs passes, on two interleaved lines at a time. Transforms are synchronous and fill
 * in all that they read, so every plan can share it. Positions are indices into the heap.
 */
import type { Butterfly } from "./butterfly.js";
import { interpretKernel } from "./interpreter.js";
import { type Pass, planComplexPasses } from "./passes.js";
import type { RadixLimits } from "./radices.js";
import { assemblePass, elementBytes, type PassKernel } from "./wasm.js";

export const CPU_LIMITS: RadixLimits = { composite: 8, prime: 31 };

const PAGE_BYTES = 65536;
const modules = new Map<Butterfly, WebAssembly.Module | undefined>();
/** The kernels that are bound to the present heap. */
const kernels = new Map<Butterfly, PassKernel>();
let memory: WebAssembly.Memory | undefined;
let heap = new Float64Array(0);

/** Replaces a heap that is too small. Growing it would detach its buffer, after which V8 slows every typed array. */
function reserveHeap(length: number): void {
  if (length <= heap.length) return;
  const pages = Math.ceil((1.25 * 8 * length) / PAGE_BYTES);
  memory = typeof WebAssembly === "undefined" ? undefined : new WebAssembly.Memory({ initial: pages });
  heap = new Float64Array(memory?.buffer ?? new ArrayBuffer(pages * PAGE_BYTES));
  kernels.clear();
}

function getModule(butterfly: Butterfly): WebAssembly.Module | undefined {
  if (modules.has(butterfly)) return modules.get(butterfly);
  try {
    modules.set(butterfly, new WebAssembly.Module(assemblePass(butterfly)));
  } catch {
    // A content security policy, or an engine without SIMD, leaves the interpreter.
    modules.set(butterfly, undefined);
  }
  return modules.get(butterfly);
}

function getKernel(butterfly: Butterfly): PassKernel {
  const known = kernels.get(butterfly);
  if (known) return known;
  const module = getModule(butterfly);
  const kernel =
    module && memory
      ? (new WebAssembly.Instance(module, { host: { memory } }).exports.pass as PassKernel)
      : interpretKernel(butterfly, heap);
  kernels.set(butterfly, kernel);
  return kernel;
}

/**
 * Reserves a heap of `length` numbers and copies the twiddles in after them. `runPasses` runs the passes on
 * the pair of lines at `line`, and leaves the result there. The states between go to the two `scratch` positions.
 */
export function loadPasses(
  passes: Pass[],
  scratch: [number, number],
  length: number,
): { heap: Float64Array; runPasses(line: number): void } {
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
  const runPasses = (line: number): void => {
    for (const step of steps) step(line);
  };
  return { heap, runPasses };
}

/** The forward FFT of one complex line in re, im pairs, whose length has only small prime factors. */
export function transformComplex(line: Float64Array): Float64Array {
  const size = 2 * line.length;
  const { runPasses } = loadPasses(planComplexPasses(line.length / 2, CPU_LIMITS), [size, 2 * size], 3 * size);
  for (let index = 0; index < size; index++) heap[index] = line[index >> 1];
  runPasses(0);
  return line.map((_, index) => heap[2 * index]);
}
