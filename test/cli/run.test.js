import { decode } from "fast-png";
import { describe, expect, test } from "vitest";
import { PLATE, workspace } from "../support/command-line.js";
import { parseNpz } from "../support/fields.js";
import { encodeNpy } from "../support/numpy.js";

const exact = (t, x, y) => Math.exp(-2 * t) * Math.sin(x) * Math.cos(y);

function largestError(values, times, { x, y }) {
  const expected = times.flatMap((t) => x.data.flatMap((a) => y.data.map((b) => exact(t, a, b))));
  expect(values).toHaveLength(expected.length);
  return Math.max(...values.map((value, node) => Math.abs(value - expected[node])));
}

test("a run on WebGPU is validated, summarised, stored and drawn", async () => {
  const { start, read, list } = workspace();
  const { status, stdout, stderr } = await start("run plate.toml --backend webgpu --validate --out u.npz --plot u.png");
  expect(status, stderr).toBe(0);
  expect(stdout).toMatch(/^Plate\n( {2}.*\n)+$/);
  for (const line of [
    /adapter +WebGPU on \w/,
    /precision +f32/,
    /grid +17 × 8/,
    /steps +10/,
    /time taken/,
    /error +\d/,
  ]) {
    expect(stdout).toMatch(line);
  }
  const difference = Number(/difference from the CPU (\S+),/.exec(stdout)[1]);
  expect(difference).toBeGreaterThan(0);
  expect(difference).toBeLessThan(1e-5);
  const arrays = await parseNpz(read("u.npz"));
  expect(arrays.u).toMatchObject({ shape: [17, 8], dtype: "f4" });
  expect(largestError(arrays.u.data, [0.5], arrays)).toBeLessThan(1e-4);
  expect(decode(read("u.png")).height).toBeGreaterThan(600);
  expect(list()).toEqual(["plate.toml", "u.npz", "u.png"]);
});

test("a failed validation exits 1, after the files and the summary", async () => {
  const { start, list } = workspace();
  const command = "run plate.toml --backend webgpu --validate --tolerance 1e-12 --out u.csv --json";
  const { status, stdout, stderr } = await start(command);
  expect(stderr).toContain("validation failed");
  expect([status, JSON.parse(stdout).valid, list()]).toEqual([1, false, ["plate.toml", "u.csv"]]);
});

test("--set changes parameters and fields, and --json reports them", async () => {
  const { json } = workspace();
  const plain = await json("run plate.toml --backend cpu");
  const changed = await json(
    "run plate.toml --backend cpu --set amplitude=3 --set axes.x.cells=32 --set time.step=0.025",
  );
  expect(plain).toMatchObject({ backend: "cpu", precision: "f64", shape: [17, 8], steps: 10, time: 0.5, warnings: [] });
  expect(plain.seconds).toBeGreaterThan(0);
  expect(changed).toMatchObject({
    set: { amplitude: 3, "axes.x.cells": 32, "time.step": 0.025 },
    shape: [33, 8],
    steps: 20,
  });
  expect(Math.log2((3 * plain.error) / changed.error)).toBeCloseTo(4, 0);
});

test("--richardson lowers the error and estimates it", async () => {
  const { json } = workspace();
  const command = "run plate.toml --backend cpu --set time.stepper=crank-nicolson --set time.steps=64";
  const [plain, extrapolated] = [await json(command), await json(`${command} --richardson`)];
  expect(extrapolated.error).toBeLessThan(plain.error / 30);
  expect(extrapolated.errorEstimate).toBeGreaterThan(extrapolated.error);
});

test("frames and probes follow the solution in time", async () => {
  const { json, read } = workspace({ "plate.toml": `${PLATE}\nprobes = [[1, 0]]` });
  const result = await json("run plate.toml --backend cpu --every 4 --out u.npz --probe y=pi,x=pi/3");
  const arrays = await parseNpz(read("u.npz"));
  expect(arrays.t.data).toEqual([0, 0.2, 0.4, 0.5]);
  expect(arrays.u.shape).toEqual([4, 17, 8]);
  expect(largestError(arrays.u.data, arrays.t.data, arrays)).toBeLessThan(1e-4);
  const { points, times, values } = result.probes;
  expect(points).toEqual([
    [1, 0],
    [Math.PI / 3, Math.PI],
  ]);
  expect([times[0], times.at(-1), values]).toEqual([0, 0.5, arrays.probe_u.data]);
  for (const [at, value] of values.entries()) expect(value).toBeCloseTo(exact(times[at >> 1], ...points[at % 2]), 3);
});

