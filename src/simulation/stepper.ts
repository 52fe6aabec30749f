// One step of any tableau, in mode space, on any back end.

import { NumericalError } from "../errors.js";
import { dot, ONE, times as product, real, scaled } from "../scheme/complex.js";
import { type Branch, branches, type Tableau } from "../scheme/steppers.js";
import type { Backend, ModeSolver } from "./backend.js";
import { type EndLoads, planEnds } from "./forcing/ends.js";
import type { Load, Loads } from "./forcing/loads.js";
import { shown } from "./system/sampling.js";
import type { ModeSystem } from "./system/system.js";

/** The rounding error of one operation in each precision. */
export const ROUNDING = { f32: 2 ** -23, df64: 2 ** -46, f64: 2 ** -52 } as const;

/** Sweeps that shrink their change by less than this, on average, are too far from converged to trust. */
const SLOWEST_CONTRACTION = 0.7;

/** A tableau with its solves made ready. */
export interface Scheme<Field> {
  tableau: Tableau;
  solves: { branch: Branch; complex: boolean; solver: ModeSolver<Field> }[];
}

/** `when` is undefined for a steady problem. */
export function notFinite(when: string | undefined, precision: string): NumericalError {
  const cause =
    when === undefined
      ? "The steady field is not finite. Check that the potential and the walls are at no resonance of the domain, so that the solution is bounded"
      : `The field stopped being finite ${when}. Take more steps, or check that the source and the potential let the solution stay bounded`;
  return new NumericalError(
    precision === "f64" ? cause : `${cause} and within the range of f32 (the "cpu" back end has a wider one)`,
  );
}

export class Stepper<Field> {
  /** The field in modes. */
  state: Field;
  /** Free for any use between steps. */
  spare: Field;
  private readonly ends: EndLoads;
  /** For a source with u: the last sweep's result, the first stage, and u at the nodes. */
  private readonly sweeping: { previous: Field; stage: Field; nodes: Field } | undefined;

  constructor(
    private readonly system: ModeSystem,
    private readonly backend: Backend<Field>,
    private readonly loads: Loads<Field>,
  ) {
    this.state = backend.allocate("field");
    this.spare = backend.allocate("next field");
    this.ends = planEnds(system);
    if (loads.nonlinear) {
      const [previous, stage, nodes] = ["last sweep", "first stage", "field at nodes"].map((label) =>
        backend.allocate(label),
      );
      this.sweeping = { previous, stage, nodes };
    }
  }

  async prepare(tableau: Tableau, extraLoads = 0): Promise<Scheme<Field>> {
    const { model, kappa } = this.system;
    const staged = this.loads.nonlinear && tableau.weights.length > 1;
    const solves = branches(tableau, model.complex).map(async (branch, index) => {
      const shift = product(branch.eigenvalue, kappa);
      const complex = model.complex || shift.im !== 0;
      const shape = { shift, complex, loads: this.loads.count(tableau, extraLoads), staged, accumulate: index > 0 };
      return { branch, complex, solver: await this.backend.createSolver(shape) };
    });
    return { tableau, solves: await Promise.all(solves) };
  }

  /** Solves for the step's increments, and writes the state plus the last one to `spare`. */
  solve({ tableau, solves }: Scheme<Field>, times: number[], loads: Load<Field>[]): void {
    const fractions = tableau.fractions.slice(1).map(real);
    for (const { branch, complex, solver } of solves) {
      const { gather, scatter } = branch;
      const outputs = [{ field: this.spare, weight: scatter[scatter.length - 1] }];
      if (this.sweeping && scatter.length > 1) outputs.push({ field: this.sweeping.stage, weight: scatter[0] });
      solver.solve({
        state: this.state,
        stiffnessWeight: scaled(product(this.system.kappa, dot(gather, fractions)), -1),
        loads: loads.map(({ field, stageWeights }) => ({ field, weight: dot(gather, stageWeights) })),
        ends: this.ends(tableau, branch, times, complex ? 2 : 1),
        fixedWeight: scaled(
          dot(
            gather,
            fractions.map(() => ONE),
          ),
          -1,
        ),
        outputs,
      });
    }
  }

  /** Takes a step whose tableau's fractions fall at these times. If this throws, the state is as it was. */
  step(scheme: Scheme<Field>, times: number[]): void {
    const { loads } = this;
    const { tableau } = scheme;
    if (this.sweeping) {
      this.sweep(scheme, times, this.sweeping);
    } else {
      times.forEach((time, index) => {
        if (tableau.weights.some((row) => row[index] !== 0)) loads.evaluateRest(index, time, undefined);
      });
      this.solve(scheme, times, loads.forStep(tableau, times, false));
    }
    [this.state, this.spare] = [this.spare, this.state];
  }

  /** Repeats the step with the source at the latest stage values, starting from those of uⁿ. */
  private sweep(scheme: Scheme<Field>, times: number[], fields: NonNullable<Stepper<Field>["sweeping"]>): void {
    const { backend, loads, system } = this;
    const { tableau } = scheme;
    const everyRow: [number, number] = [0, system.grid.rows];
    const count = system.model.time?.sweeps ?? tableau.sweeps;
    const evaluate = (index: number, modes: Field): void => {
      loads.toNodes(modes, fields.nodes, times[index]);
      loads.evaluateRest(index, times[index], fields.nodes);
    };
    const changes: number[] = [];
    if (loads.autonomous || tableau.weights.some(([atStart]) => atStart !== 0)) evaluate(0, this.state);
    for (let sweep = 0; sweep < count; sweep++) {
      const frozen = sweep === 0 && loads.autonomous;
      [fields.previous, this.spare] = [this.spare, fields.previous];
      const latest = sweep === 0 ? this.state : fields.previous;
      for (let index = 1; !frozen && index < times.length; index++) {
        evaluate(index, sweep > 0 && index < times.length - 1 ? fields.stage : latest);
      }
      this.solve(scheme, times, loads.forStep(tableau, times, frozen));
      if (system.model.time) backend.measure(this.spare, latest, everyRow, (change) => changes.push(change));
    }
    if (system.model.time) backend.measure(this.spare, undefined, everyRow, (size) => this.judge(changes, size, times));
  }

  private judge(changes: number[], size: number, times: number[]): void {
    const when = `in the step from t = ${shown(times[0])} to ${shown(times[times.length - 1])}`;
    if (![size, ...changes].every(Number.isFinite)) throw notFinite(when, this.backend.precision);
    const last = changes[changes.length - 1];
    if (changes.length < 2 || last <= 1000 * ROUNDING[this.backend.precision] * size) return;
    // The first change can be small by accident, where the field turns around within the step.
    const from = changes.length > 2 && changes[1] > changes[0] ? 1 : 0;
    const rate = (last / changes[from]) ** (1 / (changes.length - 1 - from));
    if (rate <= SLOWEST_CONTRACTION) return;
    throw new NumericalError(
      `The sweeps over the source do not contract ${when}: each leaves ${rate.toPrecision(2)} times the change of the ` +
        "one before. Take smaller steps (raise time.steps); if that only moves the failure, the solution blows up there",
    );
  }
}
