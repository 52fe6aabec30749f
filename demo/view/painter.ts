// What the GPU's painter and the CPU's are both asked.

import type { Colour } from "trisweep";
import type { Scale } from "./scale.js";
import type { Section } from "./section.js";

/** The canvas that a picture is for. */
export interface Surface {
  width: number;
  height: number;
  /** Device pixels in a CSS pixel. */
  density: number;
  /** A curve's colour. */
  ink: Colour;
}

export interface Painter {
  draw(section: Section, scale: Scale, surface: Surface): Promise<ImageBitmap>;
  dispose(): void;
}

/** A curve's width in CSS pixels, and the opacity of the area under it. */
export const CURVE = { width: 2, opacity: 0.9 };

/** The fraction of the scale down, or up, to which a curve is filled. */
export const baselineOf = ({ low, high }: Scale): number => Math.max(0, Math.min(1, -low / (high - low)));

/** Names the sampling of a section, which holds while this does. */
export const samplingKey = ({ form, normal }: Section): string => `${form} ${normal}`;

/** The surface with fewer pixels, if it has more than a painter without a GPU can fill in a frame. */
export function coarsened(surface: Surface, mostPixels: number): Surface {
  const factor = Math.min(1, Math.sqrt(mostPixels / (surface.width * surface.height)));
  const [width, height] = [surface.width, surface.height].map((length) => Math.ceil(length * factor));
  return { ...surface, width, height, density: surface.density * factor };
}
