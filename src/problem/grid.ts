// Lays out the nodes. A stretch of n cells has spacing length / n, or length / (n − ½) if it touches one pole, so that
// the node next to a pole is half a cell from it.

import { InputError } from "../errors.js";
import { listWords } from "./check.js";
import { type Constants, formatNumber } from "./constants.js";
import { formatBytes, type Limits } from "./limits.js";
import type { Geometry } from "./model.js";
import type { Problem, ProblemAxis } from "./problem.js";

/** What an axis measures. */
type Role = "length" | "radius" | "angle" | "latitude";
export type Side = "low" | "high";

/** An axis before its walls' data is compiled. */
export interface GridAxis extends Record<Side, "periodic" | "pole" | "wall"> {
  name: string;
  role: Role;
  start: number;
  end: number;
  cells: number;
  nodes: Float64Array;
}

/** A stretch of an axis with one spacing. */
export interface Stretch {
  start: number;
  end: number;
  cells: number;
  spacing: number;
  firstNode: number;
  /** Its nodes, with the one at the end of a periodic axis, which is node 0 again. */
  nodes: Float64Array;
}

export interface Grid {
  axes: GridAxis[];
  /** The first axis's layers. */
  stretches: Stretch[];
}

type Outline = Omit<GridAxis, "nodes"> & { parts: { start: number; end: number; cells: number }[] };

const geometries: Record<Geometry, Record<string, Role>> = {
  cartesian: { x: "length", y: "length", z: "length" },
  polar: { r: "radius", phi: "angle", z: "length" },
  sphere: { lat: "latitude", lon: "angle" },
  ball: { r: "radius" },
};
const WITHOUT_ANGLE = "for a cylinder with no angle, put the axis { cells = 1 } between the radius and the height";
const turn = 2 * Math.PI;
/** Lets 1.570796 stand for π/2. */
const angleTolerance = 1e-6;

function defaultAxes({ geometry = "cartesian", axes }: Problem): [name: string, role: Role][] {
  const defaults = Object.entries(geometries[geometry]);
  if (axes.length <= defaults.length) return defaults;
  const allowed = defaults.length === 1 ? "only a radius" : "at most a latitude and a longitude";
  throw new InputError("axes", `the ${geometry} geometry has ${allowed}, but ${axes.length} axes are given`);
}

/** The axes' names, given or by default. */
export function axisNames(problem: Problem): string[] {
  const defaults = defaultAxes(problem);
  return problem.axes.map((axis, index) => axis.name?.trim() ?? defaults[index][0]);
}

function snapToPole(value: number, role: Role): number {
  const nearPole = role === "latitude" && Math.abs(Math.abs(value) - Math.PI / 2) < angleTolerance;
  return nearPole ? (Math.sign(value) * Math.PI) / 2 : value;
}

function readRange(axis: ProblemAxis, role: Role, path: string, constants: Constants, layersEnd?: number): number[] {
  const field = `${path}.range`;
  let range = axis.range?.map((end, index) => snapToPole(constants.real(end, `${field}[${index}]`), role));
  if (role === "latitude") range ??= [-Math.PI / 2, layersEnd ?? Math.PI / 2];
  if (role === "angle" && !axis.low && !axis.high) range ??= [0, turn];
  if (layersEnd !== undefined) range ??= [0, layersEnd];
  if (range === undefined) throw new InputError(field, "is missing; give the axis's two ends, such as [0, 1]");
  const [start, end] = range;
  const refuse = (rule: string): never => {
    throw new InputError(field, `is [${formatNumber(start)}, ${formatNumber(end)}], but ${rule}`);
  };
  if (!(start < end)) refuse("it must rise; give the smaller end first");
  if (role === "radius" && start < 0) refuse("a radius starts at 0 or above");
  if (role === "latitude" && Math.max(-start, end) > Math.PI / 2) {
    refuse('latitude is in radians, from "-pi/2" to "pi/2"');
  }
  if (role === "angle" && end - start > turn * (1 + angleTolerance)) {
    refuse('an angle is in radians and spans at most "2*pi"');
  }
  return range;
}

