// A problem's field on a back end, and what can be done to it: setting, stepping, showing. Pacing and
// cancellation are left to simulation.ts.

import { InputError } from "../errors.js";
import { unpackNumbers } from "../gpu/arithmetic.js";
import type { Method } from "../options.js";
import { ONE } from "../scheme/complex.js";
import { STEADY, TABLEAUS, type Tableau } from "../scheme/steppers.js";
import type { Backend } from "./backend.js";
import type { Checkpoint } from "./checkpoint.js";
import { type Diagnostics, drift, type Integral, planDiagnostics } from "./diagnostics.js";
import { Loads } from "./forcing/loads.js";
import { type SplitSource, splitSource } from "./forcing/source.js";
import { findJumps, type Jumps } from "./forcing/start-jumps.js";
import { Probes } from "./probes.js";
import { type Balancing, checkBalance, planBalancing } from "./singular.js";
import { iterateSteady, needsRefinement } from "./steady-iteration.js";
import { notFinite, type Scheme, Stepper } from "./stepper.js";
import { interfaces, lastRow, rowsToNodes } from "./system/grid.js";
import { endSampler, firstNonFinite, largestMagnitude, layeredSampler, shown } from "./system/sampling.js";
import type { ModeSystem } from "./system/system.js";
import type { FieldLayout, Solution } from "./types.js";
import { listWarnings, resonanceWarnings, SHADER_RANGE, underflowWarnings } from "./warnings.js";

const DAMPED_STEPS = 2;
/** A solve spreads a value that is not finite over its whole mode, so a look at one row now and then finds it. */
const STEPS_BETWEEN_CHECKS = 16;

export class Engine<Field> {
  steps = 0;
  /** The method of the solves, once `prepare` has run. */
  method: Method = "thomas";
  readonly loads: Loads<Field>;
  readonly stepper: Stepper<Field>;
  private readonly diagnostics: Diagnostics;
  private readonly balancing: Balancing | undefined;
  private readonly probes: Probes | undefined;
  private readonly warnings: string[];
  private scheme: Scheme<Field> | undefined;
  /** What the state holds for the first step's sake, and is no part of the field until that is taken. */
  private jumps: Jumps | undefined;
  private dampedUntil = 0;
  private reference: Integral = { value: 0, size: 0 };
  private lastChecked = 0;
  private shift: Float64Array | undefined;

  constructor(
    readonly system: ModeSystem,
    readonly backend: Backend<Field>,
    source: SplitSource = splitSource(system.model),
  ) {
    this.loads = new Loads(system, backend, source);
    this.stepper = new Stepper(system, backend, this.loads);
    this.diagnostics = planDiagnostics(system);
    if (system.anchor !== undefined && this.loads.nonlinear) {
      throw new InputError(
        "source",
        "a steady source with u needs something to hold u's level. Move its linear part into the potential, or give a wall a value",
      );
    }
    this.balancing = planBalancing(system);
    this.warnings = listWarnings(system, backend.precision);
    this.probes = system.model.probes.length > 0 ? new Probes(system) : undefined;
  }

  /** Computed from the count, so that it is the same however a run is divided. */
  timeAt(steps: number): number {
    const { time } = this.system.model;
    return time ? time.start + steps * time.step : 0;
  }

  get time(): number {
    return this.timeAt(this.steps);
  }

  private get tableau(): Tableau {
    const { time } = this.system.model;
    return time ? TABLEAUS[this.steps < this.dampedUntil ? "radau3" : time.stepper] : STEADY;
  }

  /** The solves of the next step, if they are ready. */
  get ready(): Scheme<Field> | undefined {
    return this.scheme?.tableau === this.tableau ? this.scheme : undefined;
  }

  /** Makes the solves of the next step ready, in place of any others. */
  async prepare(extraLoads = 0): Promise<Scheme<Field>> {
    if (this.ready) return this.ready;
    if (this.scheme) {
      for (const { solver } of this.scheme.solves) solver.dispose();
      this.scheme = undefined;
      await this.backend.settle(false);
    }
    this.scheme = await this.stepper.prepare(this.tableau, extraLoads);
    this.method = this.scheme.solves[0].solver.method;
    return this.scheme;
  }

