import { defaultLimitsDevice } from "../support/gpu.js";
import { testSweeps } from "../support/sweeps-suite.js";

testSweeps(defaultLimitsDevice);
