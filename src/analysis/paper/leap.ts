// A long run of a real sample, as a power of one step. Its source has one frequency ω, so the solver's step is
//   uⁿ⁺¹ = T uⁿ + a cos ωtⁿ + b sin ωtⁿ,
// which is linear in (u, cos ωt, sin ωt). T, a and b come from the solver, and squaring takes n steps in log n products.

import { runProblem, type Solution } from "../../simulation/index.js";
import { transitionOperator } from "../operators.js";
import type { SampleProblem } from "./samples.js";

/** The solution of a problem that starts at t = 0 between walls of value 0. The last step is the solver's own. */
export async function leap(problem: SampleProblem, frequency: number, signal?: AbortSignal): Promise<Solution> {
  const { Matrix } = await import("ml-matrix");
  const { step, steps } = problem.time;
  const stepFrom = (start: number, initial: SampleProblem["initial"]): Promise<Solution> =>
    runProblem({ ...problem, initial, time: { ...problem.time, start, steps: 1 } }, { backend: "cpu", signal });

  const { size, values, nodes, nodeCount } = await transitionOperator(problem, { signal });
  const [a, b, first] = [await stepFrom(0, 0), await stepFrom(Math.PI / 2 / frequency, 0), await stepFrom(0, "exact")];
  const [cosine, sine] = [Math.cos(frequency * step), Math.sin(frequency * step)];
  const zeros = new Array<number>(size).fill(0);
  const oneStep = new Matrix([
    ...nodes.map((node, row) => [...values.subarray(row * size, (row + 1) * size), a.u[node], b.u[node]]),
    [...zeros, cosine, -sine],
    [...zeros, sine, cosine],
  ]);
  const state = oneStep
    .mpow(steps - 2)
    .mmul(Matrix.columnVector([...nodes.map((node) => first.u[node]), cosine, sine]));
  const u = new Float64Array(nodeCount);
  for (const [row, node] of nodes.entries()) u[node] = state.get(row, 0);
  return stepFrom((steps - 1) * step, u);
}
