// What lets a run finish and still spoils its result: a step or a cell too long for the potential, or too few digits.

import type { Precision } from "../options.js";
import type { End } from "../problem/model.js";
import { times } from "../scheme/complex.js";
import { usesField } from "./forcing/source.js";
import { ROUNDING } from "./stepper.js";
import { largestMagnitude, layeredSampler, shown, wallSampler } from "./system/sampling.js";
import { holdsLevel, type ModeSystem } from "./system/system.js";

/** Sizes that f32, and so df64, holds with room for the low word and for a step's sums. */
export const SHADER_RANGE = [1e-25, 1e32];

/** No stepper follows growth by more than e² in a step; past that they answer with decay. */
const MOST_GROWTH = 2;
/** The phase per cell at about three cells a wavelength. From √6 up the compact rows carry no wave at all. */
const MOST_PHASE = 2;
/** ∫v/θ around a ring. */
const MOST_NET_FLOW = 1e-3;
const LEAST_RESONANT_GAIN = 100;
const MOST_RESONANT_ERROR = 0.1;
const MOST_LEVEL_ERROR = 1e-3;

function largestOverNodes({ materials }: ModeSystem, value: (layer: number, index: number) => number): number {
  let largest = 0;
  materials.forEach(({ segment }, layer) => {
    for (let index = 1; index <= segment.positions.length; index++) largest = Math.max(largest, value(layer, index));
  });
  return largest;
}

/** The warnings that hold for a whole run. */
export function listWarnings(system: ModeSystem, precision: Precision): string[] {
  const { model, grid, materials, kappa } = system;
  const { time, axes } = model;
  const warnings = [...system.warnings];
  if (!time) {
    const phase = largestOverNodes(system, (layer, index) => {
      const { potential, diffusivity, segment } = materials[layer];
      return segment.spacing * Math.sqrt(Math.max(0, -potential[index]) / diffusivity[index]);
    });
    if (phase > MOST_PHASE) {
      warnings.push(
        `potential makes waves of ${((2 * Math.PI) / phase).toPrecision(2)} cells, which the grid cannot carry. Use at least ${Math.ceil(2 * phase)} times the cells along ${axes[0].name}`,
      );
    }
    return warnings;
  }
  const growth = largestOverNodes(system, (layer, index) => {
    const { potential, absorption, capacity } = materials[layer];
    return (-time.step * times(kappa, { re: potential[index], im: absorption[index] }).re) / capacity[index];
  });
  if (growth > MOST_GROWTH) {
    warnings.push(
      `potential can grow the field by exp(${growth.toPrecision(3)}) in one step, which no stepper follows. Unless diffusion outweighs it, take at least ${Math.ceil(2 * growth)} times the steps`,
    );
  }
  const flows = materials.flatMap(({ velocityDrift, segment }) => {
    const own = Array.from(velocityDrift.subarray(1, -1));
    return own.map((value, node) => (segment.low === "interface" && node % (own.length - 1) === 0 ? value / 2 : value));
  });
  if (kappa.im !== 0 && grid.periodic && Math.abs(flows.reduce((sum, value) => sum + value)) > MOST_NET_FLOW) {
    warnings.push(
      "velocity has a net flow around the periodic axis, so that short waves grow without bound in this equation. Move a wave packet by its phase, as in exp(i*k*x)",
    );
  }
  // With nothing to hold u's level, the rounding of the fluxes adds up over the whole step.
  const slowest = (Math.PI / (axes[0].end - axes[0].start)) ** 2;
  const decays = largestOverNodes(system, (layer, index) => {
    const { diffusivity, capacity, potential } = materials[layer];
    return (time.step * slowest * diffusivity[index]) / (capacity[index] + time.step * Math.abs(potential[index]));
  });
  if (!holdsLevel(model) && decays * ROUNDING[precision] > MOST_LEVEL_ERROR) {
    warnings.push(
      `a step lasts ${decays.toPrecision(2)} times the domain's diffusion time, so that rounding in ${precision} can shift the field's mean. Take shorter steps`,
    );
  }
  return warnings;
}

/** The largest magnitude of the source, where it does not hold u, and of each wall's data. */
function dataSizes({ model, grid }: ModeSystem, time: number): { kind: "source" | End["kind"]; size: number }[] {
  const source = layeredSampler(model, grid, ({ layer: { source } }) =>
    source.kind === "formula" && usesField(source) ? undefined : source,
  );
  const walls = model.axes.flatMap((axis, index) =>
    [axis.low, axis.high].flatMap((end) =>
      "data" in end
        ? [{ kind: end.kind, size: largestMagnitude(wallSampler(model, grid, index, end.data)(time)) }]
        : [],
    ),
  );
  return [{ kind: "source", size: largestMagnitude(source(time)) }, ...walls];
}

/** A warning if a field that started at zero is driven by data, and has stayed too small for a shader's numbers. */
export function underflowWarnings(system: ModeSystem, size: number, time: number): string[] {
  if (size >= SHADER_RANGE[0] || dataSizes(system, time).every((data) => data.size === 0)) return [];
  return [
    `the field's size, ${shown(size)}, is under ${SHADER_RANGE[0]}, where a shader loses digits or gives 0. Change its unit, or use the "cpu" back end`,
  ];
}

/**
 * A warning if a steady wave is so near a resonance that the grid decides its size. The rows misplace an eigenvalue by
 * (kh)⁴/240 of itself, and the resonance multiplies that by as much as it multiplies the data.
 */
export function resonanceWarnings(system: ModeSystem, size: number): string[] {
  const nodes = system.materials.flatMap(({ potential, diffusivity, segment }) =>
    Array.from(diffusivity, (theta, index) => ({
      theta,
      wavenumber: Math.sqrt(Math.max(0, -potential[index]) / theta),
      spacing: segment.spacing,
    })),
  );
  const mean = (value: (node: (typeof nodes)[number]) => number): number =>
    nodes.reduce((sum, node) => sum + value(node), 0) / nodes.length;
  const [theta, k] = [mean((node) => node.theta), mean((node) => node.wavenumber)];
  const scales: Record<string, number> = { source: theta * k * k, value: 1, derivative: k, flux: theta * k };
  const gain = size / Math.max(...dataSizes(system, 0).map((data) => data.size / scales[data.kind]));
  const error = (gain * mean((node) => node.wavenumber * node.spacing) ** 4) / 240;
  if (!(k > 0 && gain > LEAST_RESONANT_GAIN && Number.isFinite(gain) && error > MOST_RESONANT_ERROR)) return [];
  return [
    `potential is so near a resonance of the domain that the field is ${gain.toPrecision(2)} times its data, and its size depends on the grid. Use more cells, or move the potential or give it a loss`,
  ];
}
