/**
 * The arithmetic of one butterfly of a pass (see passes.ts), as straight-line code that both back ends compile:
 *
 *     out_s = Σ_q exp(−2πi·qs/radix) · twiddle_q · in_q
 *
 * For real data q and s run over a range centred on zero. A negative s is stored as its conjugate in the mirrored
 * slot, and between walls a negative q is read as the conjugate of the mirrored row.
 */
import { type ComplexValue, Formula, type Place, type Step, type Value } from "./formula.js";
import { primeFactors } from "./radices.js";
import { rootOfUnity } from "./roots.js";
import type { Sum } from "./sum.js";

export interface ButterflyShape extends Pick<Sum, "halfInput" | "halfOutput"> {
  radix: number;
  /** `complex` is a plain FFT without any symmetry. */
  wave: Sum["wave"] | "complex";
  /** A `first` pass reads real numbers, a `last` one writes them; `filtered` multiplies each result by a twiddle. */
  role: "first" | "middle" | "last" | "filtered";
}

export interface Store {
  place: Place;
  /** One part for a real result, two for a complex one. */
  parts: readonly Value[];
}

/** The name of the last step that a store needs, or zero. */
export function readyAfter({ parts }: Store): number {
  return Math.max(...parts.map(Math.abs));
}

export interface Butterfly {
  shape: ButterflyShape;
  steps: Map<number, Step>;
  /** In the order of `readyAfter`. Back ends keep it, since a slot that is its own mirror image is written twice. */
  stores: Store[];
  /** Twice the q that each of the first twiddle entries belongs to. The factors of a filter follow them. */
  doubledExponents: number[];
  twiddleEntries: number;
}

const butterflies = new Map<string, Butterfly>();

/** Equal shapes give the same object, so back ends may cache their compiled code by it. */
export function getButterfly(shape: ButterflyShape): Butterfly {
  const key = [shape.radix, shape.wave, shape.role, shape.halfInput, shape.halfOutput].join();
  const butterfly = butterflies.get(key) ?? buildButterfly(shape);
  butterflies.set(key, butterfly);
  return butterfly;
}

const modulo = (index: number, length: number): number => ((index % length) + length) % length;
const range = (length: number, start = 0): number[] => Array.from({ length }, (_, index) => start + index);
const centred = (length: number): number[] => range(length, -Math.floor(length / 2));

function buildButterfly(shape: ButterflyShape): Butterfly {
  const { radix, wave, role, halfInput, halfOutput } = shape;
  const formula = new Formula();
  const indices = wave === "complex" ? range(radix) : centred(radix);
  // The last pass also turns the half-cell offset of the input into a phase.
  const offset = role === "last" ? halfInput : 0;
  const doubledExponent = (q: number): number => Math.abs(2 * q + offset);
  const doubledExponents = role === "first" ? [] : [...new Set(indices.map(doubledExponent))].filter(Boolean);
  const twiddle = (entry: number): ComplexValue => [
    formula.define({ operation: "twiddle", entry, part: 0 }),
    formula.define({ operation: "twiddle", entry, part: 1 }),
  ];

  const load = (q: number): ComplexValue => {
    const reflected = q < 0 && wave !== "hartley";
    let place: Place = { mirrored: false, multiple: wave === "hartley" ? q - indices[0] : q };
    // The last pass has a single row, which is its own mirror image, so it reads each element once.
    if (reflected) place = { mirrored: role !== "last", multiple: -q - offset };
    const sign = reflected && wave === "sine" ? -1 : 1;
    const part = (index: number): Value => sign * formula.define({ operation: "load", place, part: index });
    if (role === "first") return [part(0), 0];
    const value: ComplexValue = [part(0), reflected ? -part(1) : part(1)];
    if (doubledExponent(q) === 0) return value;
    const [re, im] = twiddle(doubledExponents.indexOf(doubledExponent(q)));
    return formula.product(value, [re, q < 0 ? -im : im]);
  };
  // Half-integer q or s are the odd indices of a transform twice as long, whose zeros and unused results cost nothing.
  const outputOffset = role === "first" ? halfOutput : 0;
  const length = offset || outputOffset ? 2 * radix : radix;
  const inputs = new Map(indices.map((q) => [modulo(offset ? 2 * q + 1 : q, length), q]));
  const results = transform(formula, length, (index) => {
    const q = inputs.get(index);
    return q === undefined ? [0, 0] : load(q);
  });

  const store = (s: number): Store[] => {
    const place = { mirrored: s < 0, multiple: Math.abs(s) };
    const [re, signedIm] = results[modulo(outputOffset ? 2 * s + 1 : s, length)];
    const im = s < 0 ? -signedIm : signedIm;
    if (role === "filtered") return [{ place, parts: formula.product([re, im], twiddle(doubledExponents.length + s)) }];
    if (role !== "last") return [{ place, parts: [re, im] }];
    if (wave !== "hartley") return [{ place, parts: [wave === "cosine" ? re : -im] }];
    return [
      { place: { mirrored: s >= 0, multiple: radix - Math.abs(s) }, parts: [formula.add(re, im)] },
      { place, parts: [formula.add(re, -im)] },
    ];
  };
  const stores = (role === "first" ? range(foldedCount(radix, halfOutput)) : indices).flatMap(store);
  stores.sort((a, b) => readyAfter(a) - readyAfter(b));
  const steps = formula.stepsFor(stores.flatMap(({ parts }) => parts));
  const twiddleEntries = doubledExponents.length + (role === "filtered" ? radix : 0);
  return { shape, steps, stores, doubledExponents, twiddleEntries };
}

/** How many of the points half/2, 1 + half/2, … lie in the first half of a period. */
export function foldedCount(period: number, half: 0 | 1): number {
  return Math.floor((period - half) / 2) + 1;
}

/** Cooley–Tukey with centred indices, so that conjugate halves come out as the same expressions. */
function transform(formula: Formula, length: number, input: (index: number) => ComplexValue): ComplexValue[] {
  const factor = length > 4 && length % 4 === 0 ? 4 : (primeFactors(length)[0] ?? 1);
  if (factor === length) return transformPrime(formula, range(length).map(input));
  const rest = length / factor;
  const offsets = range(factor).map((index) => (2 * index > factor ? index - factor : index));
  const parts = offsets.map((offset) => transform(formula, rest, (t) => input(modulo(offset + factor * t, length))));
  const results: ComplexValue[] = [];
  for (const k of centred(rest)) {
    const rotated = (index: number): ComplexValue =>
      formula.rotate(parts[index][modulo(k, rest)], offsets[index] * k, length);
    for (const [s, value] of transform(formula, factor, rotated).entries()) {
      results[modulo(k + rest * s, length)] = value;
    }
  }
  return results;
}

/** The definition, with the terms q and −q taken together. */
function transformPrime(formula: Formula, values: ComplexValue[]): ComplexValue[] {
  const { length } = values;
  if (length === 2) return [formula.sum(values[0], values[1]), formula.difference(values[0], values[1])];
  return range(length).map((s) => {
    let even = values[0];
    let odd: ComplexValue = [0, 0];
    for (let q = 1; 2 * q < length; q++) {
      const [cosine, sine] = rootOfUnity(q * s, length);
      const sum = formula.sum(values[q], values[length - q]);
      const difference = formula.difference(values[q], values[length - q]);
      even = formula.sum(even, [formula.scale(sum[0], cosine), formula.scale(sum[1], cosine)]);
      odd = formula.sum(odd, [formula.scale(difference[1], -sine), formula.scale(difference[0], sine)]);
    }
    return formula.sum(even, odd);
  });
}
