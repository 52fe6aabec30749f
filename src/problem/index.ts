export { buildModel } from "./build.js";
export { checkProblem } from "./check.js";
export { fingerprint } from "./fingerprint.js";
export { defaultLimits, type LimitOptions, type Limits } from "./limits.js";
export { locateField } from "./locate.js";
export { parseProblem } from "./parse.js";
export type * from "./problem.js";
