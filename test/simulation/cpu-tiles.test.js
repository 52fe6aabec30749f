// What the shared suite's small grids do not reach on the CPU: several tiles, a heap of one's own, the plain loops.
import { afterEach, describe, expect, test, vi } from "vitest";
import { createSimulation, solve } from "../../src/index.js";
import { buildModel } from "../../src/problem/index.js";
import { createCpuBackend } from "../../src/simulation/cpu/backend.js";
import { Heap } from "../../src/simulation/cpu/heap.js";
import { bindKernels, plainKernels, TABLE } from "../../src/simulation/cpu/kernels.js";
import { Tiling } from "../../src/simulation/cpu/tiling.js";
import { planLateralTransform } from "../../src/simulation/cpu/transform.js";
import { buildSystem } from "../../src/simulation/system/system.js";
import { difference } from "./support/backends.js";

const options = { backend: "cpu" };
const noise = (length) => Float64Array.from({ length }, (_, at) => Math.sin(at * at));
const walled = (cells) => ({ range: [0, 1], cells, low: { value: "exact" }, high: { flux: "exact" } });
const around = (cells) => ({ range: [0, "2*pi"], cells, periodic: true });
const manufactured = (problem, stepper = "lobatto4") => ({
  source: "manufactured",
  time: { end: 0.1, steps: 4, stepper, dampedStart: true },
  ...problem,
});

afterEach(() => vi.unstubAllGlobals());

test.each(["real", "mixed", "complex"])("the %s kernels give the same bits as the plain loops", (kind) => {
  const memory = new WebAssembly.Memory({ initial: 1 });
  const heaps = [new Float64Array(memory.buffer), new Float64Array(8192)];
  const versions = [bindKernels(memory)(kind), plainKernels(heaps[1], kind)];
  const parts = kind === "real" ? 1 : 2;
  const [target, table, lateral, axial, parity, weights, state, first, second, output] = Array.from(
    { length: 10 },
    (_, index) => 2048 * (index + 1),
  );
  // A pole, a plain row, a wall's shifted row, and a ring's last row.
  const reads = [0, 0, 1, 0, 1, 2, 0, 1, 2, 2, 3, 0];
  for (const count of [1, 2, 5]) {
    const pitch = 8 * parts * (count + (count % 2));
    for (let flags = 0; flags < 16; flags++) {
      const given = (bit, value) => (flags & bit ? value : 0);
      const [fast, plain] = versions.map(({ rightSide, update }, index) => {
        const heap = heaps[index];
        heap.set(noise(heap.length));
        for (let row = 0; row < 4; row++)
          heap.set(reads.slice(3 * row, 3 * row + 3), table / 8 + row * TABLE.length + TABLE.reads);
        const operands = [lateral, given(1, axial), parity, given(2, 1), weights, state];
        rightSide(target, pitch, 4, count, table, ...operands, given(4, first), given(8, second));
        update(output, output, target, pitch, 4, count, weights);
        return heap.slice(output / 8 - 8, output / 8 + 64);
      });
      expect(fast).toEqual(plain);
      expect(fast).not.toEqual(noise(heaps[0].length).slice(output / 8 - 8, output / 8 + 64));
    }
  }
});

describe("a field of several tiles, the last of them odd", () => {
  // The scheme is exact for each of these, so that one misplaced number shows.
  const box = { exact: "(1 + t) * (1 + x^2 + x*y + y*z - z^2)", axes: [walled(4), walled(26), walled(20)] };
  const channel = { exact: "(1 + t) * (1 + x^2) * (2 + cos(y) + sin(270*y)/100)", axes: [walled(5), around(601)] };
  const problems = {
    "a box with moving walls": manufactured(box),
    "a complex box": manufactured({ ...box, equation: "schrodinger", potential: "1 - i" }),
    "real solves after complex ones": manufactured(channel, "crank-nicolson"),
    "a cylinder": manufactured({
      geometry: "polar",
      exact: "(1 + t) * (1 + r^2 + r*cos(phi)) * (2 + sin(z))",
      axes: [{ range: [0, 1], cells: 5, high: { value: "exact" } }, { cells: 27 }, around(21)],
    }),
  };

  test.each(Object.entries(problems))("%s is exact, and resumes to the same bits", async (_, problem) => {
    expect(new Tiling(buildSystem(buildModel(problem))).tiles.map(({ count }) => count % 2)).toEqual([0, 1]);
    const simulation = await createSimulation(problem, options);
    await simulation.step(1);
    const resume = await simulation.checkpoint();
    const whole = await simulation.run();
    simulation.dispose();
    expect(whole.error).toBeLessThan(1e-9);
    expect(difference((await solve(problem, { ...options, resume })).u, whole.u)).toBe(0);
  });

  test("is saved in row-major order, and measured by rows", async () => {
    const system = buildSystem(buildModel(manufactured(channel)));
    const { rows, columns } = system.grid;
    const backend = createCpuBackend(system, "auto");
    const [field, modes] = [backend.allocate(), noise(rows * columns)];
    backend.upload(field, modes);
    backend.transform("forward", field, field);
    planLateralTransform(system.modes.bases, rows, 1)("forward", modes, modes);
    expect(await backend.save(field)).toEqual(modes);

    const readings = [];
    for (const value of [-7, Number.NaN]) {
      modes.fill(0).fill(9, 3 * columns)[3 * columns - 1] = value;
      backend.restore(field, modes);
      backend.measure(field, undefined, [2, 1], (largest) => readings.push(largest));
    }
    expect(readings).toEqual([7, Number.NaN]);
  });
});

test("a large field has the same solution in a heap of its own as without WebAssembly", async () => {
  const problem = {
    exact: "(1 + t) * (1 + x^2) * (2 + cos(y))",
    source: "manufactured",
    time: { end: 1e-3, steps: 1, stepper: "crank-nicolson" },
    axes: [walled(512), around(512)],
  };
  const fast = await solve(problem, options);
  vi.stubGlobal("WebAssembly", undefined);
  const plain = await solve(problem, options);
  expect(fast.error).toBeLessThan(1e-10);
  expect(difference(plain.u, fast.u)).toBeLessThan(1e-12);
});

test("an array for which a heap has no room is copied through it", () => {
  const heap = Heap.open(1000, 300);
  const arrays = [heap.allocate(200), heap.allocate(200)];
  expect(arrays.map(({ buffer }) => buffer === heap.numbers.buffer)).toEqual([true, false]);
  for (const array of arrays) {
    array.set([1, 2, 3, 4]);
    heap.write(array, 10, 2, (to) => {
      const from = heap.read(array, 1, 2) / 8;
      heap.numbers.copyWithin(to / 8, from, from + 2);
    });
    expect([...array.subarray(9, 13)]).toEqual([0, 2, 3, 0]);
  }
});
