// A problem's names and parameters, and the numbers that may be written as expressions over them.

import { InputError } from "../errors.js";
import { listWords, quote } from "./check.js";
import { plainName, toPlainText } from "./expression/characters.js";
import {
  constant,
  constantValue,
  type Expression,
  maximumExpressionLength,
  parseExpression,
} from "./expression/index.js";
import type { Complex, Constant, Problem } from "./problem.js";

/** Evaluates constants. Each method refuses what is not finite or not of its kind, under the name `path`. */
export interface Constants {
  parameters: Record<string, Expression>;
  complex(value: Constant | Complex, path: string): Complex;
  real(value: Constant | Complex, path: string): number;
  whole(value: Constant, path: string, least: number, most?: number): number;
}

const mostParameters = 1000;
const reserved = new Map([
  ["t", "the time"],
  ["u", "the unknown"],
  ["i", "the imaginary unit"],
  ["pi", "the constant π"],
  ["π", "the constant π"],
  ["exact", "the known solution"],
  ["manufactured", "the derived source"],
]);

/** A number for a message, without the noise of its last digits. */
export const formatNumber = (value: number): string => String(Number(value.toPrecision(10)));

/** The paths of the names, by their plain spelling. */
function checkNames(names: [name: string, path: string][]): Map<string, string> {
  const paths = new Map<string, string>();
  for (const [name, path] of names) {
    const plain = plainName(name);
    if (!/^[\p{L}_][\p{L}\p{M}\p{Nd}_]{0,99}$/u.test(plain) || toPlainText(name).plain !== plain) {
      throw new InputError(path, `${quote(name)} cannot be a name; use a letter, then letters, digits or _`);
    }
    const meaning = reserved.get(plain.length > 2 ? plain.toLowerCase() : plain);
    if (meaning) throw new InputError(path, `${quote(name)} stands for ${meaning}; choose another name`);
    if (paths.has(plain)) {
      throw new InputError(path, `${quote(name)} is already the name of ${paths.get(plain)}; choose another name`);
    }
    paths.set(plain, path.replace(/\.name$/, ""));
  }
  return paths;
}

/** The words of an expression, leaving out the exponents of numbers and the names of functions. */
function wordsOf(text: string): string[] {
  const { plain } = toPlainText(text.slice(0, maximumExpressionLength));
  const tokens = plain.matchAll(/[\d.]+(?:[ed][+-]?\d+)?|([\p{L}_][\p{L}\p{M}\p{Nd}_]*)( *\()?/giu);
  return [...tokens].flatMap(([, word, bracket]) => (word && !bracket ? [word] : []));
}

/** Checks the names of a checked problem's axes and parameters, and evaluates the parameters in any order. */
export function buildConstants(problem: Problem, axisNames: string[]): Constants {
  const given = Object.entries(problem.parameters ?? {});
  if (given.length > mostParameters) {
    throw new InputError("parameters", `there are ${given.length}, past the limit of ${mostParameters}; use a table`);
  }
  checkNames([
    ...axisNames.map((name, index): [string, string] => [name, `axes[${index}].name`]),
    ...given.map(([name]): [string, string] => [name, `parameters.${name.slice(0, 100)}`]),
  ]);
  // Those not yet evaluated hold a placeholder, so that a misspelt name gets the right suggestion.
  const parameters = Object.fromEntries(given.map(([name]) => [name, constant(Number.NaN)]));
  const forbidden = Object.fromEntries([...axisNames, "t", "u"].map((name) => [name, "this must be a constant"]));

  const complex = (value: Constant | Complex, path: string): Complex => {
    if (typeof value !== "string") return typeof value === "number" ? { re: value, im: 0 } : value;
    const result = constantValue(parseExpression(value, { path, variables: [], parameters, forbidden }));
    if (result && Number.isFinite(result.re) && Number.isFinite(result.im)) return result;
    throw new InputError(path, `${quote(value)} is not a finite number; check for a division by 0 or a negative root`);
  };
  const real = (value: Constant | Complex, path: string): number => {
    const { re, im } = complex(value, path);
    if (im !== 0) throw new InputError(path, `must be real, but has the imaginary part ${formatNumber(im)}`);
    return re;
  };
  const whole = (value: Constant, path: string, least: number, most = Number.POSITIVE_INFINITY): number => {
    const exact = real(value, path);
    const rounded = Math.round(exact);
    if (Math.abs(exact - rounded) <= 1e-12 * rounded && rounded >= least && rounded <= most) return rounded;
    const bounds = Number.isFinite(most) ? `from ${least} to ${most}` : `of at least ${least}`;
    throw new InputError(path, `must be a whole number ${bounds}, not ${exact}`);
  };

  const waiting = new Map(given.map(([name, value]) => [plainName(name), { name, value }]));
  const evaluate = (word: string, users: string[]): void => {
    const entry = waiting.get(word);
    if (!entry) return;
    const { name, value } = entry;
    if (users.includes(name)) {
      const others = users.slice(users.indexOf(name) + 1, users.indexOf(name) + 11);
      const through = others.length > 0 ? ` through ${listWords(others)}` : "";
      throw new InputError(`parameters.${name}`, `depends on itself${through}; give one of them a number`);
    }
    if (typeof value === "string") for (const used of wordsOf(value)) evaluate(used, [...users, name]);
    const { re, im } = complex(value, `parameters.${name}`);
    parameters[name] = constant(re, im);
    waiting.delete(word);
  };
  for (const word of [...waiting.keys()]) evaluate(word, []);
  return { parameters, complex, real, whole };
}
