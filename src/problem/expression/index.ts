/** Users' formulas: parsed once, differentiated symbolically, and compiled for the CPU and for shaders. */
export { add, call, divide, external, multiply, negate, substitute, subtract } from "./build.js";
export { differentiate } from "./differentiate.js";
export {
  type ComplexNumber,
  constant,
  constantValue,
  describe,
  type Expression,
  isComplex,
  variable,
  variablesOf,
} from "./node.js";
export { maximumExpressionLength, parseExpression } from "./parse.js";
export { compileSampler, type SampledAxis, type Sampler } from "./sampler.js";
export { type Separation, separate } from "./separate.js";
export { compileShader, type ExpressionShader } from "./shader.js";
export { maximumExpressionNesting } from "./syntax.js";
