// A field over two axes as a colour map, interpolated bilinearly between its nodes wherever they lie.
import { closesCircle } from "../angle.js";
import { Canvas, FAINT_INK } from "./canvas.js";
import { type Colour, type ColourMap, cyclic, diverging, sequential } from "./colour-maps.js";
import {
  BOTTOM,
  type Box,
  drawAxes,
  drawHeading,
  drawOutline,
  drawSideLabel,
  type Heading,
  pixelY,
  sideRoom,
  TICK_LENGTH,
  TICK_TEXT,
  TOP,
  tickWidth,
} from "./frame.js";
import { degreeScale, extent, linearScale, type Scale } from "./scales.js";
import type { Section } from "./section.js";

const TURN = 2 * Math.PI;
const BAR_GAP = 24;
const BAR_WIDTH = 22;

/** How the picture's plane lies over the field's two axes. */
interface View {
  horizontal: Scale;
  vertical: Scale;
  /** The field's coordinates at a point of the plane, if it is in the domain. */
  locate(x: number, y: number): [number, number] | undefined;
}

/** One map with its legend. */
interface Panel {
  scale: Scale;
  map: ColourMap;
  value(sample: Sample): number;
  opacity?(sample: Sample): number;
}

/** Interpolates node values at one pixel. */
type Sample = (values: ArrayLike<number>) => number;

/** An angle's range: a whole turn if the nodes close the circle. */
function angleRange(nodes: Float64Array): [number, number] {
  return [nodes[0], closesCircle(nodes) ? nodes[0] + TURN : nodes[nodes.length - 1]];
}

/** The nodes' range, reaching a pole that lies half a cell beyond them. */
function rangeToPoles(nodes: Float64Array, lowPole: number, highPole: number): [number, number] {
  const last = nodes.length - 1;
  const end = (node: number, neighbour: number, pole: number): number =>
    Math.abs(node - pole) < 0.501 * Math.abs(node - neighbour) ? pole : node;
  return [end(nodes[0], nodes[1], lowPole), end(nodes[last], nodes[last - 1], highPole)];
}

function discView({ coordinates: [radii, angles], axes: [r, angle] }: Section): View {
  const [inner, outer] = rangeToPoles(radii, 0, Number.POSITIVE_INFINITY);
  const [from, to] = angleRange(angles);
  const scale = (label: string): Scale => linearScale(label, -1.04 * outer, 1.04 * outer);
  return {
    horizontal: scale(`${r} cos ${angle}`),
    vertical: scale(`${r} sin ${angle}`),
    locate(x, y): [number, number] | undefined {
      const radius = Math.sqrt(x * x + y * y);
      const turned = from + ((((Math.atan2(y, x) - from) % TURN) + TURN) % TURN);
      return radius >= inner && radius <= outer && turned <= to ? [radius, turned] : undefined;
    },
  };
}

function viewOf(section: Section): View {
  const { layout, axes, coordinates } = section;
  if (layout === "disc") return discView(section);
  if (layout === "globe") {
    return {
      horizontal: degreeScale(axes[1], ...angleRange(coordinates[1])),
      vertical: degreeScale(axes[0], ...rangeToPoles(coordinates[0], -TURN / 4, TURN / 4)),
      locate: (x, y) => [y, x],
    };
  }
  const [horizontal, vertical] = axes.map((name, axis) => linearScale(name, ...extent(coordinates[axis])));
  return { horizontal, vertical, locate: (x, y) => [x, y] };
}

function panelsOf({ re, im }: Section): Panel[] {
  if (im) {
    // Interpolating |u| itself avoids ripples where the phase turns quickly.
    const modulus = re.map((part, node) => Math.hypot(part, im[node]));
    const peak = extent(modulus)[1];
    return [
      { scale: linearScale("|u|", 0, peak), map: sequential, value: (sample) => sample(modulus) },
      {
        scale: degreeScale("arg u", -TURN / 2, TURN / 2),
        map: cyclic,
        value: (sample) => Math.atan2(sample(im), sample(re)),
        // The phase of a vanishing field is noise, so it fades out.
        opacity: (sample) => Math.tanh((4 * sample(modulus)) / peak),
      },
    ];
  }
  const [low, high] = extent(re);
  const size = Math.max(-low, high);
  return Math.min(-low, high) > size / 5
    ? [{ scale: linearScale("u", -size, size), map: diverging, value: (sample) => sample(re) }]
    : [{ scale: linearScale("u", low, high), map: sequential, value: (sample) => sample(re) }];
}

/** The nodes on either side of `x`, and the weight of the second. Past the ends the field is constant, or wraps. */
function bracket(nodes: Float64Array, x: number, wraps: boolean): [number, number, number] {
  let [below, above] = [0, nodes.length - 1];
  if (x >= nodes[above]) return [above, 0, wraps ? (x - nodes[above]) / (nodes[0] + TURN - nodes[above]) : 0];
  if (x <= nodes[0]) return [0, 0, 0];
  while (above - below > 1) {
    const middle = (below + above) >> 1;
    if (nodes[middle] <= x) below = middle;
    else above = middle;
  }
  return [below, above, (x - nodes[below]) / (nodes[above] - nodes[below])];
}

