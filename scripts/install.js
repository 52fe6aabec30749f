// Installs the checkout's dependencies if any is missing or is not the locked version.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";

const root = new URL("..", import.meta.url);
const read = (path) => JSON.parse(readFileSync(new URL(path, root), "utf8"));

const { dependencies, devDependencies, optionalDependencies } = read("package.json");
const locked = read("package-lock.json").packages;
const missing = Object.keys({ ...dependencies, ...devDependencies, ...optionalDependencies }).filter((name) => {
  const manifest = `node_modules/${name}/package.json`;
  return !existsSync(new URL(manifest, root)) || read(manifest).version !== locked[`node_modules/${name}`]?.version;
});

if (missing.length > 0) {
  console.error(`Installing ${missing.length > 3 ? "the dependencies" : missing.join(", ")}`);
  // A shell finds npm on Windows too. Its report goes to stderr, because stdout belongs to the command that follows.
  const command = "npm install --no-save --include=dev --include=optional --no-audit --no-fund";
  process.exitCode = spawnSync(command, { cwd: root, shell: true, stdio: ["ignore", 2, 2] }).status ?? 1;
}
