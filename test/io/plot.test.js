import { decode } from "fast-png";
import { expect, test } from "vitest";
import { diverging, sequential } from "../../src/io/plot/colour-maps.js";
import { plotConvergence, plotSolution } from "../../src/io/plot/index.js";
import { extent, linearScale, typeset } from "../../src/io/plot/scales.js";
import { sectionOf } from "../../src/io/plot/section.js";
import { evenly, solutionOf } from "../support/fields.js";

const turn = (count) => evenly(0, 2 * Math.PI, count + 1).subarray(0, count);

/** The number of pixels of one colour, and their mean position. */
function find(png, colour) {
  const { data, width } = decode(png);
  const found = { count: 0, x: 0, y: 0 };
  for (let pixel = 0; 3 * pixel < data.length; pixel++) {
    if (!colour.every((part, index) => Math.abs(data[3 * pixel + index] - part) < 1)) continue;
    found.count++;
    found.x += pixel % width;
    found.y += Math.floor(pixel / width);
  }
  return { count: found.count, x: found.x / found.count, y: found.y / found.count };
}

/** CIE L*, a measure of lightness that is independent of the Oklab in which the maps are drawn. */
function lightness(colour) {
  const [red, green, blue] = colour.map((part) =>
    part > 10.3 ? ((part / 255 + 0.055) / 1.055) ** 2.4 : part / 3294.6,
  );
  return 116 * Math.cbrt(0.2126 * red + 0.7152 * green + 0.0722 * blue) - 16;
}

test("equal steps of the field are about equal steps of lightness", () => {
  for (const [map, from, to] of [
    [sequential, 0, 1],
    [diverging, 0, 0.5],
    [diverging, 1, 0.5],
  ]) {
    const levels = [...evenly(from, to, 11)].map((fraction) => lightness(map(fraction)));
    const mean = (levels[10] - levels[0]) / 10;
    expect(mean).toBeGreaterThan(6);
    for (let step = 0; step < 10; step++)
      expect(Math.abs((levels[step + 1] - levels[step]) / mean - 1)).toBeLessThan(0.25);
  }
});

test("ticks are round, distinct and inside the range at any scale", () => {
  expect(
    linearScale("", -0.31, 0.31)
      .ticks.map(({ text }) => text)
      .join(" "),
  ).toBe("−0.3 −0.2 −0.1 0 0.1 0.2 0.3");
  expect(typeset(-2.5e-6, 3)).toBe("−2.5×10⁻⁶");
  for (const values of [[300, 300.00001], [5, 5], [0, 0], [1e-200, 3e-200], [-1e30, 1], [Number.NaN], [1, 1 + 3e-12]]) {
    const { ticks, fraction } = linearScale("", ...extent(values));
    expect(new Set(ticks.map(({ text }) => text)).size).toBe(ticks.length);
    expect(ticks.length).toBeGreaterThanOrEqual(3);
    for (const { value } of ticks) expect(Math.abs(fraction(value) - 0.5)).toBeLessThan(0.501);
  }
});

test("a map puts uneven nodes where they lie, with the first axis across and the second upwards", () => {
  const nodes = [0, 0.1, 0.2, 0.25, 0.2501, 1];
  const png = plotSolution(
    solutionOf({ x: nodes, y: nodes }, (x, y) => Number(x <= 0.25 && y > 0.25)),
    "Corner",
  );
  const [high, low] = [find(png, sequential(1)), find(png, sequential(0))];
  expect(high.count / (high.count + low.count)).toBeCloseTo(3 / 16, 2);
  expect(high.x).toBeLessThan(low.x);
  expect(high.y).toBeLessThan(low.y);
});

test("a disc is round, closed and without a hole, and a ring keeps its hole", () => {
  const area = (grid, geometry) =>
    find(
      plotSolution(
        solutionOf(grid, () => 0, { geometry }),
        "",
      ),
      diverging(0.5),
    ).count;
  const square = area({ x: [0, 1], y: [0, 1] }, "cartesian") / 1.04 ** 2;
  expect(area({ r: [0.2, 0.6, 1], phi: turn(5) }, "polar") / square).toBeCloseTo(Math.PI / 4, 1.7);
  expect(area({ r: [0.5, 0.75, 1], phi: turn(5) }, "polar") / square).toBeCloseTo((3 * Math.PI) / 16, 1.7);
  expect(area({ r: [0.2, 0.6, 1], phi: evenly(0, Math.PI / 2, 4) }, "polar") / square).toBeCloseTo(Math.PI / 16, 1.7);
});

test("the sphere is a map with north at the top", () => {
  const grid = { lat: evenly(-1.5, 1.5, 22), lon: turn(8) };
  const png = plotSolution(
    solutionOf(grid, (lat) => Number(lat > 0), { geometry: "sphere" }),
    "Sphere",
  );
  const [north, south] = [find(png, sequential(1)), find(png, sequential(0))];
  expect(south.y - north.y).toBeGreaterThan(200);
  expect(Math.abs(south.x - north.x)).toBeLessThan(2);
});

test("a slice is taken at the nearest node, by default midway along the last axis", () => {
  const box = solutionOf({ x: [0, 1], y: [0, 1, 2], z: [0, 1, 2] }, (x, y, z) => [100 * x + 10 * y + z, -z]);
  expect(sectionOf(box, new Map())).toMatchObject({ axes: ["x", "y"], held: [{ name: "z", position: 1 }] });
  const cut = sectionOf(box, new Map([["y", 1.8]]));
  expect([...cut.re]).toEqual([20, 21, 22, 120, 121, 122]);
  expect([...cut.im].map(Math.abs)).toEqual([0, 1, 2, 0, 1, 2]);
  const rod = solutionOf({ r: [0.5, 1], phi: [0], z: [0, 1] }, (r) => r, { geometry: "polar" });
  expect(sectionOf(rod, new Map())).toMatchObject({ layout: "plane", axes: ["r", "z"] });
});

test("a curve of many nodes keeps a spike of one", () => {
  const x = evenly(0, 1, 100_001);
  const spiked = plotSolution(
    solutionOf({ x }, (at) => Number(at === x[77_777])),
    "Spike",
  );
  const flat = plotSolution(
    solutionOf({ x }, () => 0),
    "Spike",
  );
  const blue = [24, 104, 183];
  expect(find(spiked, blue).count).toBeGreaterThan(400);
  expect(find(spiked, blue).x).toBeGreaterThan(find(flat, blue).x + 20);
});

test("the title is drawn, and an error of zero does not break a log-log plot", () => {
  const points = [
    { cells: 8, error: 1e-3 },
    { cells: 16, error: 6e-5 },
    { cells: 32, error: 0 },
  ];
  const ink = (title) =>
    find(plotConvergence({ title, subtitle: "" }, { cells: "n", error: "e" }, points, 4), [32, 36, 44]);
  expect(ink("Schrödinger ".repeat(500)).count).toBeGreaterThan(ink("").count + 1000);
});
