// The benchmark view and the button that validates against the CPU.

import type { SuiteName } from "trisweep";
import { Remote } from "../worker/remote.js";
import { byId, copy, element, setText } from "./dom.js";
import { Job } from "./job.js";
import type { Loaded } from "./loader.js";
import { typeset } from "./numbers.js";

/** The names come from a worker, since importing them would bring the whole solver into the page's own script. */
export async function offerSuites(): Promise<void> {
  const remote = new Remote();
  const names = await remote.call("listSuites", undefined).catch(() => []);
  remote.stop();
  const suite = byId<HTMLSelectElement>("suite");
  if (suite.length === 1) suite.append(...names.map((name) => element("option", {}, name)));
}

export function createBenchmarkJob(): Job {
  const button = byId<HTMLButtonElement>("copy-report");
  button.onclick = () => copy(button, byId("report").textContent ?? "", "Select the text and copy it");
  const suite = byId<HTMLSelectElement>("suite");

  return new Job("bench", 1800, async (remote, say) => {
    const quick = byId<HTMLInputElement>("quick").checked;
    const suites = suite.value ? [suite.value as SuiteName] : undefined;
    const report = await remote.call("runBenchmark", { quick, suites }, ({ done, total, label }) =>
      say(`Case ${Math.min(total, done + 1)} of ${total}: ${label}`),
    );
    setText("report", `${report}\n\n${navigator.userAgent}\n`);
    button.disabled = false;
    say("Done.");
  });
}

/** `current` gives the run on show. */
export function createValidationJob(current: () => Loaded | undefined): Job {
  return new Job("validate", 60, async (remote, say) => {
    const run = current();
    const precision = run?.engine.precision ?? "f64";
    if (!run || precision === "f64") return say("This run is on the CPU already, so there is nothing to compare.");
    const { done, total, difference, agrees } = await remote.call(
      "validate",
      { problem: run.problem, precision },
      (at) => say(`Step ${at.done} of ${at.total} on both…`),
    );
    const steps = !run.problem.time
      ? ""
      : done < total
        ? ` after the first ${done} of ${total} steps`
        : " at the end time";
    const verdict = agrees ? "The GPU agrees with the CPU" : "The GPU DISAGREES with the CPU";
    say(`${verdict}: ${precision} and f64 differ by ${typeset(difference, 2)} of the field's size${steps}.`);
  });
}
