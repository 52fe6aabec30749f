// Keeps a long run answerable: short batches, turns for the event loop, and prompt cancellation.

/** Long enough to hide the wait for the device, short enough for a page, a signal and a display driver. */
const BATCH_MILLISECONDS = 40;
const MOST_STEPS_IN_BATCH = 4096;

export class Pacer {
  /** How many steps to queue before waiting for them. */
  batch = 1;
  private lastTurn = performance.now();

  constructor(private readonly signal: AbortSignal | undefined) {}

  /** Whether a batch begun at this moment has had its time. */
  overdue(started: number): boolean {
    return performance.now() - started > BATCH_MILLISECONDS;
  }

  /** Fits the next batch to how long these steps took. */
  learn(steps: number, started: number): void {
    const fitting = (steps * BATCH_MILLISECONDS) / (performance.now() - started);
    this.batch = Math.max(1, Math.floor(Math.min(fitting, 8 * steps, MOST_STEPS_IN_BATCH)));
  }

  /** Lets timers and signals run if they have had no turn lately, and throws if the run is cancelled. */
  async pause(): Promise<void> {
    if (this.overdue(this.lastTurn)) {
      await new Promise((resume) => setTimeout(resume));
      this.lastTurn = performance.now();
    }
    this.signal?.throwIfAborted();
  }

  /** Waits for work, or rejects as soon as the run is cancelled. */
  unlessCancelled<Value>(work: Promise<Value>): Promise<Value> {
    const { signal } = this;
    if (!signal) return work;
    return new Promise((resolve, reject) => {
      const cancel = (): void => reject(signal.reason);
      signal.addEventListener("abort", cancel);
      if (signal.aborted) cancel();
      work.then(resolve, reject).finally(() => signal.removeEventListener("abort", cancel));
    });
  }
}

/** Runs calls one after another, whether or not their callers wait. */
export function createQueue(): <Value>(call: () => Promise<Value>) => Promise<Value> {
  let last: Promise<unknown> = Promise.resolve();
  return (call) => {
    const result = last.then(call);
    last = result.catch(() => {});
    return result;
  };
}
