// What every plot has around its data: a heading, and a box with ticks and labels.
import { type Canvas, FAINT_INK, textWidth } from "./canvas.js";
import type { Colour } from "./colour-maps.js";
import type { Scale } from "./scales.js";

export const TICK_TEXT = 17;
const LABEL_TEXT = 20;
export const TICK_LENGTH = 6;
/** The room above and below the box. */
export const [TOP, BOTTOM] = [104, 84];
const GRID: Colour = [229, 232, 237];

export interface Heading {
  title: string;
  subtitle: string;
}

/** A rectangle of whole pixels. */
export interface Box {
  left: number;
  top: number;
  width: number;
  height: number;
}

/** The width of a scale's widest tick label. */
export const tickWidth = ({ ticks }: Scale): number =>
  Math.ceil(Math.max(0, ...ticks.map(({ text }) => textWidth(text, TICK_TEXT))));

/** The room that a vertical scale needs beside its box. */
export const sideRoom = (scale: Scale): number => tickWidth(scale) + 68;

export const pixelX = (box: Box, scale: Scale, value: number): number => box.left + box.width * scale.fraction(value);
export const pixelY = (box: Box, scale: Scale, value: number): number =>
  box.top + box.height * (1 - scale.fraction(value));

export function drawHeading(canvas: Canvas, left: number, { title, subtitle }: Heading): void {
  const maxWidth = canvas.width - left - 20;
  canvas.text(title, left, 38, { size: 26, maxWidth });
  canvas.text(subtitle, left, 72, { size: TICK_TEXT, colour: FAINT_INK, maxWidth });
}

export function drawOutline(canvas: Canvas, { left, top, width, height }: Box): void {
  for (const y of [top, top + height]) canvas.rule(left, y, left + width, y, FAINT_INK);
  for (const x of [left, left + width]) canvas.rule(x, top, x, top + height, FAINT_INK);
}

export function drawGrid(canvas: Canvas, box: Box, horizontal: Scale, vertical: Scale): void {
  for (const { value } of horizontal.ticks) {
    const x = pixelX(box, horizontal, value);
    canvas.rule(x, box.top, x, box.top + box.height, GRID);
  }
  for (const { value } of vertical.ticks) {
    const y = pixelY(box, vertical, value);
    canvas.rule(box.left, y, box.left + box.width, y, GRID);
  }
}

export function drawAxes(canvas: Canvas, box: Box, horizontal: Scale, vertical: Scale): void {
  const bottom = box.top + box.height;
  drawOutline(canvas, box);
  // Where labels would touch, only every second or third tick gets one.
  const stride = Math.ceil(((tickWidth(horizontal) + 14) * horizontal.ticks.length) / box.width);
  for (const [index, { value, text }] of horizontal.ticks.entries()) {
    const x = pixelX(box, horizontal, value) + 1e-6;
    canvas.rule(x, bottom, x, bottom + TICK_LENGTH, FAINT_INK);
    if (index % stride === 0) canvas.text(text, x, bottom + 22, { size: TICK_TEXT, anchor: 0.5 });
  }
  for (const { value, text } of vertical.ticks) {
    const y = pixelY(box, vertical, value) + 1e-6;
    canvas.rule(box.left - TICK_LENGTH, y, box.left, y, FAINT_INK);
    canvas.text(text, box.left - 12, y, { size: TICK_TEXT, anchor: 1 });
  }
  canvas.text(horizontal.label, box.left + box.width / 2, bottom + 54, { size: LABEL_TEXT, anchor: 0.5 });
  drawSideLabel(canvas, vertical.label, box.left - tickWidth(vertical) - 36, box);
}

/** A label beside a box. A short one stays level, because a lone letter on its side reads as another. */
export function drawSideLabel(canvas: Canvas, label: string, x: number, { top, height }: Box): void {
  canvas.text(label, x, top + height / 2, {
    size: LABEL_TEXT,
    anchor: 0.5,
    upright: textWidth(label, LABEL_TEXT) > 32,
  });
}
