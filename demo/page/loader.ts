// Sets problems up in the worker, the newest first, and replaces a worker that a problem has tied up.

import type { Precision, Problem } from "trisweep";
import { type Fault, faultOf } from "../worker/protocol.js";
import { Remote, STOPPED } from "../worker/remote.js";
import type { RunInfo } from "../worker/session.js";

export interface Request {
  text: string;
  problem: Problem;
  precision: Precision;
}

export interface Loaded extends Request, RunInfo {
  remote: Remote;
}

/** How long a request waits for a busy worker, and how long its own set-up may take. */
const PATIENCE_MILLISECONDS = 4000;
const LONGEST_SECONDS = 30;

export class Loader {
  private remote = new Remote();
  /** Whether the worker has started, so that its silence means that it is busy. */
  private awake = false;
  private wanted: Request | undefined;
  /** Whether a problem is being set up. */
  working = false;
  private good: Loaded | undefined;
  private impatience: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly events: {
      loaded(run: Loaded): void;
      failed(request: Request, fault: Fault): void;
      busy(busy: boolean): void;
    },
  ) {}

  load(request: Request): void {
    this.wanted = request;
    this.growImpatient();
    if (!this.working) void this.work();
  }

  private growImpatient(): void {
    if (this.awake) this.impatience ??= setTimeout(() => this.replaceWorker(), PATIENCE_MILLISECONDS);
  }

  private calmDown(): void {
    clearTimeout(this.impatience);
    this.impatience = undefined;
  }

  private replaceWorker(): void {
    this.calmDown();
    this.remote.stop();
    this.remote = new Remote();
    this.awake = false;
  }

  private async work(): Promise<void> {
    this.working = true;
    this.events.busy(true);
    while (this.wanted) {
      const request = this.wanted;
      this.wanted = undefined;
      await this.attempt(request);
    }
    this.calmDown();
    this.working = false;
    this.events.busy(false);
  }

  private async attempt(request: Request): Promise<void> {
    const { remote } = this;
    let deadline: ReturnType<typeof setTimeout> | undefined;
    let overdue = false;
    const started = (): void => {
      this.awake = true;
      this.calmDown();
      if (this.wanted) this.growImpatient();
      deadline = setTimeout(() => {
        overdue = true;
        this.replaceWorker();
      }, 1000 * LONGEST_SECONDS);
    };
    try {
      const info = await remote.call("load", { problem: request.problem, precision: request.precision }, started);
      this.good = { ...request, ...info, remote };
      this.events.loaded(this.good);
    } catch (error) {
      if (error === STOPPED && !overdue) {
        this.wanted ??= request;
        return;
      }
      const message = `Setting this problem up took over ${LONGEST_SECONDS} s. Use fewer cells, or the command line.`;
      this.events.failed(request, overdue ? { message } : faultOf(error));
      // The last good run went with its worker.
      if (this.good && this.good.remote !== this.remote)
        [this.wanted, this.good] = [this.wanted ?? this.good, undefined];
    } finally {
      clearTimeout(deadline);
    }
  }
}
