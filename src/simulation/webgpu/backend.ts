// The WebGPU back end, in f32 or df64.

import { DeviceError } from "../../errors.js";
import { planGpuTransform } from "../../fourier/webgpu.js";
import { bytesPerNumber, type GpuPrecision, packNumbers, unpackNumbers } from "../../gpu/arithmetic.js";
import { largestBinding, readBuffer } from "../../gpu/buffers.js";
import type { DeviceLease } from "../../gpu/device.js";
import { finished } from "../../gpu/guard.js";
import type { Method } from "../../options.js";
import { formatBytes } from "../../problem/limits.js";
import type { Backend } from "../backend.js";
import { lateralLines } from "../cpu/transform.js";
import { fieldLength } from "../system/grid.js";
import type { ModeSystem } from "../system/system.js";
import { createLauncher } from "./kernels.js";
import { createPasses, type Passes } from "./passes.js";
import { Readings } from "./readings.js";
import { Recorder, type Storage } from "./recorder.js";
import { createGpuSolver, type GpuContext } from "./solver.js";
import { compileGpuSource } from "./source.js";

export interface GpuBackend extends Backend<Storage>, Pick<Passes, "copyRows"> {
  readonly recorder: Recorder;
  readonly adapter: string;
}

/** Takes over the lease, which is released with the back end. */
export function createGpuBackend(
  system: ModeSystem,
  lease: DeviceLease,
  precision: GpuPrecision,
  method: Method | "auto",
): GpuBackend {
  const { device } = lease;
  const { model, grid, modes } = system;
  const numberBytes = bytesPerNumber({ precision, complex: false });
  const length = fieldLength(grid);
  const recorder = new Recorder(device, numberBytes, length);
  const readings = new Readings(recorder);
  const storage = (label: string, numbers: number): Storage => {
    const bytes = numbers * numberBytes;
    if (bytes <= largestBinding(device)) return { label, bytes };
    throw new DeviceError(
      `The ${label} would take ${formatBytes(bytes)}, and this device binds ${formatBytes(largestBinding(device))} at most. ` +
        'Use fewer cells, a device with a larger maxStorageBufferBindingSize, or the "cpu" back end.',
    );
  };
  storage("field", length);
  const context: GpuContext = {
    system,
    recorder,
    precision,
    storage,
    launch: createLauncher(recorder, { precision, complex: model.complex }),
  };
  const passes = createPasses(context, readings);

  // What is still being made when the back end is disposed of is disposed of as it arrives.
  let owned: Set<{ dispose(): void }> | undefined = new Set();
  const own = async <Part extends { dispose(): void }>(making: Promise<Part>): Promise<Part> => {
    const part = await making;
    if (owned) owned.add(part);
    else part.dispose();
    return part;
  };
  const transforms = lateralLines(modes.bases, grid.rows, grid.components).map(({ basis, ...lines }) =>
    recorder.need(own(planGpuTransform(device, basis, { ...lines, precision }))),
  );

  const settle = async (report: boolean): Promise<void> => {
    await (report || readings.due ? readings.collect() : recorder.submit());
    await finished(device);
  };
  const save = async (field: Storage): Promise<Float32Array> => {
    recorder.add(() => recorder.open(field));
    await readings.collect();
    return new Float32Array(await readBuffer(device, recorder.open(field), field.bytes));
  };

  return {
    ...passes,
    name: "webgpu",
    precision,
    adapter: lease.adapter.name,
    recorder,
    settle,
    save,
    allocate: (label) => storage(label, length),
    release: (field) => recorder.add(() => recorder.close(field)),
    upload: (field, values) => recorder.write(field, packNumbers(values, precision)),
    restore: (field, words) =>
      recorder.write(field, words instanceof Float64Array ? packNumbers(words, precision) : words),
    download: async (field) => (precision === "f32" ? save(field) : unpackNumbers(await save(field), precision)),
    compileSource: (formula, layer) => compileGpuSource(context, formula, layer),

    transform(direction, from, to) {
      if (transforms.length === 0 && from !== to) passes.copyRows(from, 0, to, 0, grid.rows);
      transforms.forEach((transform, index) => {
        recorder.add({
          record: ({ pass }) =>
            transform().record(pass, direction, recorder.open(index === 0 ? from : to), recorder.open(to)),
        });
      });
    },

    async createSolver(shape) {
      const solver = await own(createGpuSolver(context, shape, method, lease.adapter.software));
      return {
        ...solver,
        dispose: () =>
          recorder.add(() => {
            owned?.delete(solver);
            solver.dispose();
          }),
      };
    },

    dispose() {
      for (const part of owned ?? []) part.dispose();
      owned = undefined;
      recorder.dispose();
      lease.release();
    },
  };
}
