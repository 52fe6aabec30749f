// A field may start off the value of a later axis's wall, as a hot block does between cold faces. The wall's source
// holds −ρ d_t/12 (side-walls.ts), so its jump to d leaves (u − d)/12 on the first line inside. Without that, the
// order along the axis is 2 for the rest of the run.

import { planCpuTransform } from "../../fourier/cpu.js";
import type { SideWall } from "../backend.js";
import { basisOf } from "../system/modes.js";
import { largestMagnitude } from "../system/sampling.js";
import type { ModeSystem } from "../system/system.js";
import type { Side } from "./side-walls.js";

/** A smaller jump, beside the field's size, is the rounding of a field that agrees with its wall. */
const LEAST_JUMP = 1e-12;

export interface Jumps {
  walls: SideWall[];
  /** What each wall's jump adds to the field, in the other axis's modes. */
  sheets: Float64Array[];
}

/** The jumps of a field given at the nodes, or undefined if it has none. */
export function findJumps(
  { model, grid }: ModeSystem,
  sides: Side[],
  values: Float64Array,
  time: number,
): Jumps | undefined {
  const jumps: Jumps = { walls: [], sheets: [] };
  const size = largestMagnitude(values);
  for (const { wall, data } of sides) {
    if (!wall.fixed) continue;
    const sheet = data?.values(time) ?? new Float64Array(values.length / grid.lateralShape[wall.axis]);
    const stride = (wall.axis === 0 ? grid.lateralShape[1] : 1) * grid.components;
    for (let entry = 0; entry < sheet.length; entry++) {
      const line = Math.floor(entry / stride) * grid.lateralShape[wall.axis] + wall.lines[0];
      sheet[entry] = (values[line * stride + (entry % stride)] - sheet[entry]) / 12;
    }
    if (largestMagnitude(sheet) <= LEAST_JUMP * size) continue;
    const other = model.axes.at(2 - wall.axis);
    if (other)
      planCpuTransform(basisOf(other), { outer: grid.rows, inner: grid.components }).run("forward", sheet, sheet);
    jumps.walls.push(wall);
    jumps.sheets.push(sheet);
  }
  return jumps.walls.length > 0 ? jumps : undefined;
}
