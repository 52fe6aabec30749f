/** Symbolic derivatives with respect to a real variable, by the chain rule over the shared graph. Jumps count as 0. */
import { InputError } from "../../errors.js";
import { add, apply, bessel, divide, multiply, negate, subtract } from "./build.js";
import { type Call, constant, type Expression, type External, fold, isComplex, isNumber, wholeValue } from "./node.js";
import type { OperationName } from "./operations.js";
import { one, zero } from "./simplify.js";

const square = (x: Expression): Expression => apply("pow", x, 2);
const inverse = (x: Expression): Expression => divide(one, x);
const oneMinusSquare = (x: Expression): Expression => multiply(subtract(one, x), add(one, x));
const bell = (x: Expression): Expression => apply("multiply", 2 / Math.sqrt(Math.PI), apply("exp", negate(square(x))));

/** f′(x) from x and f(x), for the functions of one argument that have a complex derivative. */
const slopes: Partial<Record<OperationName, (x: Expression, value: Expression) => Expression>> = {
  negate: () => constant(-1),
  sqrt: (_, value) => apply("divide", 0.5, value),
  cbrt: (_, value) => apply("divide", 1 / 3, square(value)),
  exp: (_, value) => value,
  log: inverse,
  log2: (x) => apply("divide", Math.LOG2E, x),
  log10: (x) => apply("divide", Math.LOG10E, x),
  sin: (x) => apply("cos", x),
  cos: (x) => negate(apply("sin", x)),
  tan: (_, value) => add(one, square(value)),
  asin: (x) => inverse(apply("sqrt", oneMinusSquare(x))),
  acos: (x) => negate(inverse(apply("sqrt", oneMinusSquare(x)))),
  atan: (x) => inverse(add(one, square(x))),
  sinh: (x) => apply("cosh", x),
  cosh: (x) => apply("sinh", x),
  tanh: (x) => square(apply("sech", x)),
  sech: (x, value) => negate(multiply(value, apply("tanh", x))),
  asinh: (x) => inverse(apply("sqrt", add(one, square(x)))),
  acosh: (x) => inverse(multiply(apply("sqrt", subtract(x, one)), apply("sqrt", add(x, one)))),
  atanh: (x) => inverse(oneMinusSquare(x)),
  erf: bell,
  erfc: (x) => negate(bell(x)),
};

function differentiateCall(node: Call, [da, db, dc]: Expression[]): Expression {
  const [a, b] = node.arguments;
  const slope = slopes[node.name];
  if (slope) return multiply(slope(a, node), da);
  /** Re(z̄ · da). */
  const along = (z: Expression): Expression =>
    isComplex(a, ["u"]) ? apply("re", multiply(apply("conj", z), da)) : multiply(z, da);
  const turning = (): Expression => (isComplex(a, ["u"]) ? apply("im", divide(da, a)) : zero);
  const order = wholeValue(a) ?? 0;
  switch (node.name) {
    case "add":
    case "subtract":
    case "complex":
      return apply(node.name, da, db);
    case "re":
    case "im":
    case "conj":
      return apply(node.name, da);
    case "multiply":
      return add(multiply(da, b), multiply(a, db));
    case "divide":
      return divide(subtract(da, multiply(node, db)), b);
    case "pow": {
      const byBase = multiply(multiply(b, apply("pow", a, subtract(b, one))), da);
      if (isNumber(db, 0)) return byBase;
      const logarithm = apply("log", node.complex && !isComplex(a, ["u"]) ? apply("complex", a, 0) : a);
      // aᵇ log a tends to 0 with aᵇ.
      const byExponent = multiply(
        node,
        a.kind === "constant" && !isNumber(a, 0) ? logarithm : apply("if", node, logarithm, 0),
      );
      return add(byBase, multiply(byExponent, db));
    }
    case "atan2":
      return divide(subtract(multiply(b, da), multiply(a, db)), add(square(a), square(b)));
    case "hypot":
      return divide(add(multiply(a, da), multiply(b, db)), node);
    case "besselj":
      return multiply(apply("multiply", 0.5, subtract(bessel(order - 1, b), bessel(order + 1, b))), db);
    case "sincFamily":
      return negate(multiply(multiply(b, apply("sincFamily", order + 1, b)), db));
    case "abs":
      return along(apply("sign", a));
    case "absSquared":
      return apply("multiply", 2, along(a));
    case "sign":
      return multiply(multiply(constant(0, 1), turning()), node);
    case "arg":
      return turning();
    case "mod":
      return subtract(da, multiply(apply("floor", divide(a, b)), db));
    case "min":
      return apply("if", apply("lessOrEqual", a, b), da, db);
    case "max":
      return apply("if", apply("lessOrEqual", b, a), da, db);
    case "if":
      return apply("if", a, db, dc);
    default:
      return zero;
  }
}

function differentiateExternal({ host, derivative }: External, rates: Expression[]): Expression {
  if (!derivative) {
    throw new InputError(host.label, "its derivative is needed, but a function has none; write it as an expression");
  }
  return rates.reduce(
    (sum, rate, index) => (isNumber(rate, 0) ? sum : add(sum, multiply(derivative(index), rate))),
    zero,
  );
}

/** The derivative with respect to the real variable `name`. The expression itself may be complex. */
export function differentiate(expression: Expression, name: string): Expression {
  const isIndependent = (node: Expression): boolean => !node.variables.has(name);
  const visit = (node: Expression, rates: Expression[]): Expression => {
    if (node.kind === "variable") return node.name === name ? one : zero;
    if (node.kind === "constant" || rates.every((rate) => isNumber(rate, 0))) return zero;
    return node.kind === "call" ? differentiateCall(node, rates) : differentiateExternal(node, rates);
  };
  return fold(expression, visit, isIndependent);
}
