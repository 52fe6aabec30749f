import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { zipSync } from "fflate";
import { afterAll, expect, test } from "vitest";
import { readBytes } from "../../src/io/files-browser.js";
import { loadProblem, resolveFiles } from "../../src/io/load-problem.js";
import { buildModel } from "../../src/problem/index.js";
import { npyBytes, npyOf } from "../support/npy-bytes.js";
import { line, plane, valueAt } from "../support/problems.js";

const directory = mkdtempSync(join(tmpdir(), "trisweep-"));
afterAll(() => rmSync(directory, { recursive: true }));
const count = (length) => Array.from({ length }, (_, index) => index);
const nodes = npyOf([0, 0.25, 0.5, 0.75, 1]);
const files = {
  "data/k.csv": "x;k\n1;4,0\n0,5;2\n0;1\n",
  "p.toml": `diffusivity = { file = 'data\\k.csv' }
    initial = { file = "column.txt" }
    time = { end = 1, steps = 2 }
    axes = [{ range = [0, 1], cells = 4, low = { value = { file = "data/k.csv" } }, high = { value = 0 } }]`,
  "column.txt": "5\n4\n3\n2\n1\n",
  "grid.npy": npyOf(count(15), [5, 3]),
  "transposed.npy": npyOf(count(15), [3, 5]),
  "ten.npy": npyOf(count(10)),
  "gap.npy": npyOf([0, 1, Number.NaN, 3, 4]),
  "complex.npy": npyBytes("<c16", [5], Float64Array.from(count(10))),
  "pairs.npy": npyOf([0, 1, 1, 3], [2, 2]),
  "result.npz": zipSync({ "u.npy": npyOf(count(15), [5, 3]), "x.npy": nodes, "t.npy": npyOf([1], []), "k.npy": nodes }),
  "profile.npz": zipSync({ "x.npy": npyOf([0, 0.1, 0.2, 0.3, 1]), "v.npy": npyOf([0, 1, 2, 3, 10]) }),
};
mkdirSync(join(directory, "data"));
for (const [name, content] of Object.entries(files)) writeFileSync(join(directory, name), content);
const layerOf = async (problem, limits) => buildModel(await resolveFiles(problem, { directory, limits })).layers[0];

test("a problem's files are found beside it", async () => {
  const { layers, axes } = buildModel(await loadProblem(join(directory, "p.toml")));
  expect(valueAt(layers[0].diffusivity, { x: 0.25 })).toBeCloseTo(Math.SQRT2, 13);
  expect([...layers[0].initial.values]).toEqual([5, 4, 3, 2, 1]);
  expect(valueAt(axes[0].low.data, { t: 0.5 })).toBe(2);
});

test("a problem's file may be named by a file: URL", async () => {
  const path = join(directory, "p.toml");
  expect(await loadProblem(pathToFileURL(path))).toEqual(await loadProblem(path));
  await expect(loadProblem()).rejects.toThrow(/must be a path/);
});

test.each(["grid.npy", "result.npz"])("%s gives node values, and the problem is left as it was", async (file) => {
  const problem = plane({ initial: { file } });
  expect([...(await layerOf(problem)).initial.values]).toEqual(count(15));
  expect(problem.initial).toEqual({ file });
});

test("a complex line is not taken for a real grid of twice its size", async () => {
  const { initial } = await layerOf(plane({ initial: { file: "complex.npy" } }, {}, { cells: 2, periodic: true }));
  expect([initial.complex, ...initial.values.slice(0, 6)]).toEqual([true, 0, 1, 0, 1, 2, 3]);
});

test.each([
  [{ file: "pairs.npy" }, 2],
  [{ file: "profile.npz" }, 5],
  [{ file: "result.npz", column: "k" }, 0.5],
])("%j gives a coefficient", async (potential, middle) => {
  expect(valueAt((await layerOf(line({ potential }))).potential, { x: 0.5 })).toBeCloseTo(middle, 12);
});

test.each([
  [plane({ initial: { file: "transposed.npy" } }), /^initial: transposed.npy: has 3 × 5 .* transpose it/],
  [line({ initial: { file: "ten.npy" } }), /has 10 values, but the grid has 5/],
  [line({ initial: { file: "gap.npy" } }), /NaN at index 2/],
  [plane({ initial: { file: "result.npz" } }, { range: [0, 2] }), /sampled at other nodes/],
  [line({ source: { file: "result.npz" } }), /set column to "u", "x", "t" or "k"/],
  [line({}, { low: { value: { file: "none.csv" } } }), /^axes\[0\].low.value: .*none.csv: there is no such file/],
  [line({ source: { file: "data" } }), /is a folder/],
  [line({ source: { file: "grid.npy" } }), /limit fileBytes/, { fileBytes: 100 }],
])("refuses file %#", async (problem, message, limits = {}) => {
  await expect(layerOf(problem, limits)).rejects.toMatchObject({
    name: "InputError",
    message: expect.stringMatching(message),
  });
});

test("a browser says what to do instead", async () => {
  await expect(readBytes("k.csv")).rejects.toThrow(/give data inline/);
});
