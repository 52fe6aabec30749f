/** Batched solves on one CPU thread through the public functions, from the user's arrays to the user's array. */
import { planTridiagonal, solveTridiagonal } from "../tridiagonal/index.js";
import { type BatchShape, batchShapes, checkResult, createBatch } from "./batches.js";
import { byWallClock, type CaseContext, medianTimes, type Suite } from "./suite.js";

async function measure(batchShape: BatchShape, precision: "f32" | "f64", context: CaseContext): Promise<void> {
  const { label: problem, systems, rows, shape, axis } = batchShape;
  const batch = createBatch(batchShape, precision);
  const { rhs, ...bands } = batch;
  const x = rhs.slice();
  const options = { backend: "cpu", precision } as const;
  const plan = await planTridiagonal({ shape, axis }, options);
  try {
    await plan.factor(bands);
    const solvers = Object.entries({
      plan: () => plan.solve({ ...batch, x }),
      "plan, factored": () => plan.solve({ rhs, x }),
      solveTridiagonal: () => solveTridiagonal({ ...batch, shape, axis }, options),
    });
    for (const [solver, solve] of solvers) {
      x.fill(0);
      checkResult(solver, (await solve()).x);
    }
    const times = await medianTimes(
      solvers.map(([, solve]) => byWallClock(solve)),
      context,
    );
    for (const [index, seconds] of times.entries()) {
      const rate = { seconds, unknownsPerSecond: (systems * rows) / seconds };
      context.report.measurements.push({
        suite: "tridiagonal-cpu",
        problem,
        solver: solvers[index][0],
        ...options,
        ...rate,
        clock: "wall",
      });
    }
  } finally {
    plan.dispose();
  }
}

export const tridiagonalCpu: Suite = {
  needsGpu: false,
  cases: (quick) =>
    (["f64", "f32"] as const).flatMap((precision) =>
      batchShapes(quick).map((shape) => ({
        label: `CPU ${precision}, ${shape.label}`,
        run: (context: CaseContext) => measure(shape, precision, context),
      })),
    ),
};
