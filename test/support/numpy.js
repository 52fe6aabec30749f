// Whole NumPy files in memory, as input for tests.
import { join } from "../../src/io/write/chunks.js";
import { npyChunks, npzChunks } from "../../src/io/write/numpy.js";

export const encodeNpy = (array) => join(npyChunks(array));
export const encodeNpz = (arrays) => join(npzChunks(arrays));
