// Where the picture lies on the stage, and the axes and the legend around it.

import { colourAt, type Scale } from "../view/scale.js";
import { extentOf, type Section, type Span } from "../view/section.js";
import { themed } from "./dom.js";
import { ticks, typeset } from "./numbers.js";

/** In CSS pixels from the stage's top left corner. */
export interface Box {
  left: number;
  top: number;
  width: number;
  height: number;
}

type Context = CanvasRenderingContext2D;

const QUANTITY_NAMES = { phase: "|u|", real: "Re u", imaginary: "Im u", intensity: "|u|²" };
const NARROW = 560;
const BAR = 14;
const PHASE_BAR = 26;

/** A map keeps its true proportions unless one side would be a sliver. */
export function pictureBox({ form, across, up }: Section, width: number, height: number): Box {
  const round = form === "disc" || form === "globe";
  const legend = width < NARROW ? 80 : 104;
  const [left, top, bottom] = round ? [12, 18, 18] : [60, 30, 44];
  const room = [width - left - (form === "curve" ? 20 : legend), height - top - bottom].map((size) =>
    Math.max(16, size),
  );
  const proportion = round ? 1 : extentOf(across) / extentOf(up);
  const aspect = form !== "curve" && proportion < 4.1 && proportion > 1 / 2.1 ? proportion : room[0] / room[1];
  const [wide, tall] = [Math.min(room[0], room[1] * aspect), Math.min(room[1], room[0] / aspect)].map(Math.round);
  return {
    left: Math.round(left + (room[0] - wide) / 2),
    top: Math.round(top + (room[1] - tall) / 2),
    width: wide,
    height: tall,
  };
}

function write(context: Context, text: string, x: number, y: number, align: CanvasTextAlign, name = false): void {
  context.font = name ? `italic 16px ${themed("maths")}` : `11px ${themed("sans")}`;
  context.fillStyle = themed(name ? "text" : "muted");
  context.textAlign = align;
  context.fillText(text, x, y, align === "right" ? x - 2 : undefined);
}

function rule(context: Context, x: number, y: number, width: number, height: number, colour = "line"): void {
  context.fillStyle = themed(colour);
  context.fillRect(Math.round(x), Math.round(y), width, height);
}

function drawAcross(context: Context, box: Box, span: Span, grid: boolean): void {
  const bottom = box.top + box.height;
  const place = (value: number): number => box.left + ((box.width - 1) * (value - span.start)) / extentOf(span);
  for (const value of ticks(span.start, span.end, box.width / 64)) {
    rule(context, place(value), grid ? box.top : bottom, 1, grid ? box.height + 4 : 4);
    write(context, typeset(value, 10), place(value), bottom + 14, "center");
  }
  for (const joint of grid ? span.joints : []) {
    for (let y = box.top; y < bottom - 4; y += 8) rule(context, place(span.nodes[joint]), y, 1, 4, "muted");
  }
  write(context, span.name.slice(0, 24), box.left + box.width / 2, bottom + 31, "center", true);
}

function drawUp(context: Context, box: Box, [name, low, high]: [string, number, number], grid: boolean): void {
  for (const value of ticks(low, high, box.height / 44)) {
    const y = box.top + ((box.height - 1) * (high - value)) / (high - low);
    rule(context, box.left - 4, y, grid ? box.width + 4 : 4, 1);
    write(context, typeset(value, 10), box.left - 8, y, "right");
  }
  write(context, name.slice(0, 24), box.left - 8, box.top - 16, "right", true);
}

/** Fills a box with the scale: its level upwards and, for a phase, −π to π rightwards. */
function drawColours(context: Context, box: Box, scale: Scale, levels: number): void {
  const image = new ImageData(scale.map === "cyclic" ? 24 : 1, levels);
  for (let pixel = 0; pixel < image.width * levels; pixel++) {
    const phase = Math.PI * ((2 * (pixel % image.width) + 1) / image.width - 1);
    image.data.set(
      [...colourAt(scale, levels > 1 ? 1 - Math.floor(pixel / image.width) / (levels - 1) : 0.7, phase), 255],
      4 * pixel,
    );
  }
  const swatch = new OffscreenCanvas(image.width, levels);
  swatch.getContext("2d", { willReadFrequently: true })?.putImageData(image, 0, 0);
  context.drawImage(swatch, box.left, box.top, box.width, box.height);
  if (scale.map !== "cyclic") return;
  write(context, "−π", box.left - 2, box.top + box.height + 10, "center");
  write(context, "π", box.left + box.width, box.top + box.height + 10, "center");
}

function drawLegend(context: Context, picture: Box, scale: Scale, name: string, gap: number): void {
  const height = Math.min(picture.height - 56, 300);
  const width = scale.map === "cyclic" ? PHASE_BAR : BAR;
  const bar = {
    left: picture.left + picture.width + gap,
    top: picture.top + (picture.height - height) / 2,
    width,
    height,
  };
  drawColours(context, bar, scale, 48);
  for (const value of ticks(scale.low, scale.high, height / 36)) {
    const y = bar.top + ((height - 1) * (scale.high - value)) / (scale.high - scale.low);
    rule(context, bar.left + width, y, 3, 1, "muted");
    write(context, typeset(value, 10), bar.left + width + 6, y, "left");
  }
  write(context, name, bar.left + width / 2, bar.top - 18, "center", true);
  if (scale.map === "cyclic") write(context, "phase", bar.left + width / 2, bar.top + height + 24, "center");
}

/** Draws what lies behind and around the picture, on a stage `width` wide. */
export function drawAxes(
  context: Context,
  width: number,
  box: Box,
  section: Section,
  scale: Scale,
  complex: boolean,
): void {
  const { form, across, up, quantity } = section;
  const name = complex ? QUANTITY_NAMES[quantity] : "u";
  context.textBaseline = "middle";
  if (form === "curve" || form === "map") {
    drawAcross(context, box, across, form === "curve");
    drawUp(
      context,
      box,
      form === "map" ? [up.name, up.start, up.end] : [name, scale.low, scale.high],
      form === "curve",
    );
  } else if (form === "disc") {
    write(
      context,
      `${across.name.slice(0, 8)} ≤ ${typeset(across.end, 4)}`,
      box.left,
      box.top + box.height - 4,
      "left",
    );
  }
  if (form !== "curve") drawLegend(context, box, scale, name, width < NARROW ? 12 : 28);
  else if (quantity === "phase") {
    const strip = { left: box.left + box.width - 72, top: box.top - 22, width: 68, height: 6 };
    drawColours(context, strip, scale, 1);
    write(context, "phase", strip.left - 14, strip.top + 3, "right");
  }
}
