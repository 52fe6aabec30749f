// The CPU's two inner loops, over one tile of modes in a heap. They are WebAssembly SIMD (wasm/equation.js) where that
// is allowed, and else the plain loops here, which give the same bits. Addresses and pitches are in bytes. A field's
// tile has `count` values a row; the solver's has `pitch` bytes a row, with room for an even count.

import hexadecimal from "virtual:equation-kernels";

/** A "mixed" solve is complex, and its field is real. */
export type Kind = "real" | "mixed" | "complex";

/** Where each part lies in a row of the kernels' table: five stencils, and the three rows that they read. */
export const TABLE = { stiffness: 0, lateral: 3, load: 6, reads: 9, axial: 12, absorption: 15, length: 18 } as const;

export interface Kernels {
  /**
   * target = w₀·(stiffness + λ·lateral + λ'·axial)·state + w₁·absorption·state + w₂·load·first + w₃·load·second.
   * `lateral`, `axial` and `parity` hold a number for each mode, and `weights` four re, im pairs. A term is left out if
   * `axial`, `absorbing`, `first` or `second` is 0. Beside a pole a row's missing neighbour is itself times the parity.
   */
  rightSide(
    target: number,
    pitch: number,
    rows: number,
    count: number,
    table: number,
    lateral: number,
    axial: number,
    parity: number,
    absorbing: number,
    weights: number,
    state: number,
    first: number,
    second: number,
  ): void;
  /** output = base + weight·values. A real field takes the real part. */
  update(
    output: number,
    base: number,
    values: number,
    pitch: number,
    rows: number,
    count: number,
    weight: number,
  ): void;
}

let compiled: WebAssembly.Module | undefined;

/** Throws where WebAssembly or its SIMD is missing, or forbidden by a content security policy. */
export function bindKernels(memory: WebAssembly.Memory): (kind: Kind) => Kernels {
  compiled ??= new WebAssembly.Module(
    new Uint8Array(hexadecimal.length / 2).map((_, at) => Number.parseInt(hexadecimal.slice(2 * at, 2 * at + 2), 16)),
  );
  const { exports } = new WebAssembly.Instance(compiled, { heap: { memory } });
  return (kind) => ({ rightSide: exports[`${kind}.rightSide`], update: exports[`${kind}.update`] }) as Kernels;
}

const BANDS = [0, 1, 2];
const NONE: number = -1;

export function plainKernels(heap: Float64Array, kind: Kind): Kernels {
  const fieldParts = kind === "complex" ? 2 : 1;
  const tileParts = kind === "real" ? 1 : 2;
  const term = new Float64Array(2);

  /** target = base + weight·(re + i·im), in `parts` numbers. */
  function addWeighed(target: number, base: number, parts: number, weight: number, re: number, im: number): void {
    heap[target] = heap[base] + (heap[weight] * re - heap[weight + 1] * im);
    if (parts === 2) heap[target + 1] = heap[base + 1] + (heap[weight] * im + heap[weight + 1] * re);
  }

  return {
    rightSide(target, pitch, rows, count, table, lateral, axial, parity, absorbing, weights, state, first, second) {
      const addTerm = (source: number, weight: number, base: number, slope = NONE, eigenvalues = lateral): void => {
        for (let row = 0, entries = table / 8; row < rows; row++, entries += TABLE.length) {
          const [below, centre, above] = BANDS.map(
            (band) => source / 8 + heap[entries + TABLE.reads + band] * count * fieldParts,
          );
          const [lower, sum, upper] = BANDS.map((band) => (base === NONE ? 0 : heap[entries + base + band]));
          const slopes = BANDS.map((band) => (slope === NONE ? 0 : heap[entries + slope + band]));
          for (let mode = 0, to = (target + row * pitch) / 8; mode < count; mode++, to += tileParts) {
            const eigenvalue = heap[eigenvalues / 8 + mode];
            for (let part = 0, at = mode * fieldParts; part < fieldParts; part++, at++) {
              const own = heap[centre + at];
              const image = own * heap[parity / 8 + mode];
              term[part] =
                ((below === centre ? image : heap[below + at]) - own) * (lower + eigenvalue * slopes[0]) +
                ((above === centre ? image : heap[above + at]) - own) * (upper + eigenvalue * slopes[2]) +
                own * (sum + eigenvalue * slopes[1]);
            }
            addWeighed(to, to, tileParts, weights / 8 + 2 * weight, term[0], term[1]);
          }
        }
      };
      heap.fill(0, target / 8, (target + rows * pitch) / 8);
      addTerm(state, 0, TABLE.stiffness, TABLE.lateral);
      if (axial) addTerm(state, 0, NONE, TABLE.axial, axial);
      if (absorbing) addTerm(state, 1, TABLE.absorption);
      if (first) addTerm(first, 2, TABLE.load);
      if (second) addTerm(second, 3, TABLE.load);
    },

    update(output, base, values, pitch, rows, count, weight) {
      for (let row = 0, at = 0; row < rows; row++) {
        for (
          let mode = 0, from = (values + row * pitch) / 8;
          mode < count;
          mode++, from += tileParts, at += fieldParts
        ) {
          const im = tileParts === 2 ? heap[from + 1] : 0;
          addWeighed(output / 8 + at, base / 8 + at, fieldParts, weight / 8, heap[from], im);
        }
      }
    },
  };
}
