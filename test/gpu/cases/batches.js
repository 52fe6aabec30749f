// Real batches for the WebGPU solver, and their residuals.
import { createWebGpuSolver } from "../../../src/tridiagonal/webgpu/solver.js";

/** Row i of a kind of system, as [lower, diagonal, upper]. */
export const KINDS = {
  dominant: (i) => [-1 - (i % 3) / 4, 4, 1],
  // Dominant only weakly, and not through its signs: accepted by its residual.
  averaging: () => [1, 2, 1.03125],
  hollow: () => [1, 0, 2 ** (1 / 64)],
  tinyPivot: (i) => [1, i === 0 ? 1e-7 : 3, 1],
  insulated: (i, rows) => [-1, i === 0 || i === rows - 1 ? 1 : 2, -1],
  zeroColumn: (i) => [i === 3 ? 0 : 0.3, i === 2 ? 0 : 0.7, i === 1 ? 0 : 0.9],
  infinite: (i) => [-1, i === 1 ? Number.POSITIVE_INFINITY : 4, -1],
};

/** A batch in which system s is of the kind `kindOf(s)`, with a right-hand side that it can reach. */
export function makeBatch({ outer = 1, rows, inner = 1, precision = "f32" }, kindOf = () => "dominant") {
  const create = () => new (precision === "f32" ? Float32Array : Float64Array)(outer * rows * inner);
  const [lower, middle, upper, rhs, x] = Array.from({ length: 5 }, create);
  const at = (system, i) => (Math.floor(system / inner) * rows + i) * inner + (system % inner);
  const product = (system, i, value) =>
    (i > 0 ? lower[at(system, i)] * value(i - 1) : 0) +
    middle[at(system, i)] * value(i) +
    (i < rows - 1 ? upper[at(system, i)] * value(i + 1) : 0);
  for (let system = 0; system < outer * inner; system++) {
    for (let i = 0; i < rows; i++) {
      [lower[at(system, i)], middle[at(system, i)], upper[at(system, i)]] = KINDS[kindOf(system)](i, rows);
      const side = product(system, i, (j) => 1 + ((j + system) % 7) + system / 4096);
      rhs[at(system, i)] = Number.isFinite(side) ? side : 1;
    }
  }
  const forms = { lower: "full", middle: "full", upper: "full" };
  return {
    precision,
    layout: { outer, rows, inner, complex: false, periodic: false, rowSum: false, forms },
    bands: { lower, middle, upper },
    rhs,
    x,
    /** The systems whose `x` is all NaN, and those of the rest whose scaled residual is not below 30. */
    judge() {
      const verdict = { blank: [], wrong: [] };
      for (let system = 0; system < outer * inner; system++) {
        const value = (i) => x[at(system, i)];
        let [residual, size, blank] = [0, 0, true];
        for (let i = 0; i < rows; i++) {
          residual += Math.abs(rhs[at(system, i)] - product(system, i, value));
          size += Math.abs(value(i));
          blank &&= Number.isNaN(value(i));
        }
        // Every kind has a norm of at least 2.
        if (blank) verdict.blank.push(system);
        else if (!(residual < 30 * 2 * size * (precision === "f32" ? 2 ** -24 : 2 ** -47))) verdict.wrong.push(system);
      }
      return verdict;
    },
  };
}

/** The solver of a batch. With `software: false` it gets the kernels meant for hardware, on any device. */
export function solverFor(device, { layout, precision }, { method = "auto", tune = false, software = true } = {}) {
  return createWebGpuSolver({ device, adapter: { name: "under test", software } }, { layout, precision, method, tune });
}

/** Solves a batch once from host arrays, and returns the failed systems. */
export async function solveBatch(device, batch, options) {
  const solver = await solverFor(device, batch, options);
  return solver.solve(batch.bands, batch.rhs, batch.x, {}).finally(solver.dispose);
}
