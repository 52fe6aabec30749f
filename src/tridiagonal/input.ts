/** Checks what the user gave, and brings it to the forms that the back ends take. */
import { shown, typeName } from "../arguments.js";
import { InputError } from "../errors.js";
import type { Precision } from "../options.js";
import type { HostBand, Layout, Triple } from "./backend.js";
import type { Arrangement, BandForm, Bands, FloatArray, Values } from "./types.js";

/** A layout before its bands are known. */
export type Geometry = Omit<Layout, "rowSum" | "forms">;

export const BAND_FIELDS = ["lower", "diagonal", "rowSum", "upper"] as const;
export const ARRANGEMENT_FIELDS = ["shape", "axis", "periodic", "complex"] as const;

/** The most numbers in one array: past this no runtime can be relied on to allocate it. */
const MOST_NUMBERS = 2 ** 32 - 1;

const partsOf = ({ complex }: Geometry): number => (complex ? 2 : 1);
export const systemsOf = ({ outer, inner }: Geometry): number => outer * inner;

/** The numbers in a band of this form, unused ends included. */
export const lengthOf = (geometry: Geometry, form: BandForm): number =>
  partsOf(geometry) * { full: geometry.rows * systemsOf(geometry), line: geometry.rows, constant: 1 }[form];

export function checkFlag(field: string, value: unknown): boolean {
  if (value !== undefined && typeof value !== "boolean")
    throw new InputError(field, `must be true or false, not ${shown(value)}`);
  return value === true;
}

export function checkValues(field: string, values: unknown): Values {
  if (Array.isArray(values)) {
    const at = values.findIndex((value) => typeof value !== "number");
    if (at < 0) return values;
    const remedy = Array.isArray(values[at]) ? ". Flatten the array in row-major order, and give its shape" : "";
    throw new InputError(`${field}[${at}]`, `must be a number, not ${shown(values[at])}${remedy}`);
  }
  if (ArrayBuffer.isView(values) && /^(Float|Int|Uint)/.test(typeName(values))) return values as unknown as Values;
  throw new InputError(field, `must be a typed or plain array of numbers, not ${shown(values)}`);
}

/** `length` is that of the right-hand side, from which a missing shape is taken. */
export function checkArrangement({ shape, axis = -1, periodic, complex }: Arrangement, length?: number): Geometry {
  const flags = { periodic: checkFlag("periodic", periodic), complex: checkFlag("complex", complex) };
  const parts = flags.complex ? 2 : 1;
  if (length !== undefined && length % parts !== 0) {
    throw new InputError("rhs", `has ${length} numbers, but complex values come in re, im pairs`);
  }
  const sizes =
    shape === undefined && length !== undefined ? [length / parts] : Array.from(checkValues("shape", shape));
  if (sizes.length === 0 || !sizes.every((size) => Number.isSafeInteger(size) && size >= 0)) {
    throw new InputError("shape", `must list one or more whole numbers, none negative, not [${sizes.slice(0, 9)}]`);
  }
  if (!Number.isInteger(axis) || axis < -sizes.length || axis >= sizes.length) {
    throw new InputError(
      "axis",
      `must be a whole number from ${-sizes.length} to ${sizes.length - 1}, not ${shown(axis)}`,
    );
  }
  const along = axis < 0 ? axis + sizes.length : axis;
  const product = (factors: number[]): number => factors.reduce((a, b) => a * b, 1);
  const geometry = {
    outer: product(sizes.slice(0, along)),
    rows: sizes[along],
    inner: product(sizes.slice(along + 1)),
    ...flags,
  };
  if (!(lengthOf(geometry, "full") <= MOST_NUMBERS)) {
    throw new InputError("shape", `[${sizes}] needs more than ${MOST_NUMBERS} numbers in one array. Solve it in parts`);
  }
  return geometry;
}

