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

/** The shaders of `trisweep/tridiagonal`, whose size is limited. */
const LIMITED = /shaders.(arithmetic|tridiagonal)./;

/** Gives single letters to each function's parameters and locals, in a compact shader. */
const shortenLocals = (shader) =>
  shader.replace(/^(@.*)?\bfn .*/gm, (code) => {
    const variables = /(?<![.\w@])[a-z_]\w*\b(?!\()/g;
    const locals = [...new Set(code.match(/(?<=\b(let|var) )\w+|\w+(?=:)/g))];
    const taken = code.match(variables).filter((name) => !locals.includes(name));
    const letters = [..."abcdefghijklmnopqrstuvwxyz"].filter((letter) => !taken.includes(letter));
    return locals.length > letters.length
      ? code
      : code.replace(variables, (name) => letters[locals.indexOf(name)] ?? name);
  });

/** Compacts shaders, which a minifier must leave alone because they are strings. Tests run what is shipped. */
const compactShaders = () => ({
  name: "compact-shaders",
  enforce: "pre",
  load(id) {
    if (!id.endsWith(".wgsl?raw")) return undefined;
    const path = id.slice(0, -"?raw".length);
    this.addWatchFile(path);
    const shader = compact(readFileSync(path, "utf8")).trim();
    return `export default ${JSON.stringify(`\n${LIMITED.test(path) ? shortenLocals(shader) : shader}\n`)};`;
  },
});

/** The plugins that every build of the source needs: the library, the tests and the demo. */
export const sourcePlugins = () => [cpuKernels(), compactShaders()];
