// Smooth problems with no symmetry that could hide an error.
import { expect } from "vitest";

export const VALUE = { value: "exact" };
export const DERIVATIVE = { derivative: "exact" };

export function rod({ cells = 10, wall = VALUE, time, ...rest } = {}) {
  return {
    exact: "sin(2*t + 0.3)*exp(sin(1.3*x + 0.4)) + cos(t)*cos(x)",
    source: "manufactured",
    diffusivity: "1.5 + 0.5*sin(2*x + 1)",
    time: { end: 1, steps: 8, ...time },
    axes: [{ range: [0, 3], cells, low: wall, high: wall }],
    ...rest,
  };
}

export const rodSolution = (x, t) =>
  Math.sin(2 * t + 0.3) * Math.exp(Math.sin(1.3 * x + 0.4)) + Math.cos(t) * Math.cos(x);

const steady = { equation: "steady", source: "manufactured", potential: 1 };

export const ball = {
  ...steady,
  geometry: "ball",
  exact: "cos(2*r^2)",
  axes: [{ range: [0, 1], cells: 8, high: VALUE }],
};

export const disc = {
  ...steady,
  geometry: "polar",
  exact: "exp(r*cos(phi))",
  axes: [{ range: [0, 1], cells: 6, high: VALUE }, { cells: 24 }],
};

export const sphere = {
  ...steady,
  geometry: "sphere",
  exact: "exp(cos(lat)*cos(lon) + sin(lat))",
  axes: [{ cells: 12 }, { cells: 24 }],
};

export const layered = {
  ...steady,
  layers: [
    { end: 1, cells: 6, diffusivity: 1, exact: "sin(4*(x - 1))" },
    { end: 2, cells: 4, diffusivity: 4, exact: "sin(x - 1)" },
  ],
  axes: [{ low: VALUE, high: VALUE }],
};

export const nodes = (count, spacing, start = 0) => Array.from({ length: count }, (_, node) => start + node * spacing);

export const largestGap = (a, b) => Math.max(...Array.from(a, (value, at) => Math.abs(value - b[at])));

/** What `expect(…).toThrow` needs to match an InputError on a field. */
export const refusal = (field, message) =>
  expect.objectContaining({ name: "InputError", field, message: expect.stringMatching(message) });
