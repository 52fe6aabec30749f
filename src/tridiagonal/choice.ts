/** Chooses the back end and the precision that the options leave open. */

import { typeName } from "../arguments.js";
import { InputError } from "../errors.js";
import { hasHardware } from "../gpu/device.js";
import type { BackendName, Options, Precision } from "../options.js";

/** The CPU solves about as fast as arrays cross to a GPU and back, so a GPU gains only on very large batches. */
const FEWEST_UNKNOWNS_FOR_GPU = 2 ** 23;

/** Refuses to round a `Float64Array` unless the user has named the precision. */
export function refuseRounding(inputs: readonly unknown[], precision: Precision): void {
  if (precision === "f64" || !inputs.some((input) => typeName(input) === "Float64Array")) return;
  throw new InputError(
    "precision",
    `Float64Array input would be rounded to ${precision}. Set precision to "df64" (WebGPU, about 14 digits), "f32", or "f64" (CPU)`,
  );
}

/** `inputs` are the user's arrays, whose types decide an open precision. */
export async function choose(
  { backend = "auto", precision = "auto", device }: Options,
  inputs: readonly unknown[],
  unknowns: number,
): Promise<{ backend: BackendName; precision: Precision }> {
  if (backend === "cpu" && precision === "df64")
    throw new InputError("precision", '"df64" is for WebGPU. On the CPU use "f64"');
  if (backend === "webgpu" && precision === "f64") {
    throw new InputError("precision", 'WebGPU has no "f64". Use "df64" (about 14 digits), or the "cpu" back end');
  }
  if (precision === "auto") {
    const types = inputs.map(typeName);
    const forGpu = backend === "webgpu" || (backend === "auto" && device !== undefined);
    precision = !types.includes("Float64Array") && (forGpu || types.includes("Float32Array")) ? "f32" : "f64";
    if (backend === "webgpu") refuseRounding(inputs, "f32");
  }
  if (backend !== "auto") return { backend, precision };
  if (precision !== "f32") return { backend: precision === "df64" ? "webgpu" : "cpu", precision };
  const onGpu = device !== undefined || (unknowns >= FEWEST_UNKNOWNS_FOR_GPU && (await hasHardware()));
  return { backend: onGpu ? "webgpu" : "cpu", precision };
}
