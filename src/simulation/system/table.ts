// The row table: all that the modes' matrices are made of. For a mode with eigenvalues λ and λ',
//   B = capacity,   τS = stiffness + λ·lateral + λ'·axial + i·absorption,   and the source is weighed by load.
// Each of these stencils is kept as (lower, sum, upper) about the row's centre, with the sum computed from its
// definition, and is applied as lower·(u₋ − u) + upper·(u₊ − u) + sum·u, so that nothing cancels in f32.
// Rows are scaled to a size near 1, so that physical units cannot overflow f32.

import { InputError } from "../../errors.js";
import type { Model } from "../../problem/model.js";
import type { Complex } from "../../scheme/complex.js";
import {
  classicRow,
  classicWall,
  compactRow,
  compactWall,
  fitQuartic,
  type Row,
  type Triple,
} from "../../scheme/rows.js";
import { cutRows, weakWall } from "../../scheme/study.js";
import { type Grid, interfaces, lastRow } from "./grid.js";
import { driftAbout, isZero, logarithms, type Material, slopesAbout } from "./material.js";
import type { Modes } from "./modes.js";
import { hasWallRow } from "./resolution.js";

/** Where each stencil lies in a row of the table. */
export const STENCIL = { capacity: 0, stiffness: 3, lateral: 6, axial: 9, absorption: 12, load: 15 } as const;
export const ROW_LENGTH = 18;

/**
 * What the stencil kernel is given of each node: L(s), the drift, τθ/h², the row's scale, the two ratios of θ, and
 * the five quantities that M weighs, in the order of their stencils.
 */
export const SAMPLE = { logarithms: 0, drift: 4, coupling: 5, scale: 6, ratios: 7, weighed: 9 } as const;
export const SAMPLE_LENGTH = 14;

const WEIGHED = 5;

export interface Table {
  stencils: Float64Array;
  /** What a source is multiplied by before the `load` stencil weighs it. */
  loadScale: number;
  /** The factor from the `load` stencil to the `capacity` one, if all interior rows share it. */
  uniformCapacity: number | undefined;
  /** For each end of the first axis, the weight in its row of θ ∂u/∂n, the step's length included. */
  fluxWeights: [number, number];
  /** The inputs from which the GPU evaluates the compact interior rows. */
  samples: () => Float64Array;
}

/** A material with the step's length and the common scale put in, indexed as its own arrays are. */
interface Scaled {
  material: Material;
  /** ρ, τ·Re V, τθΛ, τθ and τ·Im V. */
  weighed: Float64Array[];
  coupling: Float64Array;
  /** The reciprocal of each row's size. */
  scale: Float64Array;
}

function scaleMaterials(model: Model, materials: Material[], modes: Modes): { layers: Scaled[]; loadScale: number } {
  const step = model.time?.step ?? 1;
  const sizes = materials.map(({ diffusivity, capacity, potential, absorption, segment }) =>
    diffusivity.map(
      (value, index) =>
        (model.time ? capacity[index] : 0) +
        step * (value / segment.spacing ** 2 + Math.abs(potential[index]) + Math.abs(absorption[index])),
    ),
  );
  const extreme = (pick: (a: number, b: number) => number): number =>
    sizes.map((layer) => layer.reduce((a, b) => pick(a, b))).reduce((a, b) => pick(a, b));
  const common = 1 / (Math.sqrt(extreme(Math.min)) * Math.sqrt(extreme(Math.max)));
  const loadScale = step * common;
  const layers = materials.map((material, layer): Scaled => {
    const { diffusivity, capacity, potential, absorption, metric, segment } = material;
    return {
      material,
      weighed: [
        capacity.map((value) => (model.time ? value * common : 0)),
        potential.map((value) => value * loadScale),
        diffusivity.map((value, index) => value * loadScale * metric[index] * modes.largestLateral),
        diffusivity.map((value) => value * loadScale * modes.largestAxial),
        absorption.map((value) => value * loadScale),
      ],
      coupling: diffusivity.map((value) => (value * loadScale) / segment.spacing ** 2),
      scale: sizes[layer].map((size) => 1 / (size * common)),
    };
  });
  return { layers, loadScale };
}

