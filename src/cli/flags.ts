// The flags that several commands share, turned into the library's options.
import { InputError } from "../errors.js";
import { extensionOf } from "../io/field-output-node.js";
import type { Options } from "../options.js";
import { listWords, quote } from "../problem/check.js";
import { type Limits, limitsOf } from "../problem/limits.js";

export interface SolverFlags extends Pick<Options, "backend" | "precision" | "method"> {
  limit?: string[];
  json?: boolean;
}

/** The two sides of `name=value`. */
export function splitAssignment(flag: string, text: string, example: string): [name: string, value: string] {
  const at = text.indexOf("=");
  const [name, value] = [text.slice(0, at).trim(), text.slice(at + 1).trim()];
  if (at >= 0 && name !== "" && value !== "") return [name, value];
  throw new InputError(flag, `takes a name and a value, such as ${example}, not ${quote(text)}`);
}

function readLimit(text: string): [string, number] {
  const [name, value] = splitAssignment("--limit", text, "cells=2e8");
  const [, number = value, unit] = /^(.*?)\s*([kmgt])(?:i?b)?$/i.exec(value) ?? [];
  return [name, Number(number) * (unit ? 1024 ** (1 + "kmgt".indexOf(unit.toLowerCase())) : 1)];
}

export function solverOptions({ backend, precision, method, limit = [] }: SolverFlags): Options & { limits: Limits } {
  return { backend, precision, method, limits: limitsOf({ limits: Object.fromEntries(limit.map(readLimit)) }) };
}

/** Refuses a path that does not end in one of the extensions. */
export function checkExtension(flag: string, path: string, extensions: readonly string[]): void {
  if (extensions.includes(extensionOf(path))) return;
  throw new InputError(
    flag,
    `${quote(path)} has no extension that names a format; end it in ${listWords(extensions, "or")}`,
  );
}
