export { type Convergence, type ConvergenceLevel, type ConvergeOptions, converge } from "./converge.js";
export { type Operator, type OperatorOptions, transitionAsymmetry, transitionOperator } from "./operators.js";
export { reproducePaper } from "./paper/index.js";
export { type RefineOptions, refine } from "./refine.js";
export { planExtrapolation, type RichardsonOption, refuseRichardson, wantsRichardson } from "./richardson.js";
export { type Spectrum, transitionSpectrum } from "./spectrum.js";
