/**
 * Rewrites an expression as its real and imaginary parts over real operations alone. Complex arithmetic therefore has
 * this one home, and the interpreter and the shaders only ever meet real numbers. Branch cuts are the principal ones;
 * on a cut the value is that from the side of positive imaginary part (positive real part for atan and asinh).
 */
import { InputError } from "../../errors.js";
import {
  type ComplexNumber,
  callNode,
  constant,
  type Expression,
  type External,
  externalNode,
  fold,
  isNumber,
  variable,
  wholeValue,
} from "./node.js";
import { type OperationName, operations } from "./operations.js";
import { one, simplified as real, zero } from "./simplify.js";

/** A value's parts. `im` is absent when its type is real. */
export interface Parts {
  re: Expression;
  im?: Expression;
}
type Pair = Required<Parts>;

/** The variables that stand for the parts of u. No user can write these names. */
export const fieldParts = { re: "u.re", im: "u.im" } as const;

const largestMultipliedPower = 64;

const number = (value: number): Parts => ({ re: constant(value) });
const plus = (a: Parts, b: Parts): Parts => applyToParts("add", a, b);
const minus = (a: Parts, b: Parts): Parts => applyToParts("subtract", a, b);
const times = (a: Parts, b: Parts): Parts => applyToParts("multiply", a, b);
const over = (a: Parts, b: Parts): Parts => applyToParts("divide", a, b);
const product = (a: Expression, b: Expression): Expression => real("multiply", a, b);
const timesI = ({ re, im = zero }: Parts): Pair => ({ re: real("negate", im), im: re });
const overI = ({ re, im = zero }: Parts): Pair => ({ re: im, im: real("negate", re) });
const conjugate = ({ re, im = zero }: Parts): Pair => ({ re, im: real("negate", im) });
const pair = ({ re, im = zero }: Parts): Pair => ({ re, im });
const modulus = ({ re, im }: Pair): Expression => (isNumber(im, 0) ? real("abs", re) : real("hypot", re, im));
const scale = ({ re, im }: Pair, by: Expression): Pair => ({ re: real("divide", re, by), im: real("divide", im, by) });
const choose = (test: Expression, a: Parts, b: Parts): Parts => applyToParts("if", { re: test }, a, b);

function wholePower(base: Parts, exponent: number): Parts {
  if (exponent < 0) return over(number(1), wholePower(base, -exponent));
  if (exponent < 2) return exponent === 0 ? number(1) : base;
  const root = wholePower(base, Math.floor(exponent / 2));
  return exponent % 2 === 0 ? times(root, root) : times(times(root, root), base);
}

/** gₙ = jₙ(x)/xⁿ: its series near zero, and further out gₙ₊₁ = ((2n + 1) gₙ − gₙ₋₁)/x² from g₋₁ = cos x. */
function sincFamily(order: number, x: Parts): Parts {
  let [below, far] = [applyToParts("cos", x), over(applyToParts("sin", x), x)];
  if (order === 0) return choose(applyToParts("equal", x, number(0)).re, number(1), far);
  const square = times(x, x);
  let leading = 1;
  for (let n = 0; n < order; n++) {
    [below, far] = [far, over(minus(times(number(2 * n + 1), far), below), square)];
    leading /= 2 * n + 3;
  }
  let near = number(1);
  for (let k = 11; k > 0; k--)
    near = minus(number(1), times(times(near, square), number(1 / (2 * k * (2 * (order + k) + 1)))));
  return choose(real("less", applyToParts("abs", x).re, 2), times(number(leading), near), far);
}

function quotient(a: Pair, b: Pair): Parts {
  if (isNumber(b.im, 0)) return scale(a, b.re);
  // Scaled, so that |b|² cannot overflow or underflow.
  const size = real("max", real("abs", b.re), real("abs", b.im));
  const unit = scale(b, size);
  return scale(pair(times(a, conjugate(unit))), real("add", product(unit.re, b.re), product(unit.im, b.im)));
}

function squareRoot(z: Pair): Parts {
  const large = real("sqrt", product(constant(0.5), real("add", modulus(z), real("abs", z.re))));
  const small = real("if", large, real("divide", z.im, product(constant(2), large)), 0);
  const left = { re: real("abs", small), im: real("if", real("less", z.im, 0), real("negate", large), large) };
  return choose(real("less", z.re, 0), left, { re: large, im: small });
}

