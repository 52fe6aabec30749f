// The flags of `trisweep run`, and all that can be checked of them before any work is done.
import { InputError } from "../errors.js";
import { companionPaths, extensionOf, FIELD_EXTENSIONS } from "../io/field-output-node.js";
import { checkOutput } from "../io/output-node.js";
import type { Slices } from "../io/plot/section.js";
import { isCurved } from "../io/write/vtk.js";
import { listWords, quote } from "../problem/check.js";
import { buildConstants, formatNumber } from "../problem/constants.js";
import { axisNames, buildGrid } from "../problem/grid.js";
import type { Limits } from "../problem/limits.js";
import type { Problem } from "../problem/problem.js";
import { checkExtension, type SolverFlags, splitAssignment } from "./flags.js";

export interface RunFlags extends SolverFlags {
  set?: string[];
  out?: string;
  every?: number;
  probe?: string[];
  plot?: string;
  slice?: string[];
  validate?: boolean;
  tolerance?: number;
  richardson?: boolean;
  checkpoint?: string;
  checkpointInterval?: number;
  resume?: string;
}

const NEEDS: [flag: keyof RunFlags, needs: keyof RunFlags][] = [
  ["every", "out"],
  ["slice", "plot"],
  ["tolerance", "validate"],
  ["checkpointInterval", "checkpoint"],
];

/** Refuses a flag that would have no effect, and an output that could not be written or would replace an input. */
export function checkRunFlags(flags: RunFlags, problem: Problem, inputs: string[]): void {
  const { out, plot, checkpoint, resume, every } = flags;
  for (const [flag, needs] of NEEDS) {
    if (flags[flag] === undefined || flags[needs] !== undefined) continue;
    throw new InputError(`--${flag.replace(/[A-Z]/, "-$&").toLowerCase()}`, `has no effect without --${needs}; add it`);
  }
  if (every && problem.equation === "steady")
    throw new InputError("--every", "a steady problem has no steps; leave it out");
  const used = [...inputs];
  const claim = (flag: string, path: string): void => {
    checkOutput(flag, path, used);
    used.push(path);
  };
  // Only the checkpoint may replace the one that the run resumes from.
  if (checkpoint !== undefined) claim("--checkpoint", checkpoint);
  if (resume !== undefined) used.push(resume);
  if (out !== undefined) {
    claim("--out", out);
    checkExtension("--out", out, FIELD_EXTENSIONS);
    if (
      extensionOf(out) === ".vtr" &&
      isCurved({ geometry: problem.geometry ?? "cartesian", axes: axisNames(problem) })
    ) {
      throw new InputError("--out", `a .vtr file cannot hold a ${problem.geometry} grid; use .vts or .vtk`);
    }
    const has = { frames: every !== undefined, probes: Boolean(problem.probes?.length) };
    for (const path of companionPaths(out, has)) claim("--out", path);
  }
  if (plot !== undefined) {
    claim("--plot", plot);
    checkExtension("--plot", plot, [".png"]);
  }
}

/** The problem with the points of `--probe` after its own. */
export function withProbes(problem: Problem, texts: string[] | undefined): Problem {
  if (!texts) return problem;
  const names = axisNames(problem);
  const points = texts.map((text) => {
    const parts = text.split(",");
    const named = (name: string): string | undefined =>
      parts.map((part) => part.split("=")).find(([key]) => key.trim() === name)?.[1];
    const point = text.includes("=") ? names.flatMap((name) => named(name) ?? []) : parts;
    if (parts.length === names.length && point.length === names.length) return point;
    const example = names.map(() => "0.5").join();
    throw new InputError("--probe", `takes a value for ${listWords(names)}, such as ${example}, not ${quote(text)}`);
  });
  return { ...problem, probes: [...(problem.probes ?? []), ...points] };
}

/** The positions of `--slice`, which may be expressions such as pi/2. */
export function readSlices(problem: Problem, texts: string[] | undefined, limits: Limits): Slices {
  const slices = new Map<string, number>();
  if (!texts) return slices;
  const names = axisNames(problem);
  const constants = buildConstants(problem, names);
  const { axes } = buildGrid(problem, constants, limits);
  for (const text of texts) {
    const [name, written] = splitAssignment("--slice", text, `${names[names.length - 1]}=0.5`);
    const axis = axes[names.indexOf(name)];
    if (!axis) throw new InputError("--slice", `there is no axis ${quote(name)}; name ${listWords(names, "or")}`);
    const position = constants.real(written, `--slice ${name}`);
    const { start, end, cells } = axis;
    if (Math.abs(2 * position - start - end) > (end - start) * (1 + 1e-6)) {
      throw new InputError(
        "--slice",
        `${text} lies outside the axis; give ${formatNumber(start)} to ${formatNumber(end)}`,
      );
    }
    // The last half cell of a periodic axis is nearest to its first node.
    slices.set(name, axis.low === "periodic" && end - position < (end - start) / cells / 2 ? start : position);
  }
  if (slices.size === names.length) throw new InputError("--slice", "leaves no axis to draw; hold fewer of them");
  return slices;
}
