// The volume part of a step's right-hand sides, in modes: for each stage, Σ a·f(t) over the step's times, with the
// sources by which the later axes' walls act.

import { InputError } from "../../errors.js";
import { constant, multiply } from "../../problem/expression/index.js";
import type { Formula } from "../../problem/model.js";
import { type Complex, dot, ONE, times as product, real, scaled, ZERO } from "../../scheme/complex.js";
import type { Tableau } from "../../scheme/steppers.js";
import type { Backend, Evaluator } from "../backend.js";
import { dependsOnTime, formulaSampler, largestMagnitude, layeredSampler } from "../system/sampling.js";
import type { ModeSystem } from "../system/system.js";
import { listSides, type Side } from "./side-walls.js";
import { type SplitSource, usesField } from "./source.js";
import { stageTotal } from "./wall-data.js";

/** A field in modes, with its weight in each stage. */
export interface Load<Field> {
  field: Field;
  stageWeights: Complex[];
}

interface Term<Field> {
  field: Field;
  factor: (time: number) => Complex;
}

export class Loads<Field> {
  /** Whether the source depends on u. */
  readonly nonlinear: boolean;
  /** Whether the part that depends on u is the same at all times for the same u. */
  readonly autonomous: boolean;
  readonly sides: Side[];
  private readonly terms: Term<Field>[] = [];
  private readonly evaluate: Evaluator<Field> | undefined;
  /** The rest of the source at each of a step's times, and the time that each now holds. */
  private readonly rests: { field: Field; time: number }[] = [];
  private readonly totals: Field[] = [];
  private scratch: Field | undefined;

  constructor(
    private readonly system: ModeSystem,
    private readonly backend: Backend<Field>,
    source: SplitSource,
  ) {
    const { model, grid, table, sourceFactor } = system;
    this.sides = listSides(system);
    this.nonlinear = source.rests.some(usesField);
    this.autonomous =
      !source.rests.some((rest) => rest && dependsOnTime(rest)) && !this.sides.some(({ data }) => data?.varies);
    for (const { factor, shapes } of source.terms) {
      const values = layeredSampler(model, grid, (segment) => shapes[grid.segments.indexOf(segment)])(0);
      // A shape goes to the back end at size 1, so that the source's units cannot overflow f32.
      const size = largestMagnitude(values);
      if (size === 0) continue;
      for (let index = 0; index < values.length; index++) values[index] /= size;
      const field = backend.allocate("source term");
      this.toModes(field, (target) => backend.upload(target, values));
      const sample = formulaSampler(factor, [], true);
      const weight = scaled(sourceFactor, size * table.loadScale);
      this.terms.push({
        field,
        factor: (time) => {
          const [re, im] = sample(time);
          return product(weight, { re, im });
        },
      });
    }
    const still = this.sides.flatMap(({ wall, data }) =>
      data && !data.varies ? [{ wall, sheet: data.at(0).rate }] : [],
    );
    if (still.length > 0) {
      const field = backend.allocate("wall sources");
      backend.addSheets(
        field,
        still.map(({ wall }) => wall),
        still.map(({ sheet }) => sheet),
      );
      this.terms.push({ field, factor: () => ONE });
    }
    this.evaluate = source.rests.some(Boolean) ? this.compile(source.rests) : undefined;
    if (!this.evaluate && this.scratch) {
      backend.release(this.scratch);
      this.scratch = undefined;
    }
  }

  private compile(rests: (Formula | undefined)[]): Evaluator<Field> {
    const { model, grid, table, sourceFactor } = this.system;
    const { re, im } = scaled(sourceFactor, table.loadScale);
    const formulas = rests.map(
      (rest): Formula => ({
        kind: "formula",
        path: rest?.path ?? "source",
        expression: multiply(constant(re, im), rest?.expression ?? constant(0)),
      }),
    );
    const evaluators = formulas.map((formula, layer) => this.backend.compileSource(formula, layer));
    if (evaluators.every((evaluator) => evaluator !== undefined)) {
      return (target, time, u) => {
        for (const evaluator of evaluators) evaluator(target, time, u);
      };
    }
    const dependent = formulas.find(usesField);
    if (dependent) {
      throw new InputError(
        dependent.path,
        'on WebGPU a source with u runs in a shader, which cannot hold a JavaScript function, dozens of calls or a factor beyond f32. Write a shorter expression, or use the "cpu" back end',
      );
    }
    const sample = layeredSampler(model, grid, (segment) => formulas[grid.segments.indexOf(segment)]);
    return (target, time) => this.backend.upload(target, sample(time));
  }

