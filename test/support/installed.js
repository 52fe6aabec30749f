// What must work once the package is installed outside the checkout, however it got there.
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { root } from "../../scripts/compile.js";
import { execute } from "./package.js";

// Without this, npm would take the settings of the `npm test` that started us, its folder among them.
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(config_local_prefix|package|lifecycle)|NODE_ENV$)/.test(name),
  ),
);

/** The stdout of a program that must end by itself with status 0. */
export async function succeed(cwd, program, ...args) {
  const { status, stdout, stderr } = await execute(program, args, { cwd, env, timeout: 500_000 });
  expect(status, stdout + stderr).toBe(0);
  return stdout;
}

const SCRIPT = `
import { solve } from "trisweep";
import { solveTridiagonal } from "trisweep/tridiagonal";
const backend = process.argv[2];
const axes = [{ range: [0, "pi"], cells: 32, low: { value: 0 }, high: { value: 0 } }];
const { error } = await solve({ exact: "exp(-t) * sin(x)", time: { end: 1, steps: 20 }, axes }, { backend });
const { x } = await solveTridiagonal({ lower: 1, diagonal: [2, 3], upper: 1, rhs: [4, 7] }, { backend });
console.log(JSON.stringify([error < 1e-5, ...Array.from(x, (value) => Number(value.toFixed(5)))]));`;

const TYPED = `
import { createSimulation, type Problem, solve } from "trisweep";
import { solveTridiagonal } from "trisweep/tridiagonal";
export async function use(problem: Problem, device: GPUDevice): Promise<number> {
  const { x } = await solveTridiagonal({ lower: 1, diagonal: 4, upper: 1, rhs: [1] }, { device });
  const simulation = await createSimulation(problem, { device });
  // @ts-expect-error: a buffer is a GPUBuffer, and not "any"
  simulation.buffer?.noSuchMethod();
  // @ts-expect-error: there is no such back end
  await solve(problem, { backend: "cuda" });
  return x[0] + (simulation.buffer?.size ?? 0);
}`;

/** Declares the tests. `locate(folder)` gives what to pass to `npm install`. */
export function testInstalled(locate) {
  let folder;
  const npmInstall = (...args) =>
    succeed(folder, "npm", "install", "--prefer-offline", "--no-audit", "--no-fund", ...args);
  const command = (...args) => succeed(folder, join(folder, "node_modules", ".bin", "trisweep"), ...args);
  const script = async (backend) => JSON.parse(await succeed(folder, process.execPath, "script.js", backend));
  const channel = ["run", "node_modules/trisweep/examples/channel.toml", "--json", "--set", "axes.y.cells=16"];

  beforeAll(async () => {
    folder = mkdtempSync(join(tmpdir(), "trisweep-user-"));
    const files = { "package.json": '{ "type": "module" }', "script.js": SCRIPT, "typed.ts": TYPED };
    for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
    await npmInstall(await locate(folder), "typescript@5");
  }, 600_000);
  afterAll(() => rmSync(folder, { recursive: true, force: true }));

  test("a script solves on WebGPU, and Node exits by itself", async () => {
    expect(await script("webgpu")).toEqual([true, 1, 2]);
  });

  test("the command runs an example and draws it", async () => {
    const result = JSON.parse(await command(...channel, "--backend", "webgpu", "--validate", "--plot", "u.png"));
    expect(result).toMatchObject({ backend: "webgpu", valid: true });
    expect(readFileSync(join(folder, "u.png"), "latin1")).toMatch(/^\x89PNG/);
  });

  test.each([
    ["the checkout's", "nodenext", "nodenext", "es2022"],
    ["the checkout's", "esnext", "bundler", "es2022,dom"],
    ["version 5 of", "nodenext", "nodenext", "es2022"],
  ])(
    "the types hold in %s TypeScript with module %s, resolution %s and %s",
    async (version, module, resolution, libraries) => {
      const compiler = join(version.includes("5") ? folder : root, "node_modules", "typescript", "bin", "tsc");
      const settings = [
        "--module",
        module,
        "--moduleResolution",
        resolution,
        "--lib",
        libraries,
        "--skipLibCheck",
        "false",
      ];
      expect(await succeed(folder, process.execPath, compiler, "--strict", "--noEmit", ...settings, "typed.ts")).toBe(
        "",
      );
    },
  );

  test("a browser bundle holds neither Dawn nor Node's modules", async () => {
    writeFileSync(join(folder, "index.html"), '<script type="module" src="page.js"></script>');
    writeFileSync(join(folder, "page.js"), 'import * as all from "trisweep"; globalThis.all = all;');
    await succeed(folder, process.execPath, join(root, "node_modules/vite/bin/vite.js"), "build", "--minify", "false");
    const assets = join(folder, "dist", "assets");
    const bundle = readdirSync(assets)
      .map((name) => readFileSync(join(assets, name), "utf8"))
      .join("\n");
    expect(bundle).toContain("@compute");
    expect(
      bundle.match(/["']node:\w+|browser-external|dawn\.node|import\(["']webgpu|node_modules\/webgpu\//g),
    ).toBeNull();
  });

  test("without the optional Dawn, the CPU works and the command says what is missing", async () => {
    await npmInstall("--omit=optional");
    expect(readdirSync(join(folder, "node_modules"))).not.toContain("webgpu");
    expect(await script("auto")).toEqual([true, 1, 2]);
    expect(JSON.parse(await command(...channel))).toMatchObject({ backend: "cpu", precision: "f64" });
    expect(await command("devices")).toContain("npm install webgpu");
    const program = join(folder, "node_modules", ".bin", "trisweep");
    const { status, stderr } = await execute(program, [...channel, "--backend", "webgpu"], { cwd: folder });
    expect(stderr).toMatch(/^trisweep: WebGPU is not available.*\n$/);
    expect(status).toBe(1);
  });
}
