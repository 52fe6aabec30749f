// Runs `node ARGUMENTS…` with a WebGPU adapter in reach: the machine's own, or else SwiftShader.
import { spawn, spawnSync } from "node:child_process";
import { constants } from "node:os";
import { fileURLToPath } from "node:url";
import { swiftShaderEnvironment, swiftShaderFits } from "./swiftshader.js";

const probe = `
  const gpu = (await import("webgpu")).create([]);
  const adapter = await gpu.requestAdapter();
  console.log(adapter ? adapter.info.description || adapter.info.device : "");
  process.exit();`;

function adapterUnder(env) {
  const cwd = fileURLToPath(new URL("..", import.meta.url));
  return spawnSync(process.execPath, ["--input-type=module", "-e", probe], {
    cwd,
    env,
    encoding: "utf8",
  }).stdout.trim();
}

let env = process.env;
let adapter = adapterUnder(env);
if (adapter) {
  console.error(`WebGPU: this machine's adapter, ${adapter}`);
} else {
  if (swiftShaderFits) {
    env = { ...env, ...swiftShaderEnvironment() };
    adapter = adapterUnder(env);
  }
  console.error(
    adapter
      ? `WebGPU: no GPU found, so shaders run in software on ${adapter}`
      : "WebGPU: no GPU found, and SwiftShader (Linux x64 only) did not start",
  );
}

const child = spawn(process.execPath, process.argv.slice(2), { env, stdio: "inherit" });
// The child may have a checkpoint to write, so pass these on and wait for it.
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => child.kill(signal));
child.on("exit", (status, signal) => process.exit(status ?? 128 + constants.signals[signal]));
