// Damages good input at random. Every outcome must be a result or an InputError, and both must occur.

import fc from "fast-check";
import { zipSync } from "fflate";
import { expect, test } from "vitest";
import { InputError } from "../../src/errors.js";
import { readNpy } from "../../src/io/read-npy.js";
import { readNpz } from "../../src/io/read-npz.js";
import { readTextTable } from "../../src/io/read-table.js";
import { buildModel, fingerprint, parseProblem } from "../../src/problem/index.js";
import { npyBytes, npyOf } from "../support/npy-bytes.js";

const pieces = [..."\n\r\t ,;\"'#=[]{}().-0129eD\\\0\ufeff−", "1e999", "nan", "null", "true", "exact", "t", "u", "i"];
const insertion = fc.oneof(
  { weight: 3, arbitrary: fc.constantFrom("", ...pieces).map((piece) => Buffer.from(piece)) },
  { weight: 1, arbitrary: fc.uint8Array({ maxLength: 4 }) },
);
const edits = fc.array(fc.tuple(fc.noBias(fc.nat()), fc.nat(3), insertion), { minLength: 1, maxLength: 3 });
const damage = (bytes, [at, cut, added]) =>
  Buffer.concat([
    bytes.subarray(0, at % bytes.length),
    added,
    bytes.subarray((at % bytes.length) + (cut < 3 ? cut : added.length)),
  ]);

function fuzz(arbitrary, read, numRuns) {
  const outcomes = new Set();
  const property = fc.property(arbitrary, (input) => {
    try {
      read(input);
      outcomes.add("read");
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      outcomes.add("refused");
    }
  });
  fc.assert(property, { seed: 11, numRuns });
  expect(outcomes.size).toBe(2);
}

const damaged = (...samples) =>
  fc.tuple(fc.constantFrom(...samples), edits).map(([sample, list]) => list.reduce(damage, Buffer.from(sample)));

const toml = `geometry = "polar"
exact = "exp(-t)*r^2*cos(2*phi)"
source = "manufactured"
potential = { positions = [0, 0.5, 1, 2], values = [1, 3, 2, 2] }
parameters = { a = 1, b = "2*a" }
time = { end = 1, courant = 2 }
probes = [[1, 1]]
layers = [{ end = "a", cells = 3, diffusivity = [1, 2, 4] }, { end = "b", cells = 2 }]
[[axes]]
high = { flux = "exact", robin = 2 }
[[axes]]
cells = 4
`;
const limits = { cells: 1e4, unpackedBytes: 1e6 };
const build = (problem) => fingerprint(buildModel(problem, { limits }));

test("problem text", () => {
  fuzz(damaged(toml, JSON.stringify(parseProblem(toml))), (bytes) => build(parseProblem(bytes)), 1500);
});

test("problem objects", () => {
  const places = (node) =>
    Object.entries(node).flatMap(([key, child]) => [[node, key], ...(typeof child === "object" ? places(child) : [])]);
  const odd = fc.constantFrom(
    0,
    -1,
    1e308,
    5e-324,
    "exact",
    "i",
    "r",
    "1/0",
    [],
    [[]],
    [1, 2],
    {},
    { re: 1, im: 1 },
    () => 1,
  );
  const value = fc.oneof(odd, fc.anything({ maxDepth: 2, withBigInt: true, withTypedArray: true, withDate: true }));
  const replace = ([at, replacement]) => {
    const problem = parseProblem(toml);
    const all = places(problem);
    const [owner, key] = all[at % all.length];
    owner[key] = replacement;
    build(problem);
  };
  fuzz(fc.tuple(fc.noBias(fc.nat()), value), replace, 800);
});

test("tables", () => {
  const samples = [
    'Title\n"x","k"\n0,1.5\n0.5,2\n1,3\n',
    "x;k;c\n0;1,5;2\n1;1.234,5;3\n",
    "# x k\n0 1D-3\n1 2\n2 3\n",
    "k\n1\n2",
  ];
  const read = ([bytes, column]) => expect(readTextTable(bytes, { column }).values.every(Number.isFinite)).toBe(true);
  fuzz(fc.tuple(damaged(...samples), fc.constantFrom(undefined, "k", 2)), read, 2500);
});

test(".npy and .npz", () => {
  const arrays = {
    "a.npy": npyOf([1, 2, 3, 4], [2, 2]),
    "b.npy": npyBytes(">c8", [1, 2], new Float32Array(4), { fortran: true }),
  };
  fuzz(damaged(...Object.values(arrays)), (bytes) => readNpy(bytes, { limits }), 2000);
  const archives = [0, 6].map((level) => zipSync(arrays, { level, mtime: "2020-01-01" }));
  fuzz(damaged(...archives), (bytes) => readNpz(bytes, { limits }), 2000);
});
