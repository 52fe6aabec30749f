/** Batched f32 solves on data that is already on the device: `auto` against a stream, textbook PCR and each method. */
import { createBuffer, readBuffer, uploadBuffer } from "../gpu/buffers.js";
import type { DeviceLease } from "../gpu/device.js";
import { guarded, submit } from "../gpu/guard.js";
import { OPTION_CHOICES } from "../options.js";
import { planTridiagonal, type TridiagonalPlan } from "../tridiagonal/index.js";
import { streams, textbookPcr } from "./baselines.js";
import { type BatchShape, batchShapes, checkResult, createBatch, solutionAt } from "./batches.js";
import { createGpuTimer, type Recording } from "./gpu-timer.js";
import { type CaseContext, judged, medianTimes, type Suite } from "./suite.js";
import type { Comparison } from "./types.js";

const suite = "tridiagonal-webgpu";

/** One thread on a longer system could trip a display driver's watchdog. */
const LONGEST_SERIAL = 2 ** 15;

/** Barriers are so slow on a software adapter that textbook PCR is timed on this many unknowns, and scaled. */
const SOFTWARE_PCR_UNKNOWNS = 2 ** 15;

interface Contender {
  role: "auto" | "forced" | "stream" | "textbook";
  solver: string;
  record: Recording;
  /** The share of the batch that it solves. */
  share: number;
}

async function measure(batchShape: BatchShape, context: CaseContext): Promise<void> {
  const { label: problem, systems, rows, shape, axis } = batchShape;
  const { report, signal } = context;
  const { device, adapter } = context.gpu as DeviceLease;
  const unknowns = systems * rows;
  const batch = createBatch(batchShape, "f32");
  const buffers = await guarded(device, "allocating the benchmark's arrays", () => [
    ...Object.entries(batch).map(([name, values]) => uploadBuffer(device, name, values)),
    createBuffer(device, "x", 4 * unknowns),
  ]);
  const [lower, diagonal, upper, rhs, x] = buffers;
  const timer = createGpuTimer(device);
  const plans: TridiagonalPlan[] = [];
  const contenders: Contender[] = [];

  async function enter(contender: Contender, expected = solutionAt): Promise<void> {
    signal?.throwIfAborted();
    await submit(device, `checking ${contender.solver}`, (encoder) => {
      encoder.clearBuffer(x);
      contender.record(encoder);
    });
    checkResult(contender.solver, new Float32Array(await readBuffer(device, x)), expected);
    contenders.push(contender);
  }

  try {
    for (const method of OPTION_CHOICES.method) {
      if (rows > LONGEST_SERIAL && (method === "thomas" || method === "pivoting")) {
        report.notes.push(`${problem}: ${method} is left out on WebGPU, where it would run on one thread.`);
        continue;
      }
      const plan = await planTridiagonal({ shape, axis }, { backend: "webgpu", precision: "f32", method, device });
      plans.push(plan);
      const record: Recording = (encoder) => plan.encode(encoder, { lower, diagonal, upper, rhs, x });
      const isAuto = method === "auto";
      await enter({
        role: isAuto ? "auto" : "forced",
        solver: isAuto ? `auto (${plan.method})` : method,
        record,
        share: 1,
      });
    }
    const sumAt = (at: number): number => batch.lower[at] + batch.diagonal[at] + batch.upper[at] + batch.rhs[at];
    for (const record of await streams(device, buffers, unknowns))
      await enter({ role: "stream", solver: "stream", record, share: 1 }, sumAt);
    const count = adapter.software ? SOFTWARE_PCR_UNKNOWNS / rows : systems;
    const record = await textbookPcr(device, buffers, batchShape, count);
    if (record) {
      const isSolved = (at: number): boolean => (axis === 0 ? at % systems : Math.floor(at / rows)) < count;
      const solver = count < systems ? `textbook PCR (from ${count} systems)` : "textbook PCR";
      await enter({ role: "textbook", solver, record, share: count / systems }, (at) =>
        isSolved(at) ? solutionAt(at) : 0,
      );
    }

    const times = await medianTimes(
      contenders.map((contender) => timer.timed(contender.record)),
      context,
    );
    const results = contenders.map((contender, index) => ({ ...contender, seconds: times[index] / contender.share }));
    const best = (role: Contender["role"]): number =>
      Math.min(...results.filter((result) => result.role === role).map(({ seconds }) => seconds));
    const stream = results.find(({ role, seconds }) => role === "stream" && seconds === best("stream"));
    for (const { solver, seconds } of results.filter((result) => result.role !== "stream" || result === stream)) {
      const rates = { unknownsPerSecond: unknowns / seconds, streamShare: best("stream") / seconds };
      report.measurements.push({
        suite,
        problem,
        solver,
        backend: "webgpu",
        precision: "f32",
        seconds,
        ...rates,
        clock: timer.clock,
      });
    }
    const compare = (what: string, ratio: number, target: Comparison["target"]): number =>
      report.comparisons.push(judged({ suite, problem, measure: what, ratio, target }));
    compare("auto's time over the stream's", best("auto") / best("stream"), { atMost: systems === 1 ? 4 : 2 });
    if (record) compare("textbook PCR's time over auto's", best("textbook") / best("auto"), { atLeast: 5 });
    compare("auto's time over the best forced method's", best("auto") / best("forced"), { atMost: 1.25 });
  } finally {
    for (const owned of [timer, ...plans]) owned.dispose();
    for (const buffer of buffers) buffer.destroy();
  }
}

export const tridiagonalWebGpu: Suite = {
  needsGpu: true,
  cases: (quick) =>
    batchShapes(quick).map((shape) => ({ label: `WebGPU, ${shape.label}`, run: (context) => measure(shape, context) })),
};
