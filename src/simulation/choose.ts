// Which back end and precision a problem runs in.

import { InputError } from "../errors.js";
import { acquireDevice, type DeviceLease, hasHardware } from "../gpu/device.js";
import { requirePrecision } from "../gpu/precision.js";
import type { Options } from "../options.js";
import { compileShader } from "../problem/expression/index.js";
import type { Backend } from "./backend.js";
import { createCpuBackend } from "./cpu/backend.js";
import { usesField } from "./forcing/source.js";
import { fieldLength } from "./system/grid.js";
import type { ModeSystem } from "./system/system.js";
import { createGpuBackend, type GpuBackend } from "./webgpu/backend.js";

/** Below this many numbers in the field, a step on the CPU takes less time than a GPU's dispatches do. */
const LEAST_FIELD = 2 ** 16;
/** Below this many numbers times steps, a whole run on the CPU takes less time than compiling the shaders does. */
const LEAST_WORK = 2 ** 27;

/** Whether `auto` takes the GPU: where one is in reach, is faster, and can run all of the problem. */
async function prefersGpu(
  { model, grid }: ModeSystem,
  { device, precision }: Options,
  given64: boolean,
): Promise<boolean> {
  if (precision === "f64" || model.study || (given64 && (precision ?? "auto") === "auto")) return false;
  const shaderOptions = {
    axes: model.axes.map(({ name }) => name),
    complex: model.complex,
    precision: precision === "f32" ? "f32" : "df64",
  } as const;
  const needsHost = model.layers.some(
    ({ source }) => source.kind === "formula" && usesField(source) && !compileShader(source.expression, shaderOptions),
  );
  if (needsHost) return false;
  if (device) return true;
  const length = fieldLength(grid);
  const worthwhile = length >= LEAST_FIELD && length * (model.time?.steps ?? 1) >= LEAST_WORK;
  return worthwhile && (await hasHardware());
}

/** `given64` says that the problem holds a `Float64Array`, which `auto` never rounds. */
export async function openBackend(
  system: ModeSystem,
  options: Options,
  given64: boolean,
): Promise<Backend<Float64Array> | GpuBackend> {
  const { backend = "auto", precision = "auto", method = "auto" } = options;
  if (backend === "cpu" || (backend === "auto" && !(await prefersGpu(system, options, given64))))
    return createCpuBackend(system, method);
  if (precision === "f64")
    throw new InputError(
      "precision",
      'WebGPU has no f64. Use "df64", which has about 14 digits, or the "cpu" back end',
    );
  if (system.model.study)
    throw new InputError("study", 'the weakened schemes run on the CPU only. Use the "cpu" back end');
  if (system.indefinite && method !== "auto" && method !== "pivoting") {
    throw new InputError(
      "method",
      `a negative potential or robin can make the systems indefinite, and "${method}" does not pivot. Use "auto"`,
    );
  }
  // Who asks for the GPU gets its own precision; who does not, or gives f64 data, must not lose accuracy by it.
  const asked = backend === "webgpu" || options.device !== undefined;
  const chosen = precision === "auto" ? (asked && !given64 ? "f32" : "df64") : precision;
  let lease: DeviceLease | undefined;
  try {
    lease = await acquireDevice(options.device);
    await requirePrecision(lease.device, chosen);
    return createGpuBackend(system, lease, chosen, system.indefinite ? "pivoting" : method);
  } catch (error) {
    lease?.release();
    if (asked) throw error;
    return createCpuBackend(system, method);
  }
}
