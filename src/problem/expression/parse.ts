/** Text to an expression: resolves names, gives operators their meaning, and points at the place of any fault. */
import { InputError } from "../../errors.js";
import { nearest } from "../suggest.js";
import { apply, call, functions } from "./build.js";
import { plainName, toPlainText } from "./characters.js";
import { constant, type Expression, variable } from "./node.js";
import { type Fail, readSyntax, type Syntax } from "./syntax.js";

/** The most characters in one expression. */
export const maximumExpressionLength = 100_000;

/** What an expression may refer to. */
export interface Scope {
  /** The field's place in the problem, for messages. */
  path: string;
  variables: readonly string[];
  parameters: Record<string, Expression>;
  /** Variables of the problem that this field may not use, each with the reason and the remedy. */
  forbidden?: Record<string, string>;
}

type Binary = Extract<Syntax, { type: "BinaryExpression" }>;

const not = (a: Expression): Expression => apply("equal", a, 0);
const isTrue = (a: Expression): Expression =>
  a.kind === "call" && ["less", "lessOrEqual", "equal"].includes(a.name) ? a : not(not(a));

const binaryOperators: Record<string, (a: Expression, b: Expression) => Expression> = {
  "+": (a, b) => apply("add", a, b),
  "-": (a, b) => apply("subtract", a, b),
  "*": (a, b) => apply("multiply", a, b),
  "/": (a, b) => apply("divide", a, b),
  "%": (a, b) => apply("mod", a, b),
  "<": (a, b) => apply("less", a, b),
  ">": (a, b) => apply("less", b, a),
  "<=": (a, b) => apply("lessOrEqual", a, b),
  ">=": (a, b) => apply("lessOrEqual", b, a),
  "==": (a, b) => apply("equal", a, b),
  "!=": (a, b) => not(apply("equal", a, b)),
  // As conditionals, so that `x > 0 && log(x) < 1` is 0 and not NaN where x < 0.
  "&&": (a, b) => apply("if", a, isTrue(b), 0),
  "||": (a, b) => apply("if", a, 1, isTrue(b)),
};

const isComparison = (tree: Syntax): tree is Binary => tree.type === "BinaryExpression" && /[<>=]/.test(tree.operator);

const shorten = (name: string): string => (name.length > 40 ? `${name.slice(0, 40)}…` : name);

/** The text around a position, with a caret under it. */
function excerpt(text: string, position: number): string {
  const [from, to] = [Math.max(0, position - 50), position + 30];
  const visible = (part: string): string => part.replace(/\p{Cf}/gu, "").replace(/[\s\p{Cc}]/gu, " ");
  const before = (from > 0 ? "…" : "") + visible(text.slice(from, position));
  const after = visible(text.slice(position, to)) + (to < text.length ? "…" : "");
  return `\n  ${before}${after}\n  ${" ".repeat([...before.replace(/\p{M}/gu, "")].length)}^`;
}

class Translator {
  private readonly names = new Map([
    ["e", constant(Math.E)],
    ["i", constant(0, 1)],
    ["pi", constant(Math.PI)],
  ]);
  private readonly scope: Scope;
  private readonly fail: Fail;

  constructor(scope: Scope, fail: Fail) {
    this.scope = scope;
    this.fail = fail;
    for (const name of Object.keys(scope.forbidden ?? {})) this.names.delete(plainName(name));
    for (const [name, value] of Object.entries(scope.parameters)) this.names.set(plainName(name), value);
    for (const name of scope.variables) this.names.set(plainName(name), variable(name));
  }

  translate(tree: Syntax): Expression {
    const start = tree.start ?? 0;
    switch (tree.type) {
      case "Literal":
        return typeof tree.value === "number" ? constant(tree.value) : this.lookUp(tree.raw, start);
      case "ThisExpression":
        return this.lookUp("this", start);
      case "Identifier":
        return this.lookUp(tree.name, start);
      case "UnaryExpression": {
        const operand = this.translate(tree.argument);
        return tree.operator === "-" ? apply("negate", operand) : tree.operator === "!" ? not(operand) : operand;
      }
      case "ConditionalExpression":
        return apply("if", ...[tree.test, tree.consequent, tree.alternate].map((part) => this.translate(part)));
      case "CallExpression": {
        const name = tree.name.toLowerCase();
        if (!functions.has(name)) this.fail(this.explainUnknownFunction(tree.name), start);
        const operands = tree.arguments.map((operand) => this.translate(operand));
        return this.at(start, () => call(name, ...operands));
      }
      case "BinaryExpression":
        return this.translateChain(tree);
    }
  }

