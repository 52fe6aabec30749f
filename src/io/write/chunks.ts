// Encoders yield a file in chunks, so that the same code fills an array in a browser and streams to a disk.

/** Bytes to append, or to lay over earlier ones at offset `at`: a header whose sizes are known only at the end. */
export interface Chunk {
  bytes: Uint8Array;
  at?: number;
}

/** The text as UTF-8. */
export const utf8 = (text: string): Uint8Array => new TextEncoder().encode(text);

/** The memory of a typed array, not copied. Every platform with WebGPU or Node is little-endian. */
export const bytesOf = (data: ArrayBufferView): Uint8Array =>
  new Uint8Array(data.buffer, data.byteOffset, data.byteLength);

/** The whole file. */
export function join(chunks: Iterable<Chunk>): Uint8Array<ArrayBuffer> {
  const all = [...chunks];
  const file = new Uint8Array(all.reduce((size, { bytes, at }) => size + (at === undefined ? bytes.length : 0), 0));
  let end = 0;
  for (const { bytes, at } of all) {
    file.set(bytes, at ?? end);
    if (at === undefined) end += bytes.length;
  }
  return file;
}
