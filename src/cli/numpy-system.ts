// A batch of tridiagonal systems from NumPy arrays named as its fields are. The arrays' shapes are known here, so each
// band is checked against `rhs` by shape, not by length alone: a transposed band would otherwise be solved unnoticed.
import { InputError } from "../errors.js";
import type { NpyArray } from "../io/read-npy.js";
import { listWords, quote } from "../problem/check.js";
import { nearest } from "../problem/suggest.js";
import type { FloatArray, TridiagonalSystem } from "../tridiagonal/types.js";

const BANDS = ["lower", "diagonal", "rowSum", "upper"] as const;
const SETTINGS = ["shape", "axis", "periodic", "complex"];
const SINGLE_TYPES = ["float16", "float32", "complex64"];

export const SYSTEM_FIELDS = [...BANDS, "rhs", ...SETTINGS];

type Arrays = ReadonlyMap<string, NpyArray>;

const product = (lengths: readonly number[]): number => lengths.reduce((count, length) => count * length, 1);
const tuple = (shape: readonly number[]): string => `(${shape.join(", ")}${shape.length === 1 ? "," : ""})`;

/** Refuses a missing array, and one whose name looks like a slip for a field that the file lacks. */
export function checkNames(file: string, names: string[]): void {
  const absent = SYSTEM_FIELDS.filter((field) => !names.includes(field));
  for (const name of names.filter((name) => !SYSTEM_FIELDS.includes(name))) {
    const near = nearest(name, absent);
    if (near) throw new InputError(file, `has an array ${quote(name)}; did you mean "${near}"?`);
  }
  const missing = ["lower", names.includes("rowSum") ? "rowSum" : "diagonal", "upper", "rhs"].filter((name) =>
    absent.includes(name),
  );
  if (missing.length === 0) return;
  const held = names.length > 0 ? listWords(names.slice(0, 12).map(quote)) : "nothing";
  throw new InputError(
    file,
    `lacks ${listWords(missing)}; it holds ${held}. Save lower, diagonal (or rowSum), upper and rhs under those names`,
  );
}

function setting(arrays: Arrays, name: string): number | undefined {
  const data = arrays.get(name)?.data;
  if (data && data.length !== 1) throw new InputError(name, `must be one value, not ${data.length}`);
  return data?.[0];
}

/** A real array of re, im pairs, flat or along a last axis of two, as the complex array that it stands for. */
function fromPairs(name: string, array: NpyArray): NpyArray {
  if (array.complex || array.shape.length === 0) return array;
  const last = array.shape[array.shape.length - 1];
  if (last % 2 !== 0) throw new InputError(name, `must hold re, im pairs, but its last axis has ${last} entries`);
  return { ...array, complex: true, shape: [...array.shape.slice(0, -1), ...(last === 2 ? [] : [last / 2])] };
}

/** The band's shape over the axes of `rhs`, with 1 where it is shared. */
function bandShape(name: string, band: readonly number[], shape: number[], axis: number, periodic: boolean): number[] {
  const trims = !periodic && (name === "lower" || name === "upper");
  const withRows = (rows: number, others: (at: number) => number): number[] =>
    shape.map((_, at) => (at === axis ? rows : others(at)));
  const fits = (lengths: readonly number[]): boolean =>
    lengths.length === shape.length &&
    lengths.every(
      (length, at) => length === shape[at] || length === 1 || (trims && at === axis && length === shape[at] - 1),
    );
  const flat = [shape, withRows(shape[axis] - 1, (at) => shape[at])].filter((lengths) => product(lengths) === band[0]);
  const readings = band.length > 1 ? [[...band]] : [withRows(band[0] ?? 1, () => 1), ...flat];
  const reading = readings.find(fits);
  if (reading) return reading;
  const rows = trims ? `${shape[axis]} or ${shape[axis] - 1}` : shape[axis];
  throw new InputError(
    name,
    `has shape ${tuple(band)}, but rhs has ${tuple(shape)} and is solved along axis ${axis}; give that shape, one line of ${rows} values, or one number`,
  );
}

