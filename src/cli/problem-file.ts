// The problem that a command is given: its file, with `--set` applied and its data files read.
import { basename } from "node:path";
import { folderOf, pathFrom } from "#files";
import { readProblem, resolveFiles } from "../io/load-problem.js";
import type { Limits } from "../problem/limits.js";
import type { Problem } from "../problem/problem.js";
import { applySettings } from "./settings.js";
import { printable } from "./text.js";

export interface ProblemFile {
  problem: Problem;
  /** The problem's own title, or else its file's name. */
  title: string;
  /** The values of `--set`, by name. */
  set: Record<string, unknown>;
  /** Every file that was read. */
  inputs: string[];
}

function dataFiles(value: unknown): string[] {
  if (typeof value !== "object" || value === null || ArrayBuffer.isView(value)) return [];
  return "file" in value && typeof value.file === "string" ? [value.file] : Object.values(value).flatMap(dataFiles);
}

export async function openProblem(path: string, settings: string[] | undefined, limits: Limits): Promise<ProblemFile> {
  // The settings come first, because data files are checked against the grid.
  const { problem, set } = applySettings(await readProblem(path, { limits }), settings);
  const directory = folderOf(path);
  return {
    problem: await resolveFiles(problem, { directory, limits }),
    title: printable(problem.title || basename(path)),
    set,
    inputs: [path, ...dataFiles({ ...problem, parameters: undefined }).map((file) => pathFrom(directory, file))],
  };
}
