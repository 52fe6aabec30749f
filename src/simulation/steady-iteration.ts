// A steady solve gives the correction to the present field, from a residual in which nothing cancels. Repeating it is
// a fixed-point iteration for a source with u, and iterative refinement otherwise. A shader needs that for an
// indefinite problem: rows that pivoting has swapped lose their sums, and with them a factor (kh)² of their digits.

import { NumericalError } from "../errors.js";
import type { Backend } from "./backend.js";
import { ROUNDING, type Stepper } from "./stepper.js";
import type { ModeSystem } from "./system/system.js";

const MOST_ITERATIONS = 500;
/** A change of this many roundings is none. */
const SETTLED = 4;
/** Rounding in the solve sets a floor, at which the change stops falling. This is the highest one to accept. */
const HIGHEST_FLOOR = 1000;
const SLOWEST_REFINEMENT = 0.8;

export function needsRefinement<Field>(system: ModeSystem, { precision }: Backend<Field>): boolean {
  return system.indefinite && precision !== "f64";
}

/**
 * Calls `improve`, which leaves the new field in the state and the one before in the spare, until that changes nothing.
 * Returns the number of calls.
 */
export async function iterateSteady<Field>(
  { grid }: ModeSystem,
  backend: Backend<Field>,
  stepper: Stepper<Field>,
  nonlinear: boolean,
  improve: () => void | Promise<void>,
): Promise<number> {
  const { precision } = backend;
  for (let iteration = 1, before = Number.POSITIVE_INFINITY; ; iteration++) {
    await improve();
    const readings: number[] = [];
    for (const other of [stepper.spare, undefined])
      backend.measure(stepper.state, other, [0, grid.rows], (value) => readings.push(value));
    await backend.settle(true);
    const [change, size] = readings;
    const roundings = change / (size || 1) / ROUNDING[precision];
    const stalled = change >= (nonlinear ? 1 : SLOWEST_REFINEMENT) * before;
    if (roundings <= SETTLED || (stalled && roundings <= HIGHEST_FLOOR)) return iteration;
    if (iteration === MOST_ITERATIONS || !Number.isFinite(roundings) || (stalled && !nonlinear)) {
      throw new NumericalError(
        nonlinear
          ? `The sweeps over the steady source do not contract (${iteration} tried). Move its linear part into the potential, or run the problem as a diffusion until it settles`
          : `This indefinite problem has too many cells a wavelength for ${precision}, or is too near a resonance of the domain. Use fewer cells, or ${precision === "f32" ? 'precision "df64"' : 'the "cpu" back end'}`,
      );
    }
    before = change;
  }
}
