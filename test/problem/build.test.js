import { describe, expect, test } from "vitest";
import { buildModel } from "../../src/problem/index.js";
import { line, plane, refusal, valueAt, walls } from "../support/problems.js";

const near = (values) => [values].flat().map((value) => expect.closeTo(value, 12));
const nodesOf = (model, axis = 0) => [...model.axes[axis].nodes];
const { PI, sin, cos, exp } = Math;

describe("grids", () => {
  test("walls are nodes, and a periodic axis leaves out its end", () => {
    const model = buildModel(plane());
    expect(nodesOf(model)).toEqual([0, 0.25, 0.5, 0.75, 1]);
    expect(nodesOf(model, 1)).toEqual([0, 1, 2]);
    expect(model).toMatchObject({ equation: "diffusion", geometry: "cartesian", scheme: "compact", complex: false });
    expect(model.axes.map(({ name }) => name)).toEqual(["x", "y"]);
  });

  test("a later axis may have one cell", () => {
    expect(nodesOf(buildModel(plane({}, {}, { cells: 1, periodic: true })), 1)).toEqual([0]);
    expect(nodesOf(buildModel(plane({}, {}, { cells: 1, ...walls })), 1)).toEqual([0, 3]);
  });

  test("nodes keep half a cell from a pole", () => {
    const disc = buildModel(
      line({ geometry: "polar", axes: [{ range: [0, 5], cells: 3, high: walls.high }, { cells: 2 }] }),
    );
    expect(nodesOf(disc)).toEqual([1, 3, 5]);
    expect(disc.axes).toMatchObject([
      { name: "r", low: { kind: "pole" } },
      { name: "phi", end: 2 * PI, high: { kind: "periodic" } },
    ]);
    const sphere = buildModel(line({ geometry: "sphere", axes: [{ cells: 2 }] }));
    expect(nodesOf(sphere)).toEqual(near([-PI / 4, PI / 4]));
    const cap = buildModel(line({ geometry: "sphere", axes: [{ range: [0, 1.570796], cells: 3, low: walls.low }] }));
    expect(nodesOf(cap)).toEqual(near([0, PI / 5, (2 * PI) / 5]));
  });

  test("layers share nodes and inherit fields", () => {
    const layers = [
      { end: 5, cells: 3, diffusivity: 7 },
      { end: 6, cells: 2 },
    ];
    const model = buildModel(line({ geometry: "ball", diffusivity: 2, layers, axes: [{ high: walls.high }] }));
    expect(nodesOf(model)).toEqual([1, 3, 5, 5.5, 6]);
    expect(model.layers).toMatchObject([
      { firstNode: 0, spacing: 2 },
      { firstNode: 2, spacing: 0.5 },
    ]);
    expect(model.layers.map(({ diffusivity }) => valueAt(diffusivity, {}))).toEqual([7, 2]);
    expect(nodesOf(buildModel(line({ layers, axes: [{ range: [2, 6], periodic: true }] })))).toEqual([2, 3, 4, 5, 5.5]);
    const globe = line({
      geometry: "sphere",
      axes: [{}],
      layers: [
        { end: 0, cells: 3 },
        { end: "pi/2", cells: 3 },
      ],
    });
    expect(nodesOf(buildModel(globe))).toEqual(near([-2, -1, 0, 1, 2].map((k) => (k * PI) / 5)));
  });

  test("the limit admits the largest promised grids, and refuses others by their memory", () => {
    const box = (...cells) => line({ axes: cells.map((count) => ({ range: [0, 1], cells: count, ...walls })) });
    expect(buildModel(box(4096, 4096)).axes[1].nodes).toHaveLength(4097);
    expect(buildModel(box(256, 256, 256)).axes[2].nodes).toHaveLength(257);
    expect(refusal(() => buildModel(box(2 ** 40))).message).toMatch(/8 TiB of memory/);
    expect(refusal(() => buildModel(box(4, 4), { limits: { cells: 15 } })).message).toMatch(/limit of 15/);
    expect(buildModel(box(2 ** 14, 2 ** 14), { limits: { cells: 2 ** 28 } }).axes).toHaveLength(2);
  });
});

