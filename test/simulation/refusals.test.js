// What the solver refuses or warns of before any back end is at work, and that its remedies work.
import { describe, expect, test } from "vitest";
import { createSimulation, solve } from "../../src/index.js";
import { cold, cpu, insulated, refusal, unit } from "./support/backends.js";

const rod = (changes, axis = {}) => ({
  initial: 1,
  time: { end: 0.1, steps: 4 },
  axes: [{ ...unit(16, cold), ...axis }],
  ...changes,
});
const plate = (changes, second = cold) => rod({ axes: [unit(16, cold), unit(4, second)], ...changes });
const thinLayers = (cells) => Array.from({ length: 30 }, (_, index) => ({ end: index + 1, cells }));

test.each([
  [rod({ diffusivity: "x - 0.5" }), /^diffusivity: is -0.5 at x = 0, and must be positive/],
  [rod({ capacity: "abs(x - 0.25)" }), /^capacity: is 0 at x = 0.25/],
  [rod({ diffusivity: "abs(x - 1/32)" }), /^diffusivity: is 0 at x = 0.03125/],
  [rod({ potential: "1/(x - 0.5)" }), /^potential: is Infinity at x = 0.5, and must be finite/],
  [rod({ initial: "log(x)" }), /^initial: is -Infinity at x = 0/],
  [rod({ source: "sqrt(0.06 - t)" }), /^source: is NaN at t = 0.06/],
  [rod({}, { high: { flux: "1/(t - 0.05)" } }), /^axes\[0\].high.flux: is Infinity at t = 0.05/],
  [rod({ diffusivity: "x < 0.47 ? 1 : 100" }), /^diffusivity: jumps at x = 0.47.*`layers`/],
  [rod({ diffusivity: "1 + t" }), /^diffusivity: .*source/s],
  [rod({ potential: "u" }), /^potential: .*source/s],
  [plate({ diffusivity: "1 + y" }), /^diffusivity: .*[Rr]eorder the axes/s],
  [plate({}, { ...cold, high: { flux: 0, robin: 1 } }), /^axes\[1\].high.*[Rr]eorder the axes/s],
  [{ equation: "steady", source: "1 - u", axes: [unit(8, insulated)] }, /^source: .*into the potential/],
  [{ equation: "steady", layers: thinLayers(2), axes: [cold] }, /^layers: .*4 cells or more/],
  [rod({ scheme: "classic-5-point-source", source: "u" }), /^source: .*"classic-3-point-source"/],
])("refusal %# names the field, the cause and the remedy", async (problem, message) => {
  expect((await refusal(cpu.solve(problem))).message).toMatch(message);
});

describe("a grid too coarse", () => {
  const annulus = (low) => ({ geometry: "polar", axes: [{ range: [0.002, 1], cells: 16, low, high: { value: 0 } }] });
  const layers = [
    { end: 1, cells: 8 },
    { end: 2, cells: 4, diffusivity: "exp(6*x)" },
  ];
  test.each([
    ["a steep diffusivity", rod({ diffusivity: "exp(60*x)" }), /^diffusivity: too steep.*changes over a cell by 3.75/],
    [
      "a narrow peak",
      rod({ diffusivity: "1 + 1e3*exp(-((x - 0.4)/0.03)^2)" }),
      /^diffusivity: too steep.*x = 0\.[2-5]/,
    ],
    ["a derivative wall", rod({ diffusivity: "exp(20*x)" }, insulated), /at most 1 is safe beside a derivative wall/],
    ["a fast flow", rod({ velocity: 200 }), /^velocity: .*Péclet number is 12.5/],
    [
      "a flow on a disc",
      rod({ geometry: "polar", velocity: "90*r", axes: [unit(16, { high: { value: 0 } })] }),
      /^velocity/,
    ],
    ["a thin wire", rod(annulus({ value: 1 })), /^axes\[0\].cells: .*radius of curvature/],
    ["a heated wire", rod(annulus({ flux: 1 })), /^axes\[0\].cells: .*radius of curvature/],
    ["a layer", rod({ layers, axes: [cold] }), /^layers\[1\].diffusivity: .*in layers\[1\].cells$/],
  ])("for %s is refused, with a cell count that is enough and not much more", async (_, problem, pattern) => {
    const { message } = await refusal(cpu.solve(problem));
    expect(message).toMatch(pattern);
    const withCells = (cells) =>
      problem.layers
        ? { ...problem, layers: problem.layers.with(1, { ...problem.layers[1], cells }) }
        : { ...problem, axes: [{ ...problem.axes[0], cells }] };
    const suggested = Number(message.match(/Use (\d+) cells/)[1]);
    expect(Math.max(...(await cpu.solve(withCells(suggested))).u)).toBeLessThan(1.2);
    await refusal(cpu.solve(withCells(Math.floor(0.8 * suggested))));
  });
});

