import { defineConfig } from "vite";
import { sourceAliases, sourcePlugins } from "../vite.shared.js";

export default defineConfig({
  base: "./",
  plugins: sourcePlugins(),
  resolve: { alias: sourceAliases("browser") },
  worker: { format: "es", plugins: sourcePlugins },
  build: { target: "es2022", chunkSizeWarningLimit: 1000 },
});