function readEnd(axis: ProblemAxis, side: Side, role: Role, at: number, path: string): GridAxis[Side] {
  const field = `${path}.${side}`;
  if (axis.periodic ?? (role === "angle" && !axis.low && !axis.high)) {
    if (role === "radius" || role === "latitude") {
      throw new InputError(`${path}.periodic`, `a ${role} cannot be periodic; remove it and give walls`);
    }
    if (axis[side]) throw new InputError(field, "a periodic axis has no walls; remove the wall or periodic");
    return "periodic";
  }
  if (role === "radius" ? at === 0 : role === "latitude" && Math.abs(at) === Math.PI / 2) {
    if (axis[side]) throw new InputError(field, "this end is on a pole, which takes no wall; remove it");
    return "pole";
  }
  if (axis[side]) return "wall";
  const pole = role === "latitude" ? `"${side === "low" ? "-" : ""}pi/2"` : side === "low" ? "0" : undefined;
  const other =
    role === "length" || role === "angle" ? ", or set periodic = true" : pole ? `, or end at the pole, ${pole}` : "";
  throw new InputError(field, `is missing; give a wall such as { value = 0 } or { derivative = 0 }${other}`);
}

/** An axis's place decides what it measures, so a height named z in the second place would silently be an angle. */
function checkPlace({ geometry = "cartesian" }: Problem, name: string, role: Role, path: string): void {
  const meant = Object.entries(geometries[geometry]).find(([usual]) => usual === name)?.[1] ?? role;
  if (meant === role) return;
  const order = listWords(Object.keys(geometries[geometry]));
  const remedy = meant === "length" ? WITHOUT_ANGLE : "reorder the axes";
  throw new InputError(
    path,
    `is named ${name}, but stands in the ${role}'s place: ${geometry} axes are ${order}, in that order; ${remedy}`,
  );
}

function outlineAxis(problem: Problem, index: number, name: string, constants: Constants): Outline {
  const axis = problem.axes[index];
  const role = defaultAxes(problem)[index][1];
  const path = `axes[${index}]`;
  checkPlace(problem, name, role, path);
  const layers = index === 0 ? problem.layers : undefined;
  const ends = layers?.map((layer, j) => snapToPole(constants.real(layer.end, `layers[${j}].end`), role));
  const [start, end] = readRange(axis, role, path, constants, ends?.at(-1));
  const low = readEnd(axis, "low", role, start, path);
  const high = readEnd(axis, "high", role, end, path);
  const last = (layers?.length ?? 1) - 1;
  const least = (j: number): number => {
    if (index > 0) return 1;
    const onePole = (j === 0 && low === "pole") !== (j === last && high === "pole");
    return onePole || (low === "periodic" && last === 0) ? 3 : 2;
  };

  if (layers === undefined || ends === undefined) {
    if (axis.cells === undefined) throw new InputError(`${path}.cells`, "is missing; give a number such as 64");
    const cells = constants.whole(axis.cells, `${path}.cells`, least(0));
    return { name, role, start, end, low, high, cells, parts: [{ start, end, cells }] };
  }

  if (Math.abs(ends[last] - end) > 1e-9 * (end - start)) {
    const problemText = `is ${ends[last]}, but the first axis ends at ${end}; the last layer must end there too`;
    throw new InputError(`layers[${last}].end`, problemText);
  }
  ends[last] = end;
  const parts = layers.map((layer, j) => {
    const from = j === 0 ? start : ends[j - 1];
    if (!(ends[j] > from)) {
      const cause = `is ${formatNumber(ends[j])}, not past the layer's start at ${formatNumber(from)}`;
      throw new InputError(`layers[${j}].end`, `${cause}; give each layer's end position, not its thickness`);
    }
    return { start: from, end: ends[j], cells: constants.whole(layer.cells, `layers[${j}].cells`, least(j)) };
  });
  const cells = parts.reduce((sum, part) => sum + part.cells, 0);
  if (axis.cells !== undefined && constants.real(axis.cells, `${path}.cells`) !== cells) {
    throw new InputError(`${path}.cells`, `the layers give this axis its ${cells} cells; remove it`);
  }
  return { name, role, start, end, low, high, cells, parts };
}

