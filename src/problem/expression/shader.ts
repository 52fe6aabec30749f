import type { Expression } from "./node.js";

export interface ShaderOptions {
  /** The axes' names, in the order of `node`'s components. */
  axes: readonly string[];
  complex: boolean;
  precision: "f32" | "df64";
}

export interface ExpressionShader {
  /** Defines `fn evaluate(node: vec3u, u: Scalar) -> Scalar`; calls `load_input(index: u32, position: u32) -> Real`. */
  code: string;
  /** Real values for the host to sample: along `axis`, or, with no axis, one number that may depend on `t`. */
  inputs: { axis: number | undefined; expression: Expression }[];
}

/** Undefined when only the host can evaluate the expression. */
export function compileShader(_expression: Expression, _options: ShaderOptions): ExpressionShader | undefined {
  return undefined;
}
