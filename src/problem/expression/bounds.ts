/** Interval arithmetic: bounds that a real expression cannot leave. They may be far wider than its true range. */
import { type Expression, fold } from "./node.js";
import { type OperationName, operations } from "./operations.js";

export type Interval = readonly [low: number, high: number];

const everything: Interval = [Number.NEGATIVE_INFINITY, Number.POSITIVE_INFINITY];
const rising = new Set<OperationName>(["add", "exp", "sqrt", "log", "tanh", "atan", "sinh", "erf", "min", "max"]);

function product(a: Interval, b: Interval): Interval {
  // 0 · ∞ counts as 0: an infinite end is approached, never reached.
  const corners = a.flatMap((x) => b.map((y) => x * y || 0));
  return [Math.min(...corners), Math.max(...corners)];
}

const magnitude = ([low, high]: Interval): Interval => [Math.max(0, low, -high), Math.max(-low, high)];

function boundsOfCall(name: OperationName, [a, b = a]: Interval[], sameOperands: boolean): Interval {
  const { evaluate } = operations[name];
  if (evaluate && rising.has(name)) return [evaluate(a[0], b[0], 0), evaluate(a[1], b[1], 0)];
  if (name === "sin" || name === "cos") return [-1, 1];
  if (name === "abs") return magnitude(a);
  if (name === "negate") return [-a[1], -a[0]];
  if (name === "subtract") return [a[0] - b[1], a[1] - b[0]];
  if (name === "multiply") return sameOperands ? product(magnitude(a), magnitude(a)) : product(a, b);
  if (name === "divide" && (b[0] > 0 || b[1] < 0)) return product(a, [1 / b[1], 1 / b[0]]);
  return everything;
}

/** Bounds of one of the `realParts` of an expression. A variable with no range may be anything. */
export function boundsOf(expression: Expression, ranges: Record<string, Interval>): Interval {
  return fold<Interval>(expression, (node, operands) => {
    if (node.kind === "constant") return [node.re, node.re];
    if (node.kind === "variable") return Object.hasOwn(ranges, node.name) ? ranges[node.name] : everything;
    if (node.kind === "external") return everything;
    const bounds = boundsOfCall(node.name, operands, node.arguments[0] === node.arguments[1]);
    return bounds.some(Number.isNaN) ? everything : bounds;
  });
}