describe("time", () => {
  test.each([
    [{ end: 1, step: 0.3 }, 0.25, 4],
    [{ end: 2.1, step: 0.7 }, 0.7, 3],
    [{ start: 1, end: "2*a", steps: "a" }, 1.5, 2],
    [{ step: 0.3, steps: 5 }, 0.3, 5],
    [{ end: 1, step: 0.5, steps: 2 }, 0.5, 2],
    [{ end: 1, courant: 2 }, 1 / 32, 32],
    [{ steps: 3, courant: 1 }, 1 / 64, 3],
  ])("%j", (time, step, steps) => {
    const model = buildModel(line({ time, parameters: { a: 2 }, diffusivity: "1 + x", capacity: 0.5 }));
    expect(model.time).toMatchObject({ step: expect.closeTo(step, 14), steps, stepper: "lobatto4", dampedStart: true });
  });

  test("only diffusion with lobatto4 starts damped, and a steady problem has no time", () => {
    expect(buildModel(line({ equation: "schrodinger" })).time.dampedStart).toBe(false);
    expect(buildModel(line({ time: { end: 1, steps: 1, stepper: "Crank–Nicolson" } })).time.dampedStart).toBe(false);
    const steady = buildModel(line({ equation: "steady", time: undefined, initial: undefined, exact: 3 }));
    expect([steady.time, valueAt(steady.layers[0].initial, {})]).toEqual([undefined, 0]);
  });
});

describe("fields", () => {
  test("parameters use each other in any order", () => {
    const parameters = { c: "b² + e3", b: "2*a + 1e3*0", a: 1.5, e3: "abs(z)", z: { re: 3, im: 4 }, step: "step(a)" };
    expect(valueAt(buildModel(line({ parameters, initial: "c*x*step" })).layers[0].initial, { x: 2 })).toBe(28);
  });

  test("initial is exact at the start, and a wall's formula loses its own coordinate", () => {
    const changes = { initial: undefined, exact: "x + t", time: { start: 2, end: 3, steps: 1 } };
    const model = buildModel(plane(changes, { high: { flux: "x + y*t", robin: "2*pi" } }));
    expect(valueAt(model.layers[0].initial, { x: 1, t: 99 })).toBe(3);
    expect(model.axes[0].high).toMatchObject({ kind: "flux", robin: { re: 2 * PI, im: 0 } });
    expect(valueAt(model.axes[0].high.data, { y: 2, t: 3 })).toBe(7);
  });

  test("arrays are flat, nested, typed, complex or broadcast, and are copied", () => {
    const initial = (input) => buildModel(plane({ initial: input })).layers[0].initial;
    const flat = Float64Array.from({ length: 15 }, (_, index) => index);
    const nested = [0, 1, 2, 3, 4].map((row) => Int32Array.of(3 * row, 3 * row + 1, 3 * row + 2));
    expect(initial(flat).values).not.toBe(flat);
    for (const input of [flat, nested]) expect(initial(input)).toMatchObject({ values: flat, complex: false });
    expect([...initial([1, 2, 3, 4, 5]).values]).toEqual([1, 1, 1, 2, 2, 2, 3, 3, 3, 4, 4, 4, 5, 5, 5]);
    const pairs = [1, 2, 3, 4, 5].map((re) => [re, -re]);
    for (const input of [pairs, pairs.flat(), pairs.map(([re, im]) => ({ re, im }))]) {
      expect([...initial(input).values]).toEqual(pairs.flatMap((pair) => [...pair, ...pair, ...pair]));
    }
    expect([...buildModel(plane({}, { low: { value: [4, 5, 6] } })).axes[0].low.data.values]).toEqual([4, 5, 6]);
  });

  test.each([
    [{ initial: "i*x" }, {}],
    [{ potential: { re: 0, im: 1 } }, {}],
    [{ source: (x) => ({ re: x, im: 1 }) }, {}],
    [{}, { low: { value: [1, 2] } }],
    [{}, { low: { flux: 0, robin: "i" } }],
  ])("complex data makes u complex: %j %j", (changes, axis) => {
    expect(buildModel(line(changes, axis)).complex).toBe(true);
  });

  test("a function gets the variables that its parameters name", () => {
    const source = (input, changes) => buildModel(plane({ source: input, ...changes })).layers[0].source;
    const variables = (input) => [...source(input).expression.variables];
    expect(variables((x, y) => x + y)).toEqual(["x", "y"]);
    expect(variables((x, y, t, u) => x + y + t + u)).toEqual(["x", "y", "t", "u"]);
    for (const open of [() => 1, (x, ...rest) => x + rest[0], (x, y = 0, t = 0) => x + y + t]) {
      expect(variables(open)).toEqual(["x", "y", "t"]);
    }
    const conjugate = source((_x, _y, _t, u) => ({ re: u.re, im: -u.im }), { equation: "schrodinger" });
    expect(valueAt(conjugate, { x: 0, y: 0, u: [1, 2] })).toEqual([1, -2]);
    const wall = (value, changes) => buildModel(plane(changes, { high: { value } })).axes[0].high.data;
    expect(
      valueAt(
        wall((y, t) => 10 * y + t),
        { y: 2, t: 3 },
      ),
    ).toBe(23);
    expect(
      valueAt(
        wall((x, y, t) => 100 * x + 10 * y + t),
        { y: 2, t: 3 },
      ),
    ).toBe(123);
    expect(
      valueAt(
        wall((x, y) => 10 * x + y, { equation: "steady", time: undefined }),
        { y: 2 },
      ),
    ).toBe(12);
  });
});

