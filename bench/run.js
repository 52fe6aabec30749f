// `npm run bench [-- --quick --json --suite NAME]`: bundles main.js with the source, and runs it.
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "vite";
import { fromRoot, sourceAliases, sourcePlugins } from "../vite.shared.js";

const folder = fromRoot("node_modules/.cache/bench");
const outDir = join(folder, "bundle");
process.chdir(fromRoot("."));
await build({
  configFile: false,
  logLevel: "error",
  plugins: sourcePlugins(),
  resolve: { alias: sourceAliases("node") },
  build: {
    ssr: "bench/main.js",
    outDir,
    target: "es2022",
    rolldownOptions: { output: { entryFileNames: "main.mjs" } },
  },
});
const { main } = await import(pathToFileURL(join(outDir, "main.mjs")));
await main(folder);
