// The page's end of a worker.

import type { Answer, Call, Fault } from "./protocol.js";
import type { Methods } from "./worker.js";

type Argument<Name extends keyof Methods> = Parameters<Methods[Name]>[0];
type Report<Name extends keyof Methods> = Parameters<Methods[Name]>[1];
type Result<Name extends keyof Methods> = Awaited<ReturnType<Methods[Name]>>;

interface Waiting {
  resolve(result: never): void;
  reject(fault: Fault): void;
  report?(value: never): void;
}

/** What the calls under way reject with when their worker is stopped. */
export const STOPPED: Fault = { message: "Stopped." };

export class Remote {
  private readonly worker = new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
  private readonly waiting = new Map<number, Waiting>();
  private calls = 0;
  private ended: Fault | undefined;

  constructor() {
    this.worker.onmessage = ({ data }: MessageEvent<Answer>) => {
      const call = this.waiting.get(data.id);
      if ("report" in data) return call?.report?.(data.report as never);
      this.waiting.delete(data.id);
      if ("fault" in data) call?.reject(data.fault);
      else call?.resolve(data.result as never);
    };
    this.worker.onerror = ({ message = "it did not load" }) =>
      this.stop({ message: `The page's worker failed: ${message}. Reload the page.` });
  }

  /** Rejects with a `Fault`. */
  call<Name extends keyof Methods>(
    method: Name,
    argument: Argument<Name>,
    report?: Report<Name>,
  ): Promise<Result<Name>> {
    return new Promise((resolve, reject) => {
      if (this.ended) return reject(this.ended);
      const call: Call = { id: this.calls++, method, argument };
      this.waiting.set(call.id, { resolve, reject, report });
      this.worker.postMessage(call);
    });
  }

  stop(fault = STOPPED): void {
    this.ended ??= fault;
    this.worker.terminate();
    for (const { reject } of this.waiting.values()) reject(fault);
    this.waiting.clear();
  }
}
