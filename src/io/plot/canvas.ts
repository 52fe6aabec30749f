// A white picture with anti-aliased lines and text, saved as PNG.
import { encode } from "fast-png";
import { outline, type Path } from "../font-node.js";
import type { Colour } from "./colour-maps.js";

export const INK: Colour = [32, 36, 44];
export const FAINT_INK: Colour = [98, 105, 118];

/** Scan lines to a pixel when a polygon is filled. Coverage along each is exact. */
const SCAN_LINES = 8;

export interface TextStyle {
  size: number;
  colour?: Colour;
  /** The fraction of the text that lies before the given point: 0, ½ or 1. */
  anchor?: number;
  /** Reads upwards. */
  upright?: boolean;
  /** Longer text is cut short with an ellipsis. */
  maxWidth?: number;
}

export const textWidth = (text: string, size: number): number => outline(text, size).width;

export class Canvas {
  private readonly data: Uint8ClampedArray;

  constructor(
    readonly width: number,
    readonly height: number,
  ) {
    this.data = new Uint8ClampedArray(3 * width * height).fill(255);
  }

  blend(x: number, y: number, colour: Colour, coverage = 1): void {
    if (x < 0 || y < 0 || x >= this.width || y >= this.height) return;
    const at = 3 * (y * this.width + x);
    for (let part = 0; part < 3; part++) this.data[at + part] += (colour[part] - this.data[at + part]) * coverage;
  }

  /** Draws a line with round joins; a single point gives a dot. A point that is not finite leaves a gap. */
  stroke(path: Path, thickness: number, colour: Colour): void {
    // Each pixel takes its nearest segment's coverage, so that joins are not painted twice.
    const coverage = new Map<number, number>();
    const reach = thickness / 2 + 0.5;
    for (const [index, [x0, y0]] of path.entries()) {
      const [x1, y1] = path[index + 1] ?? path[index];
      if (!Number.isFinite(x0 + y0 + x1 + y1)) continue;
      const [dx, dy] = [x1 - x0, y1 - y0];
      const right = Math.min(this.width, Math.max(x0, x1) + reach);
      const bottom = Math.min(this.height, Math.max(y0, y1) + reach);
      for (let y = Math.max(0, Math.floor(Math.min(y0, y1) - reach)); y < bottom; y++) {
        for (let x = Math.max(0, Math.floor(Math.min(x0, x1) - reach)); x < right; x++) {
          const px = x + 0.5 - x0;
          const py = y + 0.5 - y0;
          const along = Math.max(0, Math.min(1, (px * dx + py * dy) / (dx * dx + dy * dy || 1)));
          const covered = Math.min(1, reach - Math.sqrt((px - along * dx) ** 2 + (py - along * dy) ** 2));
          const pixel = y * this.width + x;
          if (covered > 0 && covered > (coverage.get(pixel) ?? 0)) coverage.set(pixel, covered);
        }
      }
    }
    for (const [pixel, covered] of coverage) {
      this.blend(pixel % this.width, Math.floor(pixel / this.width), colour, covered);
    }
  }

  /** Draws a straight line one pixel thick, sharp if it is level or upright. */
  rule(x0: number, y0: number, x1: number, y1: number, colour: Colour): void {
    const centre = (x: number, y: number): Path[number] => [Math.floor(x) + 0.5, Math.floor(y) + 0.5];
    this.stroke([centre(x0, y0), centre(x1, y1)], 1, colour);
  }

  /** Writes text with the middle of its digits' height at the point. */
  text(text: string, x: number, y: number, style: TextStyle): void {
    const { size, colour = INK, anchor = 0, upright = false, maxWidth = this.width } = style;
    const characters = [...text].slice(0, maxWidth / 4);
    let shape = outline(characters.join(""), size);
    while (shape.width > maxWidth && characters.pop()) shape = outline(`${characters.join("").trimEnd()}…`, size);
    const start = -anchor * shape.width;
    const baseline = Math.round((upright ? x : y) + 0.365 * size);
    const place = ([along, down]: Path[number]): Path[number] =>
      upright ? [baseline + down, y - start - along] : [x + start + along, baseline + down];
    this.fill(
      shape.polygons.map((polygon) => polygon.map(place)),
      colour,
    );
  }

  png(): Uint8Array {
    return encode({ width: this.width, height: this.height, data: this.data, channels: 3 });
  }

  /** Fills polygons by the non-zero winding rule. */
  private fill(polygons: Path[], colour: Colour): void {
    const lines = new Map<number, { x: number; winding: number }[]>();
    for (const polygon of polygons) {
      for (const [index, [x0, y0]] of polygon.entries()) {
        const [x1, y1] = polygon[(index + 1) % polygon.length];
        const end = Math.max(y0, y1) * SCAN_LINES - 0.5;
        for (let line = Math.ceil(Math.min(y0, y1) * SCAN_LINES - 0.5); line < end; line++) {
          const x = x0 + (((line + 0.5) / SCAN_LINES - y0) * (x1 - x0)) / (y1 - y0);
          lines.set(line, [...(lines.get(line) ?? []), { x, winding: Math.sign(y1 - y0) }]);
        }
      }
    }
    const coverage = new Map<number, number>();
    for (const [line, crossings] of lines) {
      crossings.sort((a, b) => a.x - b.x);
      let winding = 0;
      for (let index = 0; index + 1 < crossings.length; index++) {
        winding += crossings[index].winding;
        if (winding === 0) continue;
        const [from, to] = [Math.max(0, crossings[index].x), Math.min(this.width, crossings[index + 1].x)];
        for (let x = Math.floor(from); x < to; x++) {
          const pixel = Math.floor(line / SCAN_LINES) * this.width + x;
          coverage.set(pixel, (coverage.get(pixel) ?? 0) + (Math.min(to, x + 1) - Math.max(from, x)) / SCAN_LINES);
        }
      }
    }
    for (const [pixel, covered] of coverage) {
      this.blend(pixel % this.width, Math.floor(pixel / this.width), colour, covered);
    }
  }
}
