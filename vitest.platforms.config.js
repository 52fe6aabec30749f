import base from "./vitest.config.js";

// Checks that need more than Node: Mesa's drivers, Deno on lavapipe, NumPy and GNU parallel. `.ci/run` installs them.
export default { ...base, test: { ...base.test, include: ["test/platforms/*.check.js"], testTimeout: 600_000 } };
