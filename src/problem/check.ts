// Walks a value beside the schema, so that keys and keywords may be spelled in any letter case and the first fault
// gets one message with its path.

import type * as z from "zod/mini";
import { InputError } from "../errors.js";
import { OPTION_CHOICES } from "../options.js";
import type { Problem } from "./problem.js";
import { expectations, isList, problemSchema } from "./schema.js";
import { nearest } from "./suggest.js";

type Schema = z.ZodMiniType;
type Shape = Record<string, Schema>;

/** A key or keyword without its letter case, accents and word separators. */
export const foldWord = (word: string): string =>
  word
    .normalize("NFKD")
    .replace(/[\p{M}\p{Pd}\p{Cf}\s_−]/gu, "")
    .toLowerCase();

/** Users' text, quoted and cut short for a message. */
export const quote = (text: string): string => JSON.stringify(text.length > 60 ? `${text.slice(0, 57)}…` : text);

/** Words as a list in prose. */
export const listWords = (words: readonly string[], last = "and"): string =>
  words.length < 2 ? words.join("") : `${words.slice(0, -1).join(", ")} ${last} ${words.at(-1)}`;

/** What a value is, for a message. */
export function describeValue(value: unknown): string {
  if (typeof value === "string") return quote(value);
  if (isList(value)) return `a list of ${value.length}`;
  if (value instanceof Date) return "a date";
  if (value instanceof Promise) return "a promise";
  if (typeof value === "object" && value !== null) return "a table of fields";
  return ["function", "bigint", "symbol"].includes(typeof value) ? `a ${typeof value}` : String(value);
}

/** Words from other tools that no likeness of spelling leads away from. */
const synonyms = new Map(
  Object.entries({
    dirichlet: "value",
    neumann: "derivative",
    left: "low",
    lower: "low",
    right: "high",
    upper: "high",
    dt: "step",
    thickness: "end",
    conductivity: "diffusivity",
    heat: "diffusion",
    poisson: "steady",
    helmholtz: "steady",
    disc: "polar",
    disk: "polar",
    cylinder: "polar",
    cylindrical: "polar",
  }),
);

function suggestion(word: string, known: string[]): string | undefined {
  const synonym = synonyms.get(foldWord(word));
  return synonym !== undefined && known.includes(synonym) ? synonym : nearest(word.slice(0, 60), known);
}

const isRecord = (value: unknown): value is Record<string, unknown> =>
  Object.prototype.toString.call(value) === "[object Object]";
const join = (path: string, key: string): string => (path === "" ? key : `${path}.${key}`);
const shapeOf = (schema: Schema): Shape => (schema as z.ZodMiniObject<Shape>).def.shape;
const inner = (schema: Schema): Schema => (schema as z.ZodMiniOptional<Schema>).def.innerType;
/** The names of a problem's fields, and of those under `time`. */
export const problemKeys = Object.keys(shapeOf(problemSchema));
export const timeKeys = Object.keys(shapeOf(inner(shapeOf(problemSchema).time)));

function refuse(schema: Schema, value: unknown, path: string): never {
  const fault = `must be ${expectations.get(schema) ?? "a table of fields"}, not ${describeValue(value)}`;
  if (path !== "") throw new InputError(path, fault);
  const remedy = typeof value === "string" ? "; loadProblem reads a file, and parseProblem its text" : "";
  throw new InputError(path, `a problem ${fault}${value instanceof Promise ? "; await it" : remedy}`);
}

function refuseKey(key: string, known: string[], path: string): never {
  const field = join(path, /^[\p{L}\p{N}_$-]{1,60}$/u.test(key) ? key : quote(key));
  if (path !== "" && problemKeys.includes(key)) {
    throw new InputError(field, "belongs to the problem itself; in TOML, move it above the first [header]");
  }
  if (path === "" && timeKeys.includes(key)) throw new InputError(field, `belongs under time, as time.${key}`);
  if (path === "" && Object.hasOwn(OPTION_CHOICES, key)) {
    throw new InputError(field, `is no part of the problem; give it among the options of the call, or as --${key}`);
  }
  const near = suggestion(key, known);
  const remedy = near === undefined ? `the fields here are ${listWords(known)}` : `did you mean "${near}"?`;
  throw new InputError(field, `unknown field; ${remedy}`);
}

