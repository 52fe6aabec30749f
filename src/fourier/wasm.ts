/**
 * Compiles a butterfly, with its loops over slots and rows, into a WebAssembly function that works on two lines at
 * once in the two lanes of an f64x2.
 */
import { type Butterfly, readyAfter } from "./butterfly.js";
import type { Place, Step } from "./formula.js";

/** The bytes of one real number of both lines. A complex number is two of these. */
export const VECTOR_BYTES = 16;

/**
 * Runs one pass. All but `rows` and `slots` are in bytes: where the arrays start, the size of a row of the source and
 * of the target, and the strides between a butterfly's inputs and between its outputs.
 */
export type PassKernel = (
  source: number,
  target: number,
  twiddles: number,
  rows: number,
  slots: number,
  sourceRow: number,
  targetRow: number,
  sourceStride: number,
  targetStride: number,
) => void;

/** The bytes of an element that a butterfly reads and of one that it writes. */
export function elementBytes({ shape }: Butterfly): [source: number, target: number] {
  return [VECTOR_BYTES * (shape.role === "first" ? 1 : 2), VECTOR_BYTES * (shape.role === "last" ? 1 : 2)];
}

type Code = number | Code[];

const flatten = (code: Code): number[] => [code as number].flat(Number.POSITIVE_INFINITY);
const unsigned = (value: number): Code => (value < 128 ? value : [(value & 127) | 128, unsigned(value >> 7)]);
const signed = (value: number): Code =>
  value >= -64 && value < 64 ? value & 127 : [(value & 127) | 128, signed(value >> 7)];
const sized = (code: Code): Code => {
  const bytes = flatten(code);
  return [unsigned(bytes.length), bytes];
};
const name = (text: string): Code => sized([...text].map((letter) => letter.charCodeAt(0)));

const I32 = 0x7f;
const V128 = 0x7b;
const END = 0x0b;
const get = (local: number): Code => [0x20, unsigned(local)];
const set = (local: number, value: Code): Code => [value, 0x21, unsigned(local)];
const integer = (value: number): Code => [0x41, signed(value)];
const plus = (a: Code, b: Code): Code => [a, b, 0x6a];
const minus = (a: Code, b: Code): Code => [a, b, 0x6b];
const times = (a: Code, b: Code): Code => [a, b, 0x6c];
/** Runs `body` for `counter` = 0 … `limit` − 1, and at least once. */
const repeat = (counter: number, limit: number, body: Code): Code => {
  const [loop, lessThan, branchIf] = [[0x03, 0x40], 0x49, [0x0d, 0]];
  const next = [set(counter, plus(get(counter), integer(1))), get(counter), get(limit), lessThan, branchIf];
  return [set(counter, integer(0)), loop, body, next, END];
};

const VECTOR_OPCODES = {
  load: 0,
  splat: 10,
  store: 11,
  constant: 12,
  negate: 237,
  add: 240,
  subtract: 241,
  multiply: 242,
};
const vector = (operation: keyof typeof VECTOR_OPCODES): Code => [0xfd, unsigned(VECTOR_OPCODES[operation])];
const access = (operation: "load" | "splat" | "store", offset: number): Code => [
  vector(operation),
  3,
  unsigned(offset),
];
const constant = (value: number): Code => [
  vector("constant"),
  [...new Uint8Array(Float64Array.of(value, value).buffer)],
];

// The parameters in the order of PassKernel, then the integer locals, then one vector local for each step.
const [SOURCE, TARGET, TWIDDLES, ROWS, SLOTS, SOURCE_ROW, TARGET_ROW, SOURCE_STRIDE, TARGET_STRIDE] = Array(9).keys();
const PARAMETERS = TARGET_STRIDE + 1;
const [ROW, SLOT, READ, READ_MIRRORED, WRITE, WRITE_MIRRORED] = Array.from(Array(6).keys(), (i) => PARAMETERS + i);
const VALUES = WRITE_MIRRORED + 1;

function writeBody(butterfly: Butterfly): Code {
  const { shape, steps, stores, twiddleEntries } = butterfly;
  const [sourceBytes, targetBytes] = elementBytes(butterfly);
  const address = (own: number, mirrored: number, stride: number, place: Place): Code =>
    plus(get(place.mirrored ? mirrored : own), times(get(stride), integer(place.multiple)));
  const evaluate = (step: Step): Code => {
    if (step.operation === "constant") return constant(step.value);
    if (step.operation === "twiddle") return [get(TWIDDLES), access("splat", 8 * (2 * step.entry + step.part))];
    if (step.operation !== "load") return [get(VALUES + step.left), get(VALUES + step.right), vector(step.operation)];
    return [address(READ, READ_MIRRORED, SOURCE_STRIDE, step.place), access("load", VECTOR_BYTES * step.part)];
  };
  // Storing each result as soon as it exists frees its register. Local VALUES itself stays zero.
  const storeResults = (step: number): Code =>
    stores
      .filter((store) => readyAfter(store) === step)
      .map(({ place, parts }) =>
        parts.map((value, part) => {
          const result = [get(VALUES + Math.abs(value)), value < 0 ? vector("negate") : []];
          return [address(WRITE, WRITE_MIRRORED, TARGET_STRIDE, place), result, access("store", VECTOR_BYTES * part)];
        }),
      );
  const advance = (local: number, move: typeof plus, by: number): Code => set(local, move(get(local), get(by)));
  const body = repeat(SLOT, SLOTS, [
    set(READ, plus(get(SOURCE), times(get(SLOT), integer(sourceBytes)))),
    set(READ_MIRRORED, minus(get(READ), times(get(SOURCE_ROW), integer(shape.halfInput)))),
    set(WRITE, plus(get(TARGET), times(get(SLOT), integer(targetBytes)))),
    set(WRITE_MIRRORED, minus(get(TARGET), times(plus(get(SLOT), integer(shape.halfOutput)), integer(targetBytes)))),
    repeat(ROW, ROWS, [
      storeResults(0),
      [...steps].map(([step, definition]) => [set(VALUES + step, evaluate(definition)), storeResults(step)]),
      advance(READ, plus, SOURCE_ROW),
      advance(READ_MIRRORED, minus, SOURCE_ROW),
      advance(WRITE, plus, TARGET_ROW),
      advance(WRITE_MIRRORED, plus, TARGET_ROW),
    ]),
    set(TWIDDLES, plus(get(TWIDDLES), integer(16 * twiddleEntries))),
  ]);
  return [2, VALUES - PARAMETERS, I32, unsigned(Math.max(...steps.keys()) + 1), V128, body, END];
}

/** A module that imports `host.memory` and exports the `PassKernel` `pass`. */
export function assemblePass(butterfly: Butterfly): Uint8Array<ArrayBuffer> {
  const section = (id: number, onlyEntry: Code): Code => [id, sized([1, onlyEntry])];
  const header = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
  const types = section(1, [0x60, sized(new Array(PARAMETERS).fill(I32)), 0]);
  const imports = section(2, [name("host"), name("memory"), 0x02, 0, 0]);
  const functions = section(3, 0);
  const exports = section(7, [name("pass"), 0x00, 0]);
  const code = section(10, sized(writeBody(butterfly)));
  return Uint8Array.from(flatten([header, types, imports, functions, exports, code]));
}
