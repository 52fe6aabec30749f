// A problem file's text, in TOML or JSON, to a checked problem.

import { printParseErrorCode, visit } from "jsonc-parser";
import { parse as parseTomlText, TomlError } from "smol-toml";
import { InputError } from "../errors.js";
import { checkProblem, quote } from "./check.js";
import { type LimitOptions, limitsOf } from "./limits.js";
import { locateField, tokenPattern } from "./locate.js";
import type { Problem } from "./problem.js";
import { decodeText, positionAt } from "./text.js";

type Position = { line: number; column: number };

const deepestNesting = 32;

/** Mends, outside strings and comments and without moving anything, what can only have one meaning. */
function mend(pasted: string): string {
  const text = pasted.trimStart().startsWith("```") ? pasted.replace(/^[ \t]*```\w*[ \t]*$/gm, "") : pasted;
  if (!/[^\n -~]|True|TRUE|False|FALSE/.test(text)) return text;
  return text.replace(tokenPattern, (token) => {
    if (/^(true|false)$/i.test(token)) return token.toLowerCase();
    return /^[\p{Zs}\p{Cf}\f]$/u.test(token) ? " " : /^[−–]$/.test(token) ? "-" : token;
  });
}

function remedyFor(line: string, format: string): string {
  const bare = line.replace(tokenPattern, (token) => (/^(["'#]|\/[/*])/.test(token) ? token[0] : token));
  if (/[“”„‘’«»]/.test(bare) || /"[^"]*[“”][^"]*$/.test(line)) {
    return '; replace the typographic quotes with plain ones (")';
  }
  if (/"[^"]*\\[^"\\]/.test(line)) return "; write a path with / in place of \\";
  if (/[=:]\s*-?\d+,\d+,?\s*$/.test(bare)) return "; write decimals with a point";
  if (/[=:[,]\s*[-+]?(\.\d|\d+\.(?!\d))/.test(bare)) return "; a decimal point needs a digit on each side";
  if (format === "TOML" && /^\s*[\w.]+\s*:/.test(bare)) return "; TOML writes key = value";
  if (format === "TOML" && /^\s*(;|\/|%)/.test(bare)) return "; a comment in TOML starts with #";
  if (format === "TOML" && /^[^=]*[^\0-~][^=]*=/.test(bare))
    return "; put a key with other than ASCII letters in quotes";
  if (/[=:[,]\s*(?!true|false)[-+\d.]*[\p{L}(*/^][^=:]*$/u.test(bare)) return "; put words and expressions in quotes";
  return "";
}

function syntaxError(text: string, format: string, cause: string, position: Position): InputError {
  const line = text.split("\n", position.line)[position.line - 1] ?? "";
  const from = Math.max(0, position.column - 61);
  const shown = line.slice(from, from + 100).replace(/\p{Cc}/gu, " ");
  const excerpt = shown.trim() === "" ? "" : `\n  ${shown}\n  ${" ".repeat(position.column - 1 - from)}^`;
  const remedy = remedyFor(line.slice(0, 500), format);
  return new InputError("", `not valid ${format} at line ${position.line}: ${cause}${remedy}${excerpt}`, position);
}

function parseToml(text: string): unknown {
  try {
    return parseTomlText(text, { maxDepth: deepestNesting });
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    const cause = error.message.split("\n")[0].replace("Invalid TOML document: ", "");
    throw syntaxError(text, "TOML", cause, { line: error.line, column: error.column });
  }
}

/** JSON with comments and trailing commas. Unlike `JSON.parse` it places every fault and refuses a repeated key. */
function parseJson(text: string): unknown {
  const root: unknown[] = [];
  const open: (unknown[] | Record<string, unknown>)[] = [root];
  let key = "";
  const refuse = (cause: string, offset: number): never => {
    throw syntaxError(text, "JSON", cause, positionAt(text, offset));
  };
  const put = (value: unknown): void => {
    const parent = open[open.length - 1];
    if (Array.isArray(parent)) parent.push(value);
    else parent[key] = value;
  };
  const begin = (container: unknown[] | Record<string, unknown>, offset: number): void => {
    put(container);
    if (open.push(container) > deepestNesting) refuse(`it nests more than ${deepestNesting} deep`, offset);
  };
  visit(
    text,
    {
      onObjectBegin: (offset) => begin(Object.create(null), offset),
      onArrayBegin: (offset) => begin([], offset),
      onObjectEnd: () => void open.pop(),
      onArrayEnd: () => void open.pop(),
      onObjectProperty: (name, offset) => {
        if (name in open[open.length - 1]) refuse(`${quote(name)} is given twice`, offset);
        key = name;
      },
      onLiteralValue: put,
      onError: (code, offset) =>
        refuse(
          printParseErrorCode(code)
            .replace(/\B[A-Z]/g, " $&")
            .toLowerCase(),
          offset,
        ),
    },
    { allowTrailingComma: true },
  );
  return root[0];
}

/**
 * Reads a problem from a file's text or bytes and checks its shape. Without `format`, text that opens with a brace is
 * JSON and any other is TOML. An `InputError` has the `position` of its fault.
 */
export function parseProblem(
  input: string | Uint8Array,
  format?: "toml" | "json",
  options: LimitOptions = {},
): Problem {
  if (typeof input !== "string" && !ArrayBuffer.isView(input)) {
    throw new InputError("", "a problem file must be given as a string or a Uint8Array");
  }
  const text = mend(decodeText(input, "the problem", limitsOf(options)));
  if (text.trim() === "") throw new InputError("", "the problem is empty; it needs at least axes, initial and time");
  const isJson = format === undefined ? /^\s*(\{|\/[/*])/.test(text) : format === "json";
  const value = isJson ? parseJson(text) : parseToml(text);
  try {
    return checkProblem(value);
  } catch (error) {
    throw error instanceof InputError ? Object.assign(error, { position: locateField(text, error.field) }) : error;
  }
}
