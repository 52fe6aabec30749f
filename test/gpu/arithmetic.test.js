import { testArithmetic } from "../support/arithmetic-suite.js";
import { sharedDevice } from "../support/gpu.js";

testArithmetic(sharedDevice);
