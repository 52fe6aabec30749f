import { readFileSync } from "node:fs";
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

/** Drops the comments and the spacing of shaders, which a minifier must leave alone because they are strings. */
const compactShaders = () => ({
  name: "compact-shaders",
  apply: "build",
  enforce: "pre",
  load(id) {
    if (!id.endsWith(".wgsl?raw")) return undefined;
    const lines = readFileSync(id.slice(0, -"?raw".length), "utf8").split("\n");
    const compact = lines.map((line) => line.replace(/\/\/.*/, "").trim()).filter(Boolean);
    return `export default ${JSON.stringify(`${compact.join("\n")}\n`)};`;
  },
});

/** The plugins that every build of the source needs: the library, the tests and the demo. */
export const sourcePlugins = () => [cpuKernels(), compactShaders()];