function ratiosAbout({ diffusivity }: Material, index: number): Triple {
  return [diffusivity[index] / diffusivity[index - 1], 1, diffusivity[index] / diffusivity[index + 1]];
}

function interiorRows({ scheme, study }: Model): (material: Material, index: number) => Row {
  if (scheme !== "compact") {
    return (material, index) =>
      classicRow(logarithms(material, index), material.drift[index], scheme === "classic-3-point-source");
  }
  if (study?.dropFromPower === undefined) {
    return (material, index) => compactRow(slopesAbout(material, index), ratiosAbout(material, index));
  }
  const cut = cutRows(study.dropFromPower);
  return (material, index) =>
    cut(fitQuartic(logarithms(material, index)), driftAbout(material.drift, index), ratiosAbout(material, index));
}

function wallRow(model: Model, material: Material, index: number, direction: number, outer: boolean): Row {
  const { diffusivity, halfway, drift } = material;
  if (model.scheme !== "compact") {
    return classicWall(halfway[direction > 0 ? index : index - 1] / diffusivity[index], direction * drift[index]);
  }
  const slopes = slopesAbout(material, index + direction, direction);
  const ratio = diffusivity[index] / diffusivity[index + direction];
  const weak = outer ? model.study?.wall : undefined;
  return weak && weak !== "classic" ? weakWall(weak, slopes, ratio) : compactWall(slopes, ratio);
}

/** Writes a row whose three nodes lie about `centre`, listed in `direction`, for the equation of the node `own`. */
function writeRow(
  target: Float64Array,
  row: Row,
  layer: Scaled,
  own: number,
  centre: number,
  direction: number,
  scale: number,
): void {
  const [first, last] = direction > 0 ? [0, 2] : [2, 0];
  const write = (offset: number, a: number, b: number, c: number): void => {
    target[offset + first] = scale * a;
    target[offset + 1] = scale * (a + b + c);
    target[offset + last] = scale * c;
  };
  layer.weighed.forEach((values, stencil) => {
    const { mass } = row;
    write(
      3 * stencil,
      mass[0] * values[centre - direction],
      mass[1] * values[centre],
      mass[2] * values[centre + direction],
    );
  });
  write(STENCIL.load, ...row.load);
  target[STENCIL.stiffness + first] += scale * layer.coupling[own] * row.couplings[0];
  target[STENCIL.stiffness + last] += scale * layer.coupling[own] * row.couplings[1];
}

/** Adds to the entry of a wall's own node, in the complex stencil τS. */
function addAtWall(target: Float64Array, direction: number, { re, im }: Complex): void {
  for (const entry of [1, 1 - direction]) {
    target[STENCIL.stiffness + entry] += re;
    target[STENCIL.absorption + entry] += im;
  }
}

/** The paper's first-order wall, ε(u₁ − u₀)ⁿ⁺¹ + (1 − ε)(u₁ − u₀)ⁿ = 0, as a row for Crank–Nicolson. */
function writeFirstOrderWall(target: Float64Array, model: Model, direction: number, kappa: Complex): void {
  if (model.time?.stepper !== "crank-nicolson") {
    throw new InputError(
      "study.wall",
      'the classic wall is defined for one stepper. Set time.stepper = "crank-nicolson"',
    );
  }
  target.fill(0);
  target[STENCIL.capacity + 1 - direction] = (model.study?.epsilon ?? 0.5) - 0.5;
  target[STENCIL.stiffness + 1 - direction] = kappa.re;
  target[STENCIL.absorption + 1 - direction] = -kappa.im;
}

