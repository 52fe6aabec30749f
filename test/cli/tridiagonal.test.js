import { describe, expect, test } from "vitest";
import { checkNames, systemFrom } from "../../src/cli/numpy-system.js";
import { readNpz } from "../../src/io/read-npz.js";
import { workspace } from "../support/command-line.js";
import { parseNpy, parseNpz } from "../support/fields.js";
import { encodeNpz } from "../support/numpy.js";

const array = (data, shape, complex) => ({ data, shape, complex });
const number = (value) => array([value], []);
/** Two systems with the bands (−1, 4, −1), whose solutions are 1, 2, 3 and 3, 0, 1. */
const pair = { lower: number(-1), diagonal: number(4), upper: number(-1), rhs: array([2, 4, 10, 12, -4, 4], [2, 3]) };

function expectClose(values, expected, digits) {
  expect(values).toHaveLength(expected.length);
  for (const [at, value] of values.entries()) expect(value).toBeCloseTo(expected[at], digits);
}

test.each([
  ["auto", "f64"],
  ["webgpu", "df64"],
])("f64 arrays on %s are solved in %s and keep their shape", async (backend, precision) => {
  const { json, read } = workspace({ "in.npz": encodeNpz(pair) });
  expect(await json(`tridiagonal in.npz --out x.npz --backend ${backend}`)).toMatchObject({
    systems: 2,
    failed: [],
    precision,
  });
  const { x, failed } = await parseNpz(read("x.npz"));
  expect([x.shape, x.dtype, failed.data]).toEqual([[2, 3], "f8", []]);
  expectClose(x.data, [1, 2, 3, 3, 0, 1], 13);
});

test("complex f32 rings are solved along the first axis on WebGPU", async () => {
  const rhs = array(Float32Array.of(-1, 0, 0, 2, 4, 0, 0, 2, 9, 0, 0, 2), [3, 2], true);
  const { json, read } = workspace({ "in.npz": encodeNpz({ ...pair, rhs, periodic: number(1) }) });
  await json("tridiagonal in.npz --out x.npy --axis 0 --backend webgpu");
  const x = parseNpy(read("x.npy"));
  expect([x.shape, x.dtype]).toEqual([[3, 2], "c8"]);
  expectClose(x.data, [1, 0, 0, 1, 2, 0, 0, 1, 3, 0, 0, 1], 5);
});

test("a failed system exits 1, after the others are written", async () => {
  const diagonal = array([4, Number.NaN, 4, 4, 4, 4], [2, 3]);
  const { start, read } = workspace({ "in.npz": encodeNpz({ ...pair, diagonal }) });
  const { status, stderr } = await start("tridiagonal in.npz --out x.npz");
  expect(stderr).toContain("1 of 2 systems failed (0)");
  const { x, failed } = await parseNpz(read("x.npz"));
  expect([status, failed.data, x.data[0]]).toEqual([1, [0], Number.NaN]);
  expectClose(x.data.slice(3), [3, 0, 1], 13);
});

test.each([
  ["tridiagonal in.npz", /--out/],
  ["tridiagonal in.npz --out in.npz", /already an input/],
  ["tridiagonal plate.toml --out x.npz", /not in NumPy's \.npz format/],
  ["tridiagonal in.npz --out x.npz --axis 2", /axis: is 2/],
])("%s is refused", (command, message) => workspace({ "in.npz": encodeNpz(pair) }).refuses(command, message));

describe("bands are matched to rhs by shape", () => {
  const system = (arrays, flags = {}) => systemFrom(readNpz(encodeNpz({ ...pair, ...arrays })), flags);

  test.each([
    ["lower", array([1, 2]), {}, [0, 1, 2]],
    ["upper", array([1, 2]), {}, [1, 2, 0]],
    ["lower", array([1, 2, 3, 4], [2, 2]), {}, [0, 1, 2, 0, 3, 4]],
    ["upper", array([1, 2, 3, 4]), {}, [1, 2, 0, 3, 4, 0]],
    ["diagonal", array([7, 8], [2, 1]), {}, [7, 7, 7, 8, 8, 8]],
    ["diagonal", array([7, 8]), { axis: 0 }, [7, 8]],
    ["lower", array([1, 2, 3], [1, 3]), { axis: -2 }, [1, 2, 3, 1, 2, 3]],
  ])("%s: %#", (name, band, flags, expected) => {
    expect([...system({ [name]: band }, flags)[name]]).toEqual(expected);
  });

  test("flat arrays take their shape, and their pairs, from the file", () => {
    const flat = system({ rhs: array([1, 2, 3, 4]), shape: array([2, 1]), complex: number(1) });
    expect(flat).toMatchObject({ shape: [2, 1], complex: true, diagonal: Float64Array.of(4, 0) });
  });

  test("one complex band makes the system complex", () => {
    expect([...system({ diagonal: array([2, 1], [], true) }).rhs].slice(0, 4)).toEqual([2, 0, 4, 0]);
  });

  test("a transposed band, a ring without its corners and a misspelt name are refused", () => {
    expect(() => system({ diagonal: array([1, 2, 3, 4, 5, 6], [3, 2]) })).toThrow("diagonal: has shape (3, 2)");
    expect(() => system({ lower: array([1, 2]) }, { periodic: true })).toThrow("one line of 3 values");
    expect(() => checkNames("in.npz", [...Object.keys(pair), "peroidic"])).toThrow('did you mean "periodic"');
    expect(() => checkNames("in.npz", ["rhs", "a"])).toThrow("lacks lower, diagonal and upper");
  });
});
