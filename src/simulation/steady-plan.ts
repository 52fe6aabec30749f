// A steady problem built once and solved for many sources, as a fluid code's pressure step does.

import { InputError } from "../errors.js";
import { BufferUsage } from "../gpu/buffers.js";
import type { Problem } from "../problem/index.js";
import { real } from "../scheme/complex.js";
import { STEADY } from "../scheme/steppers.js";
import { Engine } from "./engine.js";
import { acceptField, describeField, fillWithoutTwins, open } from "./open.js";
import { createQueue } from "./pacing.js";
import { distinctRuns, interfaces, lastRow } from "./system/grid.js";
import type { SimulationOptions, SteadyPlan } from "./types.js";
import type { GpuBackend } from "./webgpu/backend.js";
import type { Storage } from "./webgpu/recorder.js";

function checkBuffer(name: string, buffer: GPUBuffer, bytes: number): void {
  if (!(buffer?.usage & BufferUsage.STORAGE)) throw new InputError(name, "must be a GPUBuffer with STORAGE usage");
  if (buffer.size < bytes)
    throw new InputError(name, `has ${buffer.size} bytes, and the field takes ${bytes}. Use a larger buffer`);
}

/** Records the solve once, on stand-ins for the caller's buffers. */
async function planEncoding(
  engine: Engine<unknown>,
  gpu: GpuBackend,
  solveInto: (source: Storage, nodes: Storage) => void,
): Promise<SteadyPlan["encode"]> {
  const { system } = engine;
  const { grid, model } = system;
  const [source, solution] = ["source", "solution"].map((label) => gpu.allocate(label));
  const bytes = (source.bytes / grid.rows) * model.axes[0].nodes.length;
  const spare = engine.stepper.spare as Storage;
  const record = await gpu.recorder.capture(() => {
    const layered = grid.segments.length > 1;
    for (const { row, node, count } of layered ? distinctRuns(grid) : []) gpu.copyRows(source, node, spare, row, count);
    for (const [before, after] of interfaces(grid))
      gpu.copyRows(source, after.layer.firstNode, spare, lastRow(before), 1);
    fillWithoutTwins(system, gpu, solution, spare, (nodes) => solveInto(layered ? spare : source, nodes));
  });
  return (encoder, buffers) => {
    checkBuffer("source", buffers?.source, bytes);
    checkBuffer("solution", buffers.solution, bytes);
    [source.buffer, solution.buffer] = [buffers.source, buffers.solution];
    record(encoder);
    source.buffer = solution.buffer = undefined;
  };
}

export async function planSteady(
  problem: Problem,
  options: Omit<SimulationOptions, "resume"> = {},
): Promise<SteadyPlan> {
  // A device is given for the sake of its buffers, and those hold f32 unless the caller says otherwise.
  const backendName = options.device && (options.backend ?? "auto") === "auto" ? "webgpu" : options.backend;
  return open(problem, { ...options, backend: backendName }, async (system, backend, gpu) => {
    if (system.model.time)
      throw new InputError(
        "equation",
        `a plan is for "steady" problems. Use createSimulation for "${system.model.equation}"`,
      );
    const engine = new Engine(
      {
        ...system,
        model: {
          ...system.model,
          probes: [],
          layers: system.model.layers.map((layer) => ({ ...layer, exact: undefined })),
        },
      },
      backend,
      { terms: [], rests: [] },
    );
    const { loads, stepper } = engine;
    const load = backend.allocate("source");
    const scheme = await engine.prepare(1);
    // The state stays zero, so that no solve depends on the one before.
    const solveInto = (source: unknown, nodes: unknown, report = false): void => {
      loads.transformSource(source, load);
      stepper.solve(
        scheme,
        [0, 0],
        loads.forStep(STEADY, [0, 0], false, [{ field: load, stageWeights: [real(system.table.loadScale)] }]),
      );
      engine.show(nodes, stepper.spare, report);
    };
    const encode = gpu && (await planEncoding(engine, gpu, solveInto));
    const enqueue = createQueue();
    let disposed = false;
    const checkUsable = (): void => {
      if (disposed) throw new InputError("plan", "has been disposed of. Make a new one");
    };

    return {
      ...describeField(engine, gpu),
      device: gpu?.recorder.device,
      encode(encoder, buffers) {
        checkUsable();
        if (!encode)
          throw new InputError(
            "backend",
            'this plan runs on the CPU, which has no buffers. Pass your device, or backend: "webgpu"',
          );
        encode(encoder, buffers);
      },
      async solve(source) {
        const values = acceptField(system, source, "source");
        return enqueue(async () => {
          checkUsable();
          backend.upload(stepper.spare, values);
          solveInto(stepper.spare, stepper.spare, true);
          const { u, sourceShift } = await engine.read(stepper.spare);
          engine.checkBalance(values);
          return { u, ...(sourceShift !== undefined && { sourceShift }) };
        });
      },
      dispose() {
        disposed = true;
        backend.dispose();
      },
    };
  });
}