describe("warnings", () => {
  const tuned = (share) => ({
    equation: "steady",
    source: 1,
    potential: -share * Math.PI ** 2,
    axes: [unit(64, cold)],
  });
  const helmholtz = (cells) => ({
    equation: "steady",
    potential: -1e4,
    axes: [unit(cells, { ...cold, low: { value: 1 } })],
  });
  const ring = (velocity) => rod({ equation: "schrodinger", velocity, axes: [unit(16, { periodic: true })] });
  test.each([
    [rod({ diffusivity: "x < 0.47 ? 1 : 1.2" }), /^diffusivity jumps at x = 0.47.*`layers`/],
    [rod({ capacity: "x < 0.47 ? 1 : 9" }), /^capacity jumps at x = 0.47/],
    [rod({ potential: "x < 0.47 ? 0 : 50" }), /^potential jumps at x = 0.47/],
    [rod({ potential: -400 }), /^potential can grow the field by exp\(10.0\).*20 times the steps/],
    [helmholtz(16), /^potential makes waves of 1.0 cells.*13 times the cells/],
    [tuned(1), /^potential is so near a resonance/],
    [ring(1), /^velocity has a net flow/],
  ])("warning %# says what spoils the result", async (problem, message) => {
    expect((await cpu.solve(problem)).warnings).toEqual([expect.stringMatching(message)]);
  });

  test.each([
    rod({
      diffusivity: "2 + tanh(20*(x - 0.5))",
      capacity: "1 + abs(x - 0.3)",
      potential: "1e4*exp(-((x - 0.5)/0.05)^2)",
    }),
    rod({ equation: "schrodinger", geometry: "ball", potential: "-2/r", axes: [unit(16, { high: { value: 0 } })] }),
    rod({ potential: -400, time: { end: 0.1, steps: 80 } }),
    helmholtz(16 * 13),
    tuned(0.999),
    ring("sin(2*pi*x)"),
  ])("sound problem %# has none", async (problem) => {
    expect((await cpu.solve(problem)).warnings).toEqual([]);
  });
});

describe("options", () => {
  test.each([
    [rod(), { backend: "webgpu", precision: "f64" }, /^precision: .*"df64"/],
    [rod({ potential: -400 }), { backend: "webgpu", method: "thomas" }, /^method: .*does not pivot/],
    [rod({ study: { dropFromPower: 3 } }), { backend: "webgpu" }, /^study: .*CPU only/],
    [rod(), { method: "tomas" }, /^method: .*thomas/],
  ])("bad option %# is refused", async (problem, options, message) => {
    expect((await refusal(solve(problem, options))).message).toMatch(message);
  });

  test("a small problem runs on the CPU by default, with no buffer", async () => {
    const simulation = await createSimulation(rod());
    expect(simulation).toMatchObject({ backend: "cpu", precision: "f64", buffer: undefined, device: undefined });
    for (const count of [-1, 1.5, Number.NaN]) expect((await refusal(simulation.step(count))).field).toBe("count");
    expect((await refusal(simulation.frames({ every: 0 }).next())).field).toBe("every");
    expect((await refusal(simulation.frames(2).next())).field).toBe("options");
    simulation.dispose();
  });

  test("an exact resonance is an error", async () => {
    const axes = [unit(8, insulated), { range: [0, "2*pi"], cells: 8, periodic: true }];
    await expect(cpu.solve({ equation: "steady", potential: -1, source: "sin(y)", axes })).rejects.toThrow(/resonance/);
  });
});