/** A mode passes through a pole only if it has a whole number of waves in a full turn. */
function fitAngleToPole([first, angle]: Outline[]): void {
  if (angle === undefined || (first.low !== "pole" && first.high !== "pole")) return;
  const remedy = "or keep the first axis off the pole and give it a wall there";
  if (angle.low !== "periodic") {
    const cylinder = first.role === "radius" ? `; ${WITHOUT_ANGLE}` : "";
    throw new InputError("axes[1]", `an angle around a pole cannot have walls; make it periodic, ${remedy}${cylinder}`);
  }
  const copies = turn / (angle.end - angle.start);
  if (Math.abs(copies / Math.round(copies) - 1) > angleTolerance) {
    throw new InputError("axes[1].range", `around a pole it must span "2*pi" divided by a whole number, ${remedy}`);
  }
  angle.end = angle.parts[0].end = angle.start + turn / Math.round(copies);
}

function checkCells(outlines: Outline[], limits: Limits): void {
  const cells = outlines.reduce((product, axis) => product * axis.cells, 1);
  if (cells <= limits.cells) return;
  const size = outlines.map((axis) => axis.cells).join(" × ");
  throw new InputError(
    "axes",
    `${size} cells are past the limit of ${limits.cells}: each of a run's several copies of the field would need ` +
      `${formatBytes(8 * cells)} of memory in f64; use fewer cells, or raise the limit cells`,
  );
}

function layOut({ parts, ...axis }: Outline, index: number): { axis: GridAxis; stretches: Stretch[] } {
  const nodes = new Float64Array(axis.cells + (axis.low === "pole" || axis.high === "pole" ? 0 : 1));
  let firstNode = 0;
  const stretches = parts.map(({ start, end, cells }, j): Stretch => {
    const before = j === 0 && axis.low === "pole" ? 0.5 : 0;
    const after = j === parts.length - 1 && axis.high === "pole" ? 0.5 : 0;
    const gaps = before + after > 0 ? cells - 1 : cells;
    const spacing = (end - start) / (gaps + before + after);
    if (!(spacing > 1e-13 * Math.max(-start, end) && spacing > 1e-150 && spacing < 1e150)) {
      throw new InputError(
        parts.length > 1 ? `layers[${j}]` : `axes[${index}].range`,
        `cells of size ${formatNumber(spacing)} at ${formatNumber(start)} are beyond f64; shift or rescale the axis`,
      );
    }
    const own = nodes.subarray(firstNode, firstNode + gaps + 1);
    for (let node = 0; node <= gaps; node++) own[node] = start + (node + before) * spacing;
    if (after === 0) own[gaps] = end;
    firstNode += gaps;
    return { start, end, cells, spacing, firstNode: firstNode - gaps, nodes: own };
  });
  const count = firstNode + (axis.low === "periodic" ? 0 : 1);
  return { axis: { ...axis, nodes: nodes.subarray(0, count) }, stretches };
}

/** The grid of a checked problem. One past the limit is refused before anything is allocated. */
export function buildGrid(problem: Problem, constants: Constants, limits: Limits): Grid {
  const outlines = axisNames(problem).map((name, index) => outlineAxis(problem, index, name, constants));
  fitAngleToPole(outlines);
  checkCells(outlines, limits);
  const laid = outlines.map(layOut);
  return { axes: laid.map(({ axis }) => axis), stretches: laid[0].stretches };
}
