// The equation solver against NumPy and SciPy (channel.py), and the time from a cold start to a first result.
import { execFileSync } from "node:child_process";
import { channel, checkError, poisson, poissonSource, steps } from "../src/benchmark/problems.js";
import { byWallClock, judged, medianTimes } from "../src/benchmark/suite.js";
import { createSimulation, planSteady } from "../src/simulation/index.js";

const suite = "peers";
const STEPS = 16;

function record(report, problem, solver, seconds, unknowns, where = { backend: "cpu", precision: "f64" }) {
  const rate = { seconds, unknownsPerSecond: unknowns / seconds };
  report.measurements.push({ suite, problem, solver, ...where, ...rate, clock: "wall" });
}

function findPython() {
  return [process.env.PYTHON, "python3", "/usr/bin/python3"].filter(Boolean).find((python) => {
    try {
      return execFileSync(python, ["-c", "import scipy"], { stdio: "pipe" });
    } catch {
      return false;
    }
  });
}

export async function compareWithSciPy(report) {
  const python = findPython();
  if (!python) {
    report.notes.push(
      "NumPy is left out: it needs a Python with SciPy (Debian: python3-scipy), on the path or in PYTHON.",
    );
    return;
  }
  const cells = report.quick ? 256 : 1024;
  const unknowns = (cells + 1) * cells;
  const simulation = await createSimulation(channel(cells, cells, steps("crank-nicolson")), { backend: "cpu" });
  await simulation.step(STEPS);
  checkError("channel", (await simulation.read()).error);
  const plan = await planSteady(poisson(cells), { backend: "cpu" });
  const source = poissonSource(plan.coordinates);
  const { u } = await plan.solve(source);
  checkError(
    "Poisson",
    source.reduce((largest, value, at) => Math.max(largest, Math.abs(u[at] - value / 2)), 0),
  );

  const { OPENBLAS_CORETYPE: _core, OPENBLAS_L2_SIZE: _cache, ...env } = process.env;
  const theirs = JSON.parse(
    execFileSync(python, ["bench/channel.py", String(cells)], { env: { ...env, OPENBLAS_NUM_THREADS: "1" } }),
  );
  const [stepping, solving] = await medianTimes(
    [byWallClock(() => simulation.step(STEPS)), byWallClock(() => plan.solve(source))],
    { report },
  );
  simulation.dispose();
  plan.dispose();

  const problem = `channel, ${cells}²`;
  record(report, problem, "trisweep, crank-nicolson step", stepping / STEPS, unknowns);
  record(report, problem, "NumPy with gttrs", theirs.step, unknowns);
  record(report, `Poisson, ${cells}²`, "trisweep, planned solve", solving, unknowns);
  record(report, `Poisson, ${cells}²`, "SciPy's rfft with gtsv", theirs.poisson, unknowns);
  const ratio = theirs.step / (stepping / STEPS);
  report.comparisons.push(judged({ suite, problem, measure: "NumPy's step over ours", ratio, target: { atLeast: 3 } }));
}

/** Whole processes: Node's start, the import, the device, the shaders' compilation and the channel example. */
export async function timeColdStart(report) {
  for (const [backend, precision] of [
    ["cpu", "f64"],
    ["webgpu", "f32"],
    ["webgpu", "df64"],
  ]) {
    const command = [
      "dist/cli.js",
      "run",
      "examples/channel.toml",
      "--json",
      "--backend",
      backend,
      "--precision",
      precision,
    ];
    const run = () => JSON.parse(execFileSync(process.execPath, command, { stdio: "pipe" }));
    let result;
    try {
      result = run();
    } catch {
      report.notes.push(`The cold start on ${backend} in ${precision} is left out: the run failed.`);
      continue;
    }
    checkError("cold start", result.error);
    const [seconds] = await medianTimes([byWallClock(run)], { report });
    const unknowns = result.shape[0] * result.shape[1] * result.steps;
    record(report, "cold start, channel example", `trisweep run on ${backend}`, seconds, unknowns, {
      backend,
      precision,
    });
  }
}
