// NumPy's .npz format: a zip archive of .npy files.

import { InputError } from "../errors.js";
import { quote } from "../problem/check.js";
import { checkSize, limitsOf } from "../problem/limits.js";
import { longestHeader, type NpyArray, type ReadOptions, readNpy, readNpyHeader } from "./read-npy.js";
import { isZip, listZip, type ZipEntry } from "./zip.js";

/** The options of `readNpz`. */
export interface NpzOptions extends ReadOptions {
  /** Picks, from the names of the archive's arrays, those to read. All by default. */
  select?: (names: string[]) => string[];
}

/** Reads the arrays of an .npz file by name, compressed or not. Their sizes are checked before any is unpacked. */
export function readNpz(bytes: Uint8Array, options: NpzOptions = {}): Map<string, NpyArray> {
  const { name = "the .npz data", select = (names) => names } = options;
  const limits = limitsOf(options);
  if (!isZip(bytes)) throw new InputError(name, "is not in NumPy's .npz format; write it with numpy.savez");
  const entries = new Map<string, ZipEntry>();
  for (const entry of listZip(bytes, name)) {
    if (!/\.npy$/i.test(entry.name) || entry.name.startsWith("__MACOSX/")) continue;
    const key = entry.name.slice(0, -4);
    if (entries.has(key)) throw new InputError(name, `holds two arrays named ${quote(key)}; keep one`);
    entries.set(key, entry);
  }
  const wanted = new Set(select([...entries.keys()]));
  const chosen = [...entries].filter(([key]) => wanted.has(key));
  const label = (key: string): string => `${name}, array ${quote(key)}`;
  const checkTotal = (sizeOf: (key: string, entry: ZipEntry) => number): void => {
    const total = chosen.reduce((sum, [key, entry]) => sum + sizeOf(key, entry), 0);
    checkSize(name, total, "unpackedBytes", limits);
  };
  // The first sum is free; the second sees narrow types grow to f64.
  checkTotal((_, entry) => entry.size);
  checkTotal((key, entry) => 8 * readNpyHeader(entry.unpack(longestHeader), label(key)).count);
  return new Map(chosen.map(([key, entry]) => [key, readNpy(entry.unpack(), { limits, name: label(key) })]));
}
