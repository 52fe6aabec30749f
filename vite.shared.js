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

/** A shader without comments or needless spacing. Each top-level declaration still starts a line. */
const compact = (shader) =>
  shader
    .replace(/\/\/.*/g, "")
    .replace(/\s*\n(?=[^\w@])|\s*\n +| +/g, " ")
    .replace(/ (?=[,;:(){}[\]])|(?<=[,;:(){}[\]]) |(?<=\w) (?=\W)|(?<=\W) (?=\w)/g, "")
    .replace(/\n+/g, "\n");

/** Compacts shaders, which a minifier must leave alone because they are strings. Tests run what is shipped. */
const compactShaders = () => ({
  name: "compact-shaders",
  enforce: "pre",
  load(id) {
    if (!id.endsWith(".wgsl?raw")) return undefined;
    const path = id.slice(0, -"?raw".length);
    this.addWatchFile(path);
    return `export default ${JSON.stringify(`\n${compact(readFileSync(path, "utf8")).trim()}\n`)};`;
  },
});

/** The plugins that every build of the source needs: the library, the tests and the demo. */
export const sourcePlugins = () => [cpuKernels(), compactShaders()];
