/**
 * The inner loops of the sampler. Every value lives in one array, and an instruction applies one operation to a run
 * of points, so the cost of interpreting it is shared by the whole run.
 */
import type { HostFunction } from "./node.js";
import { choose, less, type OperationName, operations } from "./operations.js";

/** Where a value's current run lies in memory: point k is at `at + (k & mask)`, so a mask of 0 repeats one number. */
export interface Slot {
  at: number;
  mask: number;
}

/** Writes `count` points from `to` on. The target may be the place of an operand. */
export type Loop = (memory: Float64Array, count: number, to: number, operands: Slot[]) => void;

// These repeat `operations` only so that the engine compiles each loop with its operation inlined.
const commonLoops: Partial<Record<OperationName, Loop>> = {
  add(memory, count, to, { 0: { at: a, mask: maskA }, 1: { at: b, mask: maskB } }) {
    for (let k = 0; k < count; k++) memory[to + k] = memory[a + (k & maskA)] + memory[b + (k & maskB)];
  },
  subtract(memory, count, to, { 0: { at: a, mask: maskA }, 1: { at: b, mask: maskB } }) {
    for (let k = 0; k < count; k++) memory[to + k] = memory[a + (k & maskA)] - memory[b + (k & maskB)];
  },
  multiply(memory, count, to, { 0: { at: a, mask: maskA }, 1: { at: b, mask: maskB } }) {
    for (let k = 0; k < count; k++) memory[to + k] = memory[a + (k & maskA)] * memory[b + (k & maskB)];
  },
  divide(memory, count, to, { 0: { at: a, mask: maskA }, 1: { at: b, mask: maskB } }) {
    for (let k = 0; k < count; k++) memory[to + k] = memory[a + (k & maskA)] / memory[b + (k & maskB)];
  },
  less(memory, count, to, { 0: a, 1: b }) {
    for (let k = 0; k < count; k++) memory[to + k] = less(memory[a.at + (k & a.mask)], memory[b.at + (k & b.mask)]);
  },
  if(memory, count, to, { 0: test, 1: a, 2: b }) {
    for (let k = 0; k < count; k++) {
      memory[to + k] = choose(
        memory[test.at + (k & test.mask)],
        memory[a.at + (k & a.mask)],
        memory[b.at + (k & b.mask)],
      );
    }
  },
  negate(memory, count, to, { 0: { at, mask } }) {
    for (let k = 0; k < count; k++) memory[to + k] = -memory[at + (k & mask)];
  },
  sqrt(memory, count, to, { 0: { at, mask } }) {
    for (let k = 0; k < count; k++) memory[to + k] = Math.sqrt(memory[at + (k & mask)]);
  },
  exp(memory, count, to, { 0: { at, mask } }) {
    for (let k = 0; k < count; k++) memory[to + k] = Math.exp(memory[at + (k & mask)]);
  },
  sin(memory, count, to, { 0: { at, mask } }) {
    for (let k = 0; k < count; k++) memory[to + k] = Math.sin(memory[at + (k & mask)]);
  },
  cos(memory, count, to, { 0: { at, mask } }) {
    for (let k = 0; k < count; k++) memory[to + k] = Math.cos(memory[at + (k & mask)]);
  },
};

/** The loop of a real operation. */
export function operationLoop(name: OperationName): Loop {
  const { evaluate } = operations[name];
  if (!evaluate) throw new Error(`${name} is not a real operation.`);
  return (
    commonLoops[name] ??
    ((memory, count, to, { 0: a, 1: b = a, 2: c = a }) => {
      for (let k = 0; k < count; k++) {
        memory[to + k] = evaluate(
          memory[a.at + (k & a.mask)],
          memory[b.at + (k & b.mask)],
          memory[c.at + (k & c.mask)],
        );
      }
    })
  );
}

/** The loop of a host function. It writes the real parts, and leaves the imaginary ones in `imaginary`. */
export function hostLoop(host: HostFunction, imaginary: Float64Array): Loop {
  const values: number[] = [];
  return (memory, count, to, operands) => {
    for (let k = 0; k < count; k++) {
      for (let index = 0; index < operands.length; index++) {
        values[index] = memory[operands[index].at + (k & operands[index].mask)];
      }
      const value = host.evaluate(...values);
      memory[to + k] = typeof value === "number" ? value : value.re;
      imaginary[k] = typeof value === "number" ? 0 : value.im;
      // Dropping an imaginary part would be silently wrong.
      if (!host.complex && imaginary[k] !== 0) memory[to + k] = Number.NaN;
    }
  };
}

export const copyLoop: Loop = (memory, count, to, { 0: { at, mask } }) => {
  for (let k = 0; k < count; k++) memory[to + k] = memory[at + (k & mask)];
};
