// The checkpoint format, version 1. All numbers are little-endian.
//
//   "TRISWEEP"  ·  u32 version  ·  u32 header length  ·  header (JSON, padded with spaces to a multiple of 8)
//   ·  probe history (f64)  ·  the field in modes, in the run's own words  ·  u32 CRC-32 of all that
//
// The field is stored as the back end holds it, with no transform, which is what makes a resumed run bit-equal.

import { crc32 } from "../checksum.js";
import { InputError } from "../errors.js";
import type { Precision } from "../options.js";
import type { Integral } from "./diagnostics.js";

const MAGIC = "TRISWEEP";
const VERSION = 1;
const PREAMBLE = 16;
const WORDS = { f32: 1, df64: 2, f64: 1 } as const;

export interface Checkpoint {
  fingerprint: string;
  precision: Precision;
  steps: number;
  /** The step count up to which the damped stepper is used. */
  dampedUntil: number;
  /** The integral that drift is measured from. */
  reference: Integral;
  probes: number[][];
  history: Float64Array;
  words: Float64Array | Float32Array;
}

const bytesOf = (values: Float64Array | Float32Array): Uint8Array =>
  new Uint8Array(values.buffer, values.byteOffset, values.byteLength);

export function encodeCheckpoint({ history, words, ...rest }: Checkpoint): Uint8Array<ArrayBuffer> {
  const text = JSON.stringify({ ...rest, history: history.length, numbers: words.length / WORDS[rest.precision] });
  const header = new TextEncoder().encode(text.padEnd(Math.ceil(text.length / 8) * 8));
  const bytes = new Uint8Array(PREAMBLE + header.length + history.byteLength + words.byteLength + 4);
  const view = new DataView(bytes.buffer);
  bytes.set(new TextEncoder().encode(MAGIC));
  view.setUint32(8, VERSION, true);
  view.setUint32(12, header.length, true);
  bytes.set(header, PREAMBLE);
  bytes.set(bytesOf(history), PREAMBLE + header.length);
  bytes.set(bytesOf(words), PREAMBLE + header.length + history.byteLength);
  view.setUint32(bytes.length - 4, crc32(bytes.subarray(0, -4)), true);
  return bytes;
}

function refuse(cause: string): never {
  throw new InputError("resume", cause);
}

function readHeader(bytes: Uint8Array): Omit<Checkpoint, "history" | "words"> & { history: number; numbers: number } {
  try {
    const header = JSON.parse(new TextDecoder().decode(bytes));
    const { steps, dampedUntil, history, numbers, reference, precision, fingerprint, probes } = header;
    const sound =
      [steps, dampedUntil, history, numbers].every((count) => Number.isSafeInteger(count) && count >= 0) &&
      [reference.value, reference.size].every(Number.isFinite) &&
      Object.hasOwn(WORDS, precision) &&
      typeof fingerprint === "string" &&
      Array.isArray(probes);
    if (sound) return header;
  } catch {
    // Reported below, like any other damage.
  }
  return refuse("the checkpoint's header is damaged. Use an earlier checkpoint, or start again");
}

/** Reads a checkpoint, which must be of the problem with this fingerprint and this many numbers in its field. */
export function decodeCheckpoint(bytes: Uint8Array, fingerprint: string, numbers: number): Checkpoint {
  if (!(bytes instanceof Uint8Array)) refuse("must be the Uint8Array that checkpoint() gave");
  const truncated = "the checkpoint is truncated or damaged. Use an earlier checkpoint, or start again";
  if (!MAGIC.startsWith(String.fromCharCode(...bytes.subarray(0, MAGIC.length)))) {
    refuse("is not a trisweep checkpoint. Give one that --checkpoint or checkpoint() wrote");
  }
  if (bytes.length < PREAMBLE + 4) refuse(truncated);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const version = view.getUint32(8, true);
  if (version > VERSION)
    refuse(`the checkpoint has format ${version}, and this release reads up to ${VERSION}. Update trisweep`);
  if (view.getUint32(bytes.length - 4, true) !== crc32(bytes.subarray(0, -4))) refuse(truncated);

  const historyStart = PREAMBLE + view.getUint32(12, true);
  const header = readHeader(bytes.subarray(PREAMBLE, historyStart));
  if (header.fingerprint !== fingerprint || header.numbers !== numbers) {
    refuse(
      "the checkpoint is from another problem. Resume with the same equation, grid, data and time step; only the end time may change",
    );
  }
  const wordsStart = historyStart + 8 * header.history;
  if (wordsStart + numbers * (header.precision === "f32" ? 4 : 8) + 4 !== bytes.length) refuse(truncated);
  // A copy, since the caller's bytes may not be aligned; `slice` would not make one of a Node Buffer.
  const copy = (from: number, to: number): ArrayBuffer => new Uint8Array(bytes.subarray(from, to)).buffer;
  const words = copy(wordsStart, -4);
  return {
    ...header,
    history: new Float64Array(copy(historyStart, wordsStart)),
    words: header.precision === "f64" ? new Float64Array(words) : new Float32Array(words),
  };
}
