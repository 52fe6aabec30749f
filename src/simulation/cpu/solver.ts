// The modes' solves on the CPU: the tridiagonal layer's stored factors, with the right-hand side formed and the field
// updated while a tile of modes is in the cache.

import { NumericalError } from "../../errors.js";
import type { Method } from "../../options.js";
import { times } from "../../scheme/complex.js";
import { factorTiles } from "../../tridiagonal/cpu/tiles.js";
import type { ModeSolver, SolverShape, Sweep } from "../backend.js";
import { condense, matrixRow, placeholderBands } from "../system/condense.js";
import { FIRST_WEIGHT } from "../system/junctions.js";
import type { ModeSystem } from "../system/system.js";
import { Stencils } from "./stencils.js";
import type { Tile } from "./tiling.js";

/** target += a·b, over `length` numbers from each one's offset. */
function addProducts(
  target: Float64Array,
  to: number,
  a: Float64Array,
  first: number,
  b: Float64Array,
  second: number,
  length: number,
  complex: boolean,
): void {
  if (!complex) {
    for (let at = 0; at < length; at++) target[to + at] += a[first + at] * b[second + at];
    return;
  }
  for (let at = 0; at < length; at += 2) {
    target[to + at] += a[first + at] * b[second + at] - a[first + at + 1] * b[second + at + 1];
    target[to + at + 1] += a[first + at] * b[second + at + 1] + a[first + at + 1] * b[second + at];
  }
}

export function createCpuSolver(
  system: ModeSystem,
  { shift, complex, accumulate }: SolverShape,
  method: Method | "auto",
  stencils = new Stencils(system),
): ModeSolver<Float64Array> {
  const { grid, junctions } = system;
  const { special, slots } = junctions;
  const { rows, columns, periodic } = grid;
  const components = complex ? 2 : 1;
  const coefficients = condense(system, shift, components);
  const coefficientAt = (index: number, mode: number): number => (index * columns + mode) * components;
  const { tiles } = stencils.tiling;
  const width = tiles[0].count;

  const bands = new Float64Array(6);
  const factors = factorTiles(
    { rows, systems: columns, complex, periodic, method, width },
    (first, count, lower, rowSum, upper, pitch) => {
      for (let row = 0; row < rows; row++) {
        const start = row * pitch * components;
        const end = start + count * components;
        if (slots[row] < 0) {
          for (let mode = first, at = start; at < end; mode++, at += components) {
            matrixRow(system, shift, row, mode, bands);
            for (let part = 0; part < components; part++) {
              lower[at + part] = bands[part];
              rowSum[at + part] = bands[2 + part];
              upper[at + part] = bands[4 + part];
            }
          }
          continue;
        }
        const entry = special[slots[row]];
        [lower, rowSum, upper].forEach((target, band) => {
          const from = coefficientAt(entry.offset + band, first);
          if (!entry.eliminated) target.set(coefficients.subarray(from, from + end - start), start);
          else for (let at = start; at < end; at += components) target[at] = placeholderBands(entry)[band];
        });
      }
    },
  );
  if (factors.failed.length > 0) {
    factors.dispose();
    throw new NumericalError(
      `The system of mode ${factors.failed[0]} ` +
        (method === "auto" || method === "pivoting"
          ? "is singular: the potential is at a resonance of the domain. Change the potential, or the time step"
          : `cannot be solved by the method "${method}". Use "auto"`),
    );
  }

  /** The special rows' condensed right-hand sides, for the tile at hand. */
  let sides = new Float64Array(0);

  function formRightSide(tile: Tile, values: Float64Array, pitch: number, sweep: Sweep<Float64Array>): void {
    const { first, count } = tile;
    const { state, ends, fixedWeight } = sweep;
    stencils.rightSide(tile, values, components, sweep);

    const length = count * components;
    for (const { row, end, fixed } of special) {
      const start = row * pitch * components;
      for (let mode = 0; fixed && mode < count; mode++) {
        const at = tile.start + row * tile.width + mode * grid.components;
        const value = times(fixedWeight, { re: state[at], im: grid.components === 2 ? state[at + 1] : 0 });
        values[start + mode * components] = value.re;
        if (complex) values[start + mode * components + 1] = value.im;
      }
      for (let at = 0; ends && end >= 0 && at < length; at++)
        values[start + at] += ends[coefficientAt(end, first) + at];
    }
    if (sides.length < special.length * length) sides = new Float64Array(special.length * length);
    sides.fill(0);
    special.forEach((entry, slot) => {
      for (let term = 0; term < entry.count; term++) {
        const from = special[(entry.first + term) % special.length].row * pitch * components;
        addProducts(
          sides,
          slot * length,
          coefficients,
          coefficientAt(entry.offset + FIRST_WEIGHT + term, first),
          values,
          from,
          length,
          complex,
        );
      }
    });
    special.forEach(({ row, eliminated }, slot) => {
      for (let at = 0; at < length; at++)
        values[row * pitch * components + at] = eliminated ? 0 : sides[slot * length + at];
    });
  }

  function recoverEliminated({ first, count }: Tile, values: Float64Array, pitch: number): void {
    const length = count * components;
    special.forEach(({ row, eliminated, before, after, offset }, slot) => {
      if (!eliminated) return;
      const start = row * pitch * components;
      for (let at = 0; at < length; at++) values[start + at] = sides[slot * length + at];
      for (let side = 0; side < 2; side++) {
        const neighbour = side === 0 ? before : after;
        if (neighbour < 0) continue;
        addProducts(
          values,
          start,
          coefficients,
          coefficientAt(offset + side, first),
          values,
          special[neighbour].row * pitch * components,
          length,
          complex,
        );
      }
    });
  }

  return {
    method: factors.method,
    dispose: () => factors.dispose(),
    solve(sweep) {
      factors.solve(
        (first, _, values, pitch) => formRightSide(tiles[first / width], values, pitch, sweep),
        (first, _, values, pitch) => {
          const tile = tiles[first / width];
          recoverEliminated(tile, values, pitch);
          stencils.update(tile, values, components, accumulate ? undefined : sweep.state, sweep.outputs);
        },
      );
    },
  };
}
