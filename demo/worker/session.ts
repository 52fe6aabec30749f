// The run on show. A new problem replaces it only once it has been set up, and a lost device is replaced under it.

import { createSimulation, DeviceError, type FieldLayout, type Precision, type Problem, solutionToNpz } from "trisweep";
import type { Domain } from "../view/section.js";
import { type Frame, type FrameRequest, optionsFor, Run } from "./run.js";

/** What a run is computed on. */
export interface Engine extends Pick<FieldLayout, "adapter" | "precision"> {
  /** Why that is not what was asked for, or what has happened to it. */
  notice?: string;
}

export interface RunInfo {
  id: number;
  domain: Domain;
  totalSteps: number;
  engine: Engine;
}

/** After this many losses within a minute the GPU is given up. */
const MOST_LOSSES = 3;

/** The page may still ask for a frame of the run before the newest, so that one is kept until it asks for the new. */
const runs = new Map<number, Run>();
let opened = 0;
let losses: number[] = [];

function engineOf({ simulation: { adapter, precision } }: Run, notice?: string): Engine {
  return { adapter, precision, notice };
}

async function openOrFallBack(
  open: (precision: Precision) => Promise<Run>,
  precision: Precision,
): Promise<{ run: Run; notice?: string }> {
  try {
    return { run: await open(precision) };
  } catch (error) {
    if (!(error instanceof DeviceError)) throw error;
    return { run: await open("f64"), notice: `Running on the CPU, in a worker. ${error.message}` };
  }
}

/** Reports as soon as it starts, which shows that the worker is not stuck. */
export async function load(
  { problem, precision }: { problem: Problem; precision: Precision },
  started: () => void,
): Promise<RunInfo> {
  started();
  // Probes are checked, for the problem file's sake, and then left out: their record would grow without end.
  if (problem.probes?.length) (await createSimulation(problem, optionsFor("f64"))).dispose();
  const open = (chosen: Precision): Promise<Run> => Run.open({ ...problem, probes: undefined }, chosen);
  const { run, notice } = await openOrFallBack(open, problem.study ? "f64" : precision);
  const id = ++opened;
  // The oldest run is the one on show. Any between it and this one were never shown.
  for (const unseen of [...runs.keys()].slice(1, -1)) discard(unseen);
  runs.set(id, run);
  return { id, domain: run.domain, totalSteps: run.simulation.totalSteps, engine: engineOf(run, notice) };
}

function discard(id: number): void {
  runs.get(id)?.dispose();
  runs.delete(id);
}

function isLost(device: GPUDevice): Promise<boolean> {
  return Promise.race([device.lost.then(() => true), new Promise<boolean>((no) => setTimeout(no, 200, false))]);
}

export async function frame(request: FrameRequest): Promise<Frame & { engine?: Engine }> {
  for (const id of runs.keys()) if (id < request.run) discard(id);
  const run = runs.get(request.run) as Run;
  const { device, precision } = run.simulation;
  try {
    return await run.frame(request);
  } catch (error) {
    if (!device || !(await isLost(device))) throw error;
  }
  losses = [...losses.filter((time) => time > performance.now() - 60_000), performance.now()];
  const givenUp = losses.length >= MOST_LOSSES;
  const revived = await openOrFallBack((chosen) => run.reopen(chosen), givenUp ? "f64" : precision);
  run.dispose();
  runs.set(request.run, revived.run);
  const notice = givenUp
    ? "The GPU device was lost again and again, so the run goes on on the CPU."
    : `The GPU device was lost, and the run has been restored. ${revived.notice ?? ""}`;
  return { engine: engineOf(revived.run, notice), ...(await frame({ ...request, steps: 0 })) };
}

/** Settles when a run's device is lost, which on the CPU is never. */
export function whenLost(id: number): Promise<void> {
  return new Promise((lost) => runs.get(id)?.simulation.device?.lost.then(() => lost()));
}

/** The field as the bytes of an `.npz` file. */
export async function exportField(id: number): Promise<Uint8Array<ArrayBuffer>> {
  return solutionToNpz(await (runs.get(id) as Run).simulation.read());
}
