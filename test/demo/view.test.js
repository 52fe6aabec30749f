import { createSimulation } from "trisweep";
import { expect, test } from "vitest";
import { admit } from "../../demo/problem/admit.js";
import { equationOf } from "../../demo/problem/equation.js";
import { findNumber, slidersOf } from "../../demo/problem/parameters.js";
import { paint } from "../../demo/view/brush.js";
import { ScaleTracker } from "../../demo/view/scale.js";
import { describeDomain, formsOf, pick, sectionOf, TILT } from "../../demo/view/section.js";
import { tapsOf } from "../../demo/view/taps.js";
import { decay } from "./page.js";

const walls = { low: { value: 0 }, high: { value: 0 } };

async function sectionFor(shape, view = {}) {
  const problem = { initial: 0, time: { end: 1, steps: 1 }, ...shape };
  const simulation = await createSimulation(problem, { backend: "cpu" });
  const { u } = await simulation.read();
  simulation.dispose();
  const domain = describeDomain(simulation, problem);
  const [form] = formsOf(domain, view.normal ?? 2);
  return { u, section: sectionOf(domain, { form, quantity: "real", normal: 2, depth: 0, spin: 0, ...view }) };
}

function interpolationError(span, shape) {
  const { count, offsets, weights } = tapsOf(span, 201);
  const errors = Array.from({ length: count }, (_, sample) => {
    const taps = [0, 1, 2, 3].map((tap) => 4 * sample + tap);
    const value = taps.reduce((sum, tap) => sum + weights[tap] * shape(span.nodes[offsets[tap] / span.stride]), 0);
    return Math.abs(value - shape(span.start + ((span.end - span.start) * sample) / (count - 1)));
  });
  return Math.max(...errors);
}

test("resampling keeps a kink between uneven layers, closes a period and reaches a pole", async () => {
  const layers = [
    { end: 0.3, cells: 9 },
    { end: 1, cells: 4 },
  ];
  const wall = await sectionFor({ layers, axes: [walls] });
  expect(interpolationError(wall.section.across, (x) => Math.abs(x - 0.3) + x ** 3)).toBeLessThan(1e-6);
  const { section } = await sectionFor({ geometry: "sphere", axes: [{ cells: 16 }, { cells: 32 }] });
  expect([section.up.start, section.up.end]).toEqual([-Math.PI / 2, Math.PI / 2]);
  expect(interpolationError(section.across, Math.cos)).toBeLessThan(1e-4);
  expect(interpolationError(section.up, Math.sin)).toBeLessThan(1e-3);
});

test("a disc's angle runs anticlockwise from the right, and a globe has east to the right and north on top", async () => {
  const ring = await sectionFor({ geometry: "polar", axes: [{ range: [1, 2], cells: 4, ...walls }, { cells: 8 }] });
  expect(pick(ring.section, 0, 0.75)).toEqual([0.5, 0.25]);
  expect(pick(ring.section, 0.2, 0)[0]).toBeLessThan(0);
  const { section } = await sectionFor({ geometry: "sphere", axes: [{ cells: 8 }, { cells: 8 }] }, { spin: 1 });
  expect(pick(section, 1, 0)).toEqual([expect.closeTo(0.25 + 0.5 / Math.PI), 0.5]);
  expect(pick(section, 0, Math.cos(TILT) - 1e-9)[1]).toBeCloseTo(1, 3);
});

test("an axis of one node is not drawn", async () => {
  const line = { range: [0, 1], cells: 4, ...walls };
  const { section } = await sectionFor({ geometry: "polar", axes: [{ ...line, range: [1, 2] }, { cells: 1 }, line] });
  expect([section.form, section.across.name, section.up.name]).toEqual(["map", "r", "z"]);
});

test("the brush paints a ball around its point of a slice", async () => {
  const axis = { range: [0, 1e-6], cells: 40, ...walls };
  const { u, section } = await sectionFor({ axes: [axis, axis, axis] }, { normal: 1, depth: 7 });
  paint(u, false, section, { low: 0, high: 300 }, 1, { x: -0.5, y: 0.5, lower: false });
  const at = (x, y, z) => u[(x * 41 + y) * 41 + z];
  expect(at(10, 7, 30)).toBeCloseTo(300);
  expect(at(11, 7, 30)).toSatisfy((value) => value > 100 && value < 299);
  expect(at(10, 8, 30)).toBeCloseTo(at(11, 7, 30));
  expect(at(30, 7, 10)).toBe(0);
});

test("the scale holds still, grows with the field, and does not magnify rounding", () => {
  const tracker = new ScaleTracker("real", false);
  const after = (...values) => {
    tracker.observe(values, false);
    return tracker.next(1);
  };
  expect(after(0, 0).high).toBeGreaterThan(0);
  expect(after(3e-12, 9e-12)).toEqual({ low: 3e-12, high: 9e-12, map: "sequential" });
  expect(after(4e-12, 8e-12)).toEqual({ low: 3e-12, high: 9e-12, map: "sequential" });
  expect(after(-2, 3)).toEqual({ low: -3, high: 3, map: "diverging" });
  const { low, high } = after(1, 1 + 1e-7);
  expect(high - low).toBeGreaterThan(1e-4);
});

test("a slider finds its number in TOML and in JSON, and counts move in whole steps", () => {
  const toml = decay
    .replace("a = 0.5", 'ab = 7, a = -2.5e-7, size = 24, b = "2*a"')
    .replace("= 24, low", '= "size", low');
  for (const text of [toml, JSON.stringify(admit(toml), null, 1)]) {
    const { from, to } = findNumber(text, "a");
    expect(text.slice(from, to)).toBe("-2.5e-7");
    const steps = slidersOf(admit(text), text).map(({ name, step }) => [name, step]);
    expect(steps).toEqual([
      ["ab", 0.1],
      ["a", 1e-8],
      ["size", 1],
    ]);
  }
});

test.each([
  [{}, "∂u/∂t = ∇²u"],
  [{ equation: "schrodinger", potential: "x", source: "i*u" }, "∂u/∂t = i (∇²u − Vu) + f(u)"],
  [{ equation: "leontovich-levin", capacity: 2 }, "i ρ ∂u/∂t = ∇²u"],
  [{ equation: "steady", layers: [{ diffusivity: 2 }], velocity: 1, source: 1 }, "0 = ∇·(θ∇u) − v ∂u/∂x + f"],
])("the equation of %j is %s", (fields, equation) => {
  expect(equationOf({ axes: [{}], ...fields })).toBe(equation);
});
