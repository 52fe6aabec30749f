/** A block of neighbouring f64 systems in a workspace, laid out [row][system], and arithmetic on runs of its rows. */
import { mapBands, type Triple } from "../backend.js";
import type { Operation, TileKernels } from "./kernels.js";
import type { Workspace } from "./workspace.js";

/** Evenly spaced rows of a tile: the first one's address, and the bytes from one to the next. */
export interface Rows {
  at: number;
  stride: number;
}

/** The bands of a tile. The unused ends of an open system are zero. */
export type Matrix = Triple<Rows>;

/** Replaces right-hand sides by solutions. */
export type Substitute = (x: Rows) => void;

/** A method's factors. They may refer to the matrix, except to its first and last rows' unused ends. */
export interface Factors {
  substitute: Substitute;
  /** Whether every system's solve is known to be backward stable. */
  stable: boolean;
}

export type Factor = (tile: Tile, matrix: Matrix, rows: number) => Factors;

/** Every `step`th of the rows, starting with number `first`. */
export const from = (rows: Rows, first: number, step = 1): Rows => ({
  at: rows.at + first * rows.stride,
  stride: step * rows.stride,
});

export const matrixFrom = (matrix: Matrix, first: number, step = 1): Matrix =>
  mapBands(matrix, (band) => from(band, first, step));

/** The systems in a row, with the padding that fills its last vector. */
export const paddedCount = (count: number): number => count + (count % 2);

export class Tile {
  readonly kernels: TileKernels;
  /** The numbers in a value: 1, or 2 if complex. */
  readonly parts: number;
  /** The bytes in a row. */
  readonly pitch: number;

  constructor(
    readonly workspace: Workspace,
    readonly count: number,
    complex: boolean,
    readonly rowSum: boolean,
  ) {
    this.kernels = workspace.kernels[complex ? "complex" : "real"];
    this.parts = complex ? 2 : 1;
    this.pitch = 8 * this.parts * paddedCount(count);
  }

  allocate(count: number): Rows {
    return { at: this.workspace.allocate(count * this.pitch), stride: this.pitch };
  }

  /** The numbers of `count` adjacent rows. */
  view(rows: Rows, count: number): Float64Array {
    return new Float64Array(this.workspace.f64.buffer, rows.at, (count * this.pitch) / 8);
  }

  zeros(count: number): Rows {
    const rows = this.allocate(count);
    this.workspace.f64.fill(0, rows.at / 8, (rows.at + count * this.pitch) / 8);
    return rows;
  }

  /** A real value, repeated for any number of rows. */
  constant(value: number): Rows {
    const { at } = this.zeros(1);
    for (let byte = 0; byte < this.pitch; byte += 8 * this.parts) this.workspace.f64[(at + byte) / 8] = value;
    return { at, stride: 0 };
  }

  /** Applies the operation to `count` rows, in order, and returns the target. */
  apply(operation: Operation, count: number, target: Rows, a: Rows, b = a, c = a): Rows {
    const kernel = this.kernels[operation];
    kernel(count, this.pitch, target.at, target.stride, a.at, a.stride, b.at, b.stride, c.at, c.stride);
    return target;
  }

  /** target −= a·b */
  deduct(count: number, target: Rows, a: Rows, b: Rows): void {
    this.apply("subtractProduct", count, target, target, a, b);
  }

  copy(count: number, rows: Rows): Rows {
    return this.apply("copy", count, this.allocate(count), rows);
  }

  copyMatrix(count: number, matrix: Matrix): Matrix {
    return mapBands(matrix, (band) => this.copy(count, band));
  }

  assignMatrix(count: number, target: Matrix, source: Matrix): void {
    for (const band of ["lower", "middle", "upper"] as const) this.apply("copy", count, target[band], source[band]);
  }

  /** Runs `work`, then frees what it allocated. */
  briefly<T>(work: () => T): T {
    const { top } = this.workspace;
    const result = work();
    this.workspace.top = top;
    return result;
  }

  /** The real part of one system's value in the first of the rows. */
  read(rows: Rows, system: number): number {
    return this.workspace.f64[rows.at / 8 + system * this.parts];
  }

  /** The systems that pass the test. */
  systemsWhere(test: (system: number) => boolean): number[] {
    const found: number[] = [];
    for (let system = 0; system < this.count; system++) if (test(system)) found.push(system);
    return found;
  }

  /** The systems with a value that is above the limit, or NaN, in `count` adjacent rows. */
  exceeding(limit: number, count: number, rows: Rows): number[] {
    return this.briefly(() => {
      const largest = this.zeros(1);
      this.kernels.largest(rows.at, largest.at, count * this.pitch, this.pitch);
      return this.systemsWhere((system) => !(this.read(largest, system) <= limit));
    });
  }
}

/** Sets every value of the listed systems to NaN, in a tile's numbers with `pitch` values a row. */
export function spoil(numbers: Float64Array, systems: number[], pitch: number, parts: number): void {
  for (const system of systems) {
    for (let at = system * parts; at < numbers.length; at += pitch * parts) numbers.fill(Number.NaN, at, at + parts);
  }
}

/** One system's values from a tile's numbers, as re, im pairs whether or not it is complex. */
export function extractPairs(numbers: Float64Array, system: number, pitch: number, parts: number): Float64Array {
  const pairs = new Float64Array((2 * numbers.length) / (pitch * parts));
  for (let row = 0; 2 * row < pairs.length; row++) {
    for (let part = 0; part < parts; part++) pairs[2 * row + part] = numbers[(row * pitch + system) * parts + part];
  }
  return pairs;
}
