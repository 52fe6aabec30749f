/** Moves the pieces of host arrays to and from the device. Regions here count the entries of the host's arrays. */
import { type GpuPrecision, packNumbers, unpackNumbers } from "../../gpu/arithmetic.js";
import type { FloatArray } from "../types.js";
import type { Region } from "./pieces.js";

/** A region of a host array, compact and in the device's layout. */
export function packRegion(values: FloatArray, region: Region, precision: GpuPrecision): Float32Array {
  const { start, width, height, stride } = region;
  const line = (index: number): FloatArray => values.subarray(start + index * stride, start + index * stride + width);
  if (height === 1) return packNumbers(line(0), precision);
  const gathered = new (precision === "f32" ? Float32Array : Float64Array)(width * height);
  for (let index = 0; index < height; index++) gathered.set(line(index), index * width);
  return packNumbers(gathered, precision);
}

/** Fills a region of a host array from the bytes of a compact buffer. */
export function unpackRegion(bytes: ArrayBuffer, values: FloatArray, region: Region, precision: GpuPrecision): void {
  const { start, width, height, stride } = region;
  const words = new Float32Array(bytes);
  const numbers = precision === "f32" ? words : unpackNumbers(words, precision);
  for (let line = 0; line < height; line++) {
    values.set(numbers.subarray(line * width, (line + 1) * width), start + line * stride);
  }
}
