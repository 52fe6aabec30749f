/** Checks the sizes that a transform is planned and run with. */
import { InputError } from "../errors.js";
import { type Basis, type Lines, nodeCount } from "./basis.js";

/** The real numbers in the whole array. */
export function countValues(basis: Basis, { outer, inner }: Lines): number {
  for (const [field, size] of Object.entries({ cells: basis.cells, outer, inner })) {
    if (!Number.isSafeInteger(size) || size < 1) {
      throw new InputError(field, `is ${size}; a transform needs a whole number of at least 1`);
    }
  }
  return outer * nodeCount(basis) * inner;
}

export function checkCapacity(field: string, held: number, needed: number, unit: string): void {
  if (held < needed) throw new InputError(field, `holds ${held} ${unit}; this transform needs at least ${needed}`);
}
