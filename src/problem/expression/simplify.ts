/** Builds a call, folding real constants and dropping what changes nothing. No rule reorders arithmetic. */
import { type Call, callNode, constant, type Expression, isNumber, wholeValue } from "./node.js";
import { type OperationName, operations } from "./operations.js";

export const zero = constant(0);
export const one = constant(1);

const isCall = (node: Expression, name: OperationName): node is Call => node.kind === "call" && node.name === name;

function simplerPower(base: Expression, exponent: Expression): Expression | undefined {
  if (isNumber(exponent, 0)) return one;
  if (isNumber(exponent, 1)) return base;
  if (isNumber(exponent, 0.5)) return simplified("sqrt", base);
  if (isNumber(base, Math.E)) return simplified("exp", exponent);
  const whole = wholeValue(exponent);
  // An even power of |z| needs no root, and its derivatives hold where z = 0.
  if (isCall(base, "abs") && whole !== undefined && whole % 2 === 0) {
    return simplified("pow", simplified("absSquared", base.arguments[0]), constant(whole / 2));
  }
  return undefined;
}

function simpler(name: OperationName, [a, b, c]: Expression[]): Expression | undefined {
  switch (name) {
    case "add":
      if (isCall(b, "negate")) return simplified("subtract", a, b.arguments[0]);
      return isNumber(a, 0) ? b : isNumber(b, 0) ? a : undefined;
    case "subtract":
      if (isCall(b, "negate")) return simplified("add", a, b.arguments[0]);
      return isNumber(b, 0) ? a : isNumber(a, 0) ? simplified("negate", b) : undefined;
    case "multiply":
      if (isNumber(a, 0) || isNumber(b, 0)) return zero;
      if (isNumber(a, -1)) return simplified("negate", b);
      if (isNumber(b, -1)) return simplified("negate", a);
      return isNumber(a, 1) ? b : isNumber(b, 1) ? a : undefined;
    case "divide":
      return isNumber(a, 0) || isNumber(b, 1) ? a : undefined;
    case "negate":
      return isCall(a, "negate") ? a.arguments[0] : undefined;
    case "pow":
      return simplerPower(a, b);
    case "if":
      if (a.kind === "constant") return Number.isNaN(a.re) ? a : isNumber(a, 0) ? c : b;
      return b === c ? b : undefined;
    default:
      return undefined;
  }
}

/** A call, or something simpler with the same value. A number stands for its constant. */
export function simplified(name: OperationName, ...given: (Expression | number)[]): Expression {
  const operands = given.map((operand) => (typeof operand === "number" ? constant(operand) : operand));
  const { evaluate } = operations[name];
  const values = operands.flatMap((operand) => (operand.kind === "constant" && !operand.complex ? [operand.re] : []));
  if (evaluate && values.length === operands.length) return constant(evaluate(values[0], values[1], values[2]));
  return simpler(name, operands) ?? callNode(name, operands);
}
