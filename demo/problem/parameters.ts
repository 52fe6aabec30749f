// Sliders for a problem's numeric parameters. A slider changes the text, so the link and the file hold its value.

import { locateField, type Problem } from "trisweep";

export interface Slider {
  name: string;
  value: number;
  min: number;
  max: number;
  step: number;
}

const MOST_SLIDERS = 24;

/** The offset in a text of a line and column, both counted from 1. */
export function offsetOf(text: string, { line, column }: { line: number; column: number }): number {
  const before = text.split("\n", line - 1).reduce((sum, { length }) => sum + length + 1, 0);
  return Math.min(text.length, before + column - 1);
}

/** Where a parameter's number stands in the text. */
export function findNumber(text: string, name: string): { from: number; to: number } | undefined {
  const position = locateField(text, `parameters.${name}`);
  if (!position) return undefined;
  const start = offsetOf(text, position);
  const match = /^([^=:\n]*[=:]\s*)([-+−]?\d[\d_.]*(?:[eE][-+]?\d+)?)(?=[\s,}#/]|$)/.exec(text.slice(start));
  return match ? { from: start + match[1].length, to: start + match[0].length } : undefined;
}

/** Counts move in whole steps: whatever sets cells or steps, and the letters that name a mode. */
function isCount({ axes, layers = [], time }: Problem, name: string): boolean {
  const counts = [...axes, ...layers].map(({ cells }) => cells).concat(time?.steps);
  return /^[lmn]$/.test(name) || counts.some((count) => `${count}`.split(/[^\p{L}\d_]+/u).includes(name));
}

/** Each slider reaches from near zero to twice its value, and keeps the value's sign. */
export function slidersOf(problem: Problem, text: string): Slider[] {
  const numbers = Object.entries(problem.parameters ?? {}).filter(([, value]) => typeof value === "number");
  return (numbers as [string, number][])
    .slice(0, MOST_SLIDERS)
    .filter(([name]) => findNumber(text, name))
    .map(([name, value]) => {
      const size = Math.abs(value) || 1;
      const whole = Number.isInteger(value) && isCount(problem, name);
      const step = whole ? 1 : Number(`1e${Math.floor(Math.log10(size / 20))}`);
      const far = 2 * size;
      const [min, max] = value > 0 ? [step, far] : value < 0 ? [-far, -step] : [-far, far];
      return { name, value, min, max, step };
    });
}
