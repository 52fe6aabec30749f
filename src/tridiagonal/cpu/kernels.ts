/** The WebAssembly kernels, whose source is in wasm/. Their arguments are addresses, sizes and pitches in bytes. */
import packed from "virtual:cpu-kernels";

type Kernel = (...integers: number[]) => number;

/** target = a, a + b, a − b, a·b, 1/a and a − b·c. */
export type Operation = "copy" | "add" | "subtract" | "multiply" | "invert" | "subtractProduct";

/** The kernels on f64 tiles. */
export type TileKernels = Record<
  Operation | "substituteThomas" | "factorPivoting" | "substitutePivoting" | "largest" | "probe" | "residual",
  Kernel
>;

/** The two sweeps of the Thomas algorithm, and the one that comes before them on a ring. */
type SweepKernels = Record<"forward" | "forwardRowSum" | "condense" | "backward" | "backwardSingly", Kernel>;

type Kind = "real" | "complex";

export type Kernels = Record<Kind, TileKernels> &
  Record<`${Kind}${32 | 64}`, SweepKernels> &
  Record<`words${32 | 64}`, Record<"allFinite" | "transpose", Kernel>> &
  Record<"items", Record<"transpose", Kernel>>;

/** The module's bytes, from the text that wasm/pack.js makes of them. */
function unpack(): Uint8Array<ArrayBuffer> {
  const { order, locals } = packed;
  const words = packed.words.split(" ").map((word) => word.split(/(?=(?:..)+$)/).map((byte) => Number(`0x${byte}`)));
  const bytes: number[] = [];
  for (let at = 0, local = 0; at < order.length; at++) {
    const word = words[order.charCodeAt(at) - 35];
    for (let byte = 0; byte < word.length; byte++) bytes.push(word[byte]);
    // The opcodes 0x20 and 0x21 get and set a local.
    if (word[0] >> 1 === 0x10) bytes.push(locals.charCodeAt(local++) - 35);
  }
  return new Uint8Array(bytes);
}

let compiled: WebAssembly.Module | null | undefined;

/** False where WebAssembly or its SIMD is missing, or forbidden by a content security policy. */
export function hasKernels(): boolean {
  if (compiled === undefined) {
    try {
      compiled = new WebAssembly.Module(unpack());
    } catch {
      compiled = null;
    }
  }
  return compiled !== null;
}

/** The kernels bound to one memory, grouped by the first half of their names. `hasKernels` must have been true. */
export function bindKernels(memory: WebAssembly.Memory): Kernels {
  const { exports } = new WebAssembly.Instance(compiled as WebAssembly.Module, { workspace: { memory } });
  const groups: Record<string, WebAssembly.Exports> = {};
  for (const [fullName, kernel] of Object.entries(exports)) {
    const [group, name] = fullName.split(".");
    groups[group] ??= {};
    groups[group][name] = kernel;
  }
  return groups as unknown as Kernels;
}
