/**
 * The equation solver's passes over a tile of modes, before and after its solve. They are a module of their own, so
 * that the tridiagonal entry does not carry them. src/simulation/cpu/kernels.ts gives their formulas and operands.
 *
 * Cost per unknown: the right-hand side reads the state and each load once from memory and writes the tile; the update
 * reads the tile and one field, and writes another.
 */
import { arithmetic, holdVector } from "./arithmetic.js";
import { apply, assign, hold, kernel, loop, plus, times, when } from "./text.js";

/** Where each part lies in a row of the table, in numbers. */
const TABLE = { stiffness: 0, lateral: 3, load: 6, reads: 9, axial: 12, absorption: 15, length: 18 };

/** Number `index` of an array, in every lane. */
const splat = (address, index) => holdVector(apply(`v128.load64_splat offset=${8 * index}`, address));

/** The weight with this index among re, im pairs, as a function that multiplies by it. A value may be real. */
function weigher(number, weights, index) {
  const weight = number.zero.map((_, part) => splat(weights, 2 * index + part));
  return (value) => (value.length === 1 ? number.scale(weight, value[0]) : number.multiply(weight, value));
}

const rightSide = (name, field, tile) =>
  kernel(name, "target pitch rows count table lateral axial parity absorbing weights state first second", (p) => {
    const { real, add, subtract, scale } = field;
    const entries = (stencil) => [0, 1, 2].map((band) => splat(p.table, TABLE[stencil] + band));

    /** Adds one term to a row. A loop for each term keeps its coefficients in registers, which one for all does not. */
    const addTerm = (reads, mirrored, { source, base, slope, weight }) => {
      const [bases, slopes] = [base, slope].map((stencil) => stencil && entries(stencil));
      const weigh = weigher(tile, p.weights, weight);
      const starts = reads.map((read) => hold(plus(source, read)));
      loop(0, times(p.count, 8), 16, (mode) => {
        const perMode = (array) => holdVector(apply("v128.load", plus(array, mode)));
        const values = starts.map((start) => field.variable(field.load(plus(start, times(mode, field.step / 16)))));
        for (const side of mirrored ? [0, 2] : []) {
          const mirror = () => field.assign(values[side], scale(values[side], perMode(p.parity)));
          when(apply("i32.eq", reads[side], reads[1]), mirror);
        }
        const eigenvalue = slope && perMode(p[slope]);
        const [lower, sum, upper] = [0, 1, 2].map((band) =>
          [base && bases[band], slope && real.multiply(eigenvalue, slopes[band])]
            .filter(Boolean)
            .reduce((a, b) => real.add(a, b)),
        );
        const [before, own, after] = values;
        const sides = add(scale(subtract(before, own), lower), scale(subtract(after, own), upper));
        const term = weigh(add(sides, scale(own, sum)));
        const at = hold(plus(p.target, times(mode, tile.step / 16)));
        tile.store(at, base === "stiffness" ? term : tile.add(tile.load(at), term));
      });
    };

    loop(0, p.rows, 1, () => {
      const reads = [0, 1, 2].map((side) => {
        const index = apply("i32.trunc_f64_s", apply(`f64.load offset=${8 * (TABLE.reads + side)}`, p.table));
        return hold(times(index, times(p.count, field.step / 2)));
      });
      const addTerms = (mirrored) => () => {
        addTerm(reads, mirrored, { source: p.state, base: "stiffness", slope: "lateral", weight: 0 });
        const optional = [
          [p.axial, { source: p.state, slope: "axial", weight: 0 }],
          [p.absorbing, { source: p.state, base: "absorption", weight: 1 }],
          [p.first, { source: p.first, base: "load", weight: 2 }],
          [p.second, { source: p.second, base: "load", weight: 3 }],
        ];
        for (const [present, term] of optional) when(present, () => addTerm(reads, mirrored, term));
      };
      const besidePole = apply("i32.or", ...[0, 2].map((side) => apply("i32.eq", reads[side], reads[1])));
      when(besidePole, addTerms(true), addTerms(false));
      assign(p.target, plus(p.target, p.pitch));
      assign(p.table, plus(p.table, 8 * TABLE.length));
    });
  });

const update = (name, fieldComplex, tileComplex) =>
  kernel(name, "output base values pitch rows count weight", (p) => {
    const [fieldParts, tileParts] = [fieldComplex, tileComplex].map((complex) => (complex ? 2 : 1));
    const [size, whole] = [p.count, apply("i32.and", p.count, -2)].map((count) => hold(times(count, 8)));
    const weigh = weigher(arithmetic({ bytes: 8, complex: tileComplex }), p.weight, 0);
    const run = (from, to, single) => {
      const [field, tile] = [fieldComplex, tileComplex].map((complex) => arithmetic({ bytes: 8, complex, single }));
      loop(from, to, single ? 8 : 16, (mode) => {
        const change = weigh(tile.load(plus(p.values, times(mode, tileParts))));
        const at = times(mode, fieldParts);
        field.store(plus(p.output, at), field.add(field.load(plus(p.base, at)), change));
      });
    };
    loop(0, p.rows, 1, () => {
      run(0, whole, false);
      run(whole, size, true);
      assign(p.values, plus(p.values, p.pitch));
      for (const address of [p.output, p.base]) assign(address, plus(address, times(size, fieldParts)));
    });
  });

/** The module in WebAssembly's text format. */
export function equationText() {
  const kinds = { real: [false, false], mixed: [false, true], complex: [true, true] };
  const kernels = Object.entries(kinds).flatMap(([kind, complex]) => [
    rightSide(`${kind}.rightSide`, ...complex.map((each) => arithmetic({ bytes: 8, complex: each }))),
    update(`${kind}.update`, ...complex),
  ]);
  return `(module (import "heap" "memory" (memory 1))\n${kernels.join("\n")})`;
}
