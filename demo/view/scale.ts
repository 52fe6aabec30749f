// The range of the colour scale, which follows the field without flickering, and the colours along it.

import { type Colour, colourMaps } from "trisweep";
import type { Quantity } from "./section.js";

export interface Scale {
  low: number;
  high: number;
  map: keyof typeof colourMaps;
}

/** A scale shrinks once the field fills less than this part of it. */
const LEAST_FILL = { cyclic: 0.7, sequential: 0.2, diverging: 0.2 };
/** Differences below this part of the field's largest size so far are rounding, and are not magnified. */
const FINEST = 1e-4;

/** The number that is drawn for a value. For a phase it is the size. */
export function measure(quantity: Quantity, re: number, im: number): number {
  if (quantity === "real") return re;
  if (quantity === "imaginary") return im;
  return quantity === "phase" ? Math.sqrt(re * re + im * im) : re * re + im * im;
}

/** The colour at a fraction of the scale; `phase` matters to the cyclic map alone. */
export function colourAt({ map }: Scale, fraction: number, phase: number): Colour {
  if (map !== "cyclic") return colourMaps[map](fraction);
  const [red, green, blue] = colourMaps.cyclic(phase / (2 * Math.PI) + 0.5);
  return [glow(red, fraction), glow(green, fraction), glow(blue, fraction)];
}

/** A channel of a hue at a size from 0 to 1: up from black, and paler near the top. surface.wgsl has it too. */
export const glow = (channel: number, size: number): number =>
  size * (2 - size) * (channel + 0.3 * size * size * size * (255 - channel));

/** A colour map as 256 RGBA entries. */
export function paletteOf(map: Scale["map"]): Uint8ClampedArray<ArrayBuffer> {
  const entries = Array.from({ length: 256 }, (_, entry) => [...colourMaps[map](entry / 255), 255]);
  return Uint8ClampedArray.from(entries.flat());
}

export class ScaleTracker {
  private target: Scale | undefined;
  private shown: Scale | undefined;
  private largest = 0;

  constructor(
    readonly quantity: Quantity,
    /** A curve needs room above it, and is not centred on zero for its colours' sake. */
    readonly curve: boolean,
  ) {}

  /** Takes note of the field's present values. */
  observe(u: ArrayLike<number>, complex: boolean): void {
    const { quantity, target } = this;
    let [low, high] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
    for (let at = 0; at < u.length; at += complex ? 2 : 1) {
      const value = measure(quantity, u[at], complex ? u[at + 1] : 0);
      if (value < low) low = value;
      if (value > high) high = value;
    }
    this.largest = Math.max(this.largest, -low, high);
    const finest = FINEST * this.largest;
    if (target && this.largest > 0 && high - low + finest > LEAST_FILL[target.map] * (target.high - target.low)) {
      if (low >= target.low - finest && high <= target.high + finest) return;
      if (target.map !== "diverging") [low, high] = [Math.min(low, target.low), Math.max(high, target.high)];
    }
    this.target = this.fit(low, Math.max(high, low + (finest || 1)));
  }

  private fit(low: number, high: number): Scale {
    const room = this.curve ? 0.08 * (high - low) : 0;
    if (this.quantity === "phase") return { low: 0, high: high + room, map: "cyclic" };
    if (this.quantity === "intensity") return { low: 0, high: high + room, map: "sequential" };
    const size = Math.max(-low, high);
    if (!this.curve && Math.min(-low, high) > size / 4) return { low: -size, high: size, map: "diverging" };
    const { low: oldLow = Number.NaN, high: oldHigh = Number.NaN } = this.target ?? {};
    return { low: low === oldLow ? low : low - room, high: high === oldHigh ? high : high + room, map: "sequential" };
  }

  /** The scale for the next picture, a part of the way to where the field last was: all of it if `ease` is 1. */
  next(ease: number): Scale {
    const target = this.target as Scale;
    const { low, high, map } = this.shown ?? target;
    const gap = Math.abs(target.low - low) + Math.abs(target.high - high);
    const span = target.high - target.low;
    this.shown =
      map !== target.map || gap < span / 100 || gap > 20 * span
        ? target
        : { low: low + ease * (target.low - low), high: high + ease * (target.high - high), map };
    return this.shown;
  }
}
