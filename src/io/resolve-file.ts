// One data file's bytes to an inline field: node values in a shape of the grid, or a table.

import { InputError } from "../errors.js";
import { checkFinite, explainMisfit, findLayout, type Layout, type Shaped } from "../problem/arrays.js";
import { foldWord, listWords, quote } from "../problem/check.js";
import type { GridAxis } from "../problem/grid.js";
import type { Limits } from "../problem/limits.js";
import type { DataFile, FieldData } from "../problem/problem.js";
import { isNpy, readNpy } from "./read-npy.js";
import { readNpz } from "./read-npz.js";
import { readTextTable } from "./read-table.js";
import { isZip } from "./zip.js";

/** What a file is wanted for. */
export interface Target {
  /** The field's own name, such as `diffusivity`. */
  key: string;
  layouts: Layout[];
  /** The axes that the field lies along. */
  axes: GridAxis[];
  /** What a table's positions measure. */
  along: string;
}

function asNodeValues({ shape, complex, data }: Shaped, { layouts }: Target, name: string): FieldData {
  const layout = findLayout(shape, layouts);
  if (!layout) throw new InputError(name, explainMisfit(shape, layouts));
  checkFinite({ data, complex }, name);
  if (!complex || layout.shape.length > 1) return data;
  // Pairs along one axis could pass for real values over a grid twice as large.
  return Array.from({ length: data.length / 2 }, (_, node) => ({ re: data[2 * node], im: data[2 * node + 1] }));
}

const asTable = (positions: Float64Array, values: Float64Array, { along }: DataFile): FieldData =>
  along === undefined ? { positions, values } : { positions, values, along };

/** An array is node values if it fits the grid, or else a table if it has two columns or one is picked. */
function fromArray(array: Shaped, reference: DataFile, target: Target, name: string, column?: number): FieldData {
  const { shape, complex, data } = array;
  const [rows, columns] = shape;
  const isTable = column !== undefined || (columns === 2 && !findLayout(shape, target.layouts));
  if (!isTable || (column === undefined && (complex || shape.length !== 2))) return asNodeValues(array, target, name);
  const picked = column ?? 2;
  if (complex || shape.length !== 2 || !(picked >= 2 && picked <= columns)) {
    const rule = "column counts from 1 in a real array of two axes, whose first column holds the positions";
    throw new InputError(name, `has shape (${shape.join(", ")}), so column ${picked} holds no values; ${rule}`);
  }
  const [positions, values] = [0, picked - 1].map((at) =>
    Float64Array.from({ length: rows }, (_, row) => data[row * columns + at]),
  );
  return asTable(positions, values, reference);
}

function chooseArray(names: string[], { column }: DataFile, { key, axes, along }: Target, name: string): string {
  const named = (wanted: string): string | undefined => {
    const alike = names.filter((other) => foldWord(other) === foldWord(wanted));
    return names.includes(wanted) ? wanted : alike.length === 1 ? alike[0] : undefined;
  };
  const others = names.filter((other) => other !== along && !axes.some((axis) => axis.name === other));
  const fallback = key === "initial" || key === "exact" ? named("u") : undefined;
  const only = names.length === 1 ? names[0] : others.length === 1 ? others[0] : undefined;
  const chosen = column === undefined ? (only ?? named(key) ?? fallback) : named(`${column}`);
  if (chosen !== undefined) return chosen;
  if (names.length === 0)
    throw new InputError(name, "holds no arrays; export a spreadsheet as CSV, or use numpy.savez");
  const cause = column === undefined ? "holds several arrays" : `holds no array ${quote(`${column}`)}`;
  throw new InputError(name, `${cause}; set column to ${listWords(names.slice(0, 20).map(quote), "or")}`);
}

/** Coordinates stored under the axes' names make a table of an array on other nodes, or show that it is misplaced. */
function fromArchive(bytes: Uint8Array, reference: DataFile, target: Target, name: string, limits: Limits): FieldData {
  let chosen = "";
  const select = (names: string[]): string[] => {
    chosen = chooseArray(names, reference, target, name);
    return [chosen, target.along, ...target.axes.map((axis) => axis.name)];
  };
  const arrays = readNpz(bytes, { name, limits, select });
  const array = arrays.get(chosen) as Shaped;
  const coordinates = (axis: string, length: number): Float64Array | undefined => {
    const stored = axis === chosen ? undefined : arrays.get(axis);
    return stored && !stored.complex && `${stored.shape}` === `${length}` ? stored.data : undefined;
  };
  const isElsewhere = ({ name: axis, nodes, start, end }: GridAxis): boolean => {
    const tolerance = 1e-6 * Math.max(end - start, -start, end);
    return coordinates(axis, nodes.length)?.some((x, node) => !(Math.abs(x - nodes[node]) <= tolerance)) ?? false;
  };
  const positions = array.shape.length === 1 ? coordinates(target.along, array.shape[0]) : undefined;
  const axis = target.axes[0]?.name === target.along ? target.axes[0] : undefined;
  if (positions && (positions.length !== axis?.nodes.length || isElsewhere(axis))) {
    return asTable(positions, array.data, reference);
  }
  const label = `${name}, array ${quote(chosen)}`;
  const field = fromArray(array, reference, target, label);
  const misplaced = array.shape.length > 1 && !("positions" in Object(field)) && target.axes.find(isElsewhere);
  if (!misplaced) return field;
  const cause = `was sampled at other nodes, as the file's ${quote(misplaced.name)} shows`;
  throw new InputError(label, `${cause}; sample it on this problem's grid, or give the problem that range`);
}

/** The inline field that a file holds. Its format is told from its first bytes. */
export function resolveFile(bytes: Uint8Array, reference: DataFile, target: Target, limits: Limits): FieldData {
  const { file: name, column } = reference;
  if (isZip(bytes) || (/\.npz$/i.test(name) && !isNpy(bytes)))
    return fromArchive(bytes, reference, target, name, limits);
  if (isNpy(bytes) || /\.npy$/i.test(name)) {
    if (typeof column === "string")
      throw new InputError(name, "an .npy file has no names; remove column, or number it");
    return fromArray(readNpy(bytes, { name, limits }), reference, target, name, column);
  }
  const valueNames = target.key === "initial" || target.key === "exact" ? [target.key, "u"] : [target.key];
  const table = readTextTable(bytes, { name, limits, column, valueNames, positionName: target.along });
  if (table.positions) return asTable(table.positions, table.values, reference);
  return asNodeValues({ shape: [table.values.length], complex: false, data: table.values }, target, name);
}
