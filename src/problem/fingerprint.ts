// A hash of the discrete problem, which a checkpoint carries. Formulas count by their rounded values at fixed points
// and not by their text, so the hash survives rewriting, another machine's sine, and later releases. Changing the
// points, the rounding or the hash would refuse every existing checkpoint.

import { InputError } from "../errors.js";
import { compileSampler, isComplex, type SampledAxis } from "./expression/index.js";
import type { Field, Formula, Layer, Model } from "./model.js";

/** Times in steps from the start, which do not depend on how many the run takes. */
const stepCounts = [0, 0.618, 3.718, 17.32, 86.6, 447.2, 2236.1, 31622.8];
/** The most nodes taken along each axis, by the number of axes. */
const mostNodes = [[], [2048], [192, 48], [64, 16, 12]];

/** Two 32-bit multiplicative hashes side by side. */
class Hash {
  private low = 0x811c9dc5;
  private high = 0x2545f491;

  private integer(value: number): void {
    this.low = Math.imul(this.low ^ value, 0x9e3779b1);
    this.low ^= this.low >>> 15;
    this.high = Math.imul(this.high ^ value, 0x85ebca77) + this.low;
    this.high ^= this.high >>> 13;
  }

  /** Numbers count to ten digits. */
  words(...words: unknown[]): void {
    const text = JSON.stringify(words, (_, word) => (typeof word === "number" ? word.toPrecision(10) : word));
    for (let index = 0; index < text.length; index++) this.integer(text.charCodeAt(index));
  }

  /** Values to about seven digits of the largest. Below `noise` they are the rounding error of a zero. */
  rounded(values: Float64Array, noise: number): void {
    const largest = largestOf(values);
    // The odd factor keeps round numbers away from the points at which rounding flips.
    const power = Math.round(Math.log2(largest > noise ? largest : 1));
    const unit = largest > noise ? 2 ** power * 3.14159e-8 : Number.POSITIVE_INFINITY;
    this.integer(power);
    for (const value of values) this.integer(Number.isFinite(value) ? Math.round(value / unit) : 2 ** 30);
  }

  digest(): string {
    return [this.high, this.low].map((half) => (half >>> 0).toString(16).padStart(8, "0")).join("");
  }
}

const largestOf = (values: Float64Array): number =>
  values.reduce((most, value) => (Number.isFinite(value) ? Math.max(most, Math.abs(value)) : most), 0);

/** At most `most` of the nodes, unevenly spaced so that no wave hides between them. */
function thin(nodes: Float64Array, most: number): Float64Array {
  if (nodes.length <= most) return nodes;
  const at = (index: number): number => Math.floor(((index + ((index * 0.618034) % 1)) * nodes.length) / most);
  return Float64Array.from({ length: most }, (_, index) => nodes[at(index)]);
}

/** The values as re, im pairs, or none where a user's function refuses a point that the run may never reach. */
function sample({ expression }: Formula, axes: SampledAxis[], times: number[], complex: boolean): Float64Array[] {
  const parts = complex || isComplex(expression) ? 2 : 1;
  const sampler = compileSampler(expression, axes, parts === 2);
  const length = axes.reduce((product, { values }) => product * values.length, parts);
  const u = Float64Array.from({ length }, (_, index) => 0.1 + ((index * 0.754878) % 1));
  return times.map((time) => {
    try {
      return sampler(time, u);
    } catch (error) {
      if (error instanceof InputError) return new Float64Array(0);
      throw error;
    }
  });
}

/** Identifies everything that decides the field after a given number of steps, but not that number or the probes. */
export function fingerprint(model: Model): string {
  const { equation, geometry, scheme, study, complex, axes, layers, time } = model;
  const hash = new Hash();
  hash.words(equation, geometry, scheme, study?.dropFromPower, study?.wall, study?.epsilon, complex);
  hash.words(time?.start, time?.step, time?.stepper, time?.dampedStart, time?.sweeps);
  const times = time ? stepCounts.map((count) => time.start + count * time.step) : [0];

  const thinned = (chosen: SampledAxis[]): SampledAxis[] =>
    chosen.map(({ name, values }, index) => ({ name, values: thin(values, mostNodes[chosen.length][index]) }));
  const whole = axes.map(({ name, nodes }) => ({ name, values: nodes }));
  // A layer's own points lie inside its cells, since a formula may jump on a node.
  const inside = ({ start, cells, end }: Layer, most: number): SampledAxis => {
    const length = Math.min(cells, most);
    const at = (index: number): number => (index + 0.1 + 0.8 * (((index + 1) * 0.618034) % 1)) / length;
    return {
      name: axes[0].name,
      values: Float64Array.from({ length }, (_, index) => start + at(index) * (end - start)),
    };
  };
  const add = (field: Field, points: SampledAxis[], noise: number, asComplex = complex): number => {
    if (field.kind === "nodes") {
      hash.rounded(field.values, noise);
      return largestOf(field.values);
    }
    const rows = sample(field, points, field.expression.variables.has("t") ? times : times.slice(0, 1), asComplex);
    // A formula whose t cancels must count as one without it.
    for (const index of times.keys()) hash.rounded(rows[index] ?? rows[0], Math.max(noise, 1e-13 * largestOf(rows[0])));
    return largestOf(rows[0]);
  };

  let size = 0;
  for (const layer of layers) {
    hash.words(layer.start, layer.end, layer.cells);
    const line = [inside(layer, 4096)];
    const [theta, rho] = [layer.diffusivity, layer.capacity].map((field) => add(field, line, 0, false));
    for (const field of [layer.potential, layer.velocity]) add(field, line, 0, false);
    const points = thinned([inside(layer, mostNodes[axes.length][0]), ...whole.slice(1)]);
    size = Math.max(size, add(layer.initial, points, 0));
    const rate = Math.min(theta / layer.spacing ** 2, time ? rho / time.step : Number.POSITIVE_INFINITY);
    add(layer.source, points, 1e-13 * size * rate);
  }
  axes.forEach(({ start, end, cells, low, high }, index) => {
    hash.words(start, end, cells);
    for (const wall of [low, high]) {
      hash.words(wall.kind, "robin" in wall && [wall.robin.re, wall.robin.im]);
      if (!("data" in wall)) continue;
      add(wall.data, thinned(whole.toSpliced(index, 1)), wall.kind === "value" ? 1e-13 * size : 0);
    }
  });
  return hash.digest();
}
