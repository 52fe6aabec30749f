import { sharedDevice } from "../support/gpu.js";
import { simulationSuite } from "./suite.js";
import { backend } from "./support/backends.js";

simulationSuite(backend("df64", { device: sharedDevice }));
