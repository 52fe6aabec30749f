/**
 * Writes a source as Σ g(t)·F(space) + rest, so that each F is sampled and transformed once. A node is split only
 * where its factors can neither overflow nor cancel much more than the node itself; anything else joins the rest.
 */
import { boundsOf, type Interval } from "./bounds.js";
import { add, apply, divide, multiply, negate } from "./build.js";
import { type Call, type Expression, fold, isNumber, wholeValue } from "./node.js";
import { realParts } from "./real-parts.js";
import { one, zero } from "./simplify.js";

/** expression = Σ time · space + rest. */
export interface Separation {
  /** `time` depends on time alone or is 1, and differs from term to term; `space` holds neither time nor the field. */
  terms: { time: Expression; space: Expression }[];
  rest: Expression | undefined;
}

export interface SeparationOptions {
  /** The names of time and of the unknown. */
  time: string;
  field: string;
  /** Bounds on the variables, which let more exponentials split. An end may be infinite. */
  ranges?: Record<string, Interval>;
}

/** Each term costs a stored field and a read of it at every stage. */
const maximumTerms = 12;
const maximumTimeFactors = 32;
const largestExpandedPower = 4;
/** Leaves single precision a factor of 10²⁰ even when both exponents reach it. */
const largestExponent = 20;

/** The time factor is a list, so that products can be compared whatever their order. */
interface Term {
  factors: Expression[];
  space: Expression;
}

interface Sum {
  terms: Term[];
  rest?: Expression;
}

const timeOf = ({ factors }: Term): Expression => factors.reduce(multiply, one);
const single = ({ terms, rest }: Sum): Term | undefined => (terms.length === 1 && !rest ? terms[0] : undefined);
const isOscillation = (factor: Expression): boolean =>
  factor.kind === "call" && (factor.name === "sin" || factor.name === "cos") && !factor.complex;

function term(time: Expression, space: Expression): Term {
  return time.kind === "constant" ? { factors: [], space: multiply(time, space) } : { factors: [time], space };
}

function mapSpace({ terms, rest }: Sum, change: (part: Expression) => Expression): Sum {
  return { terms: terms.map(({ factors, space }) => ({ factors, space: change(space) })), rest: rest && change(rest) };
}

/** Merges terms with the same time factors, or gives up when too many are left. */
function collect(terms: Term[], rest?: Expression): Sum | undefined {
  const merged = new Map<string, Term>();
  for (const { factors, space } of terms) {
    if (factors.length > maximumTimeFactors) return undefined;
    const key = factors
      .map((factor) => factor.id)
      .sort()
      .join();
    const known = merged.get(key);
    merged.set(key, known ? { factors: known.factors, space: add(known.space, space) } : { factors, space });
  }
  const kept = [...merged.values()].filter(({ space }) => !isNumber(space, 0));
  return kept.length > maximumTerms ? undefined : { terms: kept, rest };
}

function sum(a: Sum, b: Sum): Sum | undefined {
  return collect([...a.terms, ...b.terms], a.rest && b.rest ? add(a.rest, b.rest) : (a.rest ?? b.rest));
}

function product(a: Sum | undefined, b: Sum): Sum | undefined {
  if (!a || a.rest || b.rest) return undefined;
  // Multiplied out, (x − t)² has terms that grow with t while the square itself may stay small.
  const isSafe = ({ terms }: Sum): boolean =>
    terms.length < 2 || terms.every(({ factors }) => factors.every(isOscillation));
  if (!isSafe(a) && !isSafe(b)) return undefined;
  const pairs = (x: Term): Term[] =>
    b.terms.map((y) => ({ factors: [...x.factors, ...y.factors], space: multiply(x.space, y.space) }));
  return collect(a.terms.flatMap(pairs));
}

function power(base: Sum, exponent: number | undefined): Sum | undefined {
  if (exponent === undefined || Math.abs(exponent) > largestExpandedPower) return undefined;
  if (exponent < 0) return factorwise(base, (part) => apply("pow", part, exponent));
  let result: Sum | undefined = base;
  for (let done = 1; done < exponent; done++) result = product(result, base);
  return result;
}

/** f(g·F) = f(g)·f(F), for a multiplicative f. */
function factorwise(operand: Sum, change: (part: Expression) => Expression): Sum | undefined {
  const only = single(operand);
  return only && { terms: [term(change(timeOf(only)), change(only.space))] };
}

