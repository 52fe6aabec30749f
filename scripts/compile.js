// Compiles src/ to JavaScript and declarations, and knows whether an earlier build is still current.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { chmodSync, existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

/** The checkout's folder. */
export const root = fileURLToPath(new URL("..", import.meta.url));

const FOLDERS = ["src", "shaders", "wasm", "scripts"];
const SETTINGS = /^(package(-lock)?\.json|tsconfig.*\.json|vite\..*\.js)$/;
const STAMP = ".fingerprint";

/** A hash of everything that a build reads. */
export function fingerprint() {
  const inside = (folder) => readdirSync(join(root, folder), { recursive: true }).map((name) => join(folder, name));
  const hash = createHash("sha256");
  for (const path of [...FOLDERS.flatMap(inside), ...readdirSync(root).filter((name) => SETTINGS.test(name))].sort()) {
    if (statSync(join(root, path)).isFile()) hash.update(`${path}\0`).update(readFileSync(join(root, path)));
  }
  return hash.digest("hex").slice(0, 16);
}

/** Whether `directory` holds a finished build of the source as it is now. */
export function isCurrent(directory) {
  const stamp = join(directory, STAMP);
  return existsSync(stamp) && readFileSync(stamp, "utf8") === fingerprint();
}

function runTool(name, command, ...args) {
  const folder = join(root, "node_modules", name);
  const script = join(folder, JSON.parse(readFileSync(join(folder, "package.json"), "utf8")).bin[command]);
  // A test runner sets NODE_ENV to "test", which would give another build than users get.
  const env = { ...process.env, NODE_ENV: "production" };
  execFileSync(process.execPath, [script, ...args], { cwd: root, env, stdio: ["ignore", 2, 2] });
}

/**
 * Makes WebGPU's types resolve for users. From version 6 TypeScript has them in its DOM library, where @webgpu/types
 * would clash with them, so package.json sends only older versions to the entry that names that package.
 */
function referenceWebGpu(folder) {
  const entry = join(folder, "index.d.ts");
  writeFileSync(entry, `/// <reference lib="dom" />\n${readFileSync(entry, "utf8")}`);
  writeFileSync(
    join(folder, "typescript-5.d.ts"),
    '/// <reference types="@webgpu/types" />\nexport * from "./index.js";\n',
  );
}

/** Builds the package's dist/ into `directory`. Checking the types is left to `npm run typecheck`. */
export function compile(directory) {
  const stamp = fingerprint();
  runTool("vite", "vite", "build", "--logLevel", "warn", "--outDir", directory, "--emptyOutDir");
  runTool("typescript", "tsc", "-p", "tsconfig.build.json", "--noCheck", "--outDir", join(directory, "types"));
  for (const folder of [".", "tridiagonal"]) referenceWebGpu(join(directory, "types", folder));
  chmodSync(join(directory, "cli.js"), 0o755);
  writeFileSync(join(directory, STAMP), stamp);
}
