/** Cuts a batch whose arrays are larger than a binding into pieces of whole systems. */
import { DeviceError } from "../../errors.js";
import type { Layout } from "../backend.js";

/** A rectangle in an array: `height` lines of `width` items, `stride` apart. */
export interface Region {
  start: number;
  width: number;
  height: number;
  stride: number;
}

/** Consecutive systems that are solved together. */
export interface Piece {
  /** The piece as a batch of its own. */
  layout: Layout;
  firstSystem: number;
  /** Its numbers in the batch's full arrays. */
  region: Region;
}

/** The alignment of a binding's offset, in bytes, that every device accepts. */
export const BINDING_ALIGNMENT = 256;

/** The same rectangle with nothing before it or between its lines. */
export function compact(region: Region): Region {
  return { ...region, start: 0, stride: region.width };
}

/** A region counted in units `factor` times smaller. */
export function scaled({ start, width, height, stride }: Region, factor: number): Region {
  return { start: start * factor, width: width * factor, height, stride: stride * factor };
}

/** Whether a region, in numbers of `bytes` each, can be bound where it lies. */
export function isBindable({ start, height }: Region, bytes: number): boolean {
  return height === 1 && (start * bytes) % BINDING_ALIGNMENT === 0;
}

/** The pieces, in the order of their systems, none of more than `limit` bytes. A number takes `bytes`. */
export function cutIntoPieces(layout: Layout, bytes: number, limit: number): Piece[] {
  const { outer, rows, inner } = layout;
  // A system's flags take a word, and the whole piece's another.
  const fitting = Math.min(Math.floor(limit / (rows * bytes)), limit / 4 - 1);
  if (fitting === 0) {
    throw new DeviceError(
      `One system of ${rows} rows takes ${Math.ceil((rows * bytes) / 2 ** 20)} MiB, and this device binds ` +
        `${Math.floor(limit / 2 ** 20)} MiB. Use a device with a larger maxStorageBufferBindingSize, or the "cpu" back end.`,
    );
  }
  // Whole blocks are bound in place if enough of them fit to keep the offsets aligned. Anything else is copied through
  // five buffers of a piece's size, so those pieces are smaller.
  let period = 1;
  while ((period * rows * inner * bytes) % BINDING_ALIGNMENT !== 0) period *= 2;
  const inPlace = outer * inner <= fitting ? outer : Math.floor(fitting / inner / period) * period;
  const copied = Math.ceil(fitting / 4);
  const blocks = inPlace || Math.max(1, Math.floor(copied / inner));
  const columns = inPlace ? inner : Math.min(inner, copied);

  const pieces: Piece[] = [];
  for (let block = 0; block < outer; block += blocks) {
    for (let column = 0; column < inner; column += columns) {
      const part = { ...layout, outer: Math.min(blocks, outer - block), inner: Math.min(columns, inner - column) };
      const start = block * rows * inner + column;
      const whole = part.outer * rows * inner;
      const shape =
        part.inner === inner
          ? { width: whole, height: 1, stride: whole }
          : { width: part.inner, height: rows, stride: inner };
      pieces.push({ layout: part, firstSystem: block * inner + column, region: { start, ...shape } });
    }
  }
  return pieces;
}
