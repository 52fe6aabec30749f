/**
 * An expression is an immutable graph in which equal subtrees are one object, so `===` compares structure and a
 * derivative stays about as small as its function. Every walk goes through `postOrder`, which does not recurse.
 */
import { type OperationName, operations } from "./operations.js";

export interface ComplexNumber {
  re: number;
  im: number;
}

/** A function that only the host can evaluate. A complex argument arrives as `{ re, im }`. */
export interface HostFunction {
  /** Stands for the function in messages and fingerprints. */
  label: string;
  /** Whether it may return a complex number. */
  complex: boolean;
  evaluate(...values: (number | ComplexNumber)[]): number | ComplexNumber;
}

interface Shared {
  readonly id: number;
  readonly arguments: readonly Expression[];
  readonly variables: ReadonlySet<string>;
  /** Whether the value is complex even when every variable is real. */
  readonly complex: boolean;
}

type Constant = Shared & Readonly<{ kind: "constant" } & ComplexNumber>;
type Variable = Shared & Readonly<{ kind: "variable"; name: string }>;
export type Call = Shared & Readonly<{ kind: "call"; name: OperationName }>;
export type External = Shared &
  Readonly<{ kind: "external"; host: HostFunction; derivative: ((argumentIndex: number) => Expression) | undefined }>;
export type Expression = Constant | Variable | Call | External;

const living = new Map<string, WeakRef<Expression>>();
const collected = new FinalizationRegistry<string>((key) => {
  if (living.get(key)?.deref() === undefined) living.delete(key);
});
const hostIds = new WeakMap<HostFunction, number>();
const noVariables: ReadonlySet<string> = new Set();
let nextId = 0;

function intern(key: string, create: (id: number) => Expression): Expression {
  const known = living.get(key)?.deref();
  if (known) return known;
  const node = create(nextId++);
  living.set(key, new WeakRef(node));
  collected.register(node, key);
  return node;
}

function unionOfVariables(operands: readonly Expression[]): ReadonlySet<string> {
  let union = noVariables;
  for (const { variables } of operands) {
    if (union.size === 0) union = variables;
    else if ([...variables].some((name) => !union.has(name))) union = new Set([...union, ...variables]);
  }
  return union;
}

const idsOf = (operands: readonly Expression[]): string => operands.map((operand) => operand.id).join();

/** A number. `complex` can mark one on the real line as complex, so that its root or logarithm may leave the line. */
export function constant(re: number, im = 0, complex = im !== 0): Expression {
  // Adding zero turns −0 into 0, which would otherwise share its key.
  const value = { re: re + 0, im: im + 0, complex };
  return intern(`=${re},${im},${complex}`, (id) => ({
    kind: "constant",
    id,
    arguments: [],
    variables: noVariables,
    ...value,
  }));
}

/** A named quantity: an axis, `t` or `u`. */
export function variable(name: string): Expression {
  return intern(`$${name}`, (id) => ({
    kind: "variable",
    id,
    name,
    arguments: [],
    variables: new Set([name]),
    complex: false,
  }));
}

function givesComplex(name: OperationName, someOperandComplex: boolean): boolean {
  return name === "complex" || (someOperandComplex && operations[name].typing === "follows");
}

/** A call exactly as given, with no simplification. */
export function callNode(name: OperationName, operands: readonly Expression[]): Expression {
  return intern(`${name}(${idsOf(operands)}`, (id) => {
    const complex = givesComplex(
      name,
      operands.some((operand) => operand.complex),
    );
    return { kind: "call", id, name, arguments: operands, variables: unionOfVariables(operands), complex };
  });
}

/** A host function's call exactly as given. */
export function externalNode(
  host: HostFunction,
  operands: readonly Expression[],
  derivative?: External["derivative"],
): Expression {
  if (!hostIds.has(host)) hostIds.set(host, nextId++);
  return intern(`@${hostIds.get(host)}(${idsOf(operands)}`, (id) => {
    const variables = unionOfVariables(operands);
    return { kind: "external", id, host, derivative, arguments: operands, variables, complex: host.complex };
  });
}

/** Each node under the roots once, after its arguments. The arguments of a node for which `isLeaf` holds are skipped. */
export function postOrder(roots: readonly Expression[], isLeaf?: (node: Expression) => boolean): Expression[] {
  const order: Expression[] = [];
  const expanded = new Set<Expression>();
  const stack = roots.map((node) => ({ node, ready: false })).reverse();
  for (let top = stack.pop(); top; top = stack.pop()) {
    const { node, ready } = top;
    if (ready) order.push(node);
    else if (!expanded.has(node)) {
      expanded.add(node);
      stack.push({ node, ready: true });
      if (!isLeaf?.(node))
        for (const operand of node.arguments.toReversed()) stack.push({ node: operand, ready: false });
    }
  }
  return order;
}

/** Computes a result for each node from its arguments' results, and returns the root's. A leaf gets no results. */
export function fold<Result>(
  root: Expression,
  visit: (node: Expression, operands: Result[]) => Result,
  isLeaf?: (node: Expression) => boolean,
): Result {
  const results = new Map<Expression, Result>();
  for (const node of postOrder([root], isLeaf)) {
    const operands = isLeaf?.(node) ? [] : node.arguments.map((operand) => results.get(operand) as Result);
    results.set(node, visit(node, operands));
  }
  return results.get(root) as Result;
}

/** The names of the variables that the expression holds. */
export function variablesOf(expression: Expression): ReadonlySet<string> {
  return expression.variables;
}

/** The value of an expression that holds no variable. */
export function constantValue(expression: Expression): ComplexNumber | undefined {
  return expression.kind === "constant" ? { re: expression.re, im: expression.im } : undefined;
}

/** Whether the expression is this real number. */
export function isNumber(expression: Expression, value: number): boolean {
  return expression.kind === "constant" && expression.re === value && expression.im === 0;
}

/** The expression's value if it is a constant whole number. */
export function wholeValue(expression: Expression): number | undefined {
  return expression.kind === "constant" && expression.im === 0 && Number.isInteger(expression.re)
    ? expression.re
    : undefined;
}

/** Whether the value is complex by its type: `abs(u)^2` is real, and so is `sqrt(x)`, which is NaN below zero. */
export function isComplex(expression: Expression, complexVariables: readonly string[] = []): boolean {
  if (expression.complex || !complexVariables.some((name) => expression.variables.has(name))) return expression.complex;
  return fold<boolean>(expression, (node, operands) => {
    if (node.kind === "variable") return complexVariables.includes(node.name);
    return node.kind === "call" ? givesComplex(node.name, operands.includes(true)) : node.complex;
  });
}

/** Canonical text for fingerprints. A call that is used twice is written once, under a number. */
export function describe(expression: Expression): string {
  const uses = new Map<Expression, number>();
  for (const node of postOrder([expression])) {
    for (const operand of node.arguments) uses.set(operand, (uses.get(operand) ?? 0) + 1);
  }
  const definitions: string[] = [];
  const body = fold<string>(expression, (node, operands) => {
    if (node.kind === "constant") return node.complex ? `complex(${node.re}, ${node.im})` : `${node.re}`;
    if (node.kind === "variable") return node.name;
    const name = node.kind === "call" ? node.name : JSON.stringify(node.host.label);
    // `join` would copy the text at every level of a long sum.
    const text = `${name}(${operands.reduce((list, operand) => (list === "" ? operand : `${list}, ${operand}`), "")})`;
    if ((uses.get(node) ?? 0) < 2) return text;
    definitions.push(`#${definitions.length + 1} = ${text}; `);
    return `#${definitions.length}`;
  });
  return definitions.join("") + body;
}
