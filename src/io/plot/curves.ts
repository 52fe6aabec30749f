// Line plots: a field along one axis, and errors against resolution.
import type { Path } from "../font-node.js";
import { Canvas, textWidth } from "./canvas.js";
import type { Colour } from "./colour-maps.js";
import {
  BOTTOM,
  drawAxes,
  drawGrid,
  drawHeading,
  type Heading,
  pixelX,
  pixelY,
  sideRoom,
  TICK_TEXT,
  TOP,
} from "./frame.js";
import type { Scale } from "./scales.js";

/** Colours that readers with any common colour blindness tell apart. */
export const BLUE: Colour = [24, 104, 183];
export const ORANGE: Colour = [226, 124, 36];
export const GREY: Colour = [160, 166, 177];

export interface Curve {
  label: string;
  x: ArrayLike<number>;
  y: ArrayLike<number>;
  colour: Colour;
  thickness: number;
  dots?: boolean;
}

/** A PNG of the curves, with a legend if there are several. */
export function drawCurves(heading: Heading, horizontal: Scale, vertical: Scale, curves: Curve[]): Uint8Array {
  const box = { left: sideRoom(vertical), top: TOP, width: 920, height: 540 };
  const legendWidth = curves.length > 1 ? 52 + Math.max(...curves.map(({ label }) => textWidth(label, TICK_TEXT))) : 0;
  const canvas = new Canvas(Math.ceil(box.left + box.width + 40 + legendWidth), TOP + box.height + BOTTOM);
  drawHeading(canvas, box.left, heading);
  drawGrid(canvas, box, horizontal, vertical);
  drawAxes(canvas, box, horizontal, vertical);
  for (const [index, { label, x, y, colour, thickness, dots }] of curves.entries()) {
    const path: Path = Array.from(x, (value, at) => [pixelX(box, horizontal, value), pixelY(box, vertical, y[at])]);
    canvas.stroke(thin(path), thickness, colour);
    if (dots) for (const point of path) canvas.stroke([point], 10, colour);
    if (curves.length === 1) continue;
    const [left, level] = [box.left + box.width + 22, box.top + 14 + 30 * index];
    canvas.stroke(
      [0, 28].map((offset) => [left + offset, level]),
      thickness,
      colour,
    );
    canvas.text(label, left + 38, level, { size: TICK_TEXT });
  }
  return canvas.png();
}

/** Keeps the highest and lowest point of each quarter pixel, so that a million nodes draw quickly and no spike is lost. */
function thin(path: Path): Path {
  const kept: Path = [];
  for (let start = 0, end = 0; start < path.length; start = end) {
    let [lowest, highest] = [start, start];
    for (end = start + 1; end < path.length && Math.abs(path[end][0] - path[start][0]) < 0.25; end++) {
      if (path[end][1] < path[lowest][1]) lowest = end;
      if (path[end][1] > path[highest][1]) highest = end;
    }
    kept.push(path[Math.min(lowest, highest)]);
    if (lowest !== highest) kept.push(path[Math.max(lowest, highest)]);
  }
  return kept;
}