/** Kahan's forms of the inverse functions, from √(1 − z) and √(1 + z), which do not cancel. */
function inverseSine(z: Pair): { asin: Pair; acos: Pair } {
  // Conjugating twice puts √(1 − z) on the right side of its cut.
  const below = conjugate(squareRoot(pair(minus(number(1), conjugate(z)))));
  const above = pair(squareRoot(pair(plus(number(1), z))));
  const im = real("asinh", pair(times(conjugate(below), above)).im);
  return {
    asin: { re: real("atan2", z.re, times(below, above).re), im },
    acos: { re: product(constant(2), real("atan2", below.re, above.re)), im: real("negate", im) },
  };
}

/** atanh z = ½ atanh(2x / (1 + |z|²)) + ½ i atan2(2y, 1 − |z|²). */
function inverseTanh(z: Pair): Pair {
  const [below, above] = [pair(minus(number(1), z)), pair(plus(number(1), z))];
  const ratio = real("divide", product(constant(2), z.re), real("add", 1, applyToParts("absSquared", z).re));
  const nearPole = real("log", real("divide", modulus(above), modulus(below)));
  const re = real("if", real("less", real("abs", ratio), 0.5), real("atanh", ratio), nearPole);
  const im = real(
    "atan2",
    product(constant(2), z.im),
    real("subtract", product(below.re, above.re), product(z.im, z.im)),
  );
  return scale({ re, im }, constant(2));
}

/** tanh and sech of x + iy with cosh x divided out, so that a large x does not overflow. */
function boundedHyperbolic({ re, im }: Pair): { tanh: Parts; sech: Parts } {
  const [tanh, cos, sin] = [real("tanh", re), real("cos", im), real("sin", im)];
  const cosh = { re: cos, im: product(tanh, sin) };
  return { tanh: over({ re: product(tanh, cos), im: sin }, cosh), sech: over(applyToParts("sech", { re }), cosh) };
}

const complexRules: Partial<Record<OperationName, (a: Pair, b: Pair, c: Pair) => Parts>> = {
  add: (a, b) => ({ re: real("add", a.re, b.re), im: real("add", a.im, b.im) }),
  subtract: (a, b) => ({ re: real("subtract", a.re, b.re), im: real("subtract", a.im, b.im) }),
  multiply: (a, b) => ({
    re: real("subtract", product(a.re, b.re), product(a.im, b.im)),
    im: real("add", product(a.re, b.im), product(a.im, b.re)),
  }),
  divide: quotient,
  negate: (a) => ({ re: real("negate", a.re), im: real("negate", a.im) }),
  pow: (a, b) => {
    const atZero = real("if", real("less", 0, b.re), 0, real("if", modulus(b), Number.NaN, 1));
    return choose(modulus(a), applyToParts("exp", times(b, applyToParts("log", a))), { re: atZero });
  },
  sqrt: squareRoot,
  exp: (a) => times({ re: real("exp", a.re) }, { re: real("cos", a.im), im: real("sin", a.im) }),
  log: (a) => ({ re: real("log", modulus(a)), im: real("atan2", a.im, a.re) }),
  log2: (a) => over(applyToParts("log", a), number(Math.LN2)),
  log10: (a) => over(applyToParts("log", a), number(Math.LN10)),
  sinh: (a) => ({
    re: product(real("sinh", a.re), real("cos", a.im)),
    im: product(real("cosh", a.re), real("sin", a.im)),
  }),
  cosh: (a) => ({
    re: product(real("cosh", a.re), real("cos", a.im)),
    im: product(real("sinh", a.re), real("sin", a.im)),
  }),
  tanh: (a) => boundedHyperbolic(a).tanh,
  sech: (a) => boundedHyperbolic(a).sech,
  sin: (a) => timesI(applyToParts("sinh", overI(a))),
  cos: (a) => applyToParts("cosh", overI(a)),
  tan: (a) => timesI(applyToParts("tanh", overI(a))),
  asin: (a) => inverseSine(a).asin,
  acos: (a) => inverseSine(a).acos,
  atan: (a) => overI(inverseTanh(timesI(a))),
  asinh: (a) => overI(inverseSine(timesI(a)).asin),
  acosh: (a) => choose(real("less", a.im, 0), overI(inverseSine(a).acos), timesI(inverseSine(a).acos)),
  atanh: inverseTanh,
  abs: (a) => ({ re: modulus(a) }),
  sign: (a) => choose(modulus(a), scale(a, modulus(a)), pair(number(0))),
  equal: (a, b) => ({ re: product(real("equal", a.re, b.re), real("equal", a.im, b.im)) }),
  if: (a, b, c) => {
    const test = isNumber(a.im, 0) ? a.re : modulus(a);
    return { re: real("if", test, b.re, c.re), im: real("if", test, b.im, c.im) };
  },
  conj: conjugate,
};

