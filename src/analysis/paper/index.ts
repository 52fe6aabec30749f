// The paper behind the scheme, recomputed with this package's solver on the CPU in f64.

import { Pacer } from "../../simulation/pacing.js";
import { planClaims } from "./claims.js";
import { CELLS } from "./printed.js";
import { orderOf } from "./samples.js";
import { planTables, type RowPlan } from "./tables.js";
import type { PaperClaim, PaperFigure, PaperOptions, PaperReport, PaperRow, PaperTable } from "./types.js";

const SOURCE =
  "V. A. Gordin and E. A. Tsymbalov, Compact difference scheme for parabolic and Schrödinger-type equations with variable coefficients";
const TOLERANCE = 0.01;

async function computeRow({ sample, scheme, printed, compute }: RowPlan, options: PaperOptions): Promise<PaperRow> {
  const figures: PaperFigure[] = [];
  for (const [column, cells] of CELLS.entries()) {
    const computed = await compute(cells, options);
    const agrees = Math.abs(computed / printed[column] - 1) <= TOLERANCE;
    figures.push({ cells, printed: printed[column], computed, agrees });
  }
  const [coarse, fine] = figures.slice(-2);
  const order = orderOf(coarse.computed, fine.computed, fine.cells / coarse.cells);
  return { sample, scheme, figures, order, reproducible: scheme !== "classic-5-point-source" };
}

/** Recomputes every table of the paper beside its printed figures, and checks the claims that it only plots. */
export async function reproducePaper(options: PaperOptions = {}): Promise<PaperReport> {
  const { signal, onProgress } = options;
  const [plans, checks] = [planTables(), planClaims()];
  const total = plans.reduce((sum, { rows }) => sum + rows.length, checks.length);
  // The runs are too short to give the event loop a turn themselves.
  const pacer = new Pacer(signal);
  let done = 0;
  const finished = async <Result>(work: Promise<Result>): Promise<Result> => {
    const result = await work;
    done++;
    onProgress?.({ done, total });
    await pacer.pause();
    return result;
  };

  const tables: PaperTable[] = [];
  for (const { name, title, rows: planned } of plans) {
    const rows: PaperRow[] = [];
    for (const row of planned) rows.push(await finished(computeRow(row, options)));
    tables.push({ name, title, rows });
  }
  const claims: PaperClaim[] = [];
  for (const check of checks) claims.push(await finished(check(signal)));

  const figures = tables.flatMap(({ rows }) => rows.flatMap((row) => row.figures));
  const agreeing = figures.filter(({ agrees }) => agrees).length;
  return { source: SOURCE, tolerance: TOLERANCE, agreeing, disagreeing: figures.length - agreeing, tables, claims };
}
