/** What a suite is, and the timing that suites share. To add one, name it in `SuiteName` and list it in index.ts. */
import type { DeviceLease } from "../gpu/device.js";
import type { BenchmarkReport, Comparison } from "./types.js";

/** What a case is given. It appends its figures to the report. */
export interface CaseContext {
  report: BenchmarkReport;
  /** Present for a suite that needs WebGPU. */
  gpu: DeviceLease | undefined;
  signal: AbortSignal | undefined;
}

export interface Case {
  label: string;
  run(context: CaseContext): Promise<void>;
}

export interface Suite {
  needsGpu: boolean;
  cases(quick: boolean): Case[];
}

/** Runs something that has been checked and warmed, and resolves to the seconds that it took. */
export type Timed = () => Promise<number>;

/** A contender this many times slower than the first is not worth timing again. */
const HOPELESS = 4;

export const byWallClock =
  (work: () => unknown): Timed =>
  async () => {
    const start = performance.now();
    await work();
    return (performance.now() - start) / 1000;
  };

/** Each contender's median time. They take turns, so that a busy spell on the machine slows all alike. */
export async function medianTimes(contenders: Timed[], { report, signal }: CaseContext): Promise<number[]> {
  const times = contenders.map((): number[] => []);
  for (let round = 0; round < (report.quick ? 3 : 7); round++) {
    for (const [index, timed] of contenders.entries()) {
      if (round > 0 && times[index][0] > Math.max(0.1, HOPELESS * times[0][0])) continue;
      // Lets a page repaint, and a request to cancel arrive.
      await new Promise((resume) => setTimeout(resume));
      signal?.throwIfAborted();
      times[index].push(await timed());
    }
  }
  return times.map((list) => list.sort((a, b) => a - b)[list.length >> 1]);
}

/** The comparison with its verdict. */
export function judged(comparison: Omit<Comparison, "met">): Comparison {
  const { ratio, target } = comparison;
  return { ...comparison, met: "atMost" in target ? ratio <= target.atMost : ratio >= target.atLeast };
}
