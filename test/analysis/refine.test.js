import { describe, expect, test } from "vitest";
import { refine, solve } from "../../src/index.js";
import { buildModel } from "../../src/problem/index.js";
import { ball, disc, largestGap, layered, nodes, refusal, rod, sphere } from "./support.js";

const cellsOf = (problem) => buildModel(problem).axes.map(({ cells }) => cells);

test.each([
  ["compact", "crank-nicolson", 400],
  ["compact", "lobatto4", 200],
  ["compact", "radau3", 252],
  ["classic", "crank-nicolson", 200],
  ["classic", "lobatto4", 141],
  ["classic", "radau3", 159],
])("the %s scheme's steps with %s keep pace", (scheme, stepper, steps) => {
  const { time } = buildModel(refine(rod({ scheme, time: { stepper, steps: 100 } }), 2));
  expect(time).toMatchObject({ steps, stepper });
  expect(time.steps * time.step).toBeCloseTo(1, 14);
});

test.each([
  { start: 1, end: 2, step: 0.3 },
  { start: "1/2", step: 0.25, steps: "2*2" },
  { end: 1, courant: 0.7, dampedStart: false, sweeps: 3 },
])("the time %j keeps its span and its settings", (time) => {
  const problem = { ...rod(), time };
  const [before, after] = [problem, refine(problem, 3, { timePower: 2 })].map((each) => buildModel(each).time);
  expect(after).toEqual({ ...before, steps: 9 * before.steps, step: expect.closeTo(before.step / 9, 15) });
});

test("cells may be expressions, the problem is left as it was, and a ring of one cell stays one", () => {
  const wall = { derivative: 0 };
  const problem = {
    parameters: { n: 3 },
    initial: "n*x",
    time: { end: 1, steps: "n" },
    axes: [
      { range: [0, 1], cells: "2*n", low: wall, high: wall },
      { range: [0, 1], cells: 1, periodic: true },
      { range: [0, 1], cells: 1, low: wall, high: wall },
    ],
  };
  const copy = structuredClone(problem);
  expect(cellsOf(refine(problem, 2))).toEqual([12, 1, 2]);
  expect(problem).toEqual(copy);
});

const layeredBall = {
  ...ball,
  layers: [
    { end: 0.5, cells: 4 },
    { end: 1, cells: 5 },
  ],
  axes: [{ cells: 9, high: { value: 0 } }],
};

test.each(Object.entries({ ball, disc, sphere, layered, layeredBall }))(
  "a factor of 3 keeps the nodes of %s",
  (_, problem) => {
    const [coarse, fine] = [problem, refine(problem, 3)].map((each) => buildModel(each));
    coarse.layers.forEach(({ spacing }, layer) => {
      expect(spacing / fine.layers[layer].spacing).toBeCloseTo(3, 12);
    });
    coarse.axes.forEach((axis, index) => {
      for (const x of axis.nodes) expect(fine.axes[index].nodes.some((y) => Math.abs(x - y) < 1e-14)).toBe(true);
    });
  },
);

describe("node values", () => {
  /** Both problems, refined, must have one solution. */
  async function expectAlike(withArrays, withFormulas, factor, tolerance) {
    const [a, b] = await Promise.all([withArrays, withFormulas].map((problem) => solve(refine(problem, factor))));
    expect(a.shape).toEqual(b.shape);
    expect(a.complex).toBe(b.complex);
    expect(largestGap(a.u, b.u)).toBeLessThan(tolerance);
  }

  test("of fields, coefficients and walls are interpolated on two axes", async () => {
    const [x, y] = [nodes(17, 1 / 16), nodes(32, Math.PI / 16)];
    const plate = (fields, low, side) => ({
      ...fields,
      time: { end: 0.05, steps: 4 },
      axes: [
        { range: [0, 1], cells: 16, low: { flux: low, robin: 1 }, high: { value: 0 } },
        { range: [0, 1], cells: 31, ...side },
      ],
    });
    const ring = { range: [0, "2*pi"], cells: 32, periodic: true };
    await expectAlike(
      plate(
        {
          initial: x.map((a) => y.map((b) => ({ re: Math.cos(a + b), im: a }))),
          source: x.map(Math.exp),
          diffusivity: x.map((a) => 2 + Math.sin(a)),
          potential: x.map((a) => ({ re: a, im: -a * a })),
        },
        y.map(Math.sin),
        ring,
      ),
      plate(
        { initial: "cos(x + y) + i*x", source: "exp(x)", diffusivity: "2 + sin(x)", potential: "x - i*x^2" },
        "sin(y)",
        ring,
      ),
      2,
      1e-8,
    );
    const walls = (value) => ({ low: { value }, high: { derivative: 0 } });
    await expectAlike(
      plate({ initial: 0 }, 0, walls(x.map(Math.cos))),
      plate({ initial: 0 }, 0, walls("cos(x)")),
      2,
      1e-8,
    );
  });

  test("are not interpolated across an interface", async () => {
    const x = [...nodes(8, 1 / 8), ...nodes(11, 1 / 5, 1)];
    const ring = (source, capacity, diffusivity) => ({
      source,
      capacity,
      initial: 0,
      time: { end: 1, steps: 4 },
      layers: [
        { end: 1, cells: 8, diffusivity },
        { end: 3, cells: 10 },
      ],
      axes: [{ periodic: true }],
    });
    const roof = x.slice(0, -1).map((a) => (a < 1 ? a : (3 - a) / 2));
    await expectAlike(
      ring(roof, roof.map(Math.exp), nodes(9, 1 / 8).map(Math.exp)),
      ring("min(x, (3 - x)/2)", "exp(min(x, (3 - x)/2))", "exp(x)"),
      2,
      1e-11,
    );
  });

  test("reach the nodes that a finer grid puts nearer to a pole", async () => {
    const r = nodes(16, 1 / 15.5, 0.5 / 15.5);
    const problem = (source, diffusivity) => ({
      equation: "steady",
      geometry: "ball",
      source,
      diffusivity,
      axes: [{ range: [0, 1], cells: 16, high: { value: 0 } }],
    });
    await expectAlike(problem(r.map(Math.cos), r.map(Math.cosh)), problem("cos(r)", "cosh(r)"), 3, 1e-9);
  });

  test("that are rough are refused", () => {
    const step = nodes(41, 1).map((node) => (node < 20 ? 1 : 0));
    expect(() => refine(rod({ cells: 40, initial: step }), 2)).toThrow(refusal("initial", /too rough.*expression/));
  });
});

test("bad arguments and a grid past a limit are refused", () => {
  for (const factor of [1, 2.5, Number.NaN, "2"])
    expect(() => refine(rod(), factor)).toThrow(refusal("factor", /whole/));
  expect(() => refine(rod(), 2, { timePower: -1 })).toThrow(refusal("timePower", /0 or more/));
  expect(() => refine(rod(), 2, { limits: { cells: 15 } })).toThrow(refusal("axes", /limit.*2 times finer/));
  expect(() => refine(rod(), 2, { limits: { steps: 15 } })).toThrow(refusal("time", /limit.*2 times finer/));
});
