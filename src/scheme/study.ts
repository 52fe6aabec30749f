// The paper's weakened rows, kept for comparison: cut coefficients and two lesser derivative walls.

import { compactRow, type Quadruple, type Row, slopes, type Triple } from "./rows.js";
import { momentWeights } from "./weights.js";

// A row's entries are polynomials of degree 12 in h, so their values at 13 multiples of h determine any truncation.
const MULTIPLES = Array.from({ length: 13 }, (_, index) => Math.cos((Math.PI * index) / 12));

/** Makes compact rows without the powers of h from `power` up, Cₖ counting as hᵏ. The ratios of θ stay whole. */
export function cutRows(power: number): (quartic: Quadruple, drift: Triple, ratios: Triple) => Row {
  const weights = momentWeights(
    MULTIPLES,
    MULTIPLES.map((_, p) => (p < power ? 1 : 0)),
  );
  return ([c1, c2, c3, c4], drift, ratios) => {
    const rows = MULTIPLES.map((m) =>
      compactRow(
        slopes([c1 * m, c2 * m ** 2, c3 * m ** 3, c4 * m ** 4], [drift[0] * m, drift[1] * m, drift[2] * m]),
        ratios,
      ),
    );
    const cut = (entry: (row: Row) => number): number => rows.reduce((sum, row, j) => sum + weights[j] * entry(row), 0);
    const mass: Triple = [cut((row) => row.mass[0]), cut((row) => row.mass[1]), cut((row) => row.mass[2])];
    return { mass, load: mass, couplings: [cut((row) => row.couplings[0]), cut((row) => row.couplings[1])], flux: 0 };
  };
}

/** A third-order row for ∂u/∂n = 0, with the arguments of `compactWall`. */
export function weakWall(kind: "two-point" | "main-terms", [, inside]: Triple, ratio: number): Row {
  const mass: Triple = kind === "two-point" ? [4 + inside, 2 * ratio, 0] : [4, 8, 0];
  return { mass, load: mass, couplings: kind === "two-point" ? [12 + 6 * inside, 0] : [6, -6], flux: 0 };
}