  /** Takes a source to modes. `fill` writes it, at the nodes, into the field that it is given. */
  private toModes(target: Field, fill: (nodes: Field) => void): void {
    if (this.sides.length === 0) {
      fill(target);
      this.transformSource(target, target);
      return;
    }
    this.scratch ??= this.backend.allocate("source at nodes");
    fill(this.scratch);
    this.transformSource(this.scratch, target);
  }

  /** Takes a source from nodes to modes, with its share in the walls' sources. The two differ if there are such walls. */
  transformSource(nodes: Field, target: Field): void {
    if (this.sides.length > 0)
      this.backend.foldSource(
        nodes,
        target,
        this.sides.map(({ wall }) => wall),
      );
    this.backend.transform("forward", this.sides.length > 0 ? target : nodes, target);
  }

  /** Takes a field from modes to nodes, with the values of the later axes' walls at this time. */
  toNodes(modes: Field, nodes: Field, time: number): void {
    this.backend.transform("inverse", modes, nodes);
    for (const { wall, data } of this.sides)
      if (wall.fixed && data) this.backend.fillWall(nodes, wall, data.values(time));
  }

  /** Evaluates the rest of the source for the step's time number `index`, with u at the nodes if it needs that. */
  evaluateRest(index: number, time: number, u: Field | undefined): void {
    const { evaluate, rests } = this;
    if (!evaluate) return;
    while (rests.length <= index) rests.push({ field: this.backend.allocate("source"), time: Number.NaN });
    // The last step ended where this one starts.
    const known = this.nonlinear ? -1 : rests.findIndex((rest) => rest.time === time);
    if (known >= index) {
      [rests[index], rests[known]] = [rests[known], rests[index]];
      return;
    }
    rests[index].time = Number.NaN;
    this.toModes(rests[index].field, (nodes) => evaluate(nodes, time, u));
    rests[index].time = time;
  }

  /** The most loads that `forStep` gives for this tableau, with so many extra ones. */
  count({ weights, fractions }: Tableau, extra: number): number {
    if (this.sides.some(({ data }) => data?.varies)) return weights.length;
    return Math.min(2, this.terms.length + extra + (this.evaluate ? fractions.length : 0));
  }

  /**
   * The step's loads: two at most, so that a sweep reads them as it goes. With `frozen`, the rest of the source as
   * evaluated for the first time stands for all of them.
   */
  forStep(tableau: Tableau, times: number[], frozen: boolean, extra: Load<Field>[] = []): Load<Field>[] {
    const { weights } = tableau;
    const used = times.map((_, index) => weights.some((row) => row[index] !== 0));
    const weighed = (field: Field, factors: Complex[]): Load<Field> => ({
      field,
      stageWeights: weights.map((row) => dot(row.map(real), factors)),
    });
    const loads = this.terms.map(({ field, factor }) =>
      weighed(
        field,
        times.map((time, index) => (used[index] ? factor(time) : ZERO)),
      ),
    );
    loads.push(...extra);
    if (this.evaluate && frozen)
      loads.push(
        weighed(
          this.rests[0].field,
          times.map(() => ONE),
        ),
      );
    for (let index = 0; this.evaluate && !frozen && index < times.length; index++) {
      if (used[index])
        loads.push(
          weighed(
            this.rests[index].field,
            times.map((_, other) => (other === index ? ONE : ZERO)),
          ),
        );
    }

    const varying = this.sides.flatMap(({ wall, data }) => (data?.varies ? [{ wall, data }] : []));
    if (loads.length <= 2 && varying.length === 0) return loads;
    return weights.map((_, stage) => {
      this.totals[stage] ??= this.backend.allocate("stage load");
      const total = this.totals[stage];
      this.backend.combine(
        total,
        loads.map(({ field, stageWeights }) => ({ field, weight: stageWeights[stage] })),
      );
      if (varying.length > 0) {
        const sheets = varying.map(({ data }) => stageTotal(data, tableau, times, stage, true));
        this.backend.addSheets(
          total,
          varying.map(({ wall }) => wall),
          sheets,
        );
      }
      return { field: total, stageWeights: weights.map((_, other) => (other === stage ? ONE : ZERO)) };
    });
  }
}
