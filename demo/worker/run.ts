// One simulation with its picture: stepping, painting, the occasional read, and a checkpoint to recover from.

import { createSimulation, type Precision, type Problem, type Simulation, type Solution } from "trisweep";
import { pageLimits } from "../problem/admit.js";
import { type Dab, paint } from "../view/brush.js";
import { createCpuPainter } from "../view/cpu-painter.js";
import { createGpuPainter } from "../view/gpu-painter.js";
import type { Painter, Surface } from "../view/painter.js";
import { type Scale, ScaleTracker } from "../view/scale.js";
import { type Domain, describeDomain, sectionOf, type View } from "../view/section.js";

export interface FrameRequest {
  /** The run that the view was chosen for. */
  run: number;
  steps: number;
  dabs: Dab[];
  view: View;
  surface: Surface;
  /** No frame follows soon, so the read-outs and the scale must be up to date. */
  still: boolean;
}

export interface Frame {
  bitmap: ImageBitmap;
  scale: Scale;
  time: number;
  steps: number;
  /** How long the steps took. */
  milliseconds: number;
  reading?: Pick<Solution, "integral" | "drift" | "error" | "warnings">;
}

/** Calls for a task no more often than an interval, and for a tenth of the time at most. */
class Occasion {
  private next = 0;

  constructor(private readonly milliseconds: number) {}

  async take<Value>(task: () => Promise<Value>, regardless = false): Promise<Value | undefined> {
    const started = performance.now();
    if (started < this.next && !regardless) return undefined;
    const value = await task();
    this.next = started + Math.max(this.milliseconds, 10 * (performance.now() - started));
    return value;
  }
}

export const optionsFor = (precision: Precision) =>
  ({ backend: precision === "f64" ? "cpu" : "webgpu", precision, limits: pageLimits }) as const;

export class Run {
  readonly domain: Domain;
  private readonly painter: Painter;
  private readonly reads = new Occasion(300);
  private readonly saves = new Occasion(2000);
  private tracker: ScaleTracker | undefined;
  private saved: { bytes: Uint8Array; steps: number } | undefined;

  private constructor(
    private readonly problem: Problem,
    readonly simulation: Simulation,
  ) {
    this.domain = describeDomain(simulation, problem);
    this.painter = simulation.device ? createGpuPainter(simulation, simulation.device) : createCpuPainter(simulation);
  }

  /** A steady problem is solved here. Any fault of the set-up or of the first field is thrown here too. */
  static async open(problem: Problem, precision: Precision, resume?: Uint8Array): Promise<Run> {
    const simulation = await createSimulation(problem, { ...optionsFor(precision), resume });
    try {
      await (problem.time ? simulation.read() : simulation.run());
      return new Run(problem, simulation);
    } catch (error) {
      simulation.dispose();
      throw error;
    }
  }

  /** The same run from its last checkpoint, for when its device is gone. */
  reopen(precision: Precision): Promise<Run> {
    const { problem, saved, simulation } = this;
    if (!saved || !problem.time) return Run.open(problem, precision);
    // A checkpoint must lie within its problem's time, and this run may have gone on past the end.
    const steps = Math.max(saved.steps, simulation.totalSteps);
    const time = { ...problem.time, end: undefined, courant: undefined, step: simulation.timeStep, steps };
    return Run.open({ ...problem, time }, precision, saved.bytes).catch(() => Run.open(problem, precision));
  }

  async frame({ steps, dabs, view, surface, still }: FrameRequest): Promise<Frame> {
    const { simulation, tracker: before } = this;
    const { complex } = simulation;
    const section = sectionOf(this.domain, view);
    const curve = view.form === "curve";
    const tracker = before?.quantity === view.quantity && before.curve === curve ? before : undefined;
    if (tracker && dabs.length > 0) {
      const { u } = await simulation.read();
      for (const dab of dabs) paint(u, complex, section, tracker.next(0), surface.width / surface.height, dab);
      await simulation.write(u);
    }
    const started = performance.now();
    if (steps > 0) await simulation.step(steps);
    const milliseconds = performance.now() - started;

    // A field that starts from nothing changes its size fastest in its first steps.
    const urgent = still || !tracker || simulation.steps - steps < 3;
    this.tracker = tracker ?? new ScaleTracker(view.quantity, curve);
    const solution = await this.reads.take(() => simulation.read(), urgent);
    if (solution) this.tracker.observe(solution.u, complex);
    if (simulation.device) {
      const bytes = await this.saves.take(() => simulation.checkpoint(), still);
      if (bytes) this.saved = { bytes, steps: simulation.steps };
    }
    const scale = this.tracker.next(urgent ? 1 : 0.25);
    const bitmap = await this.painter.draw(section, scale, surface);
    const frame = { bitmap, scale, time: simulation.time, steps: simulation.steps, milliseconds };
    if (!solution) return frame;
    const { integral, drift, error, warnings } = solution;
    return { ...frame, reading: { integral, drift, error, warnings } };
  }

  dispose(): void {
    this.painter.dispose();
    this.simulation.dispose();
  }
}
