/**
 * Compiles an expression to WGSL. Every largest subtree that depends on one axis, on time alone or on nothing becomes
 * an input that the host samples in f64. So the text holds nothing that a user wrote, a new value of a parameter
 * reuses the pipeline, and the shader computes only what mixes variables.
 */
import { type Expression, postOrder } from "./node.js";
import type { OperationName } from "./operations.js";
import { fieldParts, outputsOf } from "./real-parts.js";
import { libraryFor, shaderFunction } from "./shader-library.js";

export interface ShaderOptions {
  /** The axes' names, in the order of `node`'s components. */
  axes: readonly string[];
  complex: boolean;
  precision: "f32" | "df64";
}

export interface ExpressionShader {
  /**
   * Defines `fn evaluate(node: vec3u, u: Scalar) -> Scalar` over the arithmetic with one lane, and names that start
   * with `math_` or `Math`. Calls `load_input(index: u32, position: u32) -> Real`, which the kernel defines.
   */
  code: string;
  /** Real values for the host to sample: along `axis`, or, with no axis, one number that may depend on `t`. */
  inputs: { axis: number | undefined; expression: Expression }[];
}

/** Shader compilers inline every call, and their time grows faster than the code: here SwiftShader needs seconds. */
const largestWeight = { f32: 900, df64: 350 };
const lightOperations = new Set<OperationName>(["add", "subtract", "multiply", "negate", "abs", "if"]);
const middlingOperations = new Set<OperationName>([
  "divide",
  "sqrt",
  "min",
  "max",
  "less",
  "lessOrEqual",
  "equal",
  "sign",
]);

/** Roughly the length of an operation's inlined code, in multiplications. */
function weightOf(name: OperationName): number {
  return lightOperations.has(name) ? 1 : middlingOperations.has(name) ? 2 : name === "besselj" ? 60 : 15;
}

/**
 * Undefined when the host has to sample the expression: it calls a host function of `u` or of several variables, or it
 * is too long for a shader.
 */
export function compileShader(expression: Expression, options: ShaderOptions): ExpressionShader | undefined {
  const { axes, complex, precision } = options;
  const outputs = outputsOf(expression, complex);
  const isInput = ({ variables }: Expression): boolean =>
    variables.size < 2 && [...variables].every((name) => name === "t" || axes.includes(name));
  const inputs: ExpressionShader["inputs"] = [];
  const load = (node: Expression): string => {
    const axis = axes.findIndex((name) => node.variables.has(name));
    inputs.push({ axis: axis < 0 ? undefined : axis, expression: node });
    return `load_input(${inputs.length - 1}u, ${axis < 0 ? "0u" : `node[${axis}]`})`;
  };
  const names = new Map<Expression, string>();
  // A constant is loaded at each use, so that the text does not change when two parameters happen to be equal.
  const operand = (node: Expression): string => names.get(node) ?? load(node);
  const lines: string[] = [];
  let weight = 0;
  for (const node of postOrder(outputs, isInput)) {
    if (node.kind === "constant") continue;
    let value: string;
    if (isInput(node)) value = load(node);
    else if (node.kind === "external") return undefined;
    else if (node.kind === "call") {
      value = `${shaderFunction(node.name)}(${node.arguments.map(operand).join(", ")})`;
      weight += weightOf(node.name);
    } else if (node.name === fieldParts.re) value = "real_part(u)";
    else if (node.name === fieldParts.im) value = "u.im";
    else throw new Error(`The expression holds "${node.name}", which is not an axis of the grid.`);
    names.set(node, `v${lines.length}`);
    lines.push(`  let v${lines.length} = ${value};\n`);
  }
  if (weight + inputs.length > largestWeight[precision]) return undefined;
  const result = outputs.map(operand).join(", ");
  const body = `${lines.join("")}  return ${complex ? `Complex(${result})` : result};\n`;
  return {
    code: `${libraryFor(body, precision)}\nfn evaluate(node: vec3u, u: Scalar) -> Scalar {\n${body}}\n`,
    inputs,
  };
}