test("a box is drawn at the chosen slice", async () => {
  const box = PLATE.replace(/\]$/, '{ range = [0, 1], cells = 4, periodic = true }]\ninitial = "sin(x) * cos(2*pi*z)"');
  const { json, read } = workspace({ "box.toml": box });
  await json("run box.toml --backend cpu --plot middle.png");
  await json("run box.toml --backend cpu --plot half.png --slice z=1/2");
  await json("run box.toml --backend cpu --plot end.png --slice z=1");
  expect(read("half.png").equals(read("middle.png"))).toBe(true);
  expect(read("end.png").equals(read("middle.png"))).toBe(false);
});

test("a reader that has gone costs neither a message nor the files", async () => {
  const { start, list } = workspace();
  const running = start("run plate.toml --backend cpu --out u.vtk");
  running.child.stdout.destroy();
  expect(await running).toMatchObject({ status: 0, stderr: "" });
  expect(list()).toContain("u.vtk");
});

test("a field that blows up exits 1 and leaves the old file", async () => {
  const { start, list, read } = workspace({ "u.npz": "old" });
  const { status, stderr } = await start("run plate.toml --backend cpu --set source=1e3*u^3 --every 1 --out u.npz");
  expect(stderr).toMatch(/^trisweep: .*t = .*\n$/);
  expect([status, list(), String(read("u.npz"))]).toEqual([1, ["plate.toml", "u.npz"], "old"]);
});

describe("bad input exits 2 with one message", () => {
  // A hundred million steps: each refusal has to come before the run.
  const long = "run plate.toml --set time.steps=1e8";
  test.each([
    ["run plate.toml --set diffusivity=x-1", /diffusivity.*positive/],
    ["run plate.toml --set capacity=1/x", /capacity.*finite/],
    ["run plate.toml --set diffusivity=exp(40*x)", /diffusivity.*cells/],
    ["run plate.toml --set source=sin(x))", /sin\(x\)\)\n +\^/],
    ["run typo.toml", /typo\.toml:1: .*did you mean "diffusivity"/],
    ["run plate.toml --set amplitude=1/0", /plate\.toml:4: parameters\.amplitude/],
    ["run broken.toml", /broken\.toml:2: not valid TOML/],
    ["run absent.toml", /absent\.toml.*no such file/],
    ["run plate.toml --set amplitud=2", /did you mean "amplitude"/],
    ["run plate.toml --limit cells=100", /--limit cells=/],
    ["run plate.toml --bakend cpu", /Did you mean --backend/],
    ["run plate.toml --precision f16", /f32, df64, f64/],
    ["run plate.toml --backend webgpu --precision f64", /precision.*df64/],
    ["run plate.toml --richardson --resume state", /cannot be used with/],
    ["rum plate.toml", /Did you mean run/],
    [`${long} --out missing/u.npz`, /--out.*folder does not exist/],
    [`${long} --out u.hdf5`, /--out.*\.npz, \.npy, \.csv/],
    [`${long} --plot u.jpg`, /--plot.*\.png/],
    [`${long} --checkpoint plate.toml`, /--checkpoint.*already an input/],
    [`${long} --set initial={file="start.npy"} --out start.npy`, /--out.*already an input/],
    [`${long} --every 2`, /--every.*without --out/],
    [`${long} --every 0 --out u.npz`, /whole number from 1/],
    [`${long} --plot u.png --slice y=7`, /--slice.*outside the axis/],
    [`${long} --probe 1`, /--probe.*x and y/],
  ])("%s", (command, message) => {
    const start = encodeNpy({ data: new Float64Array(17 * 8), shape: [17, 8] });
    const files = { "typo.toml": `difusivity = 1${PLATE}`, "broken.toml": "a = 1\nb = = 2", "start.npy": start };
    return workspace(files).refuses(command, message);
  });
});