function drawField(canvas: Canvas, box: Box, section: Section, view: View, panel: Panel): void {
  const [first, second] = section.coordinates;
  const wraps = section.layout !== "plane" && closesCircle(second);
  const palette = Array.from({ length: 512 }, (_, index) => panel.map(index / 511));
  const { horizontal, vertical } = view;
  const locate = (column: number, row: number): [number, number] | undefined =>
    view.locate(
      horizontal.low + ((horizontal.high - horizontal.low) * column) / box.width,
      vertical.high - ((vertical.high - vertical.low) * row) / box.height,
    );
  const paint = (column: number, row: number, [a, b]: [number, number], coverage: number): void => {
    const [i0, i1, s] = bracket(first, a, false);
    const [j0, j1, t] = bracket(second, b, wraps);
    const along = (values: ArrayLike<number>, i: number): number =>
      (1 - t) * values[i * second.length + j0] + t * values[i * second.length + j1];
    const sample: Sample = (values) => (1 - s) * along(values, i0) + s * along(values, i1);
    const fraction = Math.max(0, Math.min(1, panel.scale.fraction(panel.value(sample))));
    const colour: Colour | undefined = palette[Math.round(511 * fraction)];
    if (colour) canvas.blend(box.left + column, box.top + row, colour, coverage * (panel.opacity?.(sample) ?? 1));
  };
  // Four samples in a rotated square smooth the rim of a disc.
  const offsets = section.layout === "disc" ? [0.125, 0.375, 0.875, 0.625] : [0.5];
  for (let row = 0; row < box.height; row++) {
    for (let column = 0; column < box.width; column++) {
      const inside = offsets
        .map((offset, index) => locate(column + offset, row + offsets[(index + 1) % offsets.length]))
        .filter((point) => point !== undefined);
      if (inside.length > 0) paint(column, row, inside[0], inside.length / offsets.length);
    }
  }
}

/** Outlines a disc, a ring or a sector, whose rim may be as pale as the page. */
function drawRim(canvas: Canvas, box: Box, { coordinates: [radii, angles] }: Section, { horizontal }: View): void {
  const [from, to] = angleRange(angles);
  const [inner, outer] = rangeToPoles(radii, 0, Number.POSITIVE_INFINITY).map((radius) =>
    Array.from({ length: 181 }, (_, step): [number, number] => {
      const [angle, pixels] = [from + ((to - from) * step) / 180, (radius / horizontal.high) * (box.width / 2)];
      return [box.left + box.width / 2 + pixels * Math.cos(angle), box.top + box.height / 2 - pixels * Math.sin(angle)];
    }),
  );
  const ring = rangeToPoles(radii, 0, Number.POSITIVE_INFINITY)[0] > 0 ? [outer, inner] : [outer];
  for (const path of closesCircle(angles) ? ring : [[...outer, ...inner.reverse(), outer[0]]]) {
    canvas.stroke(path, 1.2, FAINT_INK);
  }
}

function drawLegend(canvas: Canvas, beside: Box, { scale, map }: Panel): void {
  const bar = { ...beside, left: beside.left + beside.width + BAR_GAP, width: BAR_WIDTH };
  const right = bar.left + bar.width;
  for (let row = 0; row < bar.height; row++) {
    canvas.rule(bar.left, bar.top + row, right, bar.top + row, map(1 - row / (bar.height - 1)));
  }
  drawOutline(canvas, bar);
  for (const { value, text } of scale.ticks) {
    const y = pixelY(bar, scale, value) + 1e-6;
    canvas.rule(right, y, right + TICK_LENGTH, y, FAINT_INK);
    canvas.text(text, right + 12, y, { size: TICK_TEXT });
  }
  drawSideLabel(canvas, scale.label, right + tickWidth(scale) + 32, bar);
}

/** A PNG of a two-dimensional section: u if it is real, else |u| beside its phase. */
export function drawMap(heading: Heading, section: Section): Uint8Array {
  const view = viewOf(section);
  const panels = panelsOf(section);
  // True proportions, unless they would leave a sliver.
  const proportion = (view.horizontal.high - view.horizontal.low) / (view.vertical.high - view.vertical.low);
  const aspect = proportion > 0.49 && proportion < 3.01 ? proportion : 1.4;
  const height = Math.round(Math.min(680, 960 / aspect) * (panels.length > 1 ? 0.8 : 1));
  const width = Math.round(height * aspect);
  const margin = sideRoom(view.vertical);
  const pitch = margin + width + BAR_GAP + BAR_WIDTH + Math.max(...panels.map(({ scale }) => sideRoom(scale)));
  const canvas = new Canvas(Math.max(760, pitch * panels.length), TOP + height + BOTTOM);
  drawHeading(canvas, margin, heading);
  for (const [index, panel] of panels.entries()) {
    const box = { left: margin + index * pitch, top: TOP, width, height };
    drawField(canvas, box, section, view, panel);
    if (section.layout === "disc") drawRim(canvas, box, section, view);
    drawAxes(canvas, box, view.horizontal, view.vertical);
    drawLegend(canvas, box, panel);
  }
  return canvas.png();
}
