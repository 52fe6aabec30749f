/** The benchmark behind `trisweep bench` and the demo's benchmark view. It runs in browsers and in Node. */
import { InputError } from "../errors.js";
import { acquireDevice, findAdapter } from "../gpu/device.js";
import { accuracy } from "./accuracy.js";
import { equationsCpu, equationsWebGpu } from "./equations.js";
import type { Suite } from "./suite.js";
import { tridiagonalCpu } from "./tridiagonal-cpu.js";
import { tridiagonalWebGpu } from "./tridiagonal-webgpu.js";
import type { BenchmarkOptions, BenchmarkReport, SuiteName } from "./types.js";

export { formatBenchmark } from "./format.js";
export type * from "./types.js";

const SUITES: Record<SuiteName, Suite> = {
  "tridiagonal-webgpu": tridiagonalWebGpu,
  "tridiagonal-cpu": tridiagonalCpu,
  "equations-webgpu": equationsWebGpu,
  "equations-cpu": equationsCpu,
  accuracy,
};

/** The suites that `benchmark` can run, in its order. */
export const suiteNames = Object.keys(SUITES) as readonly SuiteName[];

/** Measures the solvers on this machine. Every result is checked before it is timed. */
export async function benchmark(options: BenchmarkOptions = {}): Promise<BenchmarkReport> {
  const { suites = suiteNames, quick = false, device, signal, onProgress } = options;
  if (!Array.isArray(suites) || !suites.every((name) => suiteNames.includes(name))) {
    throw new InputError("suites", `must be a list of some of ${suiteNames.join(", ")}`);
  }
  const report: BenchmarkReport = { quick, measurements: [], comparisons: [], notes: [] };
  let chosen = suiteNames.filter((name) => suites.includes(name)).map((name) => SUITES[name]);
  if (!options.suites && !device && !(await findAdapter())) {
    chosen = chosen.filter((suite) => !suite.needsGpu);
    report.notes.push("WebGPU is left out: there is no adapter.");
  }
  const gpu = chosen.some((suite) => suite.needsGpu) ? await acquireDevice(device) : undefined;
  try {
    if (gpu) report.adapter = { name: gpu.adapter.name, software: gpu.adapter.software };
    const cases = chosen.flatMap((suite) => suite.cases(quick));
    for (const [done, { label, run }] of cases.entries()) {
      onProgress?.({ done, total: cases.length, label });
      signal?.throwIfAborted();
      await run({ report, gpu, signal });
    }
    onProgress?.({ done: cases.length, total: cases.length, label: "done" });
    return report;
  } finally {
    gpu?.release();
  }
}
