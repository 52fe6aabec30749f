// The heading and the live figures of the run on show.

import { definitionsOf, equationOf } from "../problem/equation.js";
import type { Frame } from "../worker/run.js";
import type { Engine } from "../worker/session.js";
import { byId, element, setText } from "./dom.js";
import type { Loaded } from "./loader.js";
import { typeset } from "./numbers.js";

const NONE = "–";
const RATE_MILLISECONDS = 1000;

export class Readouts {
  /** Once the field is painted on, `exact` no longer describes it. */
  painted = false;
  private run: Loaded | undefined;
  private steps = 0;
  private counted = 0;

  constructor() {
    let since = performance.now();
    setInterval(() => {
      // A slow adapter may take longer than one interval over a step.
      if (this.counted === 0 && performance.now() - since < 2.5 * RATE_MILLISECONDS) return;
      const rate = (1000 * this.counted) / (performance.now() - since);
      [since, this.counted] = [performance.now(), 0];
      setText("rate", this.run?.problem.time ? typeset(rate, rate < 100 ? 2 : 3) : NONE);
    }, RATE_MILLISECONDS);
  }

  start(run: Loaded): void {
    const { problem, domain } = run;
    const { title = "Untitled problem", description = "", equation = "diffusion" } = problem;
    Object.assign(this, { run, steps: 0, painted: false });
    setText("title", title.slice(0, 100));
    setText("description", description.slice(0, 400));
    setText("equation", equationOf(problem));
    byId("definitions").replaceChildren(...definitionsOf(problem).map((text) => element("span", {}, text)));
    byId("field").ariaLabel = `${title.slice(0, 100)}: the field. Arrow keys move the brush, and Enter paints.`;
    const weight = equationOf(problem).includes("ρ") ? "ρ" : "";
    const waves = equation === "schrodinger" || equation === "leontovich-levin";
    setText("drift-label", `Drift of ∫${weight}${waves ? "|u|²" : "u"}`);
    setText("grid", domain.spans.map(({ nodes }) => nodes.length).join(" × "));
    this.showEngine(run.engine);
  }

  showEngine({ adapter = "CPU, in a worker", precision }: Engine): void {
    setText("adapter", adapter);
    byId("adapter").title = adapter;
    setText("precision-used", precision);
  }

  show({ time, steps, reading }: Frame): void {
    const { problem, totalSteps } = this.run as Loaded;
    this.counted += Math.max(0, steps - this.steps);
    this.steps = steps;
    setText("time", problem.time ? typeset(time, 4, true) : "steady");
    byId<HTMLProgressElement>("progress").value = Math.min(1, steps / totalSteps);
    byId("stage").dataset.steps = String(steps);
    if (!reading) return;
    const { drift, error, warnings } = reading;
    setText("drift", problem.time ? typeset(drift, 2, true) : NONE);
    setText("error", error === undefined ? NONE : this.painted ? "painted over" : typeset(error, 2, true));
    setText("warnings", warnings.join("\n"));
  }
}
