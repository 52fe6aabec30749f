/**
 * The arithmetic that every kernel is written over, and the layout of its numbers in memory.
 *
 * Types: `Real`, `Complex { re, im }`, and `Scalar`, which is one of the two; `Real()` and so on are zero. `Lanes`
 * (f32 or vec4f), `Mask` and `Bits` hold one plain value per lane.
 *
 * For `Scalar`, and with the prefix `real_` or `complex_` for the other two: `add`, `subtract`, `multiply`, `divide`,
 * `reciprocal`, `negate`, `shift` (by a power of two), `magnitude`, `is_finite`, `choose` (as `select`), `from_f32`.
 * Beside them `scale` and `complex_scale` (by a `Real`), `complex_conjugate`, and the conversions in shaders/arithmetic/.
 *
 * In memory a df64 number is (hi, lo), and a complex number is re, then im.
 */
import common from "../../shaders/arithmetic/common.wgsl?raw";
import df64 from "../../shaders/arithmetic/df64.wgsl?raw";
import f32 from "../../shaders/arithmetic/f32.wgsl?raw";
import invocation from "../../shaders/arithmetic/invocation.wgsl?raw";
import scalarComplex from "../../shaders/arithmetic/scalar-complex.wgsl?raw";
import scalarReal from "../../shaders/arithmetic/scalar-real.wgsl?raw";

/** The precisions that shaders have. */
export type GpuPrecision = "f32" | "df64";

/** What a kernel's `Scalar` is. */
export interface Arithmetic {
  precision: GpuPrecision;
  complex: boolean;
  /** With 4, every value holds four independent numbers. 1 by default. */
  lanes?: 1 | 4;
}

/**
 * The WGSL that defines the arithmetic, and `Invocation` with `thread_index` for folded dispatches.
 *
 * `zero` is a WGSL expression for a u32 that is 0 and comes from a uniform, which df64 needs to hold the optimiser off.
 * By default the kernel's uniform is called `parameters` and has a member `zero: u32`. A df64 kernel also calls
 * `thread_index` or `workgroup_index` before any arithmetic, and is dispatched with a depth of one.
 */
export function arithmeticSource({ precision, complex, lanes = 1 }: Arithmetic, zero = "parameters.zero"): string {
  const wide = (type: string): string => (lanes === 4 ? `vec4<${type}>` : type);
  return [
    `alias Lanes = ${wide("f32")}; alias Bits = ${wide("u32")}; alias Mask = ${wide("bool")}; const LANES = ${lanes}u;`,
    precision === "df64" ? `fn opaque_zero() -> u32 { return ${zero} | unknown_zero; }\n${df64}` : f32,
    common,
    complex ? scalarComplex : scalarReal,
    invocation,
  ].join("\n");
}

/** WGSL `const` declarations: a number becomes a u32, a boolean a bool. */
export function constantsSource(constants: Record<string, number | boolean>): string {
  return Object.entries(constants)
    .map(([name, value]) => `const ${name} = ${value}${typeof value === "number" ? "u" : ""};\n`)
    .join("");
}

/** A storage buffer of numbers, as a kernel sees it. */
export interface StorageArray {
  /** The array is read by `load_NAME(index)` and written by `store_NAME(index, value)`. */
  name: string;
  /** 0 by default. */
  group?: number;
  binding: number;
  /** `scalar` by default. */
  kind?: "real" | "complex" | "scalar";
  writable?: boolean;
  /**
   * With four lanes, `index` counts groups of four neighbouring numbers. In a read-only `broadcast` array it counts
   * single numbers, and a load gives that number in every lane.
   */
  broadcast?: boolean;
  /**
   * The number of indices, if the kernel may be tied to it. SwiftShader then checks bounds without a division, which
   * halves the time of an access. The binding must be at least this long.
   */
  length?: number;
}

/** The WGSL that declares a storage array with its load function and, if it is writable, its store function. */
export function storageSource(arithmetic: Arithmetic, array: StorageArray): string {
  const { name, group = 0, binding, kind = "scalar", writable = false, broadcast = false, length } = array;
  const complex = kind === "scalar" ? arithmetic.complex : kind === "complex";
  const paired = arithmetic.precision === "df64";
  const lanes = broadcast ? 1 : (arithmetic.lanes ?? 1);
  const parts = (complex ? [".re", ".im"] : [""]).flatMap((part) => (paired ? [`${part}.hi`, `${part}.lo`] : [part]));

  // The words of one load lie lane after lane, in vectors of up to four.
  const width = Math.min(4, lanes * parts.length);
  const vectors = (lanes * parts.length) / width;
  const element = width === 1 ? "f32" : `vec${width}f`;
  const list = (count: number, item: (index: number) => string, separator = ", "): string =>
    Array.from({ length: count }, (_, index) => item(index)).join(separator);
  const place = (vector: number): string =>
    `${name}_words[${vectors === 1 ? "index" : `${vectors}u * index + ${vector}u`}]`;
  const loadedWord = (word: number): string => `v${Math.floor(word / width)}${width === 1 ? "" : `[${word % width}]`}`;
  const loadedPart = (part: number): string =>
    `Lanes(${list(lanes, (lane) => loadedWord(lane * parts.length + part))})`;
  const loadedReal = (index: number): string =>
    paired ? `Real(${loadedPart(2 * index)}, ${loadedPart(2 * index + 1)})` : loadedPart(index);
  const storedWord = (word: number): string =>
    `value${parts[word % parts.length]}${lanes === 1 ? "" : `[${Math.floor(word / parts.length)}]`}`;
  const storedVector = (vector: number): string =>
    `${element}(${list(width, (word) => storedWord(vector * width + word))})`;

  const type = complex ? "Complex" : "Real";
  const load = `
@group(${group}) @binding(${binding}) var<storage, ${writable ? "read_write" : "read"}> ${name}_words: array<${element}${length ? `, ${length * vectors}` : ""}>;
fn load_${name}(index: u32) -> ${type} {
  ${list(vectors, (vector) => `let v${vector} = ${place(vector)};`, " ")}
  return ${complex ? `Complex(${list(2, loadedReal)})` : loadedReal(0)};
}
`;
  if (!writable) return load;
  return `${load}fn store_${name}(index: u32, value: ${type}) {
  ${list(vectors, (vector) => `${place(vector)} = ${storedVector(vector)};`, " ")}
}
`;
}

/** The bytes that one number takes in a buffer. */
export function bytesPerNumber({ precision, complex }: Arithmetic): number {
  return (precision === "df64" ? 8 : 4) * (complex ? 2 : 1);
}

/** Real numbers, or re, im pairs, in a buffer's layout. In f32 a `Float32Array` is returned as it is. */
export function packNumbers(values: ArrayLike<number>, precision: GpuPrecision): Float32Array {
  if (precision === "f32") return values instanceof Float32Array ? values : new Float32Array(values);
  const words = new Float32Array(2 * values.length);
  for (let index = 0; index < values.length; index++) {
    const high = Math.fround(values[index]);
    words[2 * index] = high;
    words[2 * index + 1] = Number.isFinite(high) ? values[index] - high : 0;
  }
  return words;
}

/** The numbers that a buffer's words stand for. */
export function unpackNumbers(words: Float32Array, precision: GpuPrecision): Float64Array {
  if (precision === "f32") return new Float64Array(words);
  const values = new Float64Array(words.length / 2);
  for (let index = 0; index < values.length; index++) values[index] = words[2 * index] + words[2 * index + 1];
  return values;
}
