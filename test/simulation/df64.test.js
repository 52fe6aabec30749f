// A df64 kernel takes seconds to compile, so this is the part of the suite that needs few of them.
// test/platforms/simulation-mesa.check.js runs all of it.
import { sharedDevice } from "../support/gpu.js";
import { knownFaultCases } from "./cases/known-faults.js";
import { longRunCases } from "./cases/long-runs.js";
import { precisionCases } from "./cases/precision.js";
import { backend } from "./support/backends.js";

const df64 = backend("df64", { device: sharedDevice });
for (const cases of [knownFaultCases, precisionCases, longRunCases]) cases(df64);
