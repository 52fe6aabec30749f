/**
 * Writes WebAssembly text. An expression is a string in folded form, and is evaluated where it is used: `hold` it
 * to evaluate it once, here. Statements are appended to the kernel being written. Integers are unsigned i32.
 */

/** The locals of each type that the kernel being written needs, and those that are in scope. */
let declared = {};
let inScope = {};
let statements = [];

const integer = (value) => (typeof value === "number" ? `(i32.const ${value})` : value);

/** The instruction `name` applied to its operands, of which plain numbers are i32 constants. */
export const apply = (name, ...operands) => `(${name} ${operands.map(integer).join(" ")})`;

export const plus = (...terms) => terms.filter((term) => term !== 0).reduce((sum, term) => apply("i32.add", sum, term));
export const minus = (a, b) => apply("i32.sub", a, b);
export const times = (a, b) => (b === 0 ? 0 : b === 1 ? a : apply("i32.mul", a, b));
export const below = (a, b) => apply("i32.lt_u", a, b);
export const choose = (condition, a, b) => apply("select", a, b, condition);
export const smaller = (a, b) => choose(below(a, b), a, b);

export const emit = (statement) => statements.push(statement);

/** A new local variable with this first value. It lives until the end of the enclosing branch or loop. */
export function variable(value, type = "i32") {
  const name = `(local.get $${type}_${inScope[type]++})`;
  declared[type] = Math.max(declared[type], inScope[type]);
  assign(name, value);
  return name;
}

export const assign = (name, value) => emit(name.replace("get", "set").replace(")", ` ${integer(value)})`));

/** The value in a local variable, which it may be in already. */
export const hold = (value, type = "i32") => (/^\(local\.get \S+\)$/.test(value) ? value : variable(value, type));

export function when(condition, then, otherwise = () => {}) {
  // Reusing locals makes like code alike in its bytes, which then compress well.
  const outside = { ...inScope };
  emit(`(if ${condition} (then`);
  then();
  inScope = { ...outside };
  emit(") (else");
  otherwise();
  inScope = outside;
  emit("))");
}

/** Runs `body(at)` for at = from, from + step, … below `end`. */
export function loop(from, end, step, body) {
  const last = typeof end === "number" ? end : hold(end);
  const at = variable(from);
  when(below(at, last), () => {
    emit("(loop");
    body(at);
    assign(at, plus(at, step));
    emit(`${apply("br_if 0", below(at, last))})`);
  });
}

/** Runs `body(at)` for at = end − step, end − 2·step, … down to `to`, which it must meet exactly. */
export function loopDown(end, to, step, body) {
  const at = variable(end);
  when(below(to, at), () => {
    emit("(loop");
    assign(at, minus(at, step));
    body(at);
    emit(`${apply("br_if 0", below(to, at))})`);
  });
}

/** An exported function of i32 parameters, named in one string. It returns the i32 that `write` returns, if any. */
export function kernel(name, parameters, write) {
  [declared, inScope, statements] = [{ i32: 0, v128: 0 }, { i32: 0, v128: 0 }, []];
  const names = parameters.split(" ");
  const result = write(Object.fromEntries(names.map((parameter) => [parameter, `(local.get $${parameter})`])));
  const signature = names.map((parameter) => `(param $${parameter} i32)`).join(" ") + (result ? " (result i32)" : "");
  // Unused locals cost nothing, and give the vectors the same numbers in every kernel.
  declared.i32 = Math.max(declared.i32, 48 - names.length);
  const locals = Object.entries(declared).flatMap(([type, count]) =>
    Array.from({ length: count }, (_, index) => `(local $${type}_${index} ${type})`),
  );
  return [`(func (export "${name}") ${signature}`, ...locals, ...statements, result ?? "", ")"].join("\n");
}
