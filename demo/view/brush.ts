// Painting: u ← u + w·(target − u), with w a Gaussian of the distance from the brush. Nothing leaves the scale's range.

import type { Scale } from "./scale.js";
import { extentOf, pick, type Section, type Span } from "./section.js";

/** One touch of the brush, at a point of the picture from −1 to 1 rightwards and upwards. */
export interface Dab {
  x: number;
  y: number;
  /** Paints the bottom of the scale in place of its top. */
  lower: boolean;
}

/** In units of half the picture's height. */
const RADIUS = 0.09;

/** From a fraction of the span to each node, the short way round if it is periodic. */
function gapsFrom(span: Span, fraction: number): Float64Array {
  const extent = extentOf(span);
  return span.nodes.map((node) => {
    const gap = node - span.start - fraction * extent;
    return span.stride === 0 ? 0 : span.periodic ? gap - extent * Math.round(gap / extent) : gap;
  });
}

/** The squared distance from the brush to a node of the section, in units of half the picture's height. */
function distances(section: Section, [a, b]: number[], aspect: number): (column: number, row: number) => number {
  const { form, across, up } = section;
  const [columns, rows] = [gapsFrom(across, a), gapsFrom(up, b)];
  const chord = (angle: number): number => 2 - 2 * Math.cos(angle);
  if (form === "disc") {
    const radius = across.start + a * extentOf(across);
    return (column, row) => (columns[column] ** 2 + radius * across.nodes[column] * chord(rows[row])) / across.end ** 2;
  }
  if (form === "globe") {
    const ring = Math.cos(up.start + b * extentOf(up));
    return (column, row) => chord(rows[row]) + ring * Math.cos(up.nodes[row]) * chord(columns[column]);
  }
  return (column, row) =>
    ((2 * aspect * columns[column]) / extentOf(across)) ** 2 + ((2 * rows[row]) / extentOf(up)) ** 2;
}

/** Paints into `u`. A curve is pulled to the brush's height. `aspect` is the picture's width over its height. */
export function paint(
  u: Float32Array | Float64Array,
  complex: boolean,
  section: Section,
  scale: Scale,
  aspect: number,
  dab: Dab,
): void {
  const { across, up, cut, depth, quantity, form } = section;
  const centre = pick(section, dab.x, dab.y);
  if (!centre.every((fraction) => fraction >= 0 && fraction <= 1)) return;
  const level = scale.low + (form === "curve" ? centre[1] : dab.lower ? 0 : 1) * (scale.high - scale.low);
  const size = quantity === "intensity" ? Math.sqrt(level) : level;
  const target = !complex ? [size] : quantity === "imaginary" ? [0, size] : [size, 0];
  const distance = distances(section, centre, aspect);
  // On a coarse grid the brush must still reach a node.
  const radius = Math.max(RADIUS, ...[across, up].map(({ nodes, stride }) => (stride ? 2 / nodes.length : 0)));
  gapsFrom(cut, (cut.nodes[depth] - cut.start) / extentOf(cut)).forEach((gap, sheet) => {
    const away = ((2 * gap) / extentOf(cut)) ** 2;
    for (let column = 0; column < across.nodes.length && away < 9 * radius ** 2; column++) {
      for (let row = 0; row < up.nodes.length; row++) {
        const exponent = (away + distance(column, row)) / radius ** 2;
        if (exponent > 12) continue;
        const at = (sheet * cut.stride + column * across.stride + row * up.stride) * target.length;
        target.forEach((value, part) => {
          u[at + part] += Math.exp(-exponent) * (value - u[at + part]);
        });
      }
    }
  });
}
