// A zip archive written front to back in constant memory, uncompressed like NumPy's `savez`, with zip64 past 4 GiB.

import { concatenateCrc32, crc32 } from "../../checksum.js";
import { bytesOf, type Chunk, join, utf8 } from "./chunks.js";

const LARGE = 0xffffffff;
const UTF8_NAMES = 0x800;
/** 1 January 1980, so that equal arrays give equal files. */
const DATE = 0x21;

interface Entry {
  name: Uint8Array;
  offset: number;
  size: number;
  crc: number;
  /** Whether the entry's own header has 64-bit sizes, which must be settled before its data is written. */
  wide: boolean;
}

type Field = Uint8Array | [bytes: 2 | 4 | 8, value: number];

function record(...fields: Field[]): Uint8Array {
  const encode = (field: Field): Uint8Array =>
    field instanceof Uint8Array ? field : bytesOf(BigUint64Array.of(BigInt(field[1]))).subarray(0, field[0]);
  return join(fields.map((field) => ({ bytes: encode(field) })));
}

/** The fields that an entry's own header and the directory share. `wideValues` go into a zip64 block. */
function describe(entry: Entry, wideValues: number[]): { common: Uint8Array; extra: Uint8Array } {
  const wide = wideValues.length > 0;
  const size = wide ? LARGE : entry.size;
  const extra = wide ? record([2, 1], [2, 8 * wideValues.length], ...wideValues.map((v): Field => [8, v])) : record();
  const kind = record([2, wide ? 45 : 20], [2, UTF8_NAMES], [2, 0], [2, 0], [2, DATE]);
  return {
    common: record(kind, [4, entry.crc], [4, size], [4, size], [2, entry.name.length], [2, extra.length]),
    extra,
  };
}

function localHeader(entry: Entry): Uint8Array {
  const { common, extra } = describe(entry, entry.wide ? [entry.size, entry.size] : []);
  return record([4, 0x04034b50], common, entry.name, extra);
}

function directoryHeader(entry: Entry): Uint8Array {
  const wide = entry.size >= LARGE || entry.offset >= LARGE;
  const { common, extra } = describe(entry, wide ? [entry.size, entry.size, entry.offset] : []);
  return record(
    [4, 0x02014b50],
    [2, 45],
    common,
    new Uint8Array(10),
    [4, wide ? LARGE : entry.offset],
    entry.name,
    extra,
  );
}

/** Yields the chunks of one archive. An entry is a header, which may be filled in last, and a body. */
export class ZipEncoder {
  private readonly entries: Entry[] = [];
  private length = 0;

  /** Starts an entry with room for its header. `bodyLength` is an upper bound, which may be infinite. */
  *open(name: string, headerLength: number, bodyLength: number): Generator<Chunk> {
    const wide = headerLength + bodyLength >= LARGE;
    const entry = { name: utf8(name), offset: this.length, size: 0, crc: 0, wide };
    this.entries.push(entry);
    yield this.append(new Uint8Array(localHeader(entry).length + headerLength));
  }

  *write(bytes: Uint8Array): Generator<Chunk> {
    const entry = this.entries[this.entries.length - 1];
    entry.crc = crc32(bytes, entry.crc);
    entry.size += bytes.length;
    yield this.append(bytes);
  }

  /** Ends the entry and puts its header in place. */
  *close(header: Uint8Array): Generator<Chunk> {
    const entry = this.entries[this.entries.length - 1];
    entry.crc = concatenateCrc32(crc32(header), entry.crc, entry.size);
    entry.size += header.length;
    yield { bytes: record(localHeader(entry), header), at: entry.offset };
  }

  /** Ends the archive with its directory. */
  *finish(): Generator<Chunk> {
    const start = this.length;
    const count = this.entries.length;
    for (const entry of this.entries) yield this.append(directoryHeader(entry));
    const end = this.length;
    if (end >= LARGE || count >= 0xffff) {
      const directory = record([8, count], [8, count], [8, end - start], [8, start]);
      yield this.append(record([4, 0x06064b50], [8, 44], [2, 45], [2, 45], [8, 0], directory));
      yield this.append(record([4, 0x07064b50], [4, 0], [8, end], [4, 1]));
    }
    const shortCount: Field = [2, Math.min(count, 0xffff)];
    const directory = record(shortCount, shortCount, [4, end - start], [4, Math.min(start, LARGE)]);
    yield this.append(record([4, 0x06054b50], [4, 0], directory, [2, 0]));
  }

  private append(bytes: Uint8Array): Chunk {
    this.length += bytes.length;
    return { bytes };
  }
}
