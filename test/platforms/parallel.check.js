// The parameter studies of docs/command-line.md, run as printed there: under GNU parallel, and as a job array's tasks.
import { cpSync, mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { delimiter, join } from "node:path";
import { expect, test } from "vitest";
import { root } from "../../scripts/compile.js";
import { builtCommand, execute, scratchFolder } from "../support/package.js";

const page = readFileSync(join(root, "docs", "command-line.md"), "utf8");
const block = (word) => [...page.matchAll(/```sh fragment\n(.*?)```/gs)].find(([, text]) => text.includes(word))[1];

async function runScript(script, variables = {}) {
  const cwd = scratchFolder();
  cpSync(join(root, "examples"), join(cwd, "examples"), { recursive: true });
  mkdirSync(join(cwd, "bin"));
  symlinkSync(builtCommand(), join(cwd, "bin", "trisweep"));
  const env = { ...process.env, ...variables, PATH: join(cwd, "bin") + delimiter + process.env.PATH };
  const read = (name) =>
    readFileSync(join(cwd, name), "utf8")
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line));
  const run = async () => {
    const { status, stderr } = await execute("bash", ["-e", "-c", script], { cwd, env });
    expect(status, stderr).toBe(0);
  };
  await run();
  return { read, run };
}

test("GNU parallel gives a line of JSON for each combination, and does not repeat them", async () => {
  const { read, run } = await runScript(block("parallel "));
  await run();
  const results = read("study.jsonl");
  expect(new Set(results.map(({ set }) => JSON.stringify(set))).size).toBe(6);
  expect(results).toHaveLength(6);
  for (const { set, shape, steps, error } of results) {
    expect([shape[0] - 1, steps]).toEqual([set["axes.x.cells"], set["time.steps"]]);
    expect(error).toBeLessThan(1e-3);
  }
});

test("a task of the job array picks its value, and resumes when it is run again", async () => {
  const { read, run } = await runScript(block("#SBATCH"), { SLURM_ARRAY_TASK_ID: "1" });
  const [first] = read("result-64.json");
  await run();
  expect(first.shape[0]).toBe(65);
  expect(read("result-64.json")[0].error).toBe(first.error);
});
