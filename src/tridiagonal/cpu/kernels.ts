/** The WebAssembly kernels, whose source is in wasm/. Their arguments are addresses, sizes and pitches in bytes. */
import hexadecimal from "virtual:cpu-kernels";

type Kernel = (...integers: number[]) => number;

/** target = a, a + b, a − b, a·b, 1/a and a − b·c. */
export type Operation = "copy" | "add" | "subtract" | "multiply" | "invert" | "subtractProduct";

/** The kernels on f64 tiles. */
export type TileKernels = Record<
  Operation | "substituteThomas" | "factorPivoting" | "substitutePivoting" | "largest" | "probe" | "residual",
  Kernel
>;

/** The two sweeps of the Thomas algorithm. */
type SweepKernels = Record<"forward" | "forwardRowSum" | "backward" | "backwardSingly", Kernel>;

type Kind = "real" | "complex";

export type Kernels = Record<Kind, TileKernels> &
  Record<`${Kind}${32 | 64}`, SweepKernels> &
  Record<`words${32 | 64}`, Record<"allFinite" | "transpose", Kernel>> &
  Record<"items", Record<"transpose", Kernel>>;

let compiled: WebAssembly.Module | null | undefined;

/** False where WebAssembly or its SIMD is missing, or forbidden by a content security policy. */
export function hasKernels(): boolean {
  if (compiled === undefined) {
    const bytes = new Uint8Array(hexadecimal.length / 2);
    const digit = (at: number): number => {
      const code = hexadecimal.charCodeAt(at);
      return code > 57 ? code - 87 : code - 48;
    };
    for (let at = 0; at < bytes.length; at++) bytes[at] = 16 * digit(2 * at) + digit(2 * at + 1);
    try {
      compiled = new WebAssembly.Module(bytes);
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
