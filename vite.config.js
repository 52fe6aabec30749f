import { defineConfig } from "vite";
import { fromRoot, sourcePlugins } from "./vite.shared.js";

export default defineConfig({
  plugins: sourcePlugins(),
  build: {
    target: "es2022",
    minify: false,
    lib: {
      formats: ["es"],
      entry: {
        index: fromRoot("src/index.ts"),
        tridiagonal: fromRoot("src/tridiagonal/index.ts"),
        cli: fromRoot("src/cli/main.ts"),
        "dawn-node": fromRoot("src/gpu/dawn-node.ts"),
        "dawn-browser": fromRoot("src/gpu/dawn-browser.ts"),
        "files-node": fromRoot("src/io/files-node.ts"),
        "files-browser": fromRoot("src/io/files-browser.ts"),
      },
    },
    rolldownOptions: {
      // Packages, Node's modules and the platform imports are left for the user's runtime or bundler to resolve.
      external: /^(#|@|node:|[a-z][\w.-]*(\/|$))/,
      output: {
        minify: true,
        // trisweep/tridiagonal compresses best with each of its three languages in one file.
        codeSplitting: {
          groups: [
            { name: "solver-kernels", test: /virtual:cpu-kernels/, priority: 1 },
            { name: "solver-shaders", test: /shaders.(arithmetic|tridiagonal)./, priority: 1 },
            { name: "solver", test: /src.tridiagonal.index/ },
          ],
        },
      },
    },
  },
});
