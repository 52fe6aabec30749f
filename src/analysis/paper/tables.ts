// How each figure of the paper's tables is computed. The paper leaves out the conventions marked here; they are the
// ones under which its figures come out.

import { runProblem } from "../../simulation/index.js";
import { asymmetryOf, sourceOperator, transitionAsymmetry } from "../operators.js";
import { planExtrapolation } from "../richardson.js";
import { leap } from "./leap.js";
import * as printed from "./printed.js";
import { type Sample, type Setting, sampleProblem, smooth } from "./samples.js";
import type { PaperOptions } from "./types.js";

/** A row of a table, not yet computed. */
export interface RowPlan {
  sample: string;
  scheme: string;
  printed: number[];
  compute(cells: number, options: PaperOptions): Promise<number>;
}

const MOST_STEPS_TAKEN = 20_000;

async function plainError(sample: Sample, cells: number, setting: Setting, options: PaperOptions): Promise<number> {
  const { signal, everyStep } = options;
  const problem = sampleProblem(sample, cells, setting);
  // Convention: a run stops one step short of the last that fits.
  problem.time.steps--;
  const { error = Number.NaN } = await (everyStep || problem.time.steps <= MOST_STEPS_TAKEN
    ? runProblem(problem, { backend: "cpu", signal })
    : leap(problem, sample.frequency, signal));
  return error;
}

async function extrapolatedError(
  sample: Sample,
  cells: number,
  setting: Setting,
  { signal }: PaperOptions,
): Promise<number> {
  // Convention: the finer grid takes four times the steps, with the classic scheme too.
  const planned = planExtrapolation(sampleProblem(sample, cells, setting), {}, 2);
  const { error = Number.NaN } = await planned.run({ backend: "cpu", signal });
  return error;
}

function errorRows(rows: printed.PrintedErrors, equation: Setting["equation"], errorOf = plainError): RowPlan[] {
  return rows.map(([sample, scheme, errors]) => ({
    sample: sample.name,
    scheme,
    printed: errors,
    compute: (cells, options) => errorOf(sample, cells, { equation, scheme }, options),
  }));
}

const cutRows = (): RowPlan[] =>
  printed.CUT.map(([dropFromPower, errors]) => ({
    sample: smooth.name,
    scheme: dropFromPower === undefined ? "compact" : `compact, cut from h^${dropFromPower}`,
    printed: errors,
    compute: (cells, options) => plainError(smooth, cells, dropFromPower ? { study: { dropFromPower } } : {}, options),
  }));

// Convention: the norm is divided by the N + 1 nodes, not by the N − 1 rows.
const asymmetryRows = (): RowPlan[] => [
  {
    sample: "transition operator",
    scheme: "compact",
    printed: printed.ASYMMETRY.transition,
    compute: (cells, { signal }) => transitionAsymmetry(sampleProblem(smooth, cells), { signal }),
  },
  {
    sample: "source operator",
    scheme: "compact",
    printed: printed.ASYMMETRY.source,
    // The paper's operator weighs the source at one of the step's two ends.
    compute: async (cells, options) => asymmetryOf(await sourceOperator(sampleProblem(smooth, cells), options)) / 2,
  },
];

/** The tables, in the paper's order. */
export function planTables(): { name: string; title: string; rows: RowPlan[] }[] {
  const tables: [name: string, title: string, rows: RowPlan[]][] = [
    ["diffusion", "Diffusion, Courant number 1", errorRows(printed.DIFFUSION, "diffusion")],
    [
      "diffusion-steep",
      "Diffusion with θ = exp(ax), Courant number 100",
      errorRows(printed.DIFFUSION_STEEP, "diffusion"),
    ],
    ["richardson", "Richardson extrapolation", errorRows(printed.RICHARDSON, "diffusion", extrapolatedError)],
    ["cut", "Cut coefficients", cutRows()],
    ["asymmetry", "Asymmetry of the operators", asymmetryRows()],
    ["schrodinger", "Schrödinger, Courant number 1", errorRows(printed.SCHRODINGER, "schrodinger")],
    [
      "schrodinger-steep",
      "Schrödinger with θ = exp(ax), Courant number 100",
      errorRows(printed.SCHRODINGER_STEEP, "schrodinger"),
    ],
  ];
  return tables.map(([name, title, rows]) => ({ name, title, rows }));
}
