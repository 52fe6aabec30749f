// Problems on disk, and the data files that they name.

import { folderOf, pathFrom, pathOf, readBytes } from "#files";
import { InputError } from "../errors.js";
import { coefficientLayouts, fieldLayouts } from "../problem/arrays.js";
import { buildConstants } from "../problem/constants.js";
import { coefficientNames } from "../problem/fields.js";
import { axisNames, buildGrid, type Grid } from "../problem/grid.js";
import { checkProblem, type Problem, parseProblem } from "../problem/index.js";
import { type LimitOptions, limitsOf } from "../problem/limits.js";
import type { DataFile } from "../problem/problem.js";
import { wallKinds } from "../problem/walls.js";
import { resolveFile, type Target } from "./resolve-file.js";

/** The options of `resolveFiles`. */
export interface ResolveOptions extends LimitOptions {
  /** The folder that relative paths start from. The working directory by default. */
  directory?: string;
}

/** A place in a problem that holds `{ file }`. */
interface Slot {
  owner: Record<string, unknown>;
  key: string;
  path: string;
  layer?: number;
  wall?: number;
}

function findFiles(problem: Problem): Slot[] {
  const materialKeys = [...coefficientNames, "source", "initial", "exact"];
  const within = (holder: object | undefined, prefix: string, keys: readonly string[], place = {}): Slot[] => {
    const owner = (holder ?? {}) as Slot["owner"];
    const files = keys.filter((key) => typeof owner[key] === "object" && "file" in Object(owner[key]));
    return files.map((key) => ({ owner, key, path: prefix + key, ...place }));
  };
  return [
    ...within(problem, "", materialKeys),
    ...(problem.layers ?? []).flatMap((holder, layer) => within(holder, `layers[${layer}].`, materialKeys, { layer })),
    ...problem.axes.flatMap((axis, wall) =>
      (["low", "high"] as const).flatMap((side) => within(axis[side], `axes[${wall}].${side}.`, wallKinds, { wall })),
    ),
  ];
}

function targetOf({ key, layer, wall }: Slot, { along }: DataFile, grid: Grid): Target {
  const axes = grid.axes.filter((_, index) => index !== wall);
  const isCoefficient = coefficientNames.some((name) => name === key);
  const layouts = isCoefficient ? coefficientLayouts(grid, layer) : fieldLayouts(grid, wall);
  return { key, layouts, axes, along: along ?? axes[0]?.name ?? "t" };
}

/** A copy of a problem in which every `{ file }` is replaced by its data. Arrays must fit the problem's grid. */
export async function resolveFiles(problem: Problem, options: ResolveOptions = {}): Promise<Problem> {
  const limits = limitsOf(options);
  const copy = checkProblem(problem);
  const slots = findFiles(copy);
  if (slots.length === 0) return copy;
  const grid = buildGrid(copy, buildConstants(copy, axisNames(copy)), limits);
  for (const slot of slots) {
    const reference = slot.owner[slot.key] as DataFile;
    try {
      const limit = /\.np[yz]$/i.test(reference.file) ? "fileBytes" : "textBytes";
      const bytes = await readBytes(pathFrom(options.directory ?? ".", reference.file), limit, limits);
      slot.owner[slot.key] = resolveFile(bytes, reference, targetOf(slot, reference, grid), limits);
    } catch (error) {
      throw error instanceof InputError ? new InputError(slot.path, error.message) : error;
    }
  }
  return copy;
}

/** Reads a TOML or JSON problem file and leaves its data files unread, so that its grid can still be changed. */
export async function readProblem(path: string, options: LimitOptions = {}): Promise<Problem> {
  const bytes = await readBytes(path, "textBytes", limitsOf(options));
  return parseProblem(bytes, /\.json$/i.test(path) ? "json" : undefined, options);
}

/** Reads a TOML or JSON problem file and the data files that it names, which are relative to it. Needs Node. */
export async function loadProblem(file: string | URL, options: LimitOptions = {}): Promise<Problem> {
  const path = pathOf(file);
  return resolveFiles(await readProblem(path, options), { ...options, directory: folderOf(path) });
}
