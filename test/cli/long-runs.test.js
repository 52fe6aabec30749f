import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { workspace } from "../support/command-line.js";
import { parseNpz } from "../support/fields.js";
import { builtCommand, execute } from "../support/package.js";

const until = (condition) => vi.waitUntil(condition, { timeout: 60_000, interval: 10 });
/** A run far too long to end by itself. */
const ENDLESS = "run plate.toml --set time={step=1e-4,steps=1e9}";
const upTo = (steps) => `run plate.toml --set time={step=1e-4,steps=${steps}}`;
const OFTEN = "--checkpoint state --checkpoint-interval 0.01";

describe.each([
  ["cpu", "SIGINT", "webgpu"],
  ["webgpu", "SIGTERM", "cpu"],
])("on %s", (backend, signal, other) => {
  test(`${signal} saves the run, which resumes to the bits of an unbroken one`, async () => {
    const { start, json, list, read } = workspace();
    const running = start(`${ENDLESS} --backend ${backend} ${OFTEN} --every 100 --out u.npz`);
    await until(() => list().includes("state"));
    running.child.kill(signal);
    const { status, stderr } = await running;
    expect(status).toBe(1);
    const stopped = Number(/stopped at step (\d+) .*--resume state/.exec(stderr)[1]);
    expect(list()).toEqual(["plate.toml", "state", `u.to-step-${stopped}.npz`]);
    expect((await parseNpz(read(`u.to-step-${stopped}.npz`))).t.data[0]).toBe(0);

    const rest = upTo(stopped + 20);
    const unbroken = await json(`${rest} --backend ${backend} --out unbroken.npy`);
    await json(`${rest} --backend ${backend} --resume state --out resumed.npy`);
    expect(read("resumed.npy").equals(read("unbroken.npy"))).toBe(true);
    const moved = await json(`${rest} --backend ${other} --resume state`);
    expect(moved.steps).toBe(unbroken.steps);
    expect(moved.error).toBeLessThan(1e-4);
  });
});

test("a long run shows progress on stderr, and Ctrl-C leaves the old output alone", async () => {
  const { start, list, read } = workspace({ "u.npz": "old" });
  const running = start(`${ENDLESS} --backend cpu --every 1000 --out u.npz`);
  await new Promise((resolve) => running.child.stderr.once("data", resolve));
  expect(list()).toHaveLength(3);
  running.child.kill("SIGINT");
  const { signal, stdout, stderr } = await running;
  expect(stderr).toMatch(/^0% {2}step \d+\/1000000000, .* left\n/);
  expect([signal, stdout, list(), String(read("u.npz"))]).toEqual(["SIGINT", "", ["plate.toml", "u.npz"], "old"]);
});

test("a kill leaves a checkpoint that opens", async () => {
  const { start, list } = workspace();
  const running = start(`${ENDLESS} --backend cpu --checkpoint state --checkpoint-interval 1e-9`);
  await until(() => list().includes("state"));
  running.child.kill("SIGKILL");
  await running;
  const resumed = start(`${ENDLESS} --backend cpu --resume state --checkpoint next --checkpoint-interval 0.01`);
  await until(() => list().includes("next"));
  resumed.child.kill("SIGINT");
  expect((await resumed).stderr).toMatch(/stopped at step [1-9]/);
});

test("a write that runs out of room leaves the previous checkpoint whole", async () => {
  const { cwd, json, list, read } = workspace();
  await json(`${upTo(5)} --backend cpu --checkpoint state`);
  const previous = read("state");
  const command = `${upTo(10)} --backend cpu --resume state --checkpoint state`.split(" ");
  // A limit on the size of files stands in for the full disk.
  const limited = ["-c", 'ulimit -f 1 && exec "$@"', "sh", process.execPath, builtCommand(), ...command];
  const { status, stdout, stderr } = await execute("sh", limited, { cwd });
  expect(stderr).toMatch(/^trisweep: cannot write state/);
  expect(stdout).toMatch(/steps +10/);
  expect([status, list(), read("state").equals(previous)]).toEqual([1, ["plate.toml", "state"], true]);
});

test("a truncated checkpoint, another problem's and another kind of file are refused", async () => {
  const { cwd, json, read, refuses } = workspace();
  await json("run plate.toml --backend cpu --checkpoint state");
  writeFileSync(join(cwd, "short"), read("state").subarray(0, -9));
  await refuses("run plate.toml --resume short", /truncated|cut short/);
  await refuses("run plate.toml --resume state --set diffusivity=2", /(another|different) problem/);
  await refuses("run plate.toml --resume plate.toml", /not a .*checkpoint/);
});
