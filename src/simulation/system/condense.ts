// Eliminates each block of special rows from A = B + shift·τS, for every mode, in f64 and with pivoting.
//
// A block's unknowns become  Y = Σ weight·rhs + share₋·Y_before + share₊·Y_after,  and that goes into its two kept
// neighbours, which then couple to each other. To leave every row in its place, the tridiagonal system holds a chain
// (−1, 2, −1) where the block was: a chain of m rows hands on 1/(m + 1) of a coupling, and adds nothing to a row sum.

import type { Complex } from "../../scheme/complex.js";
import { eliminate } from "../../scheme/dense.js";
import { FIRST_WEIGHT, type SpecialRow } from "./junctions.js";
import type { ModeSystem } from "./system.js";
import { ROW_LENGTH, STENCIL } from "./table.js";

/** Writes the lower entry, the sum and the upper entry of a row of A for one mode, as three re, im pairs. */
export function matrixRow(system: ModeSystem, shift: Complex, row: number, mode: number, bands: Float64Array): void {
  const { stencils } = system.table;
  const lateral = system.modes.lateral[mode];
  const axial = system.modes.axial?.[mode] ?? 0;
  for (let band = 0, at = row * ROW_LENGTH; band < 6; band += 2, at++) {
    const re =
      stencils[at + STENCIL.stiffness] +
      lateral * stencils[at + STENCIL.lateral] +
      axial * stencils[at + STENCIL.axial];
    const im = stencils[at + STENCIL.absorption];
    bands[band] = stencils[at + STENCIL.capacity] + shift.re * re - shift.im * im;
    bands[band + 1] = shift.re * im + shift.im * re;
  }
}

/** The bands that an eliminated row leaves in the tridiagonal system. */
export function placeholderBands({ before, after }: SpecialRow): [number, number, number] {
  return before >= 0 && after >= 0 ? [-1, 0, -1] : [0, 1, 0];
}

/** A special row's bands, with a value wall fixed, a pole's image folded in and a singular mode anchored. */
function specialRow(system: ModeSystem, shift: Complex, entry: SpecialRow, mode: number, bands: Float64Array): void {
  matrixRow(system, shift, entry.row, mode, bands);
  if (entry.fixed) bands[2] = 1;
  const pole = entry.below === entry.centre ? 0 : entry.above === entry.centre ? 4 : -1;
  for (let part = 0; pole >= 0 && part < 2; part++) {
    bands[2 + part] += (system.modes.parity[mode] - 1) * bands[pole + part];
    bands[pole + part] = 0;
  }
  if (mode === 0 && entry.row === system.anchor) {
    // A leak at one node makes mode 0 regular; what it carries is the source's imbalance (see singular.ts).
    const leak = Math.abs(bands[0]) + Math.abs(bands[4]);
    bands[2] += leak;
    if (entry.row !== entry.centre) bands[entry.row < entry.centre ? 0 : 4] += leak;
  }
}

