// Cubic Lagrange interpolation from an axis's nodes to evenly spaced samples, as tables that both painters use.

import { extentOf, type Section, type Span } from "./section.js";

/** For each sample, four offsets into the field's nodes and their weights. */
export interface Taps {
  count: number;
  offsets: Uint32Array;
  weights: Float32Array;
}

const CURVE_SAMPLES = [1024, 4096];
const MOST_SURFACE_SAMPLES = 2048;

/** The first and last samples lie on the span's ends. No cubic reaches across the kink where layers meet. */
export function tapsOf(span: Span, count: number): Taps {
  const { nodes, periodic, joints, stride } = span;
  const { length } = nodes;
  const wrap = (node: number): number => ((node % length) + length) % length;
  const place = (node: number): number => nodes[wrap(node)] + Math.floor(node / length) * extentOf(span);
  const ends = periodic && joints.length === 0 ? [-1, length + 1] : [0, periodic ? length : length - 1];
  const [offsets, weights] = [new Uint32Array(4 * count), new Float32Array(4 * count)];
  for (let sample = 0, cell = 0; sample < count; sample++) {
    const x = span.start + (extentOf(span) * sample) / Math.max(1, count - 1);
    while (cell < length - (periodic ? 1 : 2) && place(cell + 1) <= x) cell++;
    const from = joints.findLast((joint) => joint <= cell) ?? ends[0];
    const to = joints.find((joint) => joint > cell) ?? ends[1];
    const used = Math.min(4, to - from + 1);
    const first = Math.max(from, Math.min(cell - 1, to + 1 - used));
    for (let tap = 0; tap < used; tap++) {
      let weight = 1;
      for (let other = 0; other < used; other++) {
        if (other !== tap) weight *= (x - place(first + other)) / (place(first + tap) - place(first + other));
      }
      offsets[4 * sample + tap] = wrap(first + tap) * stride;
      weights[4 * sample + tap] = weight;
    }
  }
  return { count, offsets, weights };
}

/** The tables for both axes of a section, with about `density` samples a cell. */
export function sectionTaps({ form, across, up }: Section, density: number): [Taps, Taps] {
  const countFor = ({ nodes, stride, joints }: Span): number => {
    if (stride === 0) return 1;
    const [least, most] = form === "curve" ? CURVE_SAMPLES : [joints.length > 0 ? 512 : 128, MOST_SURFACE_SAMPLES];
    return Math.max(least, Math.min(most, density * nodes.length));
  };
  return [tapsOf(across, countFor(across)), tapsOf(up, countFor(up))];
}
