// What a simulation and a steady plan share: going from a problem to a back end, and between users' arrays and its own.

import { InputError } from "../errors.js";
import { buildModel, type Problem } from "../problem/index.js";
import type { Backend } from "./backend.js";
import { openBackend } from "./choose.js";
import type { Engine } from "./engine.js";
import { distinctRuns, nodesToRows } from "./system/grid.js";
import { firstNonFinite } from "./system/sampling.js";
import { buildSystem, type ModeSystem } from "./system/system.js";
import type { FieldLayout, SimulationOptions } from "./types.js";
import type { GpuBackend } from "./webgpu/backend.js";
import type { Storage } from "./webgpu/recorder.js";

function holdsFloat64(value: unknown): boolean {
  if (ArrayBuffer.isView(value)) return value instanceof Float64Array;
  return typeof value === "object" && value !== null && Object.values(value).some(holdsFloat64);
}

/** Opens a back end for a problem and hands it to `build`, disposing of it if that fails. */
export async function open<Built>(
  problem: Problem,
  options: SimulationOptions,
  build: (system: ModeSystem, backend: Backend<unknown>, gpu: GpuBackend | undefined) => Promise<Built>,
): Promise<Built> {
  options.signal?.throwIfAborted();
  const system = buildSystem(buildModel(problem, options));
  const backend = await openBackend(system, options, holdsFloat64(problem));
  try {
    return await build(system, backend as Backend<unknown>, "recorder" in backend ? backend : undefined);
  } catch (error) {
    backend.dispose();
    throw error;
  }
}

export function describeField({ system, backend, method }: Engine<unknown>, gpu: GpuBackend | undefined): FieldLayout {
  const { axes, complex, equation, geometry } = system.model;
  return {
    shape: axes.map(({ nodes }) => nodes.length),
    complex,
    axes: axes.map(({ name }) => name),
    coordinates: axes.map(({ nodes }) => nodes.slice()),
    equation,
    geometry,
    backend: backend.name,
    precision: backend.precision,
    method,
    ...(gpu && { adapter: gpu.adapter }),
  };
}

/** Checks an array over the problem's grid, and takes it to the solver's. */
export function acceptField(
  { model, grid }: ModeSystem,
  values: ArrayLike<number>,
  path: string,
  target?: Float64Array,
): Float64Array {
  const width = grid.columns * grid.components;
  const length = model.axes[0].nodes.length * width;
  if (values?.length !== length) {
    const shape = model.axes.map(({ nodes }) => nodes.length).join(" × ");
    throw new InputError(
      path,
      `needs ${length} numbers (${shape} nodes${model.complex ? ", in re, im pairs" : ""}), and has ${values?.length ?? "none"}`,
    );
  }
  const numbers = values instanceof Float64Array ? values : new Float64Array(values);
  const index = firstNonFinite(numbers);
  if (index >= 0) throw new InputError(`${path}[${index}]`, `is ${values[index]}, and must be a finite number`);
  return nodesToRows(grid, numbers, width, target);
}

/** Queues `fill`, and leaves its field in `target` on the problem's grid. With layers it goes by way of `scratch`. */
export function fillWithoutTwins(
  system: ModeSystem,
  gpu: GpuBackend,
  target: Storage,
  scratch: Storage,
  fill: (nodes: Storage) => void,
): void {
  const layered = system.grid.segments.length > 1;
  fill(layered ? scratch : target);
  for (const { row, node, count } of layered ? distinctRuns(system.grid) : [])
    gpu.copyRows(scratch, row, target, node, count);
}
