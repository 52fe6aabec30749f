// `--set name=value`: changes a parameter, or the field at a dotted path, in a copy of the problem.
import { parse } from "smol-toml";
import { InputError } from "../errors.js";
import { checkProblem, foldWord, listWords, problemKeys, quote, timeKeys } from "../problem/check.js";
import { axisNames } from "../problem/grid.js";
import type { Problem } from "../problem/problem.js";
import { nearest } from "../problem/suggest.js";
import { splitAssignment } from "./flags.js";

const STEP_RULES = ["steps", "step", "courant"];

/** A number, a truth value, or a list, table or string in TOML or JSON; anything else is taken as it is. */
function readValue(name: string, text: string): unknown {
  if (/^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(text)) return Number(text);
  if (text === "true" || text === "false") return text === "true";
  if (!/^["'[{]/.test(text)) return text;
  for (const read of [(): unknown => JSON.parse(text), (): unknown => parse(`value = ${text}`).value]) {
    try {
      return read();
    } catch {
      // The next reader may take it.
    }
  }
  throw new InputError(
    `--set ${name}`,
    `${quote(text)} is neither TOML nor JSON; write it as in a problem file, such as [0, 1] or { flux = 2 }`,
  );
}

function refuseName(setting: string, name: string, candidates: string[], remedy: string): never {
  const near = nearest(name, candidates);
  throw new InputError(`--set ${setting}`, `unknown name ${quote(name)}; ${near ? `did you mean "${near}"?` : remedy}`);
}

/** The keys that lead to a setting, with an axis's or a layer's name replaced by its index. */
function pathOf(problem: Problem, setting: string): string[] {
  const parameters = Object.keys(problem.parameters ?? {});
  if (parameters.includes(setting)) return ["parameters", setting];
  if (timeKeys.includes(setting)) return ["time", setting];
  const known = parameters.length > 0 ? `the parameters are ${listWords(parameters)}` : "the problem has no parameters";
  const [first, ...rest] = setting.replace(/\[(\w+)\]/g, ".$1").split(".");
  if (rest.length > 0 && !problemKeys.includes(first) && axisNames(problem).includes(first))
    return pathOf(problem, `axes.${setting}`);
  if (setting === "cells" && problem.axes.length === 1) return ["axes", "0", "cells"];
  const field =
    problemKeys.find((name) => foldWord(name) === foldWord(first)) ??
    refuseName(
      setting,
      first,
      [...parameters, ...problemKeys],
      `${known}, and a field takes its path, such as time.steps or axes.0.cells`,
    );
  if (rest.length === 0) return [field];
  if (field === "parameters" && !parameters.includes(rest[0])) refuseName(setting, rest[0], parameters, known);
  const names =
    field === "axes" ? axisNames(problem) : field === "layers" ? problem.layers?.map(({ name }) => name) : undefined;
  if (names && !/^\d+$/.test(rest[0])) {
    const choices = names.map((name, index) => name ?? String(index));
    if (!names.includes(rest[0])) refuseName(setting, rest[0], choices, `the ${field} are ${listWords(choices)}`);
    rest[0] = String(names.indexOf(rest[0]));
  }
  return [field, ...rest];
}

function replaced(setting: string, whole: unknown, [key, ...rest]: string[], value: unknown): unknown {
  if (key === undefined) return value;
  if (Array.isArray(whole)) {
    if (!/^\d+$/.test(key) || Number(key) >= whole.length) {
      throw new InputError(
        `--set ${setting}`,
        `there is no entry ${quote(key)}; they count from 0 to ${whole.length - 1}`,
      );
    }
    return whole.with(Number(key), replaced(setting, whole[Number(key)], rest, value));
  }
  const entries = new Map(typeof whole === "object" ? Object.entries(whole ?? {}) : []);
  const spelling = entries.has(key)
    ? key
    : ([...entries.keys()].find((name) => foldWord(name) === foldWord(key)) ?? key);
  return Object.fromEntries(entries.set(spelling, replaced(setting, entries.get(spelling), rest, value)));
}

/** The problem with each `name=value` applied in turn, and the values by name. */
export function applySettings(
  original: Problem,
  texts: string[] = [],
): { problem: Problem; set: Record<string, unknown> } {
  let problem = original;
  const set = new Map<string, unknown>();
  for (const text of texts) {
    const [name, written] = splitAssignment("--set", text, "a=2 or time.steps=200");
    const path = pathOf(problem, name);
    set.set(name, readValue(name, written));
    // With the end given, the three ways to set the step exclude each other, so the new one replaces the old.
    if (path[0] === "time" && STEP_RULES.includes(path[1]) && problem.time?.end !== undefined) {
      problem = { ...problem, time: { ...problem.time, steps: undefined, step: undefined, courant: undefined } };
    }
    problem = checkProblem(replaced(name, problem, path, set.get(name)));
  }
  return { problem, set: Object.fromEntries(set) };
}
