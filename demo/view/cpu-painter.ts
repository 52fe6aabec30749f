// Draws a simulation on the CPU back end: the same resampling and colours as the shaders, on a 2-D canvas.

import type { Simulation } from "trisweep";
import { baselineOf, CURVE, coarsened, type Painter, type Surface, samplingKey } from "./painter.js";
import { glow, measure, paletteOf, type Scale } from "./scale.js";
import { pick, type Section } from "./section.js";
import { sectionTaps, type Taps } from "./taps.js";

const MOST_PIXELS = 250_000;
const SAMPLES_PER_CELL = 3;

/** The section's samples, row by row: where each lies on the scale, and its RGBA colour. */
interface Samples {
  columns: number;
  rows: number;
  levels: Float32Array;
  colours: Uint8ClampedArray<ArrayBuffer>;
}

function resample(u: ArrayLike<number>, parts: number, section: Section, scale: Scale, [across, up]: Taps[]): Samples {
  const { quantity, form, cut, depth } = section;
  const palette = paletteOf(scale.map);
  const levels = new Float32Array(across.count * up.count);
  const colours = new Uint8ClampedArray(4 * levels.length).fill(255);
  for (let sample = 0; sample < levels.length; sample++) {
    const [column, row] = [4 * (sample % across.count), 4 * Math.floor(sample / across.count)];
    let [re, im] = [0, 0];
    for (let tap = 0; tap < 16; tap++) {
      const weight = across.weights[column + (tap >> 2)] * up.weights[row + (tap & 3)];
      const at = parts * (depth * cut.stride + across.offsets[column + (tap >> 2)] + up.offsets[row + (tap & 3)]);
      re += weight * u[at];
      im += weight * u[at + parts - 1];
    }
    levels[sample] = (measure(quantity, re, im) - scale.low) / (scale.high - scale.low);
    const level = Math.max(0, Math.min(1, levels[sample]));
    const entry = 4 * Math.round(255 * (quantity === "phase" ? Math.atan2(im, re) / (2 * Math.PI) + 0.5 : level));
    for (let channel = 0; channel < 3; channel++) {
      const full = palette[entry + channel];
      colours[4 * sample + channel] = quantity === "phase" && form !== "curve" ? glow(full, level) : full;
    }
  }
  return { columns: across.count, rows: up.count, levels, colours };
}

function drawSurface(context: OffscreenCanvasRenderingContext2D, section: Section, samples: Samples): void {
  const { width, height } = context.canvas;
  const { columns, rows } = samples;
  const image = new ImageData(width, height);
  const [pixels, colours] = [new Uint32Array(image.data.buffer), new Uint32Array(samples.colours.buffer)];
  for (let pixel = 0; pixel < pixels.length; pixel++) {
    const x = (2 * (pixel % width) + 1) / width - 1;
    const [a, b] = pick(section, x, 1 - (2 * Math.floor(pixel / width) + 1) / height);
    if (a < 0 || a > 1 || b < 0 || b > 1) continue;
    pixels[pixel] = colours[Math.round(b * (rows - 1)) * columns + Math.round(a * (columns - 1))];
  }
  context.putImageData(image, 0, 0);
}

function drawCurve(context: OffscreenCanvasRenderingContext2D, scale: Scale, surface: Surface, samples: Samples): void {
  const { width, height } = surface;
  const line = new Path2D();
  samples.levels.forEach((level, sample) => {
    line.lineTo((width * sample) / (samples.columns - 1), height * (1 - level));
  });
  const area = new Path2D(line);
  for (const x of [width, 0]) area.lineTo(x, height * (1 - baselineOf(scale)));
  const strip = new OffscreenCanvas(samples.columns, 1);
  strip.getContext("2d")?.putImageData(new ImageData(samples.colours, samples.columns), 0, 0);
  context.save();
  context.clip(area);
  context.globalAlpha = CURVE.opacity;
  context.drawImage(strip, 0, 0, width, height);
  context.restore();
  context.strokeStyle = `rgb(${surface.ink})`;
  context.lineWidth = CURVE.width * surface.density;
  context.lineJoin = "round";
  context.stroke(line);
}

export function createCpuPainter(simulation: Simulation): Painter {
  const canvas = new OffscreenCanvas(1, 1);
  const context = canvas.getContext("2d", { willReadFrequently: true }) as OffscreenCanvasRenderingContext2D;
  let tables: { key: string; taps: Taps[] } | undefined;
  return {
    async draw(section, scale, asked) {
      const surface = section.form === "curve" ? asked : coarsened(asked, MOST_PIXELS);
      const key = samplingKey(section);
      if (tables?.key !== key) tables = { key, taps: sectionTaps(section, SAMPLES_PER_CELL) };
      const { u, complex } = await simulation.read();
      const samples = resample(u, complex ? 2 : 1, section, scale, tables.taps);
      [canvas.width, canvas.height] = [surface.width, surface.height];
      if (section.form === "curve") drawCurve(context, scale, surface, samples);
      else drawSurface(context, section, samples);
      return canvas.transferToImageBitmap();
    },
    dispose() {},
  };
}
