// Reads a zip archive's directory and unpacks one entry at a time. Unlike a general unzip it checks each entry's CRC and
// stops inflating at the stated size, so a damaged or lying archive is refused, and quickly.

import { Inflate } from "fflate";
import { InputError } from "../errors.js";

export interface ZipEntry {
  name: string;
  /** Its size when unpacked. */
  size: number;
  /** Its first `length` bytes, unchecked, or all of them, checked. */
  unpack(length?: number): Uint8Array;
}

/** Whether the bytes begin as a zip archive does. */
export const isZip = (bytes: Uint8Array): boolean => bytes[0] === 0x50 && bytes[1] === 0x4b && bytes[2] < 8;

const crcTable = /* @__PURE__ */ Int32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  return crc;
});

function crc32(bytes: Uint8Array): number {
  let crc = -1;
  for (let index = 0; index < bytes.length; index++) crc = (crc >>> 8) ^ crcTable[(crc ^ bytes[index]) & 255];
  return ~crc >>> 0;
}

/** Inflates until `length` bytes have come, or fewer if the stream ends or is damaged. */
function inflate(packed: Uint8Array, length: number): Uint8Array {
  const output = new Uint8Array(length);
  let filled = 0;
  const stream = new Inflate((chunk) => {
    output.set(chunk.subarray(0, length - filled), filled);
    filled = Math.min(length, filled + chunk.length);
  });
  // Deflate expands at most 1,032 times, which bounds the work past `length`.
  const stride = Math.min(2 ** 16, 256 + (length >>> 6));
  try {
    for (let at = 0; at < packed.length && filled < length; at += stride) {
      stream.push(packed.subarray(at, at + stride), at + stride >= packed.length);
    }
  } catch {
    // The caller finds the result short, or its CRC wrong.
  }
  return output.subarray(0, filled);
}

/** The entries of an archive, zip64 included. Nothing is unpacked yet. */
export function listZip(bytes: Uint8Array, name: string): ZipEntry[] {
  const damaged = (): never => {
    throw new InputError(name, "is damaged or cut short; write it again with numpy.savez");
  };
  const slice = (at: number, length: number): Uint8Array =>
    at >= 0 && at + length <= bytes.length ? bytes.subarray(at, at + length) : damaged();
  const integer = (at: number, length: number): number =>
    slice(at, length).reduceRight((value, byte) => value * 256 + byte, 0);

  let end = bytes.length - 22;
  while (integer(end, 4) !== 0x06054b50) if (bytes.length - --end > 22 + 0xffff) damaged();
  const wide = end >= 20 && integer(end - 20, 4) === 0x07064b50 ? integer(end - 12, 8) : undefined;
  const count = wide === undefined ? integer(end + 10, 2) : integer(wide + 32, 8);
  let at = wide === undefined ? integer(end + 16, 4) : integer(wide + 48, 8);
  if (count * 46 > bytes.length) damaged();

  return Array.from({ length: count }, (): ZipEntry => {
    if (integer(at, 4) !== 0x02014b50) damaged();
    const [flags, method, crc] = [integer(at + 8, 2), integer(at + 10, 2), integer(at + 16, 4)];
    const entryName = new TextDecoder().decode(slice(at + 46, integer(at + 28, 2)));
    const extras = at + 46 + integer(at + 28, 2);
    const extrasEnd = extras + integer(at + 30, 2);
    let extra = extras;
    while (extra + 4 <= extrasEnd && integer(extra, 2) !== 1) extra += 4 + integer(extra + 2, 2);
    // A saturated field has its true value in the zip64 extra block, in this order.
    let widened = 0;
    const [size, packedSize, header] = [24, 20, 42].map((field) =>
      integer(at + field, 4) === 0xffffffff ? integer(extra + 4 + 8 * widened++, 8) : integer(at + field, 4),
    );
    at = extrasEnd + integer(at + 32, 2);

    const unpack = (length?: number): Uint8Array => {
      if (flags & 1 || (method !== 0 && method !== 8)) {
        throw new InputError(name, "is encrypted or unusually compressed; write it with numpy.savez_compressed");
      }
      if (integer(header, 4) !== 0x04034b50 || size > 1032 * packedSize) damaged();
      const packed = slice(header + 30 + integer(header + 26, 2) + integer(header + 28, 2), packedSize);
      const wanted = Math.min(size, length ?? size);
      const data = method === 0 ? packed.subarray(0, wanted) : inflate(packed, wanted);
      return data.length === wanted && (length !== undefined || crc32(data) === crc) ? data : damaged();
    };
    return { name: entryName, size, unpack };
  });
}