export function buildTable(model: Model, grid: Grid, materials: Material[], modes: Modes, kappa: Complex): Table {
  const { layers, loadScale } = scaleMaterials(model, materials, modes);
  const stencils = new Float64Array(grid.rows * ROW_LENGTH);
  const rowOf = (row: number): Float64Array => stencils.subarray(row * ROW_LENGTH, (row + 1) * ROW_LENGTH);
  const interior = interiorRows(model);
  const fluxWeights = new Map<number, number>();

  for (const layer of layers) {
    const { material } = layer;
    const { firstRow, positions, spacing, low, high } = material.segment;
    for (let index = 1; index <= positions.length; index++) {
      const row = firstRow + index - 1;
      const direction = index === 1 ? 1 : -1;
      const border = index === 1 ? low : index === positions.length ? high : "periodic";
      if (border === "value") continue;
      if (!hasWallRow(border)) {
        writeRow(rowOf(row), interior(material, index), layer, index, index, 1, layer.scale[index]);
        continue;
      }
      const wall = wallRow(model, material, index, direction, border !== "interface");
      writeRow(rowOf(row), wall, layer, index, index + direction, direction, layer.scale[index]);
      const weight = (layer.scale[index] * loadScale * wall.flux) / spacing;
      fluxWeights.set(row, weight);
      const end = model.axes[0][direction > 0 ? "low" : "high"];
      if (border === "interface" || !("data" in end)) continue;
      const factor = weight * (border === "derivative" ? material.diffusivity[index] : 1);
      addAtWall(rowOf(row), direction, { re: factor * end.robin.re, im: factor * end.robin.im });
      if (!model.study?.wall) continue;
      if (end.data.kind !== "formula" || !isZero(end.data) || end.robin.re !== 0 || end.robin.im !== 0) {
        throw new InputError(
          "study.wall",
          `the weaker walls hold ∂u/∂n = 0 only. Set ${end.data.path} to 0, without robin`,
        );
      }
      if (model.study.wall === "classic") writeFirstOrderWall(rowOf(row), model, direction, kappa);
    }
  }

  // The two rows of an interface are to be added, so they must weigh their fluxes alike.
  for (const [before, after] of interfaces(grid)) {
    const pair = [lastRow(before), after.firstRow];
    const weights = pair.map((row) => fluxWeights.get(row) ?? 0);
    pair.forEach((row, side) => {
      rowOf(row).set(rowOf(row).map((value) => (value * Math.min(...weights)) / weights[side]));
    });
  }

  const capacity = layers[0].weighed[0][0];
  const uniform = layers.every(({ weighed }) => weighed[0].every((value) => value === capacity));
  return {
    stencils,
    loadScale,
    uniformCapacity: uniform && model.scheme !== "classic-3-point-source" ? capacity : undefined,
    fluxWeights: [fluxWeights.get(0) ?? 0, fluxWeights.get(grid.rows - 1) ?? 0],
    samples: () => listSamples(grid, layers),
  };
}

function listSamples(grid: Grid, layers: Scaled[]): Float64Array {
  const samples = new Float64Array(grid.rows * SAMPLE_LENGTH);
  for (const { material, weighed, coupling, scale } of layers) {
    const { firstRow, positions } = material.segment;
    for (let index = 1; index <= positions.length; index++) {
      const offset = (firstRow + index - 1) * SAMPLE_LENGTH;
      const ratios = ratiosAbout(material, index);
      samples.set(logarithms(material, index), offset + SAMPLE.logarithms);
      samples[offset + SAMPLE.drift] = material.drift[index];
      samples[offset + SAMPLE.coupling] = coupling[index];
      samples[offset + SAMPLE.scale] = scale[index];
      samples[offset + SAMPLE.ratios] = ratios[0];
      samples[offset + SAMPLE.ratios + 1] = ratios[2];
      for (let which = 0; which < WEIGHED; which++) samples[offset + SAMPLE.weighed + which] = weighed[which][index];
    }
  }
  return samples;
}