/** Operations that are rewritten in the same way for real and complex arguments. */
function rewritten(name: OperationName, [a, b]: Parts[]): Parts | undefined {
  const { re, im = zero } = a;
  if (name === "re") return { re };
  if (name === "im") return { re: im };
  if (name === "arg") return { re: real("atan2", im, re) };
  if (name === "absSquared") return { re: real("add", product(re, re), product(im, im)) };
  if (name === "sincFamily") return sincFamily(wholeValue(re) ?? 0, b);
  const exponent = name === "pow" && !b.im ? wholeValue(b.re) : undefined;
  return exponent !== undefined && Math.abs(exponent) <= largestMultipliedPower ? wholePower(a, exponent) : undefined;
}

/** Why an operation cannot take a complex argument. */
export function realOnlyMessage(name: OperationName): string {
  const subject = name === "less" || name === "lessOrEqual" ? "a comparison" : name;
  return `${subject} takes real numbers, but is given a complex one; use abs(…), re(…) or im(…)`;
}

/** One operation on values that are already in parts. */
export function applyToParts(name: OperationName, ...operands: Parts[]): Parts {
  const direct = rewritten(name, operands);
  if (direct) return direct;
  if (operands.some((operand) => operand.im)) {
    const rule = complexRules[name];
    // Calls were checked when they were built, all but for u, which only a source can hold.
    if (!rule || operations[name].typing === "real only") throw new InputError("source", realOnlyMessage(name));
    const [a, b, c] = operands.map(pair);
    return rule(a, b, c);
  }
  const [a, b] = operands;
  if (name === "complex") return { re: a.re, im: b.re };
  if (name === "conj") return a;
  if (name === "sech") return { re: real("divide", one, real("cosh", a.re)) };
  return { re: real(name, ...operands.map((operand) => operand.re)) };
}

/** A host function over real arguments. A complex result stays one node, under `re` and `im`, and is computed once. */
function externalParts(node: External, operands: Parts[]): Parts {
  const regroup = (values: number[]): (number | ComplexNumber)[] => {
    let next = 0;
    return operands.map(({ im }) => (im ? { re: values[next++], im: values[next++] } : values[next++]));
  };
  const host = operands.some((operand) => operand.im)
    ? { ...node.host, evaluate: (...values: number[]) => node.host.evaluate(...regroup(values)) }
    : node.host;
  const result = externalNode(
    host,
    operands.flatMap(({ re, im }) => (im ? [re, im] : [re])),
    node.derivative,
  );
  return host.complex ? { re: callNode("re", [result]), im: callNode("im", [result]) } : { re: result };
}

/** The parts of an expression. `u` becomes `fieldParts`, both of them when `complexField`. */
export function realParts(expression: Expression, complexField: boolean): Parts {
  return fold<Parts>(expression, (node, operands) => {
    if (node.kind === "call") return applyToParts(node.name, ...operands);
    if (node.kind === "external") return externalParts(node, operands);
    if (node.kind === "constant") return { re: constant(node.re), im: node.complex ? constant(node.im) : undefined };
    if (node.name !== "u") return { re: node };
    return { re: variable(fieldParts.re), im: complexField ? variable(fieldParts.im) : undefined };
  });
}

/** What a back end has to compute for a real field (one expression) or a complex one (two). */
export function outputsOf(expression: Expression, complex: boolean): Expression[] {
  const { re, im } = realParts(expression, complex);
  if (im && !complex) throw new Error("A complex expression cannot fill a real field.");
  return complex ? [re, im ?? zero] : [re];
}
