// The accuracy view: error against cells on logarithmic axes, and the same figures as a table.

import type { Convergence, Problem } from "trisweep";
import { examples } from "../problem/gallery.js";
import type { Comparison } from "../worker/accuracy.js";
import { byId, element } from "./dom.js";
import { Job } from "./job.js";
import { superscript, typeset } from "./numbers.js";

const SCHEMES = ["classic", "compact"] as const;
const MARGINS = { left: 52, right: 28, top: 28, bottom: 46 };

function shape(tag: string, attributes: Record<string, string | number>, text = ""): SVGElement {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  made.textContent = text;
  return made;
}

const pointsOf = ({ levels }: Convergence): number[][] =>
  levels.flatMap(({ cells, error }) => (error ? [[cells[0], error]] : []));

function drawChart(comparison: Comparison): void {
  const chart = byId("chart");
  const [width, height] = [chart.clientWidth, chart.clientHeight];
  const { left, right, top, bottom } = MARGINS;
  const cells = comparison.compact.levels.map((level) => level.cells[0]);
  const powers = SCHEMES.flatMap((scheme) => pointsOf(comparison[scheme])).map(([, error]) => Math.log10(error));
  const [low, high] = powers.length
    ? [Math.floor(Math.min(...powers) - 0.01), Math.ceil(Math.max(...powers))]
    : [-1, 0];
  const x = (count: number): number =>
    left +
    16 +
    ((width - left - right - 16) * Math.log(count / cells[0])) / Math.log(cells[cells.length - 1] / cells[0]);
  const y = (power: number): number => top + ((height - top - bottom) * (high - power)) / (high - low);
  const parts: SVGElement[] = [];
  for (let power = high; power >= low; power -= Math.ceil((high - low) / 10)) {
    parts.push(shape("line", { x1: left, x2: width - right + 12, y1: y(power), y2: y(power) }));
    parts.push(shape("text", { x: left - 8, y: y(power) + 4, "text-anchor": "end" }, `10${superscript(power)}`));
  }
  const centred = (across: number, down: number, text: string): SVGElement =>
    shape("text", { x: across, y: down, "text-anchor": "middle" }, text);
  parts.push(...cells.map((count) => centred(x(count), height - bottom + 18, `${count}`)));
  parts.push(centred((left + width - right) / 2, height - 8, "cells on the first axis"));
  const measure = comparison.compact.reference === "exact" ? "largest error" : "largest change from the grid before";
  parts.push(shape("text", { x: 12, y: 14 }, measure));
  SCHEMES.forEach((scheme, index) => {
    const points = pointsOf(comparison[scheme]).map(([count, error]) => [x(count), y(Math.log10(error))]);
    const order = comparison[scheme].levels.at(-1)?.order;
    const label = order === undefined ? scheme : `${scheme}, order ${order.toFixed(2)}`;
    const series = shape("g", { class: scheme });
    series.append(
      shape("polyline", { points: points.join(" ") }),
      ...points.map(([cx, cy]) => shape("circle", { cx, cy, r: 4 })),
      shape("text", { x: width - right, y: top + 20 + 20 * index, "text-anchor": "end" }, label),
    );
    parts.push(series);
  });
  const drawing = shape("svg", { viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": "Error against cells" });
  drawing.append(...parts);
  chart.replaceChildren(drawing);
}

function fillTable(comparison: Comparison): void {
  const rows = comparison.compact.levels.map(({ cells }, level) => {
    const figures = SCHEMES.flatMap((scheme) => {
      const { error, order } = comparison[scheme].levels[level];
      return [error === undefined ? "–" : typeset(error, 2, true), order?.toFixed(2) ?? "–"];
    });
    return element("tr", {}, ...[cells.join(" × "), ...figures].map((text) => element("td", {}, text)));
  });
  byId("orders").replaceChildren(...rows);
}

function summarize({ compact, classic, share }: Comparison): string {
  const [ours, theirs] = [compact, classic].map(({ levels }) => levels.at(-1)?.error);
  const ratio =
    ours && theirs ? `On the finest grid the classic error is ${typeset(theirs / ours, 2)} times the compact one.` : "";
  const part = share < 1 ? `Only the first ${typeset(100 * share, 2)}% of the problem's time was run.` : "";
  return ["Done.", ratio, part, ...compact.warnings.map((warning) => `Note: ${warning}.`)].join(" ");
}

/** `current` gives the problem on show. */
export function createAccuracyJob(current: () => Problem | undefined): Job {
  const subject = byId<HTMLSelectElement>("subject");
  const known = examples.filter(({ problem }) => problem.exact !== undefined);
  subject.prepend(...known.map(({ name, problem }) => element("option", { value: name }, problem.title ?? name)));
  subject.value = "channel";
  const job = new Job("compare", 60, async (remote, say) => {
    const problem = known.find(({ name }) => name === subject.value)?.problem ?? current();
    for (const id of ["chart", "orders"]) byId(id).replaceChildren();
    if (!problem) return say("No problem is running yet.");
    const comparison = await remote.call("compareSchemes", problem, (partial) => {
      drawChart(partial);
      fillTable(partial);
      say("Refining…");
    });
    say(summarize(comparison));
  });
  subject.onchange = () => void job.start();
  return job;
}
