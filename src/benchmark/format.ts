/** A benchmark report as plain text. */
import type { BenchmarkReport, Comparison, Measurement } from "./types.js";

const rounded = (value: number): string => (value >= 100 ? value.toFixed(0) : value.toPrecision(3));

/** Columns from `firstNumeric` on are aligned to the right. A problem is named once for its run of rows. */
function table(rows: string[][], firstNumeric: number): string {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  const line = (row: string[], index: number): string =>
    row
      .map((cell, column) => (column === 0 && cell === rows[index - 1]?.[0] ? "" : cell))
      .map((cell, column) => (column < firstNumeric ? cell.padEnd(widths[column]) : cell.padStart(widths[column])))
      .join("  ")
      .trimEnd();
  return rows.map(line).join("\n");
}

function measurementTable(measurements: Measurement[]): string {
  const streamed = measurements.some(({ streamShare }) => streamShare !== undefined);
  const rows = measurements.map(({ problem, solver, precision, seconds, unknownsPerSecond, streamShare }) => [
    problem,
    solver,
    precision,
    rounded(1000 * seconds),
    rounded(unknownsPerSecond / 1e6),
    streamShare === undefined ? "" : `${(100 * streamShare).toFixed(1)}%`,
  ]);
  return table(
    [["problem", "solver", "precision", "ms", "million unknowns/s", streamed ? "of stream" : ""], ...rows],
    3,
  );
}

function comparisonTable(comparisons: Comparison[]): string {
  const rows = comparisons.map(({ problem, measure, ratio, target, met }) => [
    problem,
    measure,
    rounded(ratio),
    "atMost" in target ? `≤ ${target.atMost}` : `≥ ${target.atLeast}`,
    met ? "met" : "not met",
  ]);
  return table([["problem", "measure", "ratio", "target", ""], ...rows], 2);
}

/** The report as tables, one of times and one of targets for each suite, under the adapter's name. */
export function formatBenchmark({ adapter, quick, measurements, comparisons, notes }: BenchmarkReport): string {
  const sections: string[] = [];
  if (adapter) {
    const warning = adapter.software ? " (a software adapter: its times say nothing about a GPU)" : "";
    sections.push(`Adapter: ${adapter.name}${warning}`);
  }
  if (quick) sections.push("A quick run on small problems. The targets are meant for the full run.");
  for (const suite of new Set(measurements.map((measurement) => measurement.suite))) {
    const times = measurements.filter((measurement) => measurement.suite === suite);
    const targets = comparisons.filter((comparison) => comparison.suite === suite);
    const clock = times.every((measurement) => measurement.clock === "timestamp")
      ? "timestamp queries"
      : "the wall clock";
    sections.push(`${suite}: medians, by ${clock}\n${measurementTable(times)}`);
    if (targets.length > 0) sections.push(comparisonTable(targets));
  }
  if (notes.length > 0) sections.push(notes.join("\n"));
  return sections.join("\n\n");
}
