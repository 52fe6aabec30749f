import { expect, test } from "vitest";
import { version } from "../../package.json";
import { workspace } from "../support/command-line.js";
import { trisweep } from "../support/package.js";

test("--version and --help exit 0, and no command at all exits 2", async () => {
  const { start } = workspace();
  expect(await start("--version")).toMatchObject({ status: 0, stdout: `${version}\n` });
  expect(await start("run --help")).toMatchObject({ status: 0, stdout: expect.stringContaining("--checkpoint") });
  expect(await trisweep([])).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining("Commands:") });
});

test("devices names the adapter, in text and in JSON", async () => {
  const { start, json } = workspace();
  const { adapter } = await json("devices");
  expect(adapter.maxBufferSize).toBeGreaterThanOrEqual(2 ** 28);
  expect((await start("devices")).stdout).toMatch(`WebGPU: ${adapter.name}\n`);
});

test("bench runs the suite that is asked for, and refuses an unknown one", async () => {
  const { json, refuses } = workspace();
  const { quick, measurements } = await json("bench --quick --suite tridiagonal-cpu");
  expect([quick, ...new Set(measurements.map(({ suite }) => suite))]).toEqual([true, "tridiagonal-cpu"]);
  await refuses("bench --suite cpu", /--suite.*tridiagonal-cpu/);
});
