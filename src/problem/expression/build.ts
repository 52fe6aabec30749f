/** The builders of expressions. They check their arguments, fold constants and drop what changes nothing. */
import { InputError } from "../../errors.js";
import {
  constant,
  type Expression,
  type External,
  externalNode,
  fold,
  type HostFunction,
  isComplex,
  wholeValue,
} from "./node.js";
import { maximumBesselOrder, type OperationName, operations } from "./operations.js";
import { applyToParts, realOnlyMessage, realParts } from "./real-parts.js";
import { one, simplified, zero } from "./simplify.js";

/** Operations whose value off their real domain is NaN for a real argument, and a number for a complex one. */
const branched = new Set<OperationName>(["sqrt", "log", "log2", "log10", "pow", "asin", "acos", "acosh", "atanh"]);

/** One operation of the graph. A number stands for its constant. */
export function apply(name: OperationName, ...given: (Expression | number)[]): Expression {
  const operands = given.map((operand) => (typeof operand === "number" ? constant(operand) : operand));
  const { typing, evaluate } = operations[name];
  const complex = operands.some((operand) => operand.complex);
  if (complex && typing === "real only") throw new InputError("", realOnlyMessage(name));
  if ((evaluate && !complex) || operands.some((operand) => operand.kind !== "constant"))
    return simplified(name, ...operands);
  const { re, im = zero } = applyToParts(name, ...operands.map((operand) => realParts(operand, false)));
  if (re.kind !== "constant" || im.kind !== "constant") throw new Error(`The constant ${name} did not fold.`);
  return constant(re.re, im.re, im.re !== 0 || name === "complex");
}

export const add = (a: Expression, b: Expression): Expression => apply("add", a, b);
export const subtract = (a: Expression, b: Expression): Expression => apply("subtract", a, b);
export const multiply = (a: Expression, b: Expression): Expression => apply("multiply", a, b);
export const divide = (a: Expression, b: Expression): Expression => apply("divide", a, b);
export const negate = (a: Expression): Expression => apply("negate", a);

interface Signature {
  least: number;
  most: number;
  build: (operands: Expression[]) => Expression;
}

const taking = (count: number, build: (...operands: Expression[]) => Expression): Signature => ({
  least: count,
  most: count,
  build: (operands) => build(...operands),
});
const direct = (name: OperationName): Signature =>
  taking(operations[name].arity, (...operands) => apply(name, ...operands));
const reciprocal = (name: OperationName): Signature => taking(1, (x) => divide(one, apply(name, x)));
const ofReciprocal = (name: OperationName): Signature => taking(1, (x) => apply(name, divide(one, x)));
const repeated = (name: OperationName): Signature => ({
  least: 2,
  most: Number.POSITIVE_INFINITY,
  build: (operands) => operands.reduce((a, b) => apply(name, a, b)),
});

/** Jₙ(x) for a whole n of either sign. */
export function bessel(order: number, x: Expression): Expression {
  const value = apply("besselj", Math.abs(order), x);
  return order < 0 && order % 2 !== 0 ? negate(value) : value;
}

function checkedBessel(order: Expression, x: Expression): Expression {
  const whole = wholeValue(order);
  if (whole !== undefined && Math.abs(whole) <= maximumBesselOrder) return bessel(whole, x);
  const range = `from -${maximumBesselOrder} to ${maximumBesselOrder}`;
  throw new InputError("", `the order n of besselj(n, x) must be a constant whole number ${range}`);
}

const underOwnName = [
  ...["sin", "cos", "tan", "asin", "acos", "atan", "atan2", "sinh", "cosh", "tanh", "sech", "asinh", "acosh", "atanh"],
  ...["exp", "log", "log2", "log10", "pow", "sqrt", "cbrt", "erf", "erfc", "abs", "sign", "floor", "ceil", "round"],
  ...["mod", "if", "complex", "re", "im", "conj", "arg"],
] as OperationName[];
const invertible = ["sin", "cos", "tan", "sinh", "cosh", "tanh"] as const;

