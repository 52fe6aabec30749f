// The library's benchmark, and then the CPU back end against its peers, each pair timed in turns.
import { parseArgs } from "node:util";
import { batchShapes, checkResult, createBatch } from "../src/benchmark/batches.js";
import { benchmark, formatBenchmark, suiteNames } from "../src/benchmark/index.js";
import { byWallClock, judged, medianTimes } from "../src/benchmark/suite.js";
import { planTridiagonal } from "../src/tridiagonal/index.js";
import { compareWithSciPy, timeColdStart } from "./equations.js";
import { lapack, npmSolver } from "./peers.js";

const suite = "peers";

/** How many times faster than each peer a batch is to be solved. One long system must match it. */
const peersOf = (folder, precision) =>
  precision === "f32"
    ? [{ ...lapack(folder, precision), target: 5 }]
    : [
        { ...lapack(folder, precision), target: 3 },
        { ...npmSolver(folder), target: 6 },
      ];

async function compare(report, batchShape, precision, peers) {
  const { label: problem, systems, rows, shape, axis } = batchShape;
  const input = { ...createBatch(batchShape, precision) };
  input.x = input.rhs.slice();
  const plan = await planTridiagonal({ shape, axis }, { backend: "cpu", precision });
  checkResult("the plan", (await plan.solve(input)).x);
  // Starting a peer's process makes our pages fault on their next write. Like the peer, we run once untimed.
  const ours = () => plan.solve(input).then(byWallClock(() => plan.solve(input)));
  const times = await medianTimes([ours, ...peers.map((peer) => peer.prepare(batchShape))], { report });
  plan.dispose();
  for (const [index, solver] of ["trisweep", ...peers.map((peer) => peer.name)].entries()) {
    const rate = { seconds: times[index], unknownsPerSecond: (systems * rows) / times[index] };
    report.measurements.push({ suite, problem, solver, backend: "cpu", precision, ...rate, clock: "wall" });
  }
  for (const [index, { name, target }] of peers.entries()) {
    const ratio = times[index + 1] / times[0];
    const measure = `${name}'s time over ours`;
    report.comparisons.push(
      judged({ suite, problem, measure, ratio, target: { atLeast: systems === 1 ? 1 : target } }),
    );
  }
}

/** Runs the command line's suites. `folder` is where the peers are built. */
export async function main(folder) {
  const flags = { quick: { type: "boolean" }, json: { type: "boolean" }, suite: { type: "string", multiple: true } };
  const { quick = false, json, suite: named } = parseArgs({ options: flags }).values;
  if (named?.some((name) => name !== suite && !suiteNames.includes(name))) {
    throw new Error(`--suite takes ${[...suiteNames, suite].join(", ")}`);
  }
  const suites = named?.filter((name) => name !== suite);
  const report = await benchmark({ quick, suites, onProgress: ({ label }) => console.error(label) });
  for (const precision of !named || named.includes(suite) ? ["f64", "f32"] : []) {
    const peers = peersOf(folder, precision);
    report.notes.push(...peers.flatMap((peer) => peer.missing ?? []));
    for (const shape of batchShapes(quick)) {
      console.error(`peers ${precision}, ${shape.label}`);
      await compare(
        report,
        shape,
        precision,
        peers.filter((peer) => !peer.missing),
      );
    }
  }
  if (!named || named.includes(suite)) {
    console.error("peers, equations");
    await compareWithSciPy(report);
    await timeColdStart(report);
  }
  console.log(json ? JSON.stringify(report, null, 2) : formatBenchmark(report));
}
