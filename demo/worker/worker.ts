// The worker's entry. One instance holds the run on show; others are started for one job each.

import { type BenchmarkOptions, benchmark, formatBenchmark, type SuiteName, suiteNames } from "trisweep";
import { compareSchemes } from "./accuracy.js";
import { type Answer, type Call, faultOf } from "./protocol.js";
import { exportField, frame, load, whenLost } from "./session.js";
import { validate } from "./validate.js";

async function runBenchmark(
  options: Pick<BenchmarkOptions, "quick" | "suites">,
  onProgress: BenchmarkOptions["onProgress"],
): Promise<string> {
  return formatBenchmark(await benchmark({ ...options, onProgress }));
}

const listSuites = (): readonly SuiteName[] => suiteNames;

const methods = { listSuites, load, frame, whenLost, exportField, validate, compareSchemes, runBenchmark };
export type Methods = typeof methods;

const answer = (message: Answer, transfer: Transferable[] = []): void => postMessage(message, { transfer });

addEventListener("message", async ({ data: { id, method, argument } }: MessageEvent<Call>) => {
  try {
    const result = await methods[method](argument as never, (report?: unknown) => answer({ id, report }));
    answer({ id, result }, typeof result === "object" && "bitmap" in result ? [result.bitmap] : []);
  } catch (error) {
    answer({ id, fault: faultOf(error) });
  }
});
