// A problem made discrete in space: for each mode of the later axes,  B u_t = −κ S u + M f  along the first.

import type { Equation, Model } from "../../problem/model.js";
import { type Complex, ONE, times } from "../../scheme/complex.js";
import { type Grid, layOutGrid } from "./grid.js";
import { findJunctions, type Junctions } from "./junctions.js";
import { type Material, sampleMaterial } from "./material.js";
import { listModes, type Modes } from "./modes.js";
import { checkResolution } from "./resolution.js";
import { buildTable, type Table } from "./table.js";

const MINUS_I: Complex = { re: 0, im: -1 };

/** κ, and the factor that turns the source of the equation as written into f. */
const EQUATIONS: Record<Equation, { kappa: Complex; sourceFactor: Complex }> = {
  diffusion: { kappa: ONE, sourceFactor: ONE },
  steady: { kappa: ONE, sourceFactor: ONE },
  schrodinger: { kappa: { re: 0, im: 1 }, sourceFactor: ONE },
  "leontovich-levin": { kappa: MINUS_I, sourceFactor: MINUS_I },
};

export interface ModeSystem {
  model: Model;
  grid: Grid;
  kappa: Complex;
  sourceFactor: Complex;
  materials: Material[];
  modes: Modes;
  table: Table;
  junctions: Junctions;
  /** Whether S has an imaginary part. */
  absorbing: boolean;
  /** Whether a mode's matrix may be indefinite, so that elimination needs pivoting. */
  indefinite: boolean;
  /** The row at which mode 0 is held, in a steady problem that fixes u only up to a constant. */
  anchor: number | undefined;
  warnings: string[];
}

/** Whether some wall ties u itself, and not just its slope. */
export function holdsLevel({ axes }: Model): boolean {
  return axes
    .flatMap(({ low, high }) => [low, high])
    .some((end) => "robin" in end && (end.kind === "value" || end.robin.re !== 0 || end.robin.im !== 0));
}

function isSingular(model: Model, materials: Material[]): boolean {
  const vanishes = (values: Float64Array): boolean => values.every((value) => value === 0);
  return (
    !model.time &&
    !holdsLevel(model) &&
    materials.every(({ potential, absorption }) => vanishes(potential) && vanishes(absorption))
  );
}

function isIndefinite({ time, axes }: Model, materials: Material[], kappa: Complex): boolean {
  const gain = (re: number, im: number): number => -times(kappa, { re, im }).re;
  return (
    [axes[0].low, axes[0].high].some((end) => "robin" in end && gain(end.robin.re, end.robin.im) > 0) ||
    materials.some(({ potential, absorption, capacity }) =>
      potential.some((value, index) => gain(value, absorption[index]) > (time ? capacity[index] / (2 * time.step) : 0)),
    )
  );
}

export function buildSystem(model: Model): ModeSystem {
  const grid = layOutGrid(model);
  const { kappa, sourceFactor } = EQUATIONS[model.equation];
  const materials = grid.segments.map((segment) => sampleMaterial(model, segment));
  const warnings = materials.flatMap((material) => checkResolution(model, material));
  const modes = listModes(model);
  const singular = isSingular(model, materials);
  const { low, high } = model.axes[0];
  return {
    model,
    grid,
    kappa,
    sourceFactor,
    materials,
    modes,
    table: buildTable(model, grid, materials, modes, kappa),
    junctions: findJunctions(grid, singular && grid.periodic),
    absorbing:
      model.study?.wall === "classic" ||
      [low, high].some((end) => "robin" in end && end.robin.im !== 0) ||
      materials.some(({ absorption }) => absorption.some((value) => value !== 0)),
    indefinite: isIndefinite(model, materials, kappa),
    // A wall holds more firmly than a pole, whose share of the volume vanishes with the cell.
    anchor: singular ? (low.kind === "pole" ? grid.rows - 1 : 0) : undefined,
    warnings,
  };
}
