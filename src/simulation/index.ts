export { createSimulation, runProblem } from "./simulation.js";
export { planSteady } from "./steady-plan.js";
export type * from "./types.js";