/** Copies an array of shape `from` into `out` of shape `to`, repeating axes of length 1 and starting `skip` rows late. */
function spread(
  array: NpyArray,
  from: number[],
  out: FloatArray,
  to: number[],
  axis: number,
  skip: number,
): FloatArray {
  const count = product(to);
  const parts = out.length / count;
  const [sourceParts, { data }] = [array.complex ? 2 : 1, array];
  if (data.length === out.length && product(from) === count) {
    out.set(data);
    return out;
  }
  for (let index = 0; index < count; index++) {
    let [source, stride, rest] = [0, 1, index];
    for (let at = to.length - 1; at >= 0; at--) {
      const position = from[at] === 1 ? 0 : (rest % to[at]) - (at === axis ? skip : 0);
      source += position >= 0 && position < from[at] ? position * stride : Number.NaN;
      stride *= from[at];
      rest = Math.floor(rest / to[at]);
    }
    if (Number.isNaN(source)) continue;
    for (let part = 0; part < sourceParts; part++) out[parts * index + part] = data[sourceParts * source + part];
  }
  return out;
}

/** The system that the arrays describe. The flags overrule the file's `axis` and `periodic`. */
export function systemFrom(
  arrays: Arrays,
  flags: { axis?: number; periodic?: boolean },
): TridiagonalSystem & { shape: number[]; axis: number } {
  const paired = Boolean(setting(arrays, "complex"));
  const data = new Map(
    [...arrays]
      .filter(([name]) => !SETTINGS.includes(name))
      .map(([name, array]) => [name, paired ? fromPairs(name, array) : array]),
  );
  const rhs = data.get("rhs") as NpyArray;
  const shape = [...(arrays.get("shape")?.data ?? (rhs.shape.length > 0 ? rhs.shape : [1]))];
  if (!shape.every((length) => Number.isInteger(length) && length >= 0) || product(shape) !== product(rhs.shape)) {
    throw new InputError("shape", `${tuple(shape.slice(0, 8))} does not fit the ${product(rhs.shape)} values of rhs`);
  }
  const given = flags.axis ?? setting(arrays, "axis") ?? -1;
  const axis = given < 0 ? given + shape.length : given;
  if (shape[axis] === undefined) {
    throw new InputError("axis", `is ${given}, but rhs has shape ${tuple(shape)}; give 0 to ${shape.length - 1}`);
  }
  const periodic = flags.periodic ?? Boolean(setting(arrays, "periodic"));
  const complex = [...data.values()].some((array) => array.complex);
  // NumPy saves a Python number as f64 or i64, which should not widen a system of f32 arrays.
  const single = [...data].every(
    ([name, array]) => SINGLE_TYPES.includes(array.dtype) || (name !== "rhs" && array.shape.length === 0),
  );
  const allocate = (lengths: number[]): FloatArray =>
    new (single ? Float32Array : Float64Array)(product(lengths) * (complex ? 2 : 1));

  const band = (name: (typeof BANDS)[number]): FloatArray | undefined => {
    const array = data.get(name);
    if (!array) return undefined;
    const from = bandShape(name, array.shape, shape, axis, periodic);
    const shared = from.every((length, at) => at === axis || length === 1);
    const to = shape.map((length, at) => (shared && at !== axis ? 1 : length));
    return spread(array, from, allocate(to), to, axis, name === "lower" ? shape[axis] - from[axis] : 0);
  };
  const [lower = [], diagonal, rowSum, upper = []] = BANDS.map(band);
  return {
    lower,
    diagonal,
    rowSum,
    upper,
    rhs: spread(rhs, shape, allocate(shape), shape, axis, 0),
    shape,
    axis,
    periodic,
    complex,
  };
}
