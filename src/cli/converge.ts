// `trisweep converge FILE`: the error, the order and the time on each of several grids.
import { InputError } from "../errors.js";
import { type Convergence, converge as measure } from "../index.js";
import { checkOutput, writeWhole } from "../io/output-node.js";
import { checkExtension, type SolverFlags, solverOptions } from "./flags.js";
import { type ProblemFile, withProblem } from "./problem-file.js";
import { withProgress } from "./progress.js";
import { describeBackend, duration, printJson, scientific, table, warn } from "./text.js";

interface ConvergeFlags extends SolverFlags {
  set?: string[];
  levels?: number;
  factor?: number;
  timePower?: number;
  richardson?: boolean;
  plot?: string;
}

const errorName = ({ reference }: Convergence): string => (reference === "exact" ? "error" : "difference");

function describe({ reference, expectedOrder, levels }: Convergence): string {
  const backends = new Set(levels.map((level) => `${describeBackend(level)} in ${level.precision}`));
  const against = reference === "exact" ? "the exact solution" : "the grid before";
  return `against ${against}; expected order ${expectedOrder}; ${[...backends].join(", then ")}`;
}

function formatLevels(result: Convergence): string {
  const rows = result.levels.map(({ cells, steps, error, order, seconds }) => [
    cells.join(" × "),
    String(steps),
    error === undefined ? "" : scientific(error),
    order?.toFixed(2) ?? "",
    duration(seconds),
  ]);
  return table([["cells", "steps", errorName(result), "order", "time"], ...rows], 0);
}

async function draw(path: string, title: string, result: Convergence): Promise<void> {
  const points = result.levels.flatMap(({ cells, error }) => (error ? [{ cells: cells[0], error }] : []));
  if (points.length === 0) {
    throw new InputError(
      "--plot",
      `every ${errorName(result)} is 0, which a logarithmic scale cannot show; leave it out`,
    );
  }
  const { plotConvergence } = await import("../io/plot/index.js");
  const labels = { cells: "cells on the first axis", error: `largest ${errorName(result)}` };
  const bytes = plotConvergence({ title, subtitle: describe(result) }, labels, points, result.expectedOrder);
  await writeWhole(path, [{ bytes }]);
}

export function converge(path: string, flags: ConvergeFlags): Promise<void> {
  return withProblem(path, flags.set, solverOptions(flags).limits, (file) => convergeFile(file, flags));
}

async function convergeFile({ problem, title, set, inputs }: ProblemFile, flags: ConvergeFlags): Promise<void> {
  const { levels, factor, timePower, richardson, plot } = flags;
  const options = solverOptions(flags);
  if (plot !== undefined) {
    checkOutput("--plot", plot, inputs);
    checkExtension("--plot", plot, [".png"]);
  }
  const result = await withProgress("step", (onProgress) =>
    measure(problem, { ...options, levels, factor, timePower, richardson, onProgress }),
  );
  for (const warning of result.warnings) warn(warning);
  // The figures come first, so that a plot that cannot be written does not cost them.
  if (flags.json) printJson({ title, set, ...result });
  else console.log(`${title}\n  ${describe(result)}\n${formatLevels(result)}`);
  if (plot !== undefined) await draw(plot, title, result);
}
