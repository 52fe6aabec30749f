/** Row-by-row elimination on a tile, without pivoting (Thomas) and with it. The kernels hold the formulas. */
import type { Factor, Factors, Matrix, Tile } from "./tile.js";

export const thomas: Factor = (tile, { lower, middle, upper }, rows) => {
  const { kernels, pitch } = tile;
  const size = rows * pitch;
  const factors = tile.allocate(3 * rows).at;
  const stable = tile.briefly(() => {
    const state = tile.zeros(2);
    kernels.factorThomas(lower.at, middle.at, upper.at, factors, state.at, size, pitch, Number(tile.rowSum));
    return tile.systemsWhere((system) => !Number.isFinite(tile.read(state, system))).length === 0;
  });
  return { stable, substitute: (x) => kernels.substituteThomas(factors, x.at, size, pitch) };
};

export function pivoting(tile: Tile, { lower, middle, upper }: Matrix, rows: number, periodic: boolean): Factors {
  const { kernels, pitch } = tile;
  const reach = periodic ? 2 : 1;
  const factors = tile.allocate((4 * reach + 3) * rows).at;
  kernels.factorPivoting(lower.at, middle.at, upper.at, factors, rows, pitch, reach, Number(tile.rowSum));
  return { stable: true, substitute: (x) => kernels.substitutePivoting(factors, x.at, rows, pitch, reach) };
}