/** Returns a function that eliminates one block for a mode and adds the outcome to the mode's `coefficients`. */
function blockCondenser(
  system: ModeSystem,
  shift: Complex,
  block: number[],
  coefficients: Float64Array,
): (mode: number) => void {
  const { special, slots, twins } = system.junctions;
  const size = block.length;
  const { before, after } = special[block[0]];
  // The columns: the block's unknowns, its two neighbours, the row sums, and one for each row's right-hand side.
  const [beforeColumn, afterColumn, sumColumn, firstWeight] = [size, size + 1, size + 2, size + 3];
  const width = firstWeight + size;
  const parts = [new Float64Array(size * width), new Float64Array(size * width)];
  const [re, im] = parts;
  const bands = new Float64Array(6);
  const column = (row: number, outside: number): number =>
    block.includes(slots[row]) ? block.indexOf(slots[row]) : outside;
  const columns = block.map((slot) => {
    const { below, centre, above } = special[slot];
    return [column(below, beforeColumn), column(centre, -1), column(above, afterColumn)];
  });
  const pairs = twins.filter(([slot]) => block.includes(slot)).map((pair) => pair.map((slot) => block.indexOf(slot)));
  const weightIndex = (entry: SpecialRow, slot: number): number =>
    entry.offset + FIRST_WEIGHT + ((slot - entry.first + special.length) % special.length);
  const addProduct = (index: number, factorRe: number, factorIm: number, at: number): void => {
    coefficients[2 * index] += factorRe * re[at] - factorIm * im[at];
    coefficients[2 * index + 1] += factorRe * im[at] + factorIm * re[at];
  };

  /** Puts the block's row `own` into the kept row in `slot`, whose entry for it is the given band. */
  const substitute = (slot: number, band: number, own: number, far: number, farColumn: number): void => {
    const entry = special[slot];
    const at = 2 * (entry.offset + band);
    const [factorRe, factorIm] = [-coefficients[at], -coefficients[at + 1]];
    coefficients[at] = coefficients[at + 1] = 0;
    if (far >= 0)
      addProduct(entry.offset + band, factorRe * (size + 1), factorIm * (size + 1), own * width + farColumn);
    addProduct(entry.offset + 1, factorRe, factorIm, own * width + sumColumn);
    for (let row = 0; row < size; row++)
      addProduct(weightIndex(entry, block[row]), factorRe, factorIm, own * width + firstWeight + row);
  };

  return (mode) => {
    re.fill(0);
    im.fill(0);
    for (let row = 0; row < size; row++) {
      specialRow(system, shift, special[block[row]], mode, bands);
      const [below, centre, above] = columns[row];
      for (let part = 0; part < 2; part++) {
        const matrix = parts[part];
        matrix[row * width + below] += bands[part];
        matrix[row * width + above] += bands[4 + part];
        matrix[row * width + centre] += bands[2 + part] - bands[part] - bands[4 + part];
        matrix[row * width + sumColumn] = bands[2 + part];
      }
      re[row * width + firstWeight + row] = 1;
    }
    // At an interface the two wall rows add up, so that their fluxes cancel, and the two unknowns are equal.
    for (const [first, second] of pairs) {
      for (const matrix of parts) {
        for (let entry = 0; entry < width; entry++) matrix[first * width + entry] += matrix[second * width + entry];
        matrix.fill(0, second * width, (second + 1) * width);
      }
      re[second * width + first] = -1;
      re[second * width + second] = 1;
    }
    eliminate(re, im, size, width);
    // Equal to the last bit, so that the twins never drift apart.
    for (const [first, second] of pairs)
      for (const matrix of parts) matrix.copyWithin(second * width, first * width, (first + 1) * width);

    for (let row = 0; row < size; row++) {
      const { offset } = special[block[row]];
      addProduct(offset, -1, 0, row * width + beforeColumn);
      addProduct(offset + 1, -1, 0, row * width + afterColumn);
      for (let other = 0; other < size; other++)
        addProduct(offset + FIRST_WEIGHT + other, 1, 0, row * width + firstWeight + other);
    }
    if (before >= 0) substitute(before, 2, 0, after, afterColumn);
    if (after >= 0) substitute(after, 0, size - 1, before, beforeColumn);
  };
}

/** The special rows' coefficients, laid out [coefficient][mode], with `components` numbers each. */
export function condense(system: ModeSystem, shift: Complex, components: number): Float64Array {
  const { junctions, modes } = system;
  const result = new Float64Array(junctions.coefficients * modes.count * components);
  const coefficients = new Float64Array(2 * junctions.coefficients);
  const condensers = junctions.blocks.map((block) => blockCondenser(system, shift, block, coefficients));
  const bands = new Float64Array(6);
  for (let mode = 0; mode < modes.count; mode++) {
    coefficients.fill(0);
    junctions.special.forEach((entry, slot) => {
      if (entry.eliminated) return;
      matrixRow(system, shift, entry.row, mode, bands);
      coefficients.set(bands, 2 * entry.offset);
      const own = (slot - entry.first + junctions.special.length) % junctions.special.length;
      coefficients[2 * (entry.offset + FIRST_WEIGHT + own)] = 1;
    });
    for (const condenser of condensers) condenser(mode);
    for (let index = 0; index < junctions.coefficients; index++) {
      for (let part = 0; part < components; part++) {
        result[(index * modes.count + mode) * components + part] = coefficients[2 * index + part];
      }
    }
  }
  return result;
}