  /** Walks the left edge in a loop, because a long sum is as deep there as it has terms. */
  private translateChain(tree: Binary): Expression {
    const links: Binary[] = [];
    let first: Syntax = tree;
    for (; first.type === "BinaryExpression"; first = first.left) links.push(first);
    let value = this.translate(first);
    let previous = value;
    for (const link of links.reverse()) {
      if (isComparison(link) && isComparison(link.right) && !link.right.bracketed) {
        this.fail('this chain of comparisons is ambiguous; add brackets or "&&"', link.right.left.start ?? 0);
      }
      const right = this.translate(link.right);
      const operator = binaryOperators[link.operator];
      // a < b < c means a < b && b < c.
      const chained = isComparison(link) && isComparison(link.left) && !link.left.bracketed;
      value = this.at(link.right.start ?? first.start ?? 0, () =>
        chained ? binaryOperators["&&"](value, operator(previous, right)) : operator(value, right),
      );
      previous = right;
    }
    return value;
  }

  /** Gives a builder's complaint its place in the text. */
  private at(position: number, build: () => Expression): Expression {
    try {
      return build();
    } catch (error) {
      if (error instanceof InputError) this.fail(error.message, position);
      throw error;
    }
  }

  private lookUp(name: string, position: number): Expression {
    const known = this.names.get(name) ?? (/^(pi|π)$/i.test(name) ? constant(Math.PI) : undefined);
    return known ?? this.fail(this.explainUnknownName(name), position);
  }

  private explainUnknownFunction(name: string): string {
    if (this.names.has(name) || name === "π") return `"${name}" is not a function; a product is written ${name}*(…)`;
    const near = nearest(name, functions.keys());
    const remedy = near ? `did you mean "${near}"?` : `the functions are ${[...functions.keys()].sort().join(", ")}`;
    return `unknown function "${shorten(name)}"; ${remedy}`;
  }

  private explainUnknownName(name: string): string {
    const { variables, forbidden = {} } = this.scope;
    const allowed =
      variables.length > 0 ? `this field may depend on ${variables.join(", ")}` : "this must be a constant";
    const reason = Object.entries(forbidden).find(([other]) => plainName(other) === name)?.[1];
    if (reason !== undefined) return `"${name}" is not allowed here; ${reason}`;
    if (name === "t") return `the time "t" is not allowed here; ${allowed}`;
    if (name === "u") return `"u" is not allowed here, as only a source may depend on the field; ${allowed}`;
    if (functions.has(name.toLowerCase())) return `"${name}" is a function; write it with brackets, as in ${name}(x)^2`;
    const unknown = `unknown name "${shorten(name)}"`;
    for (const head of [...this.names.keys(), "π"]) {
      const tail = name.slice(head.length);
      if (name.startsWith(head) && this.names.has(tail)) return `${unknown}; did you mean ${head}*${tail}?`;
    }
    const near = nearest(name, this.names.keys());
    return near ? `${unknown}; did you mean "${near}"?` : `${unknown}; ${allowed}, and other names go under parameters`;
  }
}

/** Parses a user's text. Any fault is an `InputError` that shows the text with a caret under the place. */
export function parseExpression(text: string, scope: Scope): Expression {
  if (text.length > maximumExpressionLength) {
    const limit = `the expression has ${text.length} characters, and the limit is ${maximumExpressionLength}`;
    throw new InputError(scope.path, `${limit}; give the values as an array or a file`);
  }
  const { plain, origins } = toPlainText(text);
  const fail: Fail = (problem, position) => {
    throw new InputError(scope.path, problem + excerpt(text, origins[Math.min(position, plain.length)]));
  };
  return new Translator(scope, fail).translate(readSyntax(plain, fail));
}
