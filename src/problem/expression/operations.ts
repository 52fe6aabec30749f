/** The operations that an expression's graph can hold, and what each means on real numbers. */
import { besselJ, erf, erfc } from "./special.js";

interface Operation {
  arity: number;
  /** With a complex argument the result is complex ("follows") or real ("real"), or it is an error ("real only"). */
  typing: "follows" | "real" | "real only";
  /** Absent when `realParts` rewrites the operation in terms of others, so that no back end meets it. */
  evaluate?: (a: number, b: number, c: number) => number;
}

const define =
  (typing: Operation["typing"]) =>
  (arity: number, evaluate?: Operation["evaluate"]): Operation => ({ arity, typing, evaluate });
const follows = define("follows");
const real = define("real");
const realOnly = define("real only");

/** A comparison with NaN is NaN, so that a domain error cannot quietly choose a branch. */
const truth = (holds: boolean, a: number, b: number): number =>
  holds ? 1 : Number.isNaN(a) || Number.isNaN(b) ? Number.NaN : 0;

export const less = (a: number, b: number): number => truth(a < b, a, b);
export const choose = (test: number, a: number, b: number): number => (test === 0 ? b : Number.isNaN(test) ? test : a);

/** The remainder with the sign of the divisor. */
function modulo(a: number, b: number): number {
  const remainder = a % b;
  return remainder !== 0 && remainder < 0 !== b < 0 ? remainder + b : remainder;
}

export const operations = {
  add: follows(2, (a, b) => a + b),
  subtract: follows(2, (a, b) => a - b),
  multiply: follows(2, (a, b) => a * b),
  divide: follows(2, (a, b) => a / b),
  negate: follows(1, (a) => -a),
  pow: follows(2, (a, b) => a ** b),
  sqrt: follows(1, Math.sqrt),
  cbrt: realOnly(1, Math.cbrt),
  exp: follows(1, Math.exp),
  log: follows(1, Math.log),
  log2: follows(1, Math.log2),
  log10: follows(1, Math.log10),
  sin: follows(1, Math.sin),
  cos: follows(1, Math.cos),
  tan: follows(1, Math.tan),
  asin: follows(1, Math.asin),
  acos: follows(1, Math.acos),
  atan: follows(1, Math.atan),
  // Adding zero removes the sign of −0, which a shader need not keep.
  atan2: realOnly(2, (a, b) => Math.atan2(a + 0, b + 0)),
  sinh: follows(1, Math.sinh),
  cosh: follows(1, Math.cosh),
  tanh: follows(1, Math.tanh),
  sech: follows(1),
  asinh: follows(1, Math.asinh),
  acosh: follows(1, Math.acosh),
  atanh: follows(1, Math.atanh),
  erf: realOnly(1, erf),
  erfc: realOnly(1, erfc),
  besselj: realOnly(2, besselJ),
  /** (n, x) ↦ jₙ(x)/xⁿ with the spherical Bessel function: sinc for n = 0, and what its derivatives need. */
  sincFamily: follows(2),
  abs: real(1, Math.abs),
  absSquared: real(1),
  sign: follows(1, Math.sign),
  floor: realOnly(1, Math.floor),
  ceil: realOnly(1, Math.ceil),
  round: realOnly(1, (a) => Math.sign(a) * Math.round(Math.abs(a))),
  mod: realOnly(2, modulo),
  min: realOnly(2, (a, b) => Math.min(a, b)),
  max: realOnly(2, (a, b) => Math.max(a, b)),
  hypot: realOnly(2, (a, b) => Math.hypot(a, b)),
  less: realOnly(2, less),
  lessOrEqual: realOnly(2, (a, b) => truth(a <= b, a, b)),
  equal: real(2, (a, b) => truth(a === b, a, b)),
  if: follows(3, choose),
  complex: realOnly(2),
  re: real(1),
  im: real(1),
  conj: follows(1),
  arg: real(1),
} satisfies Record<string, Operation>;

export type OperationName = keyof typeof operations;

/** The largest order of `besselj`, whose cost grows with it. */
export const maximumBesselOrder = 200;
