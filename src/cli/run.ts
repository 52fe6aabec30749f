// `trisweep run FILE`: checks everything, solves, writes the files, validates and prints a summary, in that order.
import { readBytes } from "#files";
import { solve } from "../index.js";
import { companionPaths, FrameWriter, writeField } from "../io/field-output-node.js";
import { writeWhole } from "../io/output-node.js";
import { advance } from "./advance.js";
import { solverOptions } from "./flags.js";
import { type ProblemFile, withProblem } from "./problem-file.js";
import { withProgress } from "./progress.js";
import { checkRunFlags, type RunFlags, readSlices, withProbes } from "./run-flags.js";
import { printRunJson, printRunSummary } from "./run-summary.js";
import { scientific, warn } from "./text.js";
import { validate } from "./validate.js";

const CHECKPOINT_SECONDS = 60;

export function run(path: string, flags: RunFlags): Promise<void> {
  return withProblem(path, flags.set, solverOptions(flags).limits, (file) => runFile(file, flags));
}

async function runFile({ title, set, inputs, ...file }: ProblemFile, flags: RunFlags): Promise<void> {
  const { out, every, plot, richardson, tolerance } = flags;
  const options = solverOptions(flags);
  const { limits } = options;
  const problem = withProbes(file.problem, flags.probe);
  checkRunFlags(flags, problem, inputs);
  const slices = readSlices(problem, flags.slice, limits);
  const resume = flags.resume === undefined ? undefined : await readBytes(flags.resume, "fileBytes", limits);

  const frames = out && every ? { writer: new FrameWriter(out), every } : undefined;
  const checkpoint = flags.checkpoint
    ? { path: flags.checkpoint, seconds: flags.checkpointInterval ?? CHECKPOINT_SECONDS }
    : undefined;
  const start = performance.now();
  const { solution, unsaved } = await withProgress("step", async (onProgress) =>
    richardson
      ? { solution: await solve(problem, { ...options, onProgress, richardson }), unsaved: undefined }
      : advance(problem, { ...options, onProgress, resume }, { frames, checkpoint }),
  );
  const seconds = (performance.now() - start) / 1000;
  for (const warning of solution.warnings) warn(warning);

  // One file that cannot be written must not cost a finished run its other files or its summary.
  const faults: unknown[] = unsaved ? [unsaved] : [];
  const written = checkpoint && !unsaved ? [checkpoint.path] : [];
  const attempt = async <Result>(work: () => Promise<Result>, paths: string[] = []): Promise<Result | undefined> => {
    try {
      const result = await work();
      written.push(...paths);
      return result;
    } catch (error) {
      faults.push(error);
    }
  };
  if (plot) {
    await attempt(async () => {
      const { plotSolution } = await import("../io/plot/index.js");
      await writeWhole(plot, [{ bytes: plotSolution(solution, title, slices) }]);
    }, [plot]);
  }
  if (out) {
    const companions = companionPaths(out, { frames: Boolean(frames), probes: Boolean(solution.probes) });
    await attempt<unknown>(() => frames?.writer.commit() ?? writeField(out, solution), [out, ...companions]);
  }

  if (flags.validate && solution.backend === "cpu" && solution.precision === "f64") {
    warn("this run was itself on the CPU in f64, so --validate compares it with itself; add --backend webgpu");
  }
  const validation = flags.validate
    ? await attempt(() => validate(problem, solution, { limits, resume, richardson, tolerance }))
    : undefined;
  if (validation && !validation.valid) {
    const bound = `${scientific(validation.allowedDifference)} that ${tolerance ? "--tolerance allows" : `${solution.precision} explains`}`;
    faults.push(
      new Error(
        `validation failed: the difference from the CPU, ${scientific(validation.difference)}, is beyond the ${bound}; use a higher --precision, or --backend cpu`,
      ),
    );
  }

  (flags.json ? printRunJson : printRunSummary)({
    title,
    set,
    solution,
    seconds,
    validation,
    frames: frames?.writer.count,
    written,
  });
  if (faults.length > 0)
    throw faults.length === 1 ? faults[0] : new Error(faults.map((fault) => (fault as Error).message).join("\n"));
}
