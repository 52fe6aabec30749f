// The entry point as a user's bundler and a user's process see it.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { build } from "vite";
import { expect, test } from "vitest";
import { fromRoot, sourceAliases, sourcePlugins } from "../../vite.shared.js";
import { builtPackage, execute, scratchFolder } from "../support/package.js";

/** One minified module, but for the import that loads WebGPU where it is not built in. */
async function bundle(platform, external) {
  const [{ output }] = await build({
    configFile: false,
    logLevel: "error",
    plugins: sourcePlugins(),
    resolve: { alias: sourceAliases(platform) },
    build: {
      write: false,
      target: "es2022",
      lib: { entry: fromRoot("src/tridiagonal/index.ts"), formats: ["es"] },
      rolldownOptions: { external, output: { minify: true, codeSplitting: false } },
    },
  });
  return output[0];
}

async function runScript(script) {
  const { code } = await bundle("node", /^(webgpu$|node:)/);
  const folder = scratchFolder();
  writeFileSync(
    join(folder, "solver.mjs"),
    code.replace(/import\(.webgpu.\)/, `import("${import.meta.resolve("webgpu")}")`),
  );
  writeFileSync(join(folder, "main.mjs"), `import { solveTridiagonal } from "./solver.mjs";\n${script}`);
  const { status, stdout, stderr } = await execute(process.execPath, [join(folder, "main.mjs")]);
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}

test("it has no dependencies, and is under 40 kB gzipped", async () => {
  const { code, moduleIds, imports } = await bundle("browser");
  expect([...imports, ...moduleIds.filter((id) => id.includes("node_modules"))]).toEqual([]);
  expect(gzipSync(code, { level: 9 }).length).toBeLessThan(40_000);
});

test("so are the files that are shipped for it, each gzipped on its own", () => {
  const names = new Set(["tridiagonal.js", "dawn-browser.js"]);
  let total = 0;
  for (const name of names) {
    const code = readFileSync(join(builtPackage(), "dist", name), "utf8");
    for (const [, imported] of code.matchAll(/["`]\.\/([\w-]+\.js)["`]/g)) names.add(imported);
    total += gzipSync(code).length;
  }
  expect(names.size).toBeGreaterThan(2);
  expect(total).toBeLessThan(40_000);
});

test("a script that awaits one WebGPU solve ends by itself", async () => {
  const script = `const { x } = await solveTridiagonal({ lower: 0, diagonal: 2, upper: 0, rhs: [2, 4] }, { backend: "webgpu" });
    console.log(JSON.stringify([...x]));`;
  expect(await runScript(script)).toEqual([1, 2]);
});

test.for([
  ["WebAssembly", "delete globalThis.WebAssembly", "pivoting"],
  ["its memory", "WebAssembly.Memory = function () { throw new RangeError(); }", "thomas"],
])("without %s the reference solver takes over", async ([, prelude, method]) => {
  const script = `${prelude};
    const system = { lower: 1, diagonal: [0, 0, 1, 1, 2, 3], upper: 1, rhs: [2, 1, 1, 1, 4, 7], shape: [3, 2] };
    const ring = { lower: -1e20, rowSum: 1, upper: -1e20, rhs: [1, 1, 1, 1, 1], periodic: true };
    const results = [await solveTridiagonal(system), await solveTridiagonal(ring)];
    console.log(JSON.stringify(results.map((result) => ({ ...result, x: [...result.x].map((value) => value.toFixed(12)) }))));`;
  const [open, ring] = await runScript(script);
  expect(open).toMatchObject({ method, failed: [1] });
  expect(open.x.map(Number)).toEqual([1, 2, Number.NaN, Number.NaN, 1, 2]);
  expect(ring.x.map(Number)).toEqual([1, 1, 1, 1, 1]);
});
