// Asks the worker for one frame at a time, with as many steps as the clock calls for and the adapter can take.

import type { Dab } from "../view/brush.js";
import { sectionOf } from "../view/section.js";
import { type Fault, faultOf } from "../worker/protocol.js";
import { STOPPED } from "../worker/remote.js";
import type { Frame } from "../worker/run.js";
import type { Engine } from "../worker/session.js";
import { byId } from "./dom.js";
import type { Loaded } from "./loader.js";
import { Stage } from "./stage.js";
import { ViewControls } from "./view-controls.js";

/** At normal speed a problem's time passes in this many seconds, unless its steps would then be too far apart. */
const RUN_SECONDS = 20;
const LEAST_STEPS_PER_SECOND = 12;
/** What a frame may spend on steps, and how long the last one stays before a run repeats. */
const STEP_MILLISECONDS = 40;
const LAST_FRAME_MILLISECONDS = 1000;
const RADIANS_PER_SECOND = 0.2;
const MOST_DABS = 64;

export interface PlayerEvents {
  frame(frame: Frame & { engine?: Engine }): void;
  painted(): void;
  failed(fault: Fault): void;
  /** The run must start again. */
  rewind(): void;
}

export class Player {
  readonly stage = new Stage(
    () => this.redraw(),
    (dab) => this.paint(dab),
  );
  /** Keeps the run still while something else needs the machine or the screen. */
  held = false;
  private readonly controls = new ViewControls(() => this.redraw());
  private readonly speed = byId<HTMLSelectElement>("speed");
  private readonly ending = byId<HTMLSelectElement>("ending");
  private run: Loaded | undefined;
  private wantsToPlay = true;
  private stale = false;
  /** Whether the run has yet to show its initial field, which also sets the scale. */
  private fresh = true;
  private dabs: Dab[] = [];
  private steps = 0;
  /** Steps due by the clock, steps asked for one by one, and steps that fit into a frame. */
  private owed = 0;
  private asked = 0;
  private affordable = 1;
  private endedAt: number | undefined;

  constructor(private readonly events: PlayerEvents) {
    byId("play").onclick = () => this.setPlaying(!this.wantsToPlay);
    byId("step").onclick = () => {
      this.setPlaying(false);
      this.asked++;
    };
    byId("reset").onclick = () => events.rewind();
    void this.loop();
  }

  get playing(): boolean {
    return this.wantsToPlay && !this.held;
  }

  setPlaying(playing: boolean): void {
    // To play a run that has stopped at its end is to play it again.
    if (playing && !this.wantsToPlay && this.atEnd && this.ending.value === "stop") {
      this.run = undefined;
      this.events.rewind();
    }
    this.wantsToPlay = playing;
    byId("play").dataset.playing = String(playing);
    byId("play").ariaLabel = playing ? "Pause" : "Play";
    this.redraw();
  }

  /** Shows a run from its start. */
  start(run: Loaded): void {
    this.controls.fit(run.domain);
    Object.assign(this, {
      run,
      steps: 0,
      owed: 0,
      asked: 0,
      affordable: 1,
      dabs: [],
      endedAt: undefined,
      stale: true,
      fresh: true,
    });
    for (const id of ["step", "reset", "speed", "ending"]) byId<HTMLButtonElement>(id).disabled = !run.problem.time;
    byId("stage").classList.toggle("steady", !run.problem.time);
    this.watchDevice(run);
  }

  /** It is a frame that restores a run whose device is lost, so a paused run needs one then. */
  private watchDevice({ remote, id }: Loaded): void {
    const redraw = (): void => this.redraw();
    remote.call("whenLost", id).then(redraw, redraw);
  }

  private get atEnd(): boolean {
    return this.run?.problem.time !== undefined && this.steps >= this.run.totalSteps;
  }

  private redraw(): void {
    this.stale = true;
  }

  private paint(dab: Dab): void {
    if (!this.run?.problem.time) return;
    if (this.dabs.length < MOST_DABS) this.dabs.push(dab);
    this.events.painted();
  }

  private stepsDue({ totalSteps, problem }: Loaded, seconds: number): number {
    if (!problem.time || this.fresh) return 0;
    if (!this.playing) {
      const steps = Math.min(this.asked, this.affordable);
      this.asked -= steps;
      return steps;
    }
    const left = this.ending.value === "continue" ? Number.POSITIVE_INFINITY : totalSteps - this.steps;
    if (left <= 0) {
      this.finish();
      return 0;
    }
    const rate = Math.max(LEAST_STEPS_PER_SECOND, totalSteps / RUN_SECONDS) * Number(this.speed.value);
    this.owed = Math.min(this.owed + rate * seconds, this.affordable + 1);
    const steps = Math.min(Math.floor(this.owed), this.affordable, left);
    this.owed -= steps;
    return steps;
  }

  private finish(): void {
    if (this.endedAt === undefined) this.redraw();
    this.endedAt ??= performance.now();
    if (this.ending.value === "stop") this.setPlaying(false);
    else if (performance.now() - this.endedAt > LAST_FRAME_MILLISECONDS) {
      this.endedAt = undefined;
      this.events.rewind();
    }
  }

  private async loop(): Promise<void> {
    for (let before = performance.now(); ; ) {
      await new Promise(requestAnimationFrame);
      const now = performance.now();
      const seconds = Math.min(0.25, (now - before) / 1000);
      before = now;
      const { run } = this;
      if (!run) continue;
      try {
        await this.advance(run, seconds);
      } catch (error) {
        if (run !== this.run) continue;
        this.run = undefined;
        if (error !== STOPPED) this.events.failed(faultOf(error));
      }
    }
  }

  private async advance(run: Loaded, seconds: number): Promise<void> {
    const { stage, controls } = this;
    const steps = this.stepsDue(run, seconds);
    const turned = this.playing && !stage.touched && controls.turn(RADIANS_PER_SECOND * seconds);
    if (!(steps > 0 || turned || this.stale || this.dabs.length > 0)) return;
    const view = { ...controls.view };
    const section = sectionOf(run.domain, view);
    const still = this.stale || !this.playing;
    const request = { run: run.id, steps, dabs: this.dabs.splice(0), view, surface: stage.surfaceFor(section), still };
    [this.stale, this.fresh] = [false, false];
    const frame = await run.remote.call("frame", request);
    if (run !== this.run) return frame.bitmap.close();
    if (frame.engine) this.watchDevice(run);
    this.steps = frame.steps;
    const fitting = Math.floor((steps * STEP_MILLISECONDS) / Math.max(1, frame.milliseconds));
    if (steps > 0) this.affordable = Math.max(1, Math.min(fitting, 2 * this.affordable));
    stage.show(frame.bitmap, section, frame.scale, run.domain.complex);
    this.events.frame(frame);
  }
}
