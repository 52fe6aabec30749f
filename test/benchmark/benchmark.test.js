// The harness runs and reports. What it measures is not judged here.
import { expect, test } from "vitest";
import { checkResult } from "../../src/benchmark/batches.js";
import { benchmark, formatBenchmark } from "../../src/benchmark/index.js";
import { leakedBuffers, sharedDevice } from "../support/gpu.js";

test("a quick run reports every solver, names the adapter and frees its buffers", async () => {
  const device = await sharedDevice();
  let report;
  const leaked = await leakedBuffers(device, async () => {
    report = await benchmark({ quick: true, device, suites: ["tridiagonal-webgpu", "tridiagonal-cpu"] });
  });
  expect(leaked).toEqual([]);
  expect(JSON.parse(JSON.stringify(report))).toEqual(report);
  expect(report.measurements.every(({ seconds }) => seconds > 0)).toBe(true);
  const text = formatBenchmark(report);
  for (const word of [report.adapter.name, "stream", "textbook PCR", "hybrid", "solveTridiagonal", "≤ 1.25"]) {
    expect(text).toContain(word);
  }
  expect(text.includes("software adapter")).toBe(report.adapter.software);
});

test("a wrong result, an unknown suite and a signal each stop it", async () => {
  expect(() => checkResult("a solver", Float32Array.of(1, 2, Number.NaN))).toThrow(/a solver gave NaN for 3/);
  await expect(benchmark({ suites: ["fast"] })).rejects.toThrow(/suites/);
  const controller = new AbortController();
  const onProgress = () => controller.abort(new Error("enough"));
  await expect(benchmark({ suites: ["tridiagonal-cpu"], signal: controller.signal, onProgress })).rejects.toThrow(
    "enough",
  );
});
