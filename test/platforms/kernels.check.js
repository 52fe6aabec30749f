// The tridiagonal kernels under Mesa's optimiser: through Dawn in compatibility mode, and through Deno's shader compiler.
import { execFile } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { build } from "vite";
import { afterAll, beforeAll, expect, test } from "vitest";
import { fromRoot, sourceAliases, sourcePlugins } from "../../vite.shared.js";

const DRIVERS = "/usr/share/vulkan/icd.d";
let folder;

beforeAll(async () => {
  // Under node_modules, where the bundle finds Dawn.
  mkdirSync(fromRoot("node_modules/.cache"), { recursive: true });
  folder = mkdtempSync(fromRoot("node_modules/.cache/kernels-"));
  await build({
    configFile: false,
    logLevel: "warn",
    plugins: sourcePlugins(),
    resolve: { alias: sourceAliases("node") },
    build: {
      outDir: folder,
      target: "es2022",
      minify: false,
      lib: { formats: ["es"], entry: fromRoot("test/gpu/cases/run-all.js") },
      rolldownOptions: {
        external: /^(node:|webgpu$)/,
        output: { entryFileNames: "run.mjs", chunkFileNames: "[name].mjs" },
      },
    },
  });
});

afterAll(() => rmSync(folder, { recursive: true }));

async function runCases(program, options, vulkanDriver) {
  const env = { ...process.env, VK_ICD_FILENAMES: vulkanDriver, LIBGL_ALWAYS_SOFTWARE: "1", DENO_NO_UPDATE_CHECK: "1" };
  // SwiftShader's folder, if it is on this path, holds an EGL of its own.
  delete env.LD_LIBRARY_PATH;
  const { stdout } = await promisify(execFile)(program, [...options, join(folder, "run.mjs")], { env, cwd: folder });
  const outcome = JSON.parse(stdout);
  expect(outcome.cases).toBeGreaterThan(50);
  return outcome;
}

test.concurrent("with no Vulkan driver, Dawn falls back to llvmpipe in compatibility mode", async () => {
  const outcome = await runCases(process.execPath, [], join(folder, "no-driver.json"));
  expect(outcome.failures).toEqual([]);
  expect(outcome).toMatchObject({ name: expect.stringMatching(/llvmpipe/), software: true, compatibility: true });
});

test.concurrent("Deno on lavapipe", async () => {
  const lavapipe = join(
    DRIVERS,
    readdirSync(DRIVERS).find((name) => name.startsWith("lvp")),
  );
  const options = ["run", "--allow-env", "--no-config", "--unstable-webgpu"];
  const outcome = await runCases(fromRoot("node_modules/.bin/deno"), options, lavapipe);
  expect(outcome.failures).toEqual([]);
  expect(outcome).toMatchObject({ name: expect.stringMatching(/llvmpipe/), software: true });
});
