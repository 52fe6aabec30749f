// NumPy's .npy format, versions 1 to 3: a magic string, a header that is a Python dictionary, then the raw values.

import { InputError } from "../errors.js";
import { quote } from "../problem/check.js";
import { checkSize, type LimitOptions, limitsOf } from "../problem/limits.js";

/** An array from NumPy. */
export interface NpyArray {
  shape: number[];
  complex: boolean;
  /** NumPy's name for the type in the file, such as `float32`, `complex128`, `int64` or `bool`. */
  dtype: string;
  /** Row-major, in re, im pairs when `complex`. */
  data: Float64Array;
}

/** The options of `readNpy`. */
export interface ReadOptions extends LimitOptions {
  /** What messages call the data, usually its file's name. */
  name?: string;
}

type Reader = (view: DataView, offset: number, littleEndian: boolean) => number;

function readHalf(view: DataView, offset: number, littleEndian: boolean): number {
  const bits = view.getUint16(offset, littleEndian);
  const [sign, exponent, fraction] = [bits >> 15 ? -1 : 1, (bits >> 10) & 31, bits & 1023];
  if (exponent === 31) return fraction === 0 ? sign * Number.POSITIVE_INFINITY : Number.NaN;
  return sign * (exponent === 0 ? fraction * 2 ** -24 : (1024 + fraction) * 2 ** (exponent - 25));
}

const readers: Record<string, [dtype: string, read: Reader]> = {
  b1: ["bool", (view, offset) => Number(view.getUint8(offset) !== 0)],
  i1: ["int8", (view, offset) => view.getInt8(offset)],
  u1: ["uint8", (view, offset) => view.getUint8(offset)],
  i2: ["int16", (view, offset, little) => view.getInt16(offset, little)],
  u2: ["uint16", (view, offset, little) => view.getUint16(offset, little)],
  i4: ["int32", (view, offset, little) => view.getInt32(offset, little)],
  u4: ["uint32", (view, offset, little) => view.getUint32(offset, little)],
  i8: ["int64", (view, offset, little) => Number(view.getBigInt64(offset, little))],
  u8: ["uint64", (view, offset, little) => Number(view.getBigUint64(offset, little))],
  f2: ["float16", readHalf],
  f4: ["float32", (view, offset, little) => view.getFloat32(offset, little)],
  f8: ["float64", (view, offset, little) => view.getFloat64(offset, little)],
  c8: ["complex64", (view, offset, little) => view.getFloat32(offset, little)],
  c16: ["complex128", (view, offset, little) => view.getFloat64(offset, little)],
};

/** The most that a header may take, far above what NumPy writes for an array of numbers. */
export const longestHeader = 2 ** 16;

/** Whether the bytes begin as an .npy file does. */
export const isNpy = (bytes: Uint8Array): boolean => String.fromCharCode(...bytes.subarray(0, 6)) === "\x93NUMPY";

/** What an .npy header says. */
export interface NpyHeader extends Omit<NpyArray, "data"> {
  fortran: boolean;
  littleEndian: boolean;
  /** The values begin here. */
  offset: number;
  /** Real numbers in the array, and the bytes that each takes. */
  count: number;
  width: number;
  read: Reader;
}

/** Reads the header from the first bytes of an .npy file. */
export function readNpyHeader(bytes: Uint8Array, name: string): NpyHeader {
  const refuse = (problem: string): never => {
    throw new InputError(name, problem);
  };
  if (!isNpy(bytes)) refuse("is not in NumPy's .npy format; write it with numpy.save");
  if (bytes.length < 12) refuse("is cut short in its header; write it again");
  if (bytes[6] < 1 || bytes[6] > 3) refuse(`has .npy version ${bytes[6]}, and only 1 to 3 are read`);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const start = bytes[6] === 1 ? 10 : 12;
  const offset = start + (bytes[6] === 1 ? view.getUint16(8, true) : view.getUint32(8, true));
  if (offset > Math.min(bytes.length, longestHeader)) refuse("has a damaged or cut header; write it again");
  const header = new TextDecoder().decode(bytes.subarray(start, offset));
  if (/['"]descr['"]\s*:\s*\[/.test(header)) refuse("holds records; save one of their fields as an array of numbers");
  const descr = /['"]descr['"]\s*:\s*['"]([<>|=]?)([^'"]{1,40})['"]/.exec(header);
  const order = /['"]fortran_order['"]\s*:\s*(True|False)/.exec(header);
  const sizes = /['"]shape['"]\s*:\s*\(((?:\s*\d{1,16}L?\s*,){0,64}\s*(?:\d{1,16}L?\s*)?)\)/.exec(header);
  if (!descr || !order || !sizes) return refuse("has a damaged header; write it again with numpy.save");
  if (!Object.hasOwn(readers, descr[2])) {
    refuse(`holds values of type ${quote(descr[2])}, which is not read; save array.astype(float) or astype(complex)`);
  }
  const [dtype, read] = readers[descr[2]];
  const complex = descr[2][0] === "c";
  const shape = (sizes[1].match(/\d+/g) ?? []).map(Number);
  const parts = complex ? 2 : 1;
  const count = shape.includes(0) ? 0 : shape.reduce((product, size) => product * size, parts);
  const width = Number(descr[2].slice(1)) / parts;
  const [fortran, littleEndian] = [order[1] === "True", descr[1] !== ">"];
  return { shape, complex, dtype, fortran, littleEndian, offset, count, width, read };
}

/** Reads an .npy file of numbers, in either byte order and in C or Fortran order. */
export function readNpy(bytes: Uint8Array, options: ReadOptions = {}): NpyArray {
  const { name = "the .npy data" } = options;
  const { shape, complex, dtype, fortran, littleEndian, offset, count, width, read } = readNpyHeader(bytes, name);
  checkSize(name, 8 * count, "unpackedBytes", limitsOf(options));
  if (bytes.length - offset < count * width) {
    const cause = `shape (${shape.join(", ")}) needs ${count * width} bytes and it has ${bytes.length - offset}`;
    throw new InputError(name, `is cut short: ${cause}; write it again`);
  }
  const view = new DataView(bytes.buffer, bytes.byteOffset + offset, count * width);
  const data = new Float64Array(count);
  if (!fortran) {
    for (let index = 0; index < count; index++) data[index] = read(view, index * width, littleEndian);
    return { shape, complex, dtype, data };
  }
  // In the file the two parts of a number vary fastest, then the first axis.
  const parts = complex ? 2 : 1;
  const sizes = [parts, ...shape];
  const strides = [1, ...shape.map((_, axis) => shape.slice(axis + 1).reduce((a, b) => a * b, parts))];
  const counters = sizes.map(() => 0);
  for (let index = 0, target = 0; index < count; index++) {
    data[target] = read(view, index * width, littleEndian);
    for (let axis = 0; axis < sizes.length; axis++) {
      target += strides[axis];
      if (++counters[axis] < sizes[axis]) break;
      target -= strides[axis] * sizes[axis];
      counters[axis] = 0;
    }
  }
  return { shape, complex, dtype, data };
}