  /** Sets the field to the problem's initial one. */
  start(): void {
    const { model, grid, materials } = this.system;
    const values = layeredSampler(model, grid, ({ layer }) => layer.initial)(this.time);
    const width = grid.columns * grid.components;
    // Where two layers start differently, their common node takes the mean that keeps their heat.
    for (const pair of interfaces(grid)) {
      const [before, after] = pair.map((segment, side) => ({
        start: (side === 0 ? lastRow(segment) : segment.firstRow) * width,
        heat: segment.spacing * (materials[grid.segments.indexOf(segment)].capacity.at(side - 1) ?? 1),
      }));
      for (let at = 0; at < width; at++) {
        values[before.start + at] +=
          ((values[after.start + at] - values[before.start + at]) * after.heat) / (before.heat + after.heat);
      }
      values.copyWithin(after.start, before.start, before.start + width);
    }
    this.set(values, model.layers[0].initial.path);
  }

  /** Sets the field to these values on the solver's grid, which it may change. */
  set(values: Float64Array, path: string): void {
    const { backend, system } = this;
    const { model, grid } = system;
    const size = largestMagnitude(values);
    if (backend.precision !== "f64" && size > 0 && (size < SHADER_RANGE[0] || size > SHADER_RANGE[1])) {
      throw new InputError(
        path,
        `its size, ${shown(size)}, is out of a shader's range (${SHADER_RANGE.join(" to ")}). Change its unit, or use the "cpu" back end`,
      );
    }
    this.dampedUntil = model.time?.dampedStart ? this.steps + DAMPED_STEPS : 0;
    // A stepper that looks at the step's start must see the walls' values there. One that does not is more accurate
    // when it takes the jump to them itself.
    const takesJumps = this.tableau.weights[0][0] === 0;
    this.jumps = model.time && takesJumps ? findJumps(system, this.loads.sides, values, this.time) : undefined;
    if (!takesJumps) {
      [model.axes[0].low, model.axes[0].high].forEach((end, side) => {
        if (end.kind === "value")
          values.set(endSampler(model, end.data)(this.time), side * (grid.rows - 1) * grid.columns * grid.components);
      });
    }
    this.reference = this.diagnostics.integral(values);
    backend.upload(this.stepper.state, values);
    backend.transform("forward", this.stepper.state, this.stepper.state);
    if (this.jumps) backend.addSheets(this.stepper.state, this.jumps.walls, this.jumps.sheets);
    this.lastChecked = this.steps;
    if (model.time) this.probe();
  }

  private probe(): void {
    if (!this.probes) return;
    this.show(this.stepper.spare);
    this.probes.record(this.backend, this.stepper.spare, this.time);
  }

  /** Queues one step of a problem in time. */
  step(scheme: Scheme<Field>): void {
    const { backend, stepper } = this;
    stepper.step(
      scheme,
      scheme.tableau.fractions.map((fraction) => this.timeAt(this.steps + fraction)),
    );
    this.steps++;
    this.jumps = undefined;
    this.probe();
    if (this.loads.nonlinear || this.steps - this.lastChecked < STEPS_BETWEEN_CHECKS) return;
    const when = this.sinceLastCheck();
    this.lastChecked = this.steps;
    backend.measure(stepper.state, undefined, [this.system.grid.rows >> 1, 1], (size) => {
      if (!Number.isFinite(size)) throw notFinite(when, backend.precision);
    });
  }

  private sinceLastCheck(): string | undefined {
    if (!this.system.model.time) return undefined;
    const from = this.timeAt(Math.min(this.lastChecked, Math.max(0, this.steps - 1)));
    return `between t = ${shown(from)} and ${shown(this.time)}`;
  }

  /** Solves a steady problem; one whose source has u is iterated from the present field until it stops changing. */
  async solveSteady(scheme: Scheme<Field>, pause: () => Promise<void>): Promise<void> {
    const { backend, stepper, system } = this;
    const { nonlinear } = this.loads;
    if (!nonlinear) backend.combine(stepper.state, []);
    const improve = (): void => stepper.step(scheme, [0, 0]);
    if (nonlinear || needsRefinement(system, backend))
      await iterateSteady(system, backend, stepper, nonlinear, () => pause().then(improve));
    else improve();
    this.steps = 1;
    this.probe();
    if (!this.balancing) return;
    this.show(stepper.spare);
    await backend.settle(true);
    this.checkBalance(layeredSampler(system.model, system.grid, ({ layer }) => layer.source)(0));
  }

