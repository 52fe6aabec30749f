// The picture on the page: the worker's frames in the first canvas, axes in a second behind it, and the brush.

import type { Colour } from "trisweep";
import type { Dab } from "../view/brush.js";
import type { Surface } from "../view/painter.js";
import type { Scale } from "../view/scale.js";
import type { Section } from "../view/section.js";
import { drawAxes, pictureBox } from "./axes.js";
import { byId, element, themed } from "./dom.js";

const ARROWS: Record<string, number[]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};
/** The gap between dabs along a stroke, and the keyboard's step, of a picture that is 2 wide. */
const DAB_GAP = 0.04;

export class Stage {
  /** Whether a pointer is down on the picture. */
  touched = false;
  private readonly root = byId("stage");
  private readonly field = byId<HTMLCanvasElement>("field");
  private readonly axes = byId<HTMLCanvasElement>("axes");
  private readonly screen = this.field.getContext("bitmaprenderer") as ImageBitmapRenderingContext;
  private size = [this.root.clientWidth, this.root.clientHeight];
  private drawn = "";
  private brush = { x: 0, y: 0 };

  /** `onChange` asks for a new frame, after a change of size or theme. */
  constructor(
    onChange: () => void,
    private readonly onDab: (dab: Dab) => void,
  ) {
    const refresh = (): void => {
      if (this.root.clientWidth > 0) this.size = [this.root.clientWidth, this.root.clientHeight];
      this.drawn = "";
      onChange();
    };
    new ResizeObserver(refresh).observe(this.root);
    matchMedia("(prefers-color-scheme: dark)").addEventListener("change", refresh);
    this.listenToPointer();
    this.listenToKeys();
  }

  private get density(): number {
    return Math.min(2, devicePixelRatio);
  }

  surfaceFor(section: Section): Surface {
    const { density, size } = this;
    const { width, height } = pictureBox(section, size[0], size[1]);
    const ink = (getComputedStyle(this.root).color.match(/[\d.]+/g) ?? []).slice(0, 3).map(Number) as unknown as Colour;
    return { width: Math.ceil(width * density), height: Math.ceil(height * density), density, ink };
  }

  show(bitmap: ImageBitmap, section: Section, scale: Scale, complex: boolean): void {
    const { field, axes, density, size } = this;
    if (field.width !== bitmap.width) field.width = bitmap.width;
    if (field.height !== bitmap.height) field.height = bitmap.height;
    this.screen.transferFromImageBitmap(bitmap);

    const { form, quantity, across, up } = section;
    const spans = [across, up].map(({ name, start, end, joints }) => [name, start, end, joints]);
    const state = JSON.stringify([form, quantity, spans, scale, complex]);
    if (state === this.drawn) return;
    this.drawn = state;
    const box = pictureBox(section, size[0], size[1]);
    for (const [side, pixels] of Object.entries(box)) this.root.style.setProperty(`--${side}`, `${pixels}px`);
    this.root.dataset.form = form;
    [axes.width, axes.height] = size.map((length) => Math.round(length * density));
    const context = axes.getContext("2d", { willReadFrequently: true }) as CanvasRenderingContext2D;
    context.scale(density, density);
    drawAxes(context, size[0], box, section, scale, complex);
  }

  /** The stage as a PNG, under a caption. */
  picture(caption: string): Promise<Blob> {
    const { field, axes, density, size } = this;
    const heading = 36;
    const canvas = element("canvas", { width: axes.width, height: axes.height + heading * density });
    const context = canvas.getContext("2d") as CanvasRenderingContext2D;
    context.fillStyle = themed("panel");
    context.fillRect(0, 0, canvas.width, canvas.height);
    context.scale(density, density);
    context.drawImage(axes, 0, heading, size[0], size[1]);
    context.drawImage(field, field.offsetLeft, field.offsetTop + heading, field.offsetWidth, field.offsetHeight);
    context.font = `600 14px ${themed("sans")}`;
    context.fillStyle = themed("text");
    context.fillText(caption, 16, 26, size[0] - 32);
    return new Promise((resolve) => canvas.toBlob((blob) => resolve(blob as Blob)));
  }

  private listenToPointer(): void {
    const { field } = this;
    const stroke = (event: PointerEvent, from?: { x: number; y: number }): void => {
      const to = { x: (2 * event.offsetX) / field.offsetWidth - 1, y: 1 - (2 * event.offsetY) / field.offsetHeight };
      const { x, y } = from ?? to;
      const count = Math.max(1, Math.min(50, Math.ceil(Math.hypot(to.x - x, to.y - y) / DAB_GAP)));
      const lower = event.shiftKey || event.buttons === 2;
      for (let dab = 1; dab <= count; dab++) {
        this.onDab({ x: x + ((to.x - x) * dab) / count, y: y + ((to.y - y) * dab) / count, lower });
      }
      this.moveBrush(to.x, to.y);
    };
    field.onpointerdown = (event) => {
      field.setPointerCapture(event.pointerId);
      this.touched = true;
      stroke(event);
    };
    field.onpointermove = (event) => {
      if (this.touched && event.isPrimary) stroke(event, this.brush);
    };
    field.onlostpointercapture = () => {
      this.touched = false;
    };
    field.oncontextmenu = (event) => event.preventDefault();
  }

  private listenToKeys(): void {
    this.field.onkeydown = (event) => {
      const arrow = ARROWS[event.key];
      if (arrow) this.moveBrush(this.brush.x + DAB_GAP * arrow[0], this.brush.y + DAB_GAP * arrow[1]);
      else if (event.key === "Enter") this.onDab({ ...this.brush, lower: event.shiftKey });
      else return;
      event.preventDefault();
    };
  }

  private moveBrush(...point: [number, number]): void {
    const [x, y] = point.map((part) => Math.max(-1, Math.min(1, part)));
    this.brush = { x, y };
    this.root.style.setProperty("--brush-x", String((1 + x) / 2));
    this.root.style.setProperty("--brush-y", String((1 - y) / 2));
  }
}
