/** Users' formulas: parsed once, differentiated symbolically, and compiled for the CPU and for shaders. */
export { add, call, divide, external, multiply, negate, substitute, subtract } from "./build.js";
export { differentiate } from "./differentiate.js";
export {
  constant,
  constantValue,
  describe,
  type Expression,
  isComplex,
  variable,
  variablesOf,
} from "./node.js";
export { maximumExpressionLength, parseExpression } from "./parse.js";
export { compileSampler, type SampledAxis } from "./sampler.js";
export { separate } from "./separate.js";
export { compileShader } from "./shader.js";
export { maximumExpressionNesting } from "./syntax.js";
