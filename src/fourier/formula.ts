/**
 * Straight-line real arithmetic that simplifies as it is built: zeros vanish, signs cost nothing and a repeated
 * expression is computed once. A complex FFT written over it thereby becomes a real or a symmetric one when its
 * input is.
 */
import { rootOfUnity } from "./roots.js";

/** Zero for the number zero, else plus or minus the name of a step. */
export type Value = number;
export type ComplexValue = readonly [re: Value, im: Value];

/** An element `multiple` strides from a butterfly's own position, or from the mirror image of that position. */
export interface Place {
  mirrored: boolean;
  multiple: number;
}

export type Step =
  | { operation: "load"; place: Place; part: number }
  | { operation: "twiddle"; entry: number; part: number }
  | { operation: "constant"; value: number }
  | { operation: "add" | "subtract" | "multiply"; left: number; right: number };

export class Formula {
  private readonly steps: Step[] = [];
  private readonly names = new Map<string, number>();

  define(step: Step): Value {
    const key = JSON.stringify(step);
    const name = this.names.get(key) ?? this.steps.push(step);
    this.names.set(key, name);
    return name;
  }

  add(a: Value, b: Value): Value {
    if (a === 0 || b === 0 || a === -b) return a + b;
    const [first, second] = Math.abs(a) < Math.abs(b) ? [a, b] : [b, a];
    const operation = first * second > 0 ? "add" : "subtract";
    return Math.sign(first) * this.define({ operation, left: Math.abs(first), right: Math.abs(second) });
  }

  multiply(a: Value, b: Value): Value {
    if (a === 0 || b === 0) return 0;
    return Math.sign(a * b) * this.define({ operation: "multiply", left: Math.abs(a), right: Math.abs(b) });
  }

  scale(a: Value, factor: number): Value {
    if (factor === 0 || Math.abs(factor) === 1) return a * factor;
    return this.multiply(a, Math.sign(factor) * this.define({ operation: "constant", value: Math.abs(factor) }));
  }

  sum(a: ComplexValue, b: ComplexValue): ComplexValue {
    return [this.add(a[0], b[0]), this.add(a[1], b[1])];
  }

  difference(a: ComplexValue, b: ComplexValue): ComplexValue {
    return this.sum(a, [-b[0], -b[1]]);
  }

  product([re, im]: ComplexValue, b: ComplexValue): ComplexValue {
    return [
      this.add(this.multiply(re, b[0]), -this.multiply(im, b[1])),
      this.add(this.multiply(re, b[1]), this.multiply(im, b[0])),
    ];
  }

  /** Multiplies by exp(−2πi · numerator / denominator). */
  rotate([re, im]: ComplexValue, numerator: number, denominator: number): ComplexValue {
    const [cosine, sine] = rootOfUnity(numerator, denominator);
    const combine = (a: Value, b: Value): Value =>
      Math.abs(cosine) === Math.abs(sine)
        ? this.scale(this.add(a, b * Math.sign(cosine * sine)), cosine)
        : this.add(this.scale(a, cosine), this.scale(b, sine));
    return [combine(re, -im), combine(im, re)];
  }

  /** The steps that `results` depend on, by name, in the order of their definition. */
  stepsFor(results: Value[]): Map<number, Step> {
    const needed = new Set(results.map(Math.abs));
    for (let name = this.steps.length; name > 0; name--) {
      const step = this.steps[name - 1];
      if (needed.has(name) && "left" in step) needed.add(step.left).add(step.right);
    }
    return new Map(this.steps.map((step, index) => [index + 1, step] as const).filter(([name]) => needed.has(name)));
  }
}
