/** Row-by-row elimination on a tile, without pivoting (Thomas) and with it. The kernels hold the formulas. */
import { type Factor, type Factors, from, type Matrix, type Tile } from "./tile.js";

export const thomas: Factor = (tile, { lower, middle, upper }, rows) => {
  const { kernels, pitch, parts, rowSum } = tile;
  const sweeps = tile.workspace.kernels[parts === 2 ? "complex64" : "real64"];
  const size = rows * pitch;
  const factors = tile.allocate(3 * rows);
  const [inverse, ratios] = [from(factors, rows), from(factors, 2 * rows)];
  // A forward sweep on the middle band gives c and, if that band is the row sum, σ. The pivots follow from either.
  tile.apply("copy", rows, factors, middle);
  const stable = tile.briefly(() => {
    const state = tile.zeros(3);
    const forward = rowSum ? sweeps.forwardRowSum : sweeps.forward;
    forward(
      lower.at,
      middle.at,
      upper.at,
      ratios.at,
      factors.at,
      state.at,
      size,
      pitch,
      0,
      pitch,
      4 * pitch,
      16 * parts,
    );
    return tile.exceeding(Number.MAX_VALUE, 1, state).length === 0;
  });
  tile.apply("copy", 1, inverse, middle);
  tile.apply("subtractProduct", rows - 1, from(inverse, 1), from(middle, 1), from(lower, 1), rowSum ? factors : ratios);
  if (rowSum) tile.apply("subtract", rows, inverse, inverse, upper);
  tile.apply("invert", rows, inverse, inverse);
  tile.apply("multiply", rows, factors, lower, inverse);
  return { stable, substitute: (x) => kernels.substituteThomas(factors.at, x.at, size, pitch) };
};

export function pivoting(tile: Tile, { lower, middle, upper }: Matrix, rows: number, periodic: boolean): Factors {
  const { kernels, pitch } = tile;
  const reach = periodic ? 2 : 1;
  const factors = tile.allocate((4 * reach + 3) * rows).at;
  kernels.factorPivoting(lower.at, middle.at, upper.at, factors, rows, pitch, reach, Number(tile.rowSum));
  return { stable: true, substitute: (x) => kernels.substitutePivoting(factors, x.at, rows, pitch, reach) };
}