export function checkLength(field: string, { length }: Values, geometry: Geometry): void {
  const expected = lengthOf(geometry, "full");
  if (length === expected) return;
  throw new InputError(
    field,
    `has ${length} numbers, but the shape needs ${expected}${geometry.complex ? " (re, im pairs)" : ""}`,
  );
}

/** The three bands, whether the middle one is the row sum, and the name of each. */
export function pickBands<T>({ lower, diagonal, rowSum, upper }: Partial<Bands<T>>): {
  bands: Triple<T>;
  names: Triple<string>;
  rowSum: boolean;
} {
  if (diagonal !== undefined && rowSum !== undefined)
    throw new InputError("rowSum", "replaces diagonal. Give only one of them");
  const names = { lower: "lower", middle: rowSum === undefined ? "diagonal" : "rowSum", upper: "upper" };
  const bands = { lower, middle: rowSum === undefined ? diagonal : rowSum, upper };
  for (const band of ["lower", "middle", "upper"] as const) {
    if (bands[band] === undefined)
      throw new InputError(names[band], "is missing. Give lower, upper, and diagonal or rowSum");
  }
  return { bands: bands as Triple<T>, names, rowSum: rowSum !== undefined };
}

export const arrayType = (precision: Precision): Float32ArrayConstructor | Float64ArrayConstructor =>
  precision === "f32" ? Float32Array : Float64Array;

/** The values in the precision's array type, copied only if they are in another. */
export function inPrecision(values: Values, precision: Precision): FloatArray {
  const Type = arrayType(precision);
  return typeName(values) === Type.name ? (values as FloatArray) : new Type(values);
}

/** Tells a band's form by its length. Where two forms are equally long, the one with its unused ends is meant. */
export function checkBand(field: string, band: unknown, geometry: Geometry, precision: Precision): HostBand {
  const { rows, periodic, complex } = geometry;
  const given = typeof band === "number" ? [band, 0].slice(0, partsOf(geometry)) : checkValues(field, band);
  const values = inPrecision(given, precision);
  if (typeof band === "number") return { values, form: "constant", firstRow: 0, rows };

  const heights = periodic || rows === 0 || (field !== "lower" && field !== "upper") ? [rows] : [rows, rows - 1];
  const candidates = heights.flatMap((height) =>
    (["full", "line"] as BandForm[]).map((form) => ({ form, rows: height })),
  );
  if (complex) candidates.push({ form: "constant", rows });
  const lengths = candidates.map((candidate) => lengthOf({ ...geometry, rows: candidate.rows }, candidate.form));
  const found = candidates[lengths.indexOf(values.length)];
  if (found) return { values, ...found, firstRow: field === "lower" ? rows - found.rows : 0 };
  throw new InputError(
    field,
    `has ${values.length} numbers, but shape and axis give ${systemsOf(geometry)} × ${rows} rows. ` +
      `Give ${[...new Set(lengths)].join(" or ")} (like rhs or one shared line${heights.length > 1 ? ", ends optional" : ""}), or a single number`,
  );
}

/** The band in a form that is no narrower than its own, with any unused ends put in as zeros. */
export function widen(band: HostBand, geometry: Geometry, form: BandForm): FloatArray {
  const { values, firstRow, rows } = band;
  if (band.form === form && rows === geometry.rows) return values;
  const wide = new (values.constructor as Float64ArrayConstructor)(lengthOf(geometry, form));
  const parts = partsOf(geometry);
  const [outer, row] = form === "full" ? [geometry.outer, geometry.inner * parts] : [1, parts];
  for (let slab = 0; slab < outer; slab++) {
    const start = (slab * geometry.rows + firstRow) * row;
    for (let at = 0; at < rows * row; at++) {
      const shared = (band.form === "line" ? Math.floor(at / row) * parts : 0) + (at % parts);
      wide[start + at] = values[band.form === "full" ? slab * rows * row + at : shared];
    }
  }
  return wide;
}
