// The passes over fields in modes, a tile at a time: they find the kernels' operands in the heap and call them.

import { type Complex, times } from "../../scheme/complex.js";
import { paddedCount } from "../../tridiagonal/cpu/tile.js";
import type { Sweep, Weighted } from "../backend.js";
import { fieldLength } from "../system/grid.js";
import type { ModeSystem } from "../system/system.js";
import { ROW_LENGTH, STENCIL } from "../system/table.js";
import { GAP, Heap } from "./heap.js";
import { type Kernels, TABLE } from "./kernels.js";
import { type Tile, Tiling } from "./tiling.js";

/** From this many numbers in a field, copying its tiles costs more than a heap of its own does. */
const LARGE_FIELD = 2 ** 18;
/** The fields of a problem with the most source terms, moving walls and a source with u. */
const MOST_FIELDS = 22;

function fillTable({ grid: { rows }, table: { stencils }, junctions }: ModeSystem, table: Float64Array): Float64Array {
  for (const name of ["stiffness", "lateral", "axial", "absorption", "load"] as const) {
    const [from, to] = [STENCIL[name], TABLE[name]];
    for (let row = 0; row < rows; row++)
      for (let band = 0; band < 3; band++)
        table[row * TABLE.length + to + band] = stencils[row * ROW_LENGTH + from + band];
  }
  for (let row = 0; row < rows; row++)
    for (let band = 0; band < 3; band++)
      table[row * TABLE.length + TABLE.reads + band] = (row + band - 1 + rows) % rows;
  for (const { row, below, centre, above } of junctions.special)
    table.set([below, centre, above], row * TABLE.length + TABLE.reads);
  return table;
}

export class Stencils {
  readonly tiling: Tiling;
  readonly heap: Heap;
  private readonly table: Float64Array;
  /** The kernels for a real solve and for a complex one. */
  private readonly kernels: Kernels[];

  constructor(private readonly system: ModeSystem) {
    const { grid } = system;
    this.tiling = new Tiling(system);
    const tableLength = grid.rows * TABLE.length;
    // The most that is borrowed at once: the table, and four complex tiles with a row to spare for the modes' numbers.
    const scratch = tableLength + 8 * (grid.rows + 1) * paddedCount(this.tiling.tiles[0].count) + 16 * GAP;
    const large = Math.max(fieldLength(grid), tableLength) >= LARGE_FIELD;
    this.heap = Heap.open(scratch, large ? tableLength + MOST_FIELDS * (fieldLength(grid) + 2 * GAP) : 0);
    this.table = fillTable(system, this.heap.allocate(tableLength));
    this.kernels = (["real", grid.components === 2 ? "complex" : "mixed"] as const).map(this.heap.kernels);
  }

  private weights(weights: Complex[]): number {
    const address = this.heap.borrow(2 * weights.length);
    weights.forEach(({ re, im }, index) => {
      this.heap.numbers[address / 8 + 2 * index] = re;
      this.heap.numbers[address / 8 + 2 * index + 1] = im;
    });
    return address;
  }

  /** values = stiffnessWeight·τS·state + Σ weight·M·load on every row, with `parts` numbers a value. */
  rightSide(
    { first, count, start, width }: Tile,
    values: Float64Array,
    parts: number,
    { state, stiffnessWeight, loads }: Sweep<Float64Array>,
  ): void {
    const { heap } = this;
    const { grid, modes, absorbing } = this.system;
    const inTile = (field: Float64Array | undefined): number =>
      field ? heap.read(field, start, grid.rows * width) : 0;
    const perMode = (array: Float64Array | undefined): number => (array ? heap.read(array, first, count) : 0);
    heap.briefly(() =>
      heap.write(values, 0, values.length, (target) =>
        this.kernels[parts - 1].rightSide(
          target,
          8 * parts * paddedCount(count),
          grid.rows,
          count,
          heap.read(this.table),
          perMode(modes.lateral),
          perMode(modes.axial),
          perMode(modes.parity),
          Number(absorbing),
          this.weights([
            stiffnessWeight,
            times(stiffnessWeight, { re: 0, im: 1 }),
            ...loads.map(({ weight }) => weight),
          ]),
          inTile(state),
          inTile(loads.at(0)?.field),
          inTile(loads.at(1)?.field),
        ),
      ),
    );
  }

  /** output = base + weight·values for each output. Without a base, each is its own. */
  update(
    { count, start, width }: Tile,
    values: Float64Array,
    parts: number,
    base: Float64Array | undefined,
    outputs: Weighted<Float64Array>[],
  ): void {
    const { heap } = this;
    const { rows } = this.system.grid;
    const pitch = 8 * parts * paddedCount(count);
    heap.briefly(() => {
      const solved = heap.read(values);
      for (const { field, weight } of outputs) {
        heap.briefly(() =>
          heap.write(field, start, rows * width, (output) => {
            const before = heap.read(base ?? field, start, rows * width);
            this.kernels[parts - 1].update(output, before, solved, pitch, rows, count, this.weights([weight]));
          }),
        );
      }
    });
  }

  /** target = Σ weight·field, in either layout. */
  combine(target: Float64Array, terms: Weighted<Float64Array>[]): void {
    const { heap } = this;
    const { rows, components } = this.system.grid;
    const { update } = this.kernels[components - 1];
    for (const { start, count, width } of this.tiling.tiles) {
      const length = rows * width;
      heap.briefly(() =>
        heap.write(target, start, length, (sum) => {
          heap.numbers.fill(0, sum / 8, sum / 8 + length);
          for (const { field, weight } of terms)
            heap.briefly(() =>
              update(sum, sum, heap.read(field, start, length), 0, 1, rows * count, this.weights([weight])),
            );
        }),
      );
    }
  }
}
