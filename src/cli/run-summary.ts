// What `trisweep run` prints: a few lines for a reader, or one line of JSON for a program.
import type { Solution } from "../simulation/types.js";
import { counted, describeBackend, duration, printJson, rounded, scientific, table } from "./text.js";
import type { Validation } from "./validate.js";

export interface RunResult {
  title: string;
  set: Record<string, unknown>;
  solution: Solution;
  seconds: number;
  validation: Validation | undefined;
  /** The number of frames stored, with `--every`. */
  frames: number | undefined;
  written: string[];
}

export function printRunJson({ title, set, solution, seconds, validation, frames, written }: RunResult): void {
  const { u: _u, coordinates: _coordinates, ...figures } = solution;
  printJson({ title, set, ...figures, seconds, ...validation, frames, written });
}

function probeRows({ probes, axes, complex }: Solution): string[][] {
  if (!probes) return [];
  const { points, values } = probes;
  const last = values.subarray(values.length - points.length * (complex ? 2 : 1));
  return points.map((point, at) => {
    const [re, im] = [last[complex ? 2 * at : at], last[2 * at + 1]];
    const value = complex ? `${rounded(re)} ${im < 0 ? "-" : "+"} ${rounded(Math.abs(im))}i` : rounded(re);
    return [
      "probe",
      `u = ${value} at ${point.map((position, axis) => `${axes[axis]} = ${rounded(position)}`).join(", ")}`,
    ];
  });
}

export function printRunSummary({ title, set, solution, seconds, validation, frames, written }: RunResult): void {
  const { equation, geometry, shape, axes, error, errorEstimate, integral, drift, sourceShift } = solution;
  const steady = equation === "steady";
  const quantity = steady || equation === "diffusion" ? "∫ρu" : "∫ρ|u|²";
  const settings = Object.entries(set).map(([name, value]) => `${name} = ${JSON.stringify(value)}`);
  const rows: (string[] | false | undefined)[] = [
    settings.length > 0 && ["set", settings.join(", ")],
    ["equation", geometry === "cartesian" ? equation : `${equation}, ${geometry}`],
    solution.backend === "cpu" ? ["backend", "CPU"] : ["adapter", describeBackend(solution)],
    ["precision", solution.precision],
    ["grid", `${shape.join(" × ")} nodes (${axes.join(", ")})`],
    !steady && ["steps", `${solution.steps}, to t = ${rounded(solution.time)}`],
    ["time taken", duration(seconds)],
    error !== undefined && ["error", `${scientific(error)} (largest, against the exact solution)`],
    errorEstimate !== undefined && [
      "error estimate",
      `${scientific(errorEstimate)} (of the finer grid, before extrapolation)`,
    ],
    ["integral", `${quantity} = ${rounded(integral)}${steady ? "" : `, drift ${scientific(drift)}`}`],
    sourceShift !== undefined && ["source shift", `${scientific(sourceShift)} (taken off the source to balance it)`],
    ...probeRows(solution),
    validation && [
      "validation",
      `difference from the CPU ${scientific(validation.difference)}, ${scientific(validation.relativeDifference)} of the field's size`,
    ],
    written.length > 0 && ["wrote", `${written.join(", ")}${frames ? ` (${counted(frames, "frame")})` : ""}`],
  ];
  console.log(`${title}\n${table(rows.filter((row) => Array.isArray(row)))}`);
}
