// The stepping loop, the same on every back end.

import { checkFields } from "../arguments.js";
import { InputError, NumericalError } from "../errors.js";
import { fingerprint, type Problem } from "../problem/index.js";
import { decodeCheckpoint, encodeCheckpoint } from "./checkpoint.js";
import { Engine } from "./engine.js";
import { acceptField, describeField, fillWithoutTwins, open } from "./open.js";
import { createQueue, Pacer } from "./pacing.js";
import { fieldLength } from "./system/grid.js";
import type { Simulation, SimulationOptions, Solution } from "./types.js";
import type { GpuBackend } from "./webgpu/backend.js";
import type { Storage } from "./webgpu/recorder.js";

function checkCount(name: string, count: number, least: number): void {
  if (!Number.isSafeInteger(count) || count < least)
    throw new InputError(name, `must be a whole number of steps, ${least} or more, and is ${count}`);
}

function wrap(
  engine: Engine<unknown>,
  gpu: GpuBackend | undefined,
  { signal, onProgress }: SimulationOptions,
): Simulation {
  const { system, backend, stepper } = engine;
  const { time } = system.model;
  const totalSteps = time?.steps ?? 1;
  const pacer = new Pacer(signal);
  const enqueue = createQueue();
  /** Why the field can no longer be used. */
  let ended: Error | undefined;
  /** The field at the nodes, once the caller has asked for it as a buffer. */
  let exposed: Storage | undefined;

  const checkUsable = (): void => {
    if (ended) throw ended;
  };
  const inTurn = <Value>(call: () => Promise<Value>): Promise<Value> =>
    enqueue(async () => {
      checkUsable();
      try {
        return await call();
      } catch (error) {
        checkUsable();
        if (error instanceof NumericalError) ended = error;
        throw error;
      }
    });
  const refresh = (): void => {
    if (gpu && exposed) fillWithoutTwins(system, gpu, exposed, stepper.spare as Storage, (nodes) => engine.show(nodes));
  };

  async function advance(target: number): Promise<void> {
    const total = Math.max(totalSteps, target);
    while (engine.steps < target) {
      await pacer.pause();
      const scheme = await engine.prepare();
      checkUsable();
      const [started, from] = [performance.now(), engine.steps];
      if (time) {
        do engine.step(scheme);
        while (engine.steps < Math.min(target, from + pacer.batch) && engine.ready && !pacer.overdue(started));
      } else {
        await engine.solveSteady(scheme, () => pacer.pause());
      }
      if (engine.steps === target) refresh();
      await backend.settle(engine.loads.nonlinear);
      if (engine.steps < target || engine.steps - from >= pacer.batch) pacer.learn(engine.steps - from, started);
      onProgress?.({ done: engine.steps, total });
    }
  }

  // A cancelled caller is answered at once; the batch under way ends behind its back, before any later call starts.
  const stepTo = (target: () => number): Promise<void> =>
    pacer.unlessCancelled(inTurn(() => advance(time ? target() : Math.min(1, target()))));

  const read = (): Promise<Solution> =>
    inTurn(async () => {
      engine.show(stepper.spare);
      return {
        ...describeField(engine, gpu),
        time: engine.time,
        steps: engine.steps,
        ...(await engine.read(stepper.spare)),
      };
    });

  return {
    ...describeField(engine, gpu),
    device: gpu?.recorder.device,
    timeStep: time?.step ?? 0,
    totalSteps,
    get time() {
      return engine.time;
    },
    get steps() {
      return engine.steps;
    },
    get buffer() {
      checkUsable();
      if (gpu && !exposed) {
        const storage = gpu.allocate("field at nodes");
        exposed = storage;
        refresh();
        gpu.recorder.submitIfReady(() => gpu.recorder.open(storage));
      }
      return exposed?.buffer;
    },
    read,
    async step(count = 1) {
      checkCount("count", count, 0);
      await stepTo(() => engine.steps + count);
    },
    async run() {
      await stepTo(() => totalSteps);
      return read();
    },
    async write(u) {
      const values = acceptField(system, u, "u");
      await inTurn(async () => {
        if (!time) engine.steps = 0;
        engine.set(values, "u");
        refresh();
        await backend.settle(false);
      });
    },
    async *frames(options = {}) {
      checkFields("options", options, ["every"]);
      const { every = 1 } = options;
      checkCount("every", every, 1);
      yield await read();
      while (engine.steps < totalSteps) {
        await stepTo(() => Math.min(totalSteps, (Math.floor(engine.steps / every) + 1) * every));
        yield await read();
      }
    },
    checkpoint: () =>
      inTurn(async () => encodeCheckpoint({ fingerprint: fingerprint(system.model), ...(await engine.save()) })),
    dispose() {
      ended = new InputError("simulation", "has been disposed of. Create a new one");
      backend.dispose();
    },
  };
}

/** With `exposable`, the kernels that fill the caller's buffer are compiled now, so that asking for it need not wait. */
function start(problem: Problem, options: SimulationOptions, exposable: boolean): Promise<Simulation> {
  return open(problem, options, async (system, backend, gpu) => {
    const { model, grid } = system;
    const saved =
      options.resume === undefined
        ? undefined
        : decodeCheckpoint(options.resume, fingerprint(model), fieldLength(grid));
    const total = model.time?.steps ?? 1;
    if (saved && saved.steps > total) {
      throw new InputError(
        "resume",
        `the checkpoint is at step ${saved.steps}, past this problem's ${total}. Give a later end time, with the same step`,
      );
    }
    const engine = new Engine(system, backend);
    if (saved) engine.restore(saved);
    else engine.start();
    if (gpu && exposable) {
      const spare = engine.stepper.spare as Storage;
      gpu.copyRows(engine.stepper.state as Storage, 0, spare, 0, 1);
      engine.show(spare);
    }
    await engine.prepare();
    await backend.settle(false);
    return wrap(engine, gpu, options);
  });
}

export function createSimulation(problem: Problem, options: SimulationOptions = {}): Promise<Simulation> {
  return start(problem, options, true);
}

/** Runs a problem to its end. */
export async function runProblem(problem: Problem, options: SimulationOptions = {}): Promise<Solution> {
  const simulation = await start(problem, options, false);
  try {
    return await simulation.run();
  } finally {
    simulation.dispose();
  }
}
