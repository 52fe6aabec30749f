// Fields given as JavaScript functions, which get their variables by position.

import { InputError } from "../errors.js";
import { isComplexNumber } from "./arrays.js";
import { describeValue } from "./check.js";
import { constant, type Expression, external, variable } from "./expression/index.js";
import type { Stretch } from "./grid.js";
import type { Complex, SourceFunction } from "./problem.js";
import { derivativesAt } from "./spline.js";

type Value = number | Complex;

/** One argument of a function, with values at which to try it. A `fixed` one always has the first. */
export interface Argument {
  name: string;
  trials: Value[];
  fixed?: boolean;
}

/** Whether a function may read more arguments than its `length` says, through defaults or a rest parameter. */
export function isOpenEnded(callback: SourceFunction): boolean {
  const head = Function.prototype.toString.call(callback).split(/\)|=>/, 1)[0];
  return callback.length === 0 || /\.\.\.|=/.test(head);
}

function checked(callback: SourceFunction, path: string, names: string[]): (...values: Value[]) => Value {
  const place = (values: Value[]): string =>
    values.map((value, index) => `${index ? "," : " at"} ${names[index]} = ${JSON.stringify(value)}`).join("");
  return (...values) => {
    let result: unknown;
    try {
      result = callback(...values);
    } catch (error) {
      const reason = error instanceof Error ? error.message : describeValue(error);
      throw Object.assign(new InputError(path, `the function threw${place(values)}: ${reason}`), { cause: error });
    }
    if (typeof result === "number" || isComplexNumber(result)) return result;
    const cause = `the function returned ${describeValue(result)}${place(values)}`;
    throw new InputError(path, `${cause}; it must return a number or { re, im }`);
  };
}

/**
 * A function as an expression. It is complex if it gives `{ re, im }` at a trial point, or if `complex` says that it
 * may. Given the `layer` of a coefficient, it has a derivative by differences of order 8 that stay inside that layer.
 */
export function functionExpression(
  callback: SourceFunction,
  path: string,
  given: Argument[],
  { complex = false, layer }: { complex?: boolean; layer?: Stretch },
): Expression {
  const names = given.map(({ name }) => name);
  const call = checked(callback, path, names);
  const trialCount = Math.max(1, ...given.map(({ trials }) => trials.length));
  // Each argument starts at another of its values, so that the trials leave the diagonal of the domain.
  const results = Array.from({ length: trialCount }, (_, trial) =>
    call(...given.map(({ trials }, index) => trials[(trial + 3 * index) % trials.length])),
  );
  const mayBeComplex = complex || results.some((result) => typeof result !== "number");
  const evaluate = (...values: Value[]): Value => {
    const result = call(...values);
    if (mayBeComplex || typeof result === "number" || result.im === 0) return result;
    throw new InputError(path, "the function returns { re, im } in some places only; return it everywhere or nowhere");
  };
  const operands = given.map(({ name, trials, fixed }) => (fixed ? constant(trials[0] as number) : variable(name)));
  const slope = (x: number, { start, end, spacing }: Stretch): number => {
    const step = Math.min(spacing / 4, (end - start) / 512);
    // Keeps off the layer's ends, where the function may already give its neighbour's value.
    const first = Math.max(start + step / 64, Math.min(x - 4 * step, end - step / 64 - 8 * step));
    const positions = Array.from({ length: 9 }, (_, index) => first + index * step);
    const values = positions.map((position) => call(position) as number);
    return derivativesAt(x, positions, values)[0];
  };
  const derivative =
    layer &&
    ((): Expression =>
      external({ label: path, complex: false, arguments: operands, evaluate: (x) => slope(x as number, layer) }));
  return external({ label: path, complex: mayBeComplex, arguments: operands, evaluate, derivative });
}
