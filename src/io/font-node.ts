// Text as polygons, from a font that comes with the package, so that plots need no system font.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import opentype from "opentype.js";

/** A closed polygon or an open line, in pixels with y downwards. */
export type Path = [x: number, y: number][];

const CURVE_SEGMENTS = 5;
let font: opentype.Font | undefined;

function loadFont(): opentype.Font {
  const file = readFileSync(createRequire(import.meta.url).resolve("dejavu-fonts-ttf/ttf/DejaVuSans.ttf"));
  return opentype.parse(new Uint8Array(file).buffer, { lowMemory: true });
}

/** The outlines of `text` at `size` pixels to the em, starting at the origin on the baseline. */
export function outline(text: string, size: number): { polygons: Path[]; width: number } {
  font ??= loadFont();
  const polygons: Path[] = [];
  let width = 0;
  for (const character of text.normalize().replace(/\s/g, " ")) {
    const glyph = font.charToGlyph(character);
    for (const command of glyph.getPath(width, 0, size).commands) {
      if (command.type === "M") polygons.push([]);
      if (command.type === "Z") continue;
      const polygon = polygons[polygons.length - 1];
      // TrueType has only straight and quadratic pieces.
      if (command.type === "Q") {
        const [x, y] = polygon[polygon.length - 1];
        for (let step = 1; step < CURVE_SEGMENTS; step++) {
          const t = step / CURVE_SEGMENTS;
          const [a, b, c] = [(1 - t) ** 2, 2 * t * (1 - t), t ** 2];
          polygon.push([a * x + b * command.x1 + c * command.x, a * y + b * command.y1 + c * command.y]);
        }
      }
      polygon.push([command.x, command.y]);
    }
    width += ((glyph.advanceWidth ?? 0) * size) / font.unitsPerEm;
  }
  return { polygons, width };
}
