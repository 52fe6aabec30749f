// Wall data in time. It lies on surfaces, which are small beside the field, so the host keeps it, in f64.

import type { Tableau } from "../../scheme/steppers.js";

/** What a wall adds to the right-hand side: a rate, which a stage integrates, and a level, whose change it takes. */
export interface Contribution {
  rate: Float64Array;
  level: Float64Array;
}

export interface WallData {
  varies: boolean;
  at(time: number): Contribution;
}

/** Remembers the last few times, since a step's stages and sweeps, and the next step, ask for the same ones. */
export function wallData(varies: boolean, compute: (time: number) => Contribution): WallData {
  const known = new Map<number, Contribution>();
  return {
    varies,
    at(time) {
      const key = varies ? time : 0;
      const contribution = known.get(key) ?? compute(time);
      known.set(key, contribution);
      if (known.size > 4) known.delete(known.keys().next().value as number);
      return contribution;
    },
  };
}

/** Σ a·rate(t) over a step's times, plus the level at the stage, less that at the start if `relative`. */
export function stageTotal(
  data: WallData,
  tableau: Tableau,
  times: number[],
  stage: number,
  relative: boolean,
): Float64Array {
  const total = data.at(times[stage + 1]).level.slice();
  const addScaled = (weight: number, values: Float64Array): void => {
    for (let index = 0; index < total.length; index++) total[index] += weight * values[index];
  };
  if (relative) addScaled(-1, data.at(times[0]).level);
  tableau.weights[stage].forEach((weight, index) => {
    if (weight !== 0) addScaled(weight, data.at(times[index]).rate);
  });
  return total;
}
