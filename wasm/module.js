/** The CPU back end's kernels as one WebAssembly module. src/tridiagonal/cpu/kernels.ts declares their signatures. */
import { arithmetic } from "./arithmetic.js";
import * as pivoting from "./pivoting.js";
import { condense } from "./ring.js";
import { elementwise, largest, probe, residual } from "./rows.js";
import * as thomas from "./thomas.js";
import { transpose, transposeItems } from "./transpose.js";

const kindOf = (complex) => (complex ? "complex" : "real");

/** The fused sweep, which exists in both precisions, for whole vectors of systems and for single ones. */
function sweepKernels(bytes, complex) {
  const [number, single] = [arithmetic({ bytes, complex }), arithmetic({ bytes, complex, single: true })];
  const prefix = `${kindOf(complex)}${8 * bytes}`;
  return [
    thomas.forward(`${prefix}.forward`, number, single, false),
    thomas.forward(`${prefix}.forwardRowSum`, number, single, true),
    condense(`${prefix}.condense`, number),
    thomas.backward(`${prefix}.backward`, number),
    thomas.backward(`${prefix}.backwardSingly`, single),
  ];
}

/** Everything that works on stored factors, in f64. */
function tileKernels(complex) {
  const number = arithmetic({ bytes: 8, complex });
  const formulas = {
    copy: (a) => a,
    add: (a, b) => number.add(a, b),
    subtract: (a, b) => number.subtract(a, b),
    multiply: (a, b) => number.multiply(a, b),
    invert: (a) => number.reciprocal(a),
    subtractProduct: (a, b, c) => number.subtract(a, number.multiply(b, c)),
  };
  const kernels = {
    substituteThomas: thomas.substitute,
    factorPivoting: pivoting.factor,
    substitutePivoting: pivoting.substitute,
    largest,
    probe,
    residual,
  };
  return [
    ...Object.entries(formulas).map(([name, formula]) => elementwise(`${kindOf(complex)}.${name}`, number, formula)),
    ...Object.entries(kernels).map(([name, write]) => write(`${kindOf(complex)}.${name}`, number)),
  ];
}

/** The module in WebAssembly's text format. */
export function moduleText() {
  const [both, sizes] = [
    [false, true],
    [4, 8],
  ];
  const kernels = [
    ...both.flatMap((complex) => sizes.flatMap((bytes) => sweepKernels(bytes, complex))),
    ...both.flatMap(tileKernels),
    ...sizes.map((bytes) => thomas.allFinite(`words${8 * bytes}.allFinite`, arithmetic({ bytes, complex: false }))),
    ...sizes.map((bytes) => transpose(`words${8 * bytes}.transpose`, bytes)),
    transposeItems("items.transpose"),
  ];
  return `(module (import "workspace" "memory" (memory 1))\n${kernels.join("\n")})`;
}
