/**
 * The arithmetic that every kernel is written over. Each lane of a SIMD vector belongs to another system. A real is
 * one vector; a number is [real] or, when complex, [re, im]. In memory a complex value is an adjacent pair.
 */
import { apply, assign, emit, hold, variable } from "./text.js";

/** The shuffle that picks these lanes, of `bytes` each, from two vectors laid end to end. */
function shuffle(bytes, lanes, a, b) {
  const indices = lanes.flatMap((lane) => Array.from({ length: bytes }, (_, byte) => lane * bytes + byte));
  return apply(`i8x16.shuffle ${indices.join(" ")}`, a, b);
}

/** The two vectors that hold a's and b's lanes alternately. */
export function zip(bytes, a, b) {
  const lanes = 16 / bytes;
  const half = (first) => Array.from({ length: lanes }, (_, at) => first + (at >> 1) + (at % 2) * lanes);
  return [shuffle(bytes, half(0), a, b), shuffle(bytes, half(lanes / 2), a, b)];
}

export const holdVector = (value) => hold(value, "v128");

function realArithmetic(bytes) {
  const [lanes, bits] = [16 / bytes, 8 * bytes];
  const shape = `f${bits}x${lanes}`;
  const operation =
    (name) =>
    (...operands) =>
      apply(`${shape}.${name}`, ...operands);
  const constant = (value) => `(v128.const ${shape} ${Array(lanes).fill(value).join(" ")})`;
  const largestExponent = bytes === 4 ? 127 : 1023;
  const names = { add: "add", subtract: "sub", multiply: "mul", divide: "div", negate: "neg", less: "lt" };
  return {
    ...Object.fromEntries(Object.entries(names).map(([name, instruction]) => [name, operation(instruction)])),
    constant,
    abs: operation("abs"),
    sqrt: operation("sqrt"),
    /** NaN if either is. */
    max: operation("max"),
    /** The power of two that brings a non-negative value near 1, found from its exponent's bits. */
    normaliser(value) {
      const exponent = apply("v128.and", value, constant("inf"));
      const inverse = apply(`i${bits}x${lanes}.sub`, constant(`0x1p${largestExponent}`), exponent);
      return operation("pmax")(inverse, constant(`0x1p${1 - largestExponent}`));
    },
  };
}

/** Loads and stores of whole vectors or, if `single`, of one system in the first lane. */
function memoryAccess(bytes, complex, single) {
  if (single) {
    const offsets = complex ? [0, bytes] : [0];
    return {
      load: (address) => offsets.map((offset) => apply(`v128.load${8 * bytes}_zero offset=${offset}`, address)),
      store(address, value) {
        for (const [part, vector] of value.map(holdVector).entries()) {
          emit(apply(`v128.store${8 * bytes}_lane offset=${offsets[part]} 0`, address, vector));
        }
      },
    };
  }
  if (!complex) {
    return {
      load: (address) => [apply("v128.load", address)],
      store: (address, [value]) => emit(apply("v128.store", address, value)),
    };
  }
  const everyOther = (first) => Array.from({ length: 16 / bytes }, (_, lane) => first + 2 * lane);
  return {
    load(address) {
      const at = hold(address);
      const halves = [0, 16].map((offset) => holdVector(apply(`v128.load offset=${offset}`, at)));
      return [0, 1].map((part) => shuffle(bytes, everyOther(part), ...halves));
    },
    store(address, value) {
      const at = hold(address);
      for (const [half, vector] of zip(bytes, ...value.map(holdVector)).entries()) {
        emit(apply(`v128.store offset=${16 * half}`, at, vector));
      }
    },
  };
}

/** The operations on numbers whose parts have `bytes` each. `step` is the bytes that one load covers. */
export function arithmetic({ bytes, complex, single = false }) {
  const real = realArithmetic(bytes);
  const keep = (value) => value.map(holdVector);
  const scale = (value, factor) => {
    const held = holdVector(factor);
    return value.map((part) => real.multiply(part, held));
  };
  const magnitude = (value) => value.map((part) => real.abs(part)).reduce((a, b) => real.add(a, b));
  const squared = ([re, im]) => real.add(real.multiply(re, re), real.multiply(im, im));
  const fromReal = (value) => (complex ? [value, real.constant(0)] : [value]);
  return {
    ...memoryAccess(bytes, complex, single),
    bytes,
    real,
    step: (single ? bytes : 16) * (complex ? 2 : 1),
    zero: fromReal(real.constant(0)),
    fromReal,
    keep,
    scale,
    /** |re| + |im|, which is cheap and at most √2 times the modulus. */
    magnitude,
    /** The modulus of a number whose square is in range. */
    modulus: (value) => (complex ? real.sqrt(squared(keep(value))) : magnitude(value)),
    variable: (value) => value.map((part) => variable(part, "v128")),
    assign(names, value) {
      for (const [part, vector] of keep(value).entries()) assign(names[part], vector);
    },
    add: (a, b) => a.map((part, at) => real.add(part, b[at])),
    subtract: (a, b) => a.map((part, at) => real.subtract(part, b[at])),
    select: (mask, a, b) => a.map((part, at) => apply("v128.bitselect", part, b[at], mask)),
    multiply(a, b) {
      if (!complex) return [real.multiply(a[0], b[0])];
      const [[p, q], [r, s]] = [keep(a), keep(b)];
      return [
        real.subtract(real.multiply(p, r), real.multiply(q, s)),
        real.add(real.multiply(p, s), real.multiply(q, r)),
      ];
    },
    reciprocal(value) {
      if (!complex) return [real.divide(real.constant(1), value[0])];
      // Scaled first, so that the square neither overflows nor underflows.
      const held = keep(value);
      const normaliser = holdVector(real.normaliser(magnitude(held)));
      const [re, im] = keep(scale(held, normaliser));
      return scale([re, real.negate(im)], real.divide(normaliser, squared([re, im])));
    },
  };
}