  /** Refuses a singular problem's source if the last field shown found it far from balanced. */
  checkBalance(source: Float64Array): void {
    if (this.shift) checkBalance(this.system, source, this.shift);
  }

  /** Queues the transform of a field in modes, by default the state, to the nodes. */
  show(nodes: Field, modes = this.stepper.state, report = true): void {
    const { balancing, backend, jumps } = this;
    if (jumps) {
      backend.combine(nodes, [{ field: modes, weight: ONE }]);
      backend.addSheets(
        nodes,
        jumps.walls,
        jumps.sheets.map((sheet) => sheet.map((value) => -value)),
      );
    }
    this.loads.toNodes(jumps ? nodes : modes, nodes, this.time);
    if (!balancing) return;
    const keep = (amount: Float64Array): void => {
      this.shift = amount.map((part) => part * balancing.shiftScale);
    };
    backend.project(nodes, balancing.imbalance, report ? keep : undefined);
    backend.project(nodes, balancing.mean);
  }

  private async download(nodes: Field): Promise<Float64Array | Float32Array> {
    const values = await this.backend.download(nodes);
    if (firstNonFinite(values) >= 0) throw notFinite(this.sinceLastCheck(), this.backend.precision);
    return values;
  }

  private answer(values: Float64Array | Float32Array): Pick<Solution, "u" | "sourceShift"> {
    return { u: rowsToNodes(this.system.grid, values), ...(this.shift && { sourceShift: this.shift[0] }) };
  }

  /** As `read`, without the diagnostics, which cost as much as a steady solve does. */
  async readAnswer(nodes: Field): Promise<Pick<Solution, "u" | "sourceShift">> {
    return this.answer(await this.download(nodes));
  }

  /** The solution's numbers, from a field at the nodes. */
  async read(nodes: Field): Promise<Omit<Solution, keyof FieldLayout | "time" | "steps">> {
    const { backend, system } = this;
    const values = await this.download(nodes);
    const integral = this.diagnostics.integral(values);
    const error = this.diagnostics.error(values, this.time);
    const driven = backend.precision !== "f64" && this.steps > 0 && this.reference.size === 0;
    const warnings = [...this.warnings];
    if (driven) warnings.push(...underflowWarnings(system, largestMagnitude(values), this.time));
    if (system.indefinite && !system.model.time) warnings.push(...resonanceWarnings(system, largestMagnitude(values)));
    return {
      warnings,
      ...this.answer(values),
      integral: integral.value,
      drift: system.model.time ? drift(integral, this.reference) : 0,
      ...(error !== undefined && { error }),
      ...(this.probes && { probes: this.probes.snapshot() }),
    };
  }

  async save(): Promise<Omit<Checkpoint, "fingerprint">> {
    const { backend, steps, dampedUntil, reference } = this;
    const words = await backend.save(this.stepper.state);
    if (firstNonFinite(words) >= 0) throw notFinite(this.sinceLastCheck(), backend.precision);
    const history = Float64Array.from(this.probes?.history ?? []);
    return {
      precision: backend.precision,
      steps,
      dampedUntil,
      reference,
      probes: this.system.model.probes,
      history,
      words,
    };
  }

  restore({ precision, steps, dampedUntil, reference, probes, history, words }: Checkpoint): void {
    const { backend } = this;
    Object.assign(this, { steps, dampedUntil, reference, lastChecked: steps });
    const values = (): Float64Array =>
      words instanceof Float64Array ? words : unpackNumbers(words, precision === "f32" ? "f32" : "df64");
    backend.restore(this.stepper.state, precision === backend.precision ? words : values());
    if (this.probes && JSON.stringify(probes) === JSON.stringify(this.system.model.probes))
      this.probes.history = Array.from(history);
    else this.probe();
  }
}