describe("manufactured data", () => {
  const radius = { range: [0, 1], cells: 4, high: walls.high };
  const manufacture = (changes) => buildModel(line({ source: "Manufactured", ...changes })).layers[0].source;

  test.each([
    ["a heat mode", { exact: "exp(-t)*sin(x)" }, { x: 0.3 }],
    ["a free wave", { equation: "schrodinger", exact: "exp(i*(2*x - 4*t))" }, { x: 0.3 }],
    ["a paraxial wave", { equation: "leontovich-levin", exact: "exp(i*(2*x + 4*t))" }, { x: 0.3 }],
    [
      "a mode of the cylinder",
      {
        geometry: "polar",
        axes: [radius, { cells: 4 }, line().axes[0]],
        exact: "exp(-10*t)*besselj(2, 3*r)*cos(2*phi)*sin(z)",
      },
      { r: 0.4, phi: 0.3, z: 0.2 },
    ],
    [
      "a spherical harmonic",
      { geometry: "sphere", axes: [{ cells: 4 }, { cells: 4 }], exact: "exp(-6*t)*sin(lat)*cos(lat)*cos(lon)" },
      { lat: 0.4, lon: 0.3 },
    ],
    ["a mode of the ball", { geometry: "ball", axes: [radius], exact: "exp(-t)*sin(r)/r" }, { r: 0.4 }],
  ])("%s needs no source", (_, changes, point) => {
    expect(Math.hypot(...[valueAt(manufacture(changes), { ...point, t: 0.1 })].flat())).toBeLessThan(1e-13);
  });

  test("every coefficient enters, in each equation's own convention", () => {
    const material = { exact: "t*x^2", diffusivity: (x) => exp(x), capacity: 3, velocity: 5, potential: 7 };
    const [x, t] = [0.5, 2];
    const [change, operator] = [3 * x * x, exp(x) * t * (2 + 2 * x) - 10 * t * x - 7 * t * x * x];
    const source = (equation) => [valueAt(manufacture({ ...material, equation }), { x, t })].flat();
    const close = (...values) => values.map((value) => expect.closeTo(value, 10));
    expect(source("diffusion")).toEqual(close(change - operator));
    expect(source("schrodinger")).toEqual(close(change, -operator));
    expect(source("leontovich-levin")).toEqual(close(-operator, change));
  });

  test("walls point outwards, per unit of length", () => {
    const axes = [
      { range: [1, 2], cells: 4, low: { flux: "exact", robin: 3 }, high: { derivative: "EXACT" } },
      { range: [0, 1], cells: 4, low: { value: "exact" }, high: { flux: "exact" } },
    ];
    const [r, phi] = buildModel(line({ geometry: "polar", axes, exact: "r^2*cos(phi)", diffusivity: "4 + r" })).axes;
    const values = [valueAt(r.low.data, { phi: 1 }), valueAt(r.high.data, { phi: 1 })];
    values.push(valueAt(phi.low.data, { r: 2 }), valueAt(phi.high.data, { r: 2 }));
    expect(values).toEqual(near([-7 * cos(1), 4 * cos(1), 4, -12 * sin(1)]));
  });

  test("a wall across layers follows each layer's solution", () => {
    const layers = [
      { end: 0.5, cells: 2, exact: "2*x*y" },
      { end: 1, cells: 2, diffusivity: 2, exact: "(x + 0.5)*y" },
    ];
    const { high } = buildModel(plane({ layers }, {}, { low: walls.low, high: { flux: "exact" } })).axes[1];
    expect([high.kind, valueAt(high.data, { x: 0.25 }), valueAt(high.data, { x: 1 })]).toEqual([
      "derivative",
      0.5,
      1.5,
    ]);
  });
});
