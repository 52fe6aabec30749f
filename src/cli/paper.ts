// `trisweep paper`: the paper's tables recomputed beside the printed figures, and the claims that it only plots.
import { type PaperFigure, type PaperReport, type PaperTable, reproducePaper } from "../index.js";
import { withProgress } from "./progress.js";
import { printJson, scientific, table } from "./text.js";

const sideBySide = ({ computed, printed, agrees }: PaperFigure): string =>
  `${scientific(computed)} ${agrees ? "=" : "≠"} ${scientific(printed)}`;

function formatTable({ title, rows }: PaperTable): string {
  const header = ["", "", ...rows[0].figures.map(({ cells }) => `${cells} cells`), "order"];
  const body = rows.map(({ sample, scheme, figures, order }) => [
    sample,
    scheme,
    ...figures.map(sideBySide),
    order.toFixed(2),
  ]);
  return `${title}\n${table([header, ...body], 2)}`;
}

export function formatReport({ source, tolerance, agreeing, disagreeing, tables, claims }: PaperReport): string {
  const within = `within ${100 * tolerance}%`;
  const verdicts = claims.flatMap(({ claim, found, holds }) => [
    [holds ? "holds" : "differs", claim],
    ["", found],
  ]);
  return [
    `${source}\nEach entry is computed = printed where they agree ${within}, and computed ≠ printed where not.`,
    ...tables.map(formatTable),
    `Claims that the paper only plots\n${table(verdicts)}`,
    `${agreeing} of ${agreeing + disagreeing} figures agree ${within}, and ${disagreeing} disagree. No known reading of the paper gives those of the five-point source.`,
  ].join("\n\n");
}

export async function paper({ everyStep, json }: { everyStep?: boolean; json?: boolean }): Promise<void> {
  const report = await withProgress("row", (onProgress) => reproducePaper({ everyStep, onProgress }));
  if (json) printJson(report);
  else console.log(formatReport(report));
  const rows = report.tables.flatMap((each) => each.rows).filter(({ reproducible }) => reproducible);
  const missed = rows.flatMap(({ figures }) => figures).filter(({ agrees }) => !agrees).length;
  if (missed > 0) throw new Error(`${missed} of the figures that should agree do not; please report this`);
}
