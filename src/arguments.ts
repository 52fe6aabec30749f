// Checks on the arguments of public calls, small enough for the tridiagonal entry point.

import { InputError } from "./errors.js";

/** A value as it should appear in a message. */
export const shown = (value: unknown): string =>
  typeof value === "string"
    ? JSON.stringify(value.slice(0, 40))
    : Object(value) === value
      ? typeName(value)
      : String(value);

/** Also right for an array from another realm, where `instanceof` is not. */
export const typeName = (value: unknown): string => Object.prototype.toString.call(value).slice(8, -1);

/** Refuses anything but an object with the known fields: a misspelt `periodic` would change the answer. */
export function checkFields(name: string, value: unknown, known: readonly string[]): void {
  if (typeof value !== "object" || value === null || "length" in value) {
    throw new InputError(name, `must be an object with some of ${known.join(", ")}, not ${shown(value)}`);
  }
  for (const [field, content] of Object.entries(value)) {
    if (content !== undefined && !known.includes(field)) {
      throw new InputError(field, `is not a field of the ${name}. Use ${known.join(", ")}`);
    }
  }
}
