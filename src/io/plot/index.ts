// The pictures that the command line writes, as the bytes of a PNG.
import type { Solution } from "../../simulation/types.js";
import { INK } from "./canvas.js";
import { BLUE, type Curve, drawCurves, GREY, ORANGE } from "./curves.js";
import type { Heading } from "./frame.js";
import { drawMap } from "./map.js";
import { extent, linearScale, logScale, logScaleAt, typeset } from "./scales.js";
import { type Section, type Slices, sectionOf } from "./section.js";

function drawProfile(heading: Heading, { axes, coordinates: [x = Float64Array.of(0)], re, im }: Section): Uint8Array {
  const curves: Curve[] = im
    ? [
        { label: "Re u", x, y: re, colour: BLUE, thickness: 1.6 },
        { label: "Im u", x, y: im, colour: ORANGE, thickness: 1.6 },
        { label: "|u|", x, y: re.map((part, node) => Math.hypot(part, im[node])), colour: INK, thickness: 2.6 },
      ]
    : [{ label: "u", x, y: re, colour: BLUE, thickness: 2.6, dots: x.length <= 20 }];
  const [low, high] = extent(...curves.map(({ y }) => y));
  const margin = (high - low) / 20;
  const vertical = linearScale("u", low - margin, high + margin);
  return drawCurves(heading, linearScale(axes[0] ?? "", ...extent(x)), vertical, curves);
}

/** A curve of a field on one axis, or a map of one on two; of a field on three, a slice. */
export function plotSolution(solution: Solution, title: string, slices: Slices = new Map()): Uint8Array {
  const section = sectionOf(solution, slices);
  const subtitle = [
    solution.equation === "steady" ? "steady state" : `t = ${typeset(solution.time, 6)}`,
    ...section.held.map(({ name, position }) => `${name} = ${typeset(position, 5)}`),
    `${solution.shape.join(" × ")} nodes`,
    `${solution.backend === "cpu" ? "CPU" : "WebGPU"} ${solution.precision}`,
    ...(solution.error === undefined ? [] : [`error ${typeset(solution.error, 2)}`]),
  ].join("  ·  ");
  return (section.axes.length === 2 ? drawMap : drawProfile)({ title, subtitle }, section);
}

/** Errors against the cell count on logarithmic axes, beside a line of slope `order`. */
export function plotConvergence(
  heading: Heading,
  labels: { cells: string; error: string },
  points: { cells: number; error: number }[],
  order: number,
): Uint8Array {
  const shown = points.filter(({ error }) => error > 0 && Number.isFinite(error));
  const x = shown.map(({ cells }) => cells);
  const y = shown.map(({ error }) => error);
  const guide = x.map((cells) => (y[0] / 3) * (x[0] / cells) ** order);
  const horizontal = logScaleAt(
    labels.cells,
    points.map(({ cells }) => cells),
  );
  return drawCurves(heading, horizontal, logScale(labels.error, [...y, ...guide]), [
    { label: "measured", x, y, colour: BLUE, thickness: 2.6, dots: true },
    { label: `order ${order}`, x, y: guide, colour: GREY, thickness: 1.6 },
  ]);
}