/** The operand as a(t) + b(space), if it has that form. */
function addends({ terms, rest }: Sum): [time: Expression, space: Expression] | undefined {
  let [time, space] = [zero, zero];
  for (const part of terms) {
    if (part.factors.length === 0) space = part.space;
    else if (part.space.kind === "constant") time = add(time, multiply(part.space, timeOf(part)));
    else return undefined;
  }
  return rest ? undefined : [time, space];
}

function exponential(operand: Sum, ranges: Record<string, Interval>): Sum | undefined {
  const parts = addends(operand);
  if (!parts) return undefined;
  const bounds = parts.map((part) => boundsOf(realParts(part, false).re, ranges));
  const neitherLarge = bounds.every(([, high]) => high <= largestExponent);
  const oneIsPhase = bounds.some(([low, high]) => low >= -1 && high <= 1);
  return neitherLarge || oneIsPhase ? { terms: [term(apply("exp", parts[0]), apply("exp", parts[1]))] } : undefined;
}

function wave(node: Call, operand: Sum): Sum | undefined {
  const parts = addends(operand);
  if (!parts || node.complex) return undefined;
  const [[cosTime, sinTime], [cos, sin]] = parts.map((part) => [apply("cos", part), apply("sin", part)]);
  return collect(
    node.name === "sin" ? [term(cosTime, sin), term(sinTime, cos)] : [term(cosTime, cos), term(sinTime, negate(sin))],
  );
}

/** A condition on time alone or on space alone moves into that factor. */
function conditional(test: Expression, branches: Sum[], options: SeparationOptions): Sum | undefined {
  const onTime = test.variables.has(options.time);
  if (test.variables.has(options.field) || (onTime && test.variables.size > 1)) return undefined;
  if (branches.some((branch) => branch.rest)) return undefined;
  const guarded = branches.flatMap(({ terms }, side) => {
    const guard = (part: Expression): Expression =>
      side === 0 ? apply("if", test, part, 0) : apply("if", test, 0, part);
    return terms.map((part) =>
      onTime ? term(guard(timeOf(part)), part.space) : { ...part, space: guard(part.space) },
    );
  });
  return collect(guarded);
}

function splitCall(node: Call, [a, b, c]: Sum[], options: SeparationOptions): Sum | undefined {
  const [left, right] = node.arguments;
  switch (node.name) {
    case "add":
      return sum(a, b);
    case "subtract":
      return sum(a, mapSpace(b, negate));
    case "negate":
      return mapSpace(a, negate);
    case "multiply":
      if (left.kind === "constant") return mapSpace(b, (part) => multiply(left, part));
      return right.kind === "constant" ? mapSpace(a, (part) => multiply(part, right)) : product(a, b);
    case "divide": {
      const divisor = single(b);
      if (!divisor || (a.rest && right.kind !== "constant")) return undefined;
      const quotient = mapSpace(a, (part) => divide(part, divisor.space));
      return divisor.factors.length === 0
        ? quotient
        : product(quotient, { terms: [term(divide(one, timeOf(divisor)), one)] });
    }
    case "pow":
      return power(a, wholeValue(right));
    case "abs":
    case "absSquared":
    case "conj":
      return factorwise(a, (part) => apply(node.name, part));
    case "exp":
      return exponential(a, options.ranges ?? {});
    case "sin":
    case "cos":
      return wave(node, a);
    case "if":
      return conditional(left, [b, c], options);
    default:
      return undefined;
  }
}

/** Splits an expression into products of a function of time and a function of space, and what is left. */
export function separate(expression: Expression, options: SeparationOptions): Separation {
  const isSpace = ({ variables }: Expression): boolean => !variables.has(options.time) && !variables.has(options.field);
  const isTime = ({ variables }: Expression): boolean => variables.size === 1 && variables.has(options.time);
  const isProduct = (node: Expression): boolean =>
    node.kind === "call" && ["multiply", "divide", "negate"].includes(node.name);
  const isLeaf = (node: Expression): boolean => isSpace(node) || (isTime(node) && !isProduct(node));
  const visit = (node: Expression, operands: Sum[]): Sum => {
    if (isSpace(node)) return { terms: isNumber(node, 0) ? [] : [term(one, node)] };
    const split = node.kind === "call" && !isLeaf(node) ? splitCall(node, operands, options) : undefined;
    if (split && split.terms.length > 0) return split;
    return isTime(node) ? { terms: [term(node, one)] } : { terms: [], rest: node };
  };
  const { terms, rest } = fold(expression, visit, isLeaf);
  return { terms: terms.map((part) => ({ time: timeOf(part), space: part.space })), rest };
}
