// The CPU's passes over the walls of the later axes; `Backend` says what each computes.

import { PROFILE_REACH, type SideWall } from "../backend.js";
import type { Grid } from "../system/grid.js";
import type { Tile } from "./tiling.js";

/** Calls `visit` with each entry of a sheet, its place in the field on the axis's node 0, and the axis's stride. */
function forEachLine(
  { rows, lateralShape, components }: Grid,
  axis: number,
  visit: (entry: number, start: number, stride: number) => void,
): void {
  const inner = (axis === 0 ? lateralShape[1] : 1) * components;
  const outer = axis === 0 ? rows : rows * lateralShape[0];
  for (let block = 0; block < outer; block++) {
    for (let within = 0; within < inner; within++)
      visit(block * inner + within, block * lateralShape[axis] * inner + within, inner);
  }
}

export function foldSource(grid: Grid, from: Float64Array, to: Float64Array, walls: SideWall[]): void {
  to.set(from);
  for (const { axis, lines, nodeProfile, sourceWeights } of walls) {
    const near = [...nodeProfile.keys()].filter((node) => Math.abs(node - lines[0]) <= PROFILE_REACH);
    forEachLine(grid, axis, (_, start, stride) => {
      let value = 0;
      for (let depth = 0; depth < 3; depth++) value += sourceWeights[depth] * from[start + lines[depth] * stride];
      for (const node of near) to[start + node * stride] += nodeProfile[node] * value;
    });
  }
}

export function addSheet(
  { rows, lateralShape, components }: Grid,
  tiles: Tile[],
  target: Float64Array,
  { axis, modeProfile }: SideWall,
  sheet: Float64Array,
): void {
  const sheetWidth = lateralShape[1 - axis] * components;
  // For each number in a tile's row: its mode's weight, and its place in the sheet's row.
  const [weights, entries] = [new Float64Array(tiles[0].width), new Int32Array(tiles[0].width)];
  for (const { first, start, width } of tiles) {
    for (let at = 0; at < width; at++) {
      const mode = first + Math.floor(at / components);
      const slots = [Math.floor(mode / lateralShape[1]), mode % lateralShape[1]];
      weights[at] = modeProfile[slots[axis]];
      entries[at] = slots[1 - axis] * components + (at % components);
    }
    for (let row = 0, to = start; row < rows; row++)
      for (let at = 0; at < width; at++) target[to++] += weights[at] * sheet[row * sheetWidth + entries[at]];
  }
}

export function fillWall(grid: Grid, target: Float64Array, { axis, lines }: SideWall, sheet: Float64Array): void {
  forEachLine(grid, axis, (entry, start, stride) => {
    target[start + lines[0] * stride] = sheet[entry];
  });
}
