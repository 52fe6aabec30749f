// `trisweep bench`: the library's benchmark, as a table or as JSON.
import { benchmark, formatBenchmark, suiteNames } from "../benchmark/index.js";
import { InputError } from "../errors.js";
import { listWords, quote } from "../problem/check.js";
import { withProgress } from "./progress.js";
import { printJson } from "./text.js";

export async function bench(flags: { suite?: string[]; quick?: boolean; json?: boolean }): Promise<void> {
  const suites = flags.suite?.map((text) => {
    const suite = suiteNames.find((name) => name === text);
    if (!suite) throw new InputError("--suite", `must be ${listWords(suiteNames, "or")}, not ${quote(text)}`);
    return suite;
  });
  const report = await withProgress("case", (onProgress) => benchmark({ suites, quick: flags.quick, onProgress }));
  if (flags.json) printJson(report);
  else console.log(formatBenchmark(report));
}
