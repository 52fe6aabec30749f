// Zip's CRC-32: the remainder of the message, as a polynomial over GF(2), with bit 31 standing for x⁰.

const POLYNOMIAL = 0xedb88320;
const timesX = (value: number): number => (value >>> 1) ^ (value & 1 ? POLYNOMIAL : 0);
let table: Int32Array | undefined;

/** The checksum of `bytes`, continuing from that of the bytes before them. */
export function crc32(bytes: Uint8Array, previous = 0): number {
  table ??= Int32Array.from({ length: 256 }, (_, byte) => multiply(byte, 1 << 23));
  const remainders = table;
  let crc = ~previous;
  for (let index = 0; index < bytes.length; index++) crc = remainders[(crc ^ bytes[index]) & 255] ^ (crc >>> 8);
  return ~crc >>> 0;
}

/** The checksum of two messages one after the other, from their own: first · x^(8 · secondLength) + second. */
export function concatenateCrc32(first: number, second: number, secondLength: number): number {
  let shifted = first;
  let power = 1 << 23;
  for (let rest = secondLength; rest > 0; rest = Math.floor(rest / 2)) {
    if (rest % 2 === 1) shifted = multiply(shifted, power);
    power = multiply(power, power);
  }
  return (shifted ^ second) >>> 0;
}

function multiply(left: number, right: number): number {
  let product = 0;
  for (let bit = 31, term = right; bit >= 0; bit--, term = timesX(term)) if ((left >>> bit) & 1) product ^= term;
  return product;
}
