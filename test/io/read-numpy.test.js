import { zipSync } from "fflate";
import { expect, test } from "vitest";
import { readNpy } from "../../src/io/read-npy.js";
import { readNpz } from "../../src/io/read-npz.js";
import { npyBytes, npyOf } from "../support/npy-bytes.js";
import { refusal } from "../support/problems.js";

test.each([
  ["|b1", Uint8Array.of(0, 1), "bool", [0, 1]],
  ["|i1", Int8Array.of(-2, 3), "int8", [-2, 3]],
  ["<u2", Uint16Array.of(65535, 3), "uint16", [65535, 3]],
  [">i4", Uint8Array.of(255, 255, 255, 254, 0, 0, 1, 0), "int32", [-2, 256]],
  ["<i8", BigInt64Array.of(-2n, 2n ** 40n), "int64", [-2, 2 ** 40]],
  ["<f2", Uint16Array.of(0xc100, 1), "float16", [-2.5, 2 ** -24]],
  [">f4", Uint8Array.of(0x3f, 0xc0, 0, 0, 0xc0, 0, 0, 0), "float32", [1.5, -2]],
  ["<c8", Float32Array.of(1, 2, 3, 4), "complex64", [1, 2, 3, 4]],
])("reads %s in every version", (descr, raw, dtype, values) => {
  for (const version of [1, 2, 3]) {
    const expected = { shape: [2], complex: values.length === 4, dtype, data: Float64Array.from(values) };
    expect(readNpy(npyBytes(descr, [2], raw, { version }))).toEqual(expected);
  }
});

test("turns Fortran order to row-major, and reads scalars and empty arrays", () => {
  const columns = Float64Array.from([0, 3, 1, 4, 2, 5].flatMap((value) => [value, value + 10]));
  const { data } = readNpy(npyBytes("<c16", [2, 3], columns, { fortran: true }));
  expect([...data]).toEqual([0, 10, 1, 11, 2, 12, 3, 13, 4, 14, 5, 15]);
  expect(readNpy(npyOf([7], []))).toMatchObject({ shape: [], data: Float64Array.of(7) });
  expect(readNpy(npyOf([], [0, 3])).data).toHaveLength(0);
});

test.each([
  [/cut short/, npyOf([1, 2], [3])],
  [/8 TiB of memory/, npyOf([], [2 ** 20, 2 ** 20])],
  [/type "O"/, npyBytes("|O", [1], Uint8Array.of(0))],
  [/not in NumPy's/, Buffer.from("1,2\n3,4\n")],
])("refuses an .npy: %s", (message, bytes) => {
  expect(refusal(() => readNpy(bytes, { name: "a.npy" }))).toMatchObject({
    field: "a.npy",
    message: expect.stringMatching(message),
  });
});

test.each([0, 6])("reads an .npz at level %i, and notices a changed or missing byte", (level) => {
  const values = Array.from({ length: 40_000 }, (_, index) => Math.sin(index));
  const bytes = zipSync({ "a.npy": npyOf(values), "b.npy": npyOf([1]), "notes.txt": Buffer.from("x") }, { level });
  const arrays = readNpz(bytes);
  expect([...arrays.keys()]).toEqual(["a", "b"]);
  expect(Buffer.from(arrays.get("a").data.buffer).equals(Buffer.from(Float64Array.from(values).buffer))).toBe(true);
  expect(refusal(() => readNpz(bytes.subarray(0, -1))).message).toMatch(/damaged/);
  bytes[200_000] ^= 1;
  expect(refusal(() => readNpz(bytes)).message).toMatch(/damaged/);
  expect([...readNpz(bytes, { select: () => ["b"] }).keys()]).toEqual(["b"]);
});

test("an archive is held to the limit in all, and to the sizes that it states", () => {
  const zeros = npyBytes("|u1", [2 ** 18], new Uint8Array(2 ** 18));
  const bytes = Buffer.from(zipSync({ "a.npy": zeros, "b.npy": zeros }));
  expect(refusal(() => readNpz(bytes, { limits: { unpackedBytes: 3 * 2 ** 20 } })).message).toMatch(/need 4 MiB/);
  bytes.writeUInt32LE(100, bytes.indexOf("PK\x01\x02") + 24);
  expect(refusal(() => readNpz(bytes)).message).toMatch(/damaged/);
});
