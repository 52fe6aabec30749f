// The problem that a command is given: its file, with `--set` applied and its data files read.
import { statSync } from "node:fs";
import { basename } from "node:path";
import { folderOf, pathFrom, readBytes } from "#files";
import { InputError } from "../errors.js";
import { readProblem, resolveFiles } from "../io/load-problem.js";
import { locateField } from "../problem/index.js";
import type { Limits } from "../problem/limits.js";
import type { Problem } from "../problem/problem.js";
import { decodeText } from "../problem/text.js";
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

async function openProblem(path: string, settings: string[], limits: Limits): Promise<ProblemFile> {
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

/** The file and line at which an error's field stands, if it comes from the file. */
async function placeOf(
  error: InputError,
  path: string,
  settings: string[],
  limits: Limits,
): Promise<string | undefined> {
  const { field, position } = error;
  if (position || field === "") return position ? `${path}:${position.line}` : path;
  const root = (name: string): string => name.split(/[.[=]/)[0];
  // A field that --set has changed is no longer the file's, and a pipe cannot be read twice.
  if (field === path || settings.some((setting) => root(setting) === root(field)) || !statSync(path).isFile()) return;
  const found = locateField(decodeText(await readBytes(path, "textBytes", limits), path, limits), field);
  return found && `${path}:${found.line}`;
}

/** Runs `work` on the problem, and puts the file and line in front of any complaint about one of its fields. */
export async function withProblem(
  path: string,
  settings: string[] = [],
  limits: Limits,
  work: (file: ProblemFile) => Promise<void>,
): Promise<void> {
  try {
    await work(await openProblem(path, settings, limits));
  } catch (error) {
    const place = error instanceof InputError && (await placeOf(error, path, settings, limits).catch(() => undefined));
    throw place ? new InputError(place, error.message) : error;
  }
}
