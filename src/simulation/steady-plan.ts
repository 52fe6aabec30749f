// A steady problem built once and solved for many sources, as a fluid code's pressure step does.

import { InputError } from "../errors.js";
import { BufferUsage } from "../gpu/buffers.js";
import type { Problem } from "../problem/index.js";
import { ONE, real } from "../scheme/complex.js";
import { STEADY } from "../scheme/steppers.js";
import { Engine } from "./engine.js";
import { acceptField, describeField, fillWithoutTwins, open } from "./open.js";
import { createQueue } from "./pacing.js";
import { iterateSteady, needsRefinement } from "./steady-iteration.js";
import { distinctRuns, fieldLength, interfaces, lastRow } from "./system/grid.js";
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
  // Buffers are made when first recorded. A recording that is never submitted makes them now, where errors are caught.
  const { recorder } = gpu;
  recorder.add(() => {
    record(recorder.device.createCommandEncoder({ label: "rehearsal" }));
    for (const standIn of [source, solution]) recorder.close(standIn);
  });
  await recorder.submit();
  return (encoder, buffers) => {
    checkBuffer("source", buffers?.source, bytes);
    checkBuffer("solution", buffers.solution, bytes);
    [source.buffer, solution.buffer] = [buffers.source, buffers.solution];
    record(encoder);
    source.buffer = solution.buffer = undefined;
  };
}

/** How many solves refinement takes. An encoder cannot ask, so this is found once, on a source that has every mode. */
async function countSolves(engine: Engine<unknown>, load: unknown, correct: () => void): Promise<number> {
  const { system, backend, stepper, loads } = engine;
  const trial = Float64Array.from(
    { length: fieldLength(system.grid) },
    (_, index) => Math.sin(index ** 2) / system.table.loadScale,
  );
  backend.upload(stepper.spare, trial);
  loads.transformSource(stepper.spare, load);
  const tried = await iterateSteady(system, backend, stepper, false, () => {
    correct();
    [stepper.state, stepper.spare] = [stepper.spare, stepper.state];
  });
  backend.combine(stepper.state, []);
  // The last one changed nothing.
  return tried - 1;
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
    const engine = new Engine(system, backend, { terms: [], rests: [] });
    const { loads, stepper } = engine;
    const load = backend.allocate("source");
    const scheme = await engine.prepare(1);
    const correct = (): void =>
      stepper.solve(
        scheme,
        [0, 0],
        loads.forStep(STEADY, [0, 0], false, [{ field: load, stageWeights: [real(system.table.loadScale)] }]),
      );
    const solves = needsRefinement(system, backend) ? await countSolves(engine, load, correct) : 1;
    // The state is zero between solves, so that none depends on the one before.
    const solveInto = (source: unknown, nodes: unknown, report = false): void => {
      loads.transformSource(source, load);
      correct();
      for (let done = 1; done < solves; done++) {
        backend.combine(stepper.state, [{ field: stepper.spare, weight: ONE }]);
        correct();
      }
      if (solves > 1) backend.combine(stepper.state, []);
      engine.show(nodes, stepper.spare, report);
    };
    const encode = gpu && (await planEncoding(engine, gpu, solveInto));
    const enqueue = createQueue();
    /** A finished solve's copy of its source. The next one reuses it, since fresh pages cost more than the solve. */
    let idle: Float64Array | undefined;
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
        const values = acceptField(system, source, "source", idle);
        idle = undefined;
        return enqueue(async () => {
          checkUsable();
          backend.upload(stepper.spare, values);
          solveInto(stepper.spare, stepper.spare, true);
          const answer = await engine.readAnswer(stepper.spare);
          engine.checkBalance(values);
          idle = values;
          return answer;
        });
      },
      dispose() {
        disposed = true;
        backend.dispose();
      },
    };
  });
}
