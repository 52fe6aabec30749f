import { simulationSuite } from "./suite.js";
import { cpu } from "./support/backends.js";

simulationSuite(cpu);
