// Progress on stderr, once work has lasted a second: a bar on a terminal, a line every ten seconds in a log.
import process from "node:process";
import cliProgress from "cli-progress";
import type { Progress } from "../options.js";

const QUIET_MILLISECONDS = 1000;
const LOG_MILLISECONDS = 10_000;

export type Report = (progress: Progress & { label?: string }) => void;

/** Runs `work` with a callback that shows how far it has come, and takes the bar away afterwards. */
export async function withProgress<Result>(label: string, work: (report: Report) => Promise<Result>): Promise<Result> {
  const bar = new cliProgress.SingleBar(
    {
      format: "{bar} {percentage}%  {label}",
      barsize: 24,
      clearOnComplete: true,
      // The alternative turns the terminal's wrapping off, and a signal would leave it so.
      linewrap: true,
    },
    cliProgress.Presets.shades_classic,
  );
  let due: number | undefined;
  let first: { done: number; time: number } | undefined;
  let drawn = false;
  const report: Report = ({ done, total, label: stage = label }) => {
    const time = performance.now();
    if (!first || done < first.done) first = { done, time };
    due ??= time + QUIET_MILLISECONDS;
    if (time < due) return;
    const seconds = ((time - first.time) * (total - done)) / (done - first.done) / 1000;
    const text = `${stage} ${done}/${total}${seconds >= 1 && Number.isFinite(seconds) ? `, ${timeLeft(seconds)} left` : ""}`;
    if (!process.stderr.isTTY) {
      console.error(`${Math.floor((100 * done) / total)}%  ${text}`);
      due = time + LOG_MILLISECONDS;
    } else if (drawn) {
      bar.setTotal(total);
      bar.update(done, { label: text });
    } else {
      bar.start(total, done, { label: text });
      drawn = true;
    }
  };
  try {
    return await work(report);
  } finally {
    if (drawn) bar.stop();
  }
}

function timeLeft(seconds: number): string {
  if (seconds < 120) return `${Math.round(seconds)} s`;
  return seconds < 7200 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}
