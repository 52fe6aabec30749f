import { checkFields, shown } from "./arguments.js";
import { InputError } from "./errors.js";

/** Where the arithmetic runs. */
export type BackendName = "webgpu" | "cpu";

/** `df64` is a pair of f32 on WebGPU, about 14 digits; `f64` exists on the CPU only. */
export type Precision = "f32" | "df64" | "f64";

/** How a tridiagonal system is solved. */
export type Method = "thomas" | "cyclic-reduction" | "pcr" | "hybrid" | "pivoting";

/** How much of a piece of work is finished, in its own units: systems or steps. */
export interface Progress {
  done: number;
  total: number;
}

/** The options that tridiagonal solves and equation solves share. */
export interface Options {
  /** `auto` takes a hardware GPU where that is faster and precise enough, `webgpu` any adapter or an error. */
  backend?: BackendName | "auto";
  precision?: Precision | "auto";
  method?: Method | "auto";
  /** The caller's device, which is used and never destroyed. */
  device?: GPUDevice;
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

/** The words that each option takes. */
export const OPTION_CHOICES = {
  backend: ["auto", "webgpu", "cpu"],
  precision: ["auto", "f32", "df64", "f64"],
  method: ["auto", "thomas", "cyclic-reduction", "pcr", "hybrid", "pivoting"],
} as const;

/** Refuses a bad value, and any option but the shared ones and `extra`: a misspelt one would silently do nothing. */
export function checkOptions(options: Options, extra: readonly string[] = []): void {
  checkFields("options", options, [...Object.keys(OPTION_CHOICES), "device", "signal", "onProgress", ...extra]);
  for (const [name, choices] of Object.entries(OPTION_CHOICES)) {
    const value = options[name as keyof typeof OPTION_CHOICES];
    if (value === undefined || (choices as readonly unknown[]).includes(value)) continue;
    throw new InputError(name, `is ${JSON.stringify(value)}, and must be one of ${choices.join(", ")}`);
  }
  const { device, signal, onProgress } = options;
  for (const [field, kind, value, member] of [
    ["device", "a GPUDevice", device, device?.createBuffer],
    ["signal", "an AbortSignal", signal, signal?.throwIfAborted],
    ["onProgress", "a function", onProgress, onProgress],
  ] as const) {
    if (value !== undefined && typeof member !== "function")
      throw new InputError(field, `must be ${kind}, not ${shown(value)}`);
  }
}
