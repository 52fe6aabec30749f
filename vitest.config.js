import { defineConfig } from "vitest/config";
import { sourceAliases, sourcePlugins } from "./vite.shared.js";

export default defineConfig({
  plugins: sourcePlugins(),
  resolve: { alias: sourceAliases("node") },
  test: {
    include: ["test/**/*.test.{js,ts}"],
    pool: "forks",
    maxWorkers: 2,
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
