// The built package, for tests that use it as its users do. It is built at most once for each state of the source.
import { spawn } from "node:child_process";
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, renameSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { compile, fingerprint, isCurrent, root } from "../../scripts/compile.js";

const cache = join(root, "node_modules", ".cache", "trisweep");
const KEEP_MILLISECONDS = 3_600_000;
let built;

function build(target) {
  mkdirSync(cache, { recursive: true });
  for (const name of readdirSync(cache)) {
    const made = statSync(join(cache, name), { throwIfNoEntry: false })?.mtimeMs;
    if (Date.now() - made > KEEP_MILLISECONDS) rmSync(join(cache, name), { recursive: true, force: true });
  }
  // Built beside the target and renamed, so that test files running at once never see half of it.
  const scratch = mkdtempSync(`${target}-`);
  try {
    if (isCurrent(join(root, "dist"))) cpSync(join(root, "dist"), join(scratch, "dist"), { recursive: true });
    else compile(join(scratch, "dist"));
    cpSync(join(root, "package.json"), join(scratch, "package.json"));
    renameSync(scratch, target);
  } catch (error) {
    rmSync(scratch, { recursive: true, force: true });
    if (!existsSync(target)) throw error;
  }
}

/** A folder with package.json and a current dist/, from which the checkout's dependencies resolve. Do not change it. */
export function builtPackage() {
  built ??= join(cache, fingerprint());
  if (!existsSync(built)) build(built);
  return built;
}

/** The path of the built `trisweep` command. */
export const builtCommand = () => join(builtPackage(), "dist", "cli.js");

/** An empty folder outside the checkout, removed when the running test ends. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "trisweep-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Starts a program. The promise gives `{ status, signal, stdout, stderr }`, and has the process as `child`. */
export function execute(program, args, options = {}) {
  const child = spawn(program, args, { stdio: ["ignore", "pipe", "pipe"], timeout: 110_000, ...options });
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"])
    child[name]?.setEncoding("utf8").on("data", (text) => (output[name] += text));
  const finished = new Promise((resolve, reject) => {
    child.on("error", reject).on("close", (status, signal) => resolve({ status, signal, ...output }));
  });
  return Object.assign(finished, { child });
}

/** Runs the built command, as `execute` does. */
export const trisweep = (args, options) => execute(process.execPath, [builtCommand(), ...args], options);
