// The CPU back end, in f64. It does its work at once, so nothing is ever queued. A field at the nodes is row-major,
// and one in modes is laid out as tiling.ts says.

import type { Method } from "../../options.js";
import { compileSampler } from "../../problem/expression/index.js";
import type { Backend, ModeSolver } from "../backend.js";
import { usesField } from "../forcing/source.js";
import { fieldLength } from "../system/grid.js";
import { weightedSum } from "../system/integrals.js";
import { formulaSampler, segmentAxes } from "../system/sampling.js";
import type { ModeSystem } from "../system/system.js";
import { addSheet, fillWall, foldSource } from "./side-walls.js";
import { createCpuSolver } from "./solver.js";
import { Stencils } from "./stencils.js";
import { planLateralTransform } from "./transform.js";

function largestDifference(a: Float64Array, b: Float64Array | undefined, start: number, end: number): number {
  let largest = 0;
  for (let at = start; at < end; at++) {
    const size = Math.abs(b ? a[at] - b[at] : a[at]);
    // Seldom true, and so much cheaper than taking the maximum each time.
    if (!(size <= largest)) largest = Math.max(largest, size);
  }
  return largest;
}

export function createCpuBackend(system: ModeSystem, method: Method | "auto"): Backend<Float64Array> {
  const { model, grid, modes } = system;
  const { components } = grid;
  const width = grid.columns * components;
  const solvers: ModeSolver<Float64Array>[] = [];
  const stencils = new Stencils(system);
  const { tiling, heap } = stencils;
  const allocate = (): Float64Array => heap.allocate(fieldLength(grid));
  const transform = planLateralTransform(modes.bases, grid.rows, components);
  /** Modes in row-major order, on their way to or from a transform. */
  let untiled: Float64Array | undefined;
  return {
    name: "cpu",
    precision: "f64",
    allocate,
    release: () => {},
    upload: (field, values) => field.set(values),
    download: async (field) => field.slice(),
    restore: (field, words) => tiling.rearrange("tiles", words as Float64Array, field),
    async save(field) {
      const words = new Float64Array(field.length);
      tiling.rearrange("rows", field, words);
      return words;
    },

    transform(direction, from, to) {
      if (tiling.tiles.length === 1) return transform(direction, from, to);
      untiled ??= allocate();
      if (direction === "forward") {
        transform(direction, from, untiled);
        tiling.rearrange("tiles", untiled, to);
      } else {
        tiling.rearrange("rows", from, untiled);
        transform(direction, untiled, to);
      }
    },

    combine: (target, terms) => stencils.combine(target, terms),

    async createSolver(shape) {
      solvers.push(createCpuSolver(system, shape, method, stencils));
      return solvers[solvers.length - 1];
    },

    compileSource(formula, layer) {
      const segment = grid.segments[layer];
      const axes = segmentAxes(model, segment);
      const part = (field: Float64Array): Float64Array =>
        field.subarray(segment.firstRow * width, (segment.firstRow + segment.positions.length) * width);
      if (usesField(formula)) {
        // Here a value that is not finite is the run's doing, and the sweeps report it.
        const sample = compileSampler(formula.expression, axes, model.complex);
        return (target, time, u) => sample(time, u && part(u), part(target));
      }
      const sample = formulaSampler(formula, axes, model.complex);
      return (target, time) => part(target).set(sample(time));
    },

    foldSource: (from, to, walls) => foldSource(grid, from, to, walls),
    fillWall: (target, wall, sheet) => fillWall(grid, target, wall, sheet),
    addSheets(target, walls, sheets) {
      walls.forEach((wall, index) => {
        addSheet(grid, tiling.tiles, target, wall, sheets[index]);
      });
    },

    project(field, { firstRow, weights, profile }, report) {
      const amount = Float64Array.from({ length: components }, (_, part) =>
        weightedSum(weights, (node) => field[firstRow * width + node * components + part]),
      );
      for (let row = 0; row < grid.rows; row++) {
        for (let part = 0; part < components; part++) {
          const value = amount[part] * profile[row];
          for (let at = row * width + part; at < (row + 1) * width; at += components) field[at] -= value;
        }
      }
      report?.(amount);
    },

    measure(a, b, [first, count], report) {
      let largest = 0;
      for (const { start, width } of tiling.tiles)
        largest = Math.max(largest, largestDifference(a, b, start + first * width, start + (first + count) * width));
      report(largest);
    },

    gather(field, places, report) {
      report(
        Float64Array.from(
          { length: places.length * components },
          (_, at) => field[places[Math.floor(at / components)] * components + (at % components)],
        ),
      );
    },

    settle: async () => {},
    dispose() {
      for (const solver of solvers.splice(0)) solver.dispose();
    },
  };
}