function checkObject(schema: Schema, value: Record<string, unknown>, path: string): object {
  const shape = shapeOf(schema);
  const known = Object.keys(shape);
  const result: Record<string, unknown> = {};
  for (const [written, entry] of Object.entries(value)) {
    if (entry === undefined) continue;
    const folded = foldWord(written);
    const key = known.find((name) => foldWord(name) === folded) ?? refuseKey(written, known, path);
    if (key in result) throw new InputError(join(path, key), "is given twice, in two spellings; remove one");
    result[key] = check(inner(shape[key]), entry, join(path, key));
  }
  const missing = known.find((key) => shape[key].def.type !== "optional" && !(key in result));
  if (missing === undefined) return result;
  throw new InputError(join(path, missing), `is missing; give ${expectations.get(inner(shape[missing]))}`);
}

/** The alternative of a union that a value was meant to be. */
function choose(options: readonly Schema[], value: unknown): Schema | undefined {
  if (!isRecord(value)) {
    return options.find((option) => (option.def.type === "array" ? isList(value) : option.safeParse(value).success));
  }
  const written = Object.keys(value).map(foldWord);
  const score = (option: Schema): number =>
    Object.keys(shapeOf(option)).reduce(
      (sum, key) => sum + (written.includes(key) ? 2 : written.some((word) => suggestion(word, [key])) ? 1 : 0),
      0,
    );
  if (written.length > 20) return undefined;
  const tables = options.filter((option) => option.def.type === "object" && score(option) > 0);
  return tables.sort((a, b) => score(b) - score(a))[0];
}

function checkKeyword(known: string[], value: unknown, path: string): string {
  const match = typeof value === "string" ? known.find((word) => foldWord(word) === foldWord(value)) : undefined;
  if (match !== undefined) return match;
  const near = typeof value === "string" ? suggestion(value, known) : undefined;
  const hint = near === undefined ? "" : `; did you mean "${near}"?`;
  throw new InputError(path, `must be ${listWords(known, "or")}, not ${describeValue(value)}${hint}`);
}

function check(schema: Schema, value: unknown, path: string): unknown {
  switch (schema.def.type) {
    case "object":
      return isRecord(value) ? checkObject(schema, value, path) : refuse(schema, value, path);
    case "record": {
      if (!isRecord(value)) refuse(schema, value, path);
      const { valueType } = (schema as z.ZodMiniRecord<z.ZodMiniString, Schema>).def;
      const entries = Object.entries(value).filter(([, entry]) => entry !== undefined);
      return Object.fromEntries(entries.map(([key, entry]) => [key, check(valueType, entry, join(path, key))]));
    }
    case "array": {
      if (!isList(value)) refuse(schema, value, path);
      const { element } = (schema as z.ZodMiniArray<Schema>).def;
      const entries = Array.from(value, (entry, index) => check(element, entry, `${path}[${index}]`));
      return schema.safeParse(entries).success ? entries : refuse(schema, value, path);
    }
    case "union": {
      const option = choose((schema as z.ZodMiniUnion<Schema[]>).def.options, value);
      return option === undefined ? refuse(schema, value, path) : check(option, value, path);
    }
    case "enum":
      return checkKeyword(Object.keys((schema as z.ZodMiniEnum).def.entries), value, path);
    case "boolean":
      if (typeof value === "string" && /^(true|false)$/.test(foldWord(value))) return foldWord(value) === "true";
  }
  return schema.safeParse(value).success ? value : refuse(schema, value, path);
}

/**
 * Checks that a value has the shape of a problem, and returns a copy with its keys and keywords in their usual
 * spelling. Expressions, grids and array lengths are checked when the problem is solved.
 */
export function checkProblem(value: unknown): Problem {
  return check(problemSchema, value, "") as Problem;
}
