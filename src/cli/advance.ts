// Takes a simulation to its end, storing frames and checkpoints on the way.
import process from "node:process";
import { createSimulation } from "../index.js";
import type { FrameWriter } from "../io/field-output-node.js";
import { STOP_SIGNALS, writeWhole } from "../io/output-node.js";
import type { Problem } from "../problem/problem.js";
import type { Simulation, SimulationOptions, Solution } from "../simulation/types.js";
import { counted, warn } from "./text.js";

export interface Storage {
  frames?: { writer: FrameWriter; every: number };
  checkpoint?: { path: string; seconds: number };
}

/** A terminal and a launcher such as npm each pass on one Ctrl-C, so signals this close count as one. */
const ECHO_MILLISECONDS = 1000;
/** Batches of steps grow until they last this long, which bounds how late a checkpoint comes. */
const BATCH_MILLISECONDS = 250;

/** Calls `stop` on the first signal, and quits on a later one. Returns what ends the listening. */
function listenForStop(stop: () => void): () => void {
  let first: number | undefined;
  const listener = (): void => {
    first ??= performance.now();
    if (performance.now() - first > ECHO_MILLISECONDS) process.exit(1);
    stop();
  };
  for (const signal of STOP_SIGNALS) process.on(signal, listener);
  return () => {
    for (const signal of STOP_SIGNALS) process.off(signal, listener);
  };
}

async function save(simulation: Simulation, path: string): Promise<void> {
  await writeWhole(path, [{ bytes: await simulation.checkpoint() }]);
}

async function stepToEnd(simulation: Simulation, { frames, checkpoint }: Storage): Promise<void> {
  const { totalSteps } = simulation;
  const every = frames?.every ?? totalSteps;
  let batch = checkpoint ? 1 : totalSteps;
  let saved = performance.now();
  if (simulation.equation !== "steady") await frames?.writer.add(await simulation.read());
  while (simulation.steps < totalSteps) {
    const nextFrame = Math.min(totalSteps, (Math.floor(simulation.steps / every) + 1) * every);
    const count = Math.min(batch, nextFrame - simulation.steps);
    const start = performance.now();
    await simulation.step(count);
    if (count === batch && performance.now() - start < BATCH_MILLISECONDS) batch *= 2;
    if (simulation.steps === nextFrame) await frames?.writer.add(await simulation.read());
    if (checkpoint && performance.now() - saved >= 1000 * checkpoint.seconds) {
      // The disk may have room again later, and the run is worth more than one checkpoint.
      await save(simulation, checkpoint.path).catch((error: Error) => warn(`${error.message}. The run goes on`));
      saved = performance.now();
    }
  }
}

/** Saves a run that a signal has stopped, and says how to continue it. */
async function keepStopped(simulation: Simulation, path: string, frames: Storage["frames"]): Promise<string> {
  await save(simulation, path);
  const { steps, totalSteps } = simulation;
  // A resumed run cannot compute these frames again, and they are not the whole that --out names.
  const kept = frames?.writer.count ? await frames.writer.commit(`to-step-${steps}`) : undefined;
  const stored = kept ? ` with ${counted(frames?.writer.count ?? 0, "frame")} in ${kept}` : "";
  return `stopped at step ${steps} of ${totalSteps}${stored}; continue with --resume ${path}`;
}

/** The solution at the end, and the error if the last checkpoint could not be written. */
export async function advance(
  problem: Problem,
  options: SimulationOptions,
  storage: Storage,
): Promise<{ solution: Solution; unsaved?: unknown }> {
  const { checkpoint, frames } = storage;
  const controller = new AbortController();
  let simulation: Simulation | undefined;
  let stopping = false;
  // Set-up is left to finish, so that there is a state to save.
  const stop = (): void => {
    stopping = true;
    if (simulation) controller.abort();
  };
  const stopListening = checkpoint && listenForStop(stop);
  try {
    simulation = await createSimulation(problem, { ...options, signal: controller.signal });
    if (stopping) stop();
    await stepToEnd(simulation, storage);
    const solution = await simulation.read();
    return { solution, unsaved: checkpoint && (await save(simulation, checkpoint.path).catch((error) => error)) };
  } catch (error) {
    if (!simulation || !checkpoint || error !== controller.signal.reason) throw error;
    throw new Error(await keepStopped(simulation, checkpoint.path, frames));
  } finally {
    stopListening?.();
    simulation?.dispose();
  }
}
