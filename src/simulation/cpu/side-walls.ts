// The CPU's passes over the walls of the later axes; `Backend` says what each computes.

import { PROFILE_REACH, type SideWall } from "../backend.js";
import type { Grid } from "../system/grid.js";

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

export function addSheet(grid: Grid, target: Float64Array, { axis, modeProfile }: SideWall, sheet: Float64Array): void {
  forEachLine(grid, axis, (entry, start, stride) => {
    const value = sheet[entry];
    for (let slot = 0; slot < modeProfile.length; slot++) target[start + slot * stride] += modeProfile[slot] * value;
  });
}

export function fillWall(grid: Grid, target: Float64Array, { axis, lines }: SideWall, sheet: Float64Array): void {
  forEachLine(grid, axis, (entry, start, stride) => {
    target[start + lines[0] * stride] = sheet[entry];
  });
}
