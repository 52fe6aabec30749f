// NumPy's files: .npy is a text header and the array's memory, .npz a zip archive of those.
import { InputError } from "../../errors.js";
import { bytesOf, type Chunk, utf8 } from "./chunks.js";
import { ZipEncoder } from "./zip.js";

/** An array to store: row-major over `shape` (by default one axis; `[]` is a scalar), in re, im pairs when `complex`. */
export interface StoredArray {
  data: Float64Array | Float32Array | Int32Array | readonly number[];
  shape?: readonly number[];
  complex?: boolean;
}

/** Room for any frame count, so that a header keeps its length when the count is filled in. */
const SPARE_DIGITS = 16;

function typed({ data, complex }: StoredArray): Float64Array | Float32Array | Int32Array {
  const storable = data instanceof Float64Array || data instanceof Float32Array;
  return storable || (data instanceof Int32Array && !complex) ? data : Float64Array.from(data);
}

/** The header for `array`, or for a stack of `frames` such arrays. */
export function npyHeader(array: StoredArray, frames?: number): Uint8Array {
  const data = typed(array);
  const parts = array.complex ? 2 : 1;
  const shape = array.shape ?? [Math.floor(data.length / parts)];
  const needed = shape.reduce((count, length) => count * length, parts);
  if (needed !== data.length) {
    throw new InputError("shape", `[${shape.join(", ")}] takes ${needed} numbers, but data has ${data.length}`);
  }
  const type = `${array.complex ? "c" : data instanceof Int32Array ? "i" : "f"}${data.BYTES_PER_ELEMENT * parts}`;
  const lengths = frames === undefined ? shape : [frames, ...shape];
  const tuple = `(${lengths.join(", ")}${lengths.length === 1 ? "," : ""})`;
  const text = `{'descr': '<${type}', 'fortran_order': False, 'shape': ${tuple}, }`;
  const spare = frames === undefined ? 0 : SPARE_DIGITS - String(frames).length;
  const length = Math.ceil((text.length + spare + 11) / 64) * 64 - 10;
  return Uint8Array.of(0x93, ...utf8("NUMPY"), 1, 0, length & 255, length >> 8, ...utf8(text.padEnd(length - 1)), 10);
}

/** The chunks of a .npy file. */
export function npyChunks(array: StoredArray): Chunk[] {
  return [{ bytes: npyHeader(array) }, { bytes: bytesOf(typed(array)) }];
}

/** The chunks of a .npz file, or of the rest of one that `zip` has begun. */
export function* npzChunks(arrays: Record<string, StoredArray>, zip = new ZipEncoder()): Generator<Chunk> {
  for (const [name, array] of Object.entries(arrays)) {
    const [header, body] = npyChunks(array);
    yield* zip.open(`${name}.npy`, header.bytes.length, body.bytes.length);
    yield* zip.write(body.bytes);
    yield* zip.close(header.bytes);
  }
  yield* zip.finish();
}
