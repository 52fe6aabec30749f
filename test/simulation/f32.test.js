import { defaultLimitsDevice, freshDevice } from "../support/gpu.js";
import { lossCases } from "./cases/devices.js";
import { simulationSuite } from "./suite.js";
import { backend } from "./support/backends.js";

const f32 = backend("f32", { device: defaultLimitsDevice });
simulationSuite(f32);
lossCases(f32, freshDevice);
