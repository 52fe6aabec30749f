import { fileURLToPath } from "node:url";
import { cpuKernels } from "./wasm/plugin.js";

/** The absolute path of a file in the repository. */
export const fromRoot = (path) => fileURLToPath(new URL(path, import.meta.url));

/** Points the package's own name and its platform imports at the source, for "node" or "browser". */
export const sourceAliases = (platform) => [
  { find: /^trisweep$/, replacement: fromRoot("src/index.ts") },
  { find: /^trisweep\/tridiagonal$/, replacement: fromRoot("src/tridiagonal/index.ts") },
  { find: "#dawn", replacement: fromRoot(`src/gpu/dawn-${platform}.ts`) },
  { find: "#files", replacement: fromRoot(`src/io/files-${platform}.ts`) },
];

/** The plugins that every build of the source needs: the library, the tests and the demo. */
export const sourcePlugins = () => [cpuKernels()];