/** The functions that users can write. */
export const functions: ReadonlyMap<string, Signature> = new Map([
  ...underOwnName.map((name): [string, Signature] => [name, direct(name)]),
  ...invertible.map((name): [string, Signature] => [`arc${name}`, direct(`a${name}`)]),
  ...Object.entries({
    ln: direct("log"),
    real: direct("re"),
    imag: direct("im"),
    sec: reciprocal("cos"),
    csc: reciprocal("sin"),
    cot: reciprocal("tan"),
    csch: reciprocal("sinh"),
    coth: reciprocal("tanh"),
    asec: ofReciprocal("acos"),
    acsc: ofReciprocal("asin"),
    acot: ofReciprocal("atan"),
    asech: ofReciprocal("acosh"),
    acsch: ofReciprocal("asinh"),
    acoth: ofReciprocal("atanh"),
    min: repeated("min"),
    max: repeated("max"),
    hypot: repeated("hypot"),
    clamp: taking(3, (x, low, high) => apply("min", apply("max", x, low), high)),
    step: taking(1, (x) => apply("lessOrEqual", 0, x)),
    heaviside: taking(1, (x) => apply("if", apply("less", x, 0), 0, apply("if", x, 1, 0.5))),
    sinc: taking(1, (x) => apply("sincFamily", 0, x)),
    besselj: taking(2, checkedBessel),
    j0: taking(1, (x) => bessel(0, x)),
    j1: taking(1, (x) => bessel(1, x)),
  }),
]);

/** A function by the name that users write, such as "exp", "min" or "pow". */
export function call(name: string, ...operands: Expression[]): Expression {
  const signature = functions.get(name);
  if (!signature) throw new InputError("", `unknown function "${name}"`);
  const { least, most, build } = signature;
  if (operands.length >= least && operands.length <= most) return build(operands);
  const wanted = `${most > least ? "at least " : ""}${least} argument${least === 1 ? "" : "s"}`;
  throw new InputError("", `${name} takes ${wanted}, but is given ${operands.length}`);
}

function applyHost(
  host: HostFunction,
  operands: readonly Expression[],
  derivative: External["derivative"],
): Expression {
  const values = operands.flatMap((x) => (x.kind === "constant" ? [x.complex ? { re: x.re, im: x.im } : x.re] : []));
  if (values.length < operands.length) return externalNode(host, operands, derivative);
  const value = host.evaluate(...values);
  return typeof value === "number" ? constant(value) : constant(value.re, value.im);
}

/** An opaque function of the host, such as a user's callback or an interpolated table. */
export function external(
  definition: HostFunction & {
    arguments: readonly Expression[];
    /** The partial derivative with respect to one argument, as an expression in the same variables. */
    derivative?: (argumentIndex: number) => Expression;
  },
): Expression {
  const { label, complex, evaluate, derivative } = definition;
  return applyHost({ label, complex, evaluate }, [...definition.arguments], derivative);
}

/** Replaces variables by expressions, all at once. */
export function substitute(expression: Expression, replacements: Record<string, Expression>): Expression {
  const names = Object.keys(replacements);
  const untouched = (node: Expression): boolean => !names.some((name) => node.variables.has(name));
  const rebuild = (node: Expression, operands: Expression[]): Expression => {
    if (node.kind === "constant" || untouched(node)) return node;
    if (node.kind === "variable") return replacements[node.name];
    if (node.kind === "external") {
      const { host, derivative } = node;
      return applyHost(host, operands, derivative && ((index) => substitute(derivative(index), replacements)));
    }
    // sqrt(x + i*y) must stay a complex root on the wall y = 0.
    if (branched.has(node.name) && node.complex && !operands.some((operand) => isComplex(operand, ["u"]))) {
      return apply(node.name, apply("complex", operands[0], 0), ...operands.slice(1));
    }
    return apply(node.name, ...operands);
  };
  return fold(expression, rebuild, untouched);
}
