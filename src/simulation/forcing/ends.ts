// The walls of the first axis. A value wall's stage increment is its value at the stage less uⁿ; a derivative or
// flux wall adds κ·θ ∂u/∂n, times its row's weight, to F.

import { accumulate, ONE, scaled } from "../../scheme/complex.js";
import type { Branch, Tableau } from "../../scheme/steppers.js";
import { planLateralTransform } from "../cpu/transform.js";
import { isZero } from "../system/material.js";
import { dependsOnTime, endSampler } from "../system/sampling.js";
import type { ModeSystem } from "../system/system.js";
import { stageTotal, type WallData, wallData } from "./wall-data.js";

/** Gives `Sweep.ends` for one solve of a step; undefined when both walls' data is zero. */
export type EndLoads = (
  tableau: Tableau,
  branch: Branch,
  times: number[],
  components: number,
) => Float64Array | undefined;

export function planEnds({ model, grid, modes, materials, table, kappa }: ModeSystem): EndLoads {
  const { low, high } = model.axes[0];
  const walls = [low, high].map((end, side): WallData | undefined => {
    if (!("data" in end) || (end.data.kind === "formula" && isZero(end.data))) return undefined;
    const sample = endSampler(model, end.data);
    const transform = planLateralTransform(modes.bases, 1, grid.components);
    const { diffusivity } = materials[side === 0 ? 0 : materials.length - 1];
    const weight =
      table.fluxWeights[side] * (end.kind === "derivative" ? diffusivity[side === 0 ? 1 : diffusivity.length - 2] : 1);
    return wallData(dependsOnTime(end.data), (time) => {
      const values = sample(time);
      transform("forward", values, values);
      const [rate, level] = [new Float64Array(values.length), new Float64Array(values.length)];
      if (end.kind === "value") accumulate(level, grid.components, ONE, values, grid.components);
      else accumulate(rate, grid.components, scaled(kappa, weight), values, grid.components);
      return { rate, level };
    });
  });
  if (!walls.some(Boolean)) return () => undefined;

  return (tableau, { gather }, times, components) => {
    const length = modes.count * components;
    const loads = new Float64Array(2 * length);
    walls.forEach((wall, side) => {
      if (!wall) return;
      gather.forEach((share, stage) => {
        const total = stageTotal(wall, tableau, times, stage, false);
        accumulate(loads.subarray(side * length, (side + 1) * length), components, share, total, grid.components);
      });
    });
    return loads;
  };
}
