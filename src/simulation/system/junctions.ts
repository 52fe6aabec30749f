// Rows that do not fit a tridiagonal matrix, or that are no plain stencil: walls, poles and interfaces. Each run of
// them is a block, which is eliminated for every mode (condense.ts) and recovered after the solve. A block's
// neighbours are kept in the tridiagonal system, with changed entries. All of these rows are "special".

import { InputError } from "../../errors.js";
import { type Grid, interfaces, lastRow } from "./grid.js";
import { hasWallRow } from "./resolution.js";

/** Layers of under four cells join their neighbours' blocks, whose cost grows with the cube of their length. */
const LONGEST_BLOCK = 48;

/** A special row's coefficients for a mode: its bands (kept) or its neighbours' shares (eliminated), then weights. */
export const FIRST_WEIGHT = 3;

export interface SpecialRow {
  row: number;
  /** The rows that its stencil reads. Beside a pole the missing neighbour is the row itself, times the parity. */
  below: number;
  centre: number;
  above: number;
  /** The end of the first axis whose wall this row is, 0 or 1; else −1. */
  end: number;
  /** Whether a value wall fixes it. */
  fixed: boolean;
  eliminated: boolean;
  /** For an eliminated row, the slots of the kept rows before and after its block; −1 where there is none. */
  before: number;
  after: number;
  /** Its right-hand side is a weighted sum over `count` slots from `first`, counted around the ring. */
  first: number;
  count: number;
  /** The index of its first coefficient. */
  offset: number;
}

export interface Junctions {
  /** The special rows in order. An index into this is a "slot". */
  special: SpecialRow[];
  /** Each row's slot, or −1. */
  slots: Int32Array;
  /** Each block's slots, in order. */
  blocks: number[][];
  /** The pairs of slots that stand for one node. */
  twins: [number, number][];
  /** How many coefficients each mode has. */
  coefficients: number;
}

/** Finds the special rows. With `anchored`, there is at least one eliminated row. */
export function findJunctions(grid: Grid, anchored: boolean): Junctions {
  const { rows, periodic, segments } = grid;
  const wrap = (row: number): number => (periodic ? (row + rows) % rows : row);
  const eliminated = new Uint8Array(rows);
  const shifts = new Map<number, number>();
  for (const segment of segments) {
    for (const [row, border, direction] of [
      [segment.firstRow, segment.low, 1],
      [lastRow(segment), segment.high, -1],
    ] as const) {
      if (border !== "periodic") eliminated[row] = 1;
      if (!hasWallRow(border)) continue;
      eliminated[row + direction] = 1;
      shifts.set(row, direction);
    }
  }
  if (anchored) eliminated[0] = 1;

  const slots = new Int32Array(rows).fill(-1);
  const special: SpecialRow[] = [];
  for (let row = 0; row < rows; row++) {
    if (!eliminated[row] && !eliminated[wrap(row - 1)] && !eliminated[wrap(row + 1)]) continue;
    const centre = row + (shifts.get(row) ?? 0);
    const border = periodic
      ? "periodic"
      : row === 0
        ? segments[0].low
        : row === rows - 1
          ? segments[segments.length - 1].high
          : "interface";
    const isWall = border === "value" || border === "derivative" || border === "flux";
    slots[row] = special.length;
    special.push({
      row,
      below: Math.max(0, wrap(centre - 1)),
      centre,
      above: Math.min(rows - 1, wrap(centre + 1)),
      end: isWall ? Math.sign(row) : -1,
      fixed: border === "value",
      eliminated: eliminated[row] === 1,
      before: -1,
      after: -1,
      first: special.length,
      count: 1,
      offset: 0,
    });
  }

  const blocks: number[][] = [];
  for (const { row } of special) {
    if (!eliminated[row] || eliminated[wrap(row - 1)]) continue;
    const block: number[] = [];
    for (let next = row; eliminated[next]; next = wrap(next + 1)) block.push(slots[next]);
    blocks.push(block);
  }
  // A ring of eliminated rows has no beginning.
  if (blocks.length === 0 && special.length > 0) blocks.push(special.map((_, slot) => slot));
  if (blocks.some((block) => block.length > LONGEST_BLOCK)) {
    throw new InputError("layers", "too many layers in a row have under 4 cells. Give each layer 4 cells or more");
  }

  for (const block of blocks) {
    const neighbour = (slot: number, direction: number): number =>
      block.length === rows ? -1 : (slots[wrap(special[slot].row + direction)] ?? -1);
    const [before, after] = [neighbour(block[0], -1), neighbour(block[block.length - 1], 1)];
    for (const slot of block) Object.assign(special[slot], { before, after, first: block[0], count: block.length });
    if (before >= 0) special[before].count += block.length;
    if (after >= 0) Object.assign(special[after], { first: block[0], count: special[after].count + block.length });
  }
  let coefficients = 0;
  for (const entry of special) {
    entry.count = Math.min(entry.count, special.length);
    entry.offset = coefficients;
    coefficients += FIRST_WEIGHT + entry.count;
  }
  const twins = interfaces(grid).map(([before, after]): [number, number] => [
    slots[lastRow(before)],
    slots[after.firstRow],
  ]);
  return { special, slots, blocks, twins, coefficients };
}
