// The CPU back end, in f64. It does its work at once, so nothing is ever queued.

import type { Method } from "../../options.js";
import { compileSampler } from "../../problem/expression/index.js";
import { accumulate } from "../../scheme/complex.js";
import type { Backend, ModeSolver } from "../backend.js";
import { usesField } from "../forcing/source.js";
import { fieldLength } from "../system/grid.js";
import { weightedSum } from "../system/integrals.js";
import { formulaSampler, segmentAxes } from "../system/sampling.js";
import type { ModeSystem } from "../system/system.js";
import { addSheet, fillWall, foldSource } from "./side-walls.js";
import { createCpuSolver } from "./solver.js";
import { planLateralTransform } from "./transform.js";

export function createCpuBackend(system: ModeSystem, method: Method | "auto"): Backend<Float64Array> {
  const { model, grid, modes } = system;
  const { components } = grid;
  const width = grid.columns * components;
  const solvers: ModeSolver<Float64Array>[] = [];
  const upload = (field: Float64Array, values: Float64Array | Float32Array): void => field.set(values);
  const download = async (field: Float64Array): Promise<Float64Array> => field.slice();
  return {
    name: "cpu",
    precision: "f64",
    allocate: () => new Float64Array(fieldLength(grid)),
    release: () => {},
    upload,
    download,
    restore: upload,
    save: download,
    transform: planLateralTransform(modes.bases, grid.rows, components),

    combine(target, terms) {
      target.fill(0);
      for (const { field, weight } of terms) accumulate(target, components, weight, field, components);
    },

    async createSolver(shape) {
      solvers.push(createCpuSolver(system, shape, method));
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
        addSheet(grid, target, wall, sheets[index]);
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
      for (let at = first * width; at < (first + count) * width; at++)
        largest = Math.max(largest, Math.abs(b ? a[at] - b[at] : a[at]));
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
