// The readers against files that NumPy itself writes.

import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { readNpy } from "../../src/io/read-npy.js";
import { readNpz } from "../../src/io/read-npz.js";
import { readTextTable } from "../../src/io/read-table.js";

const script = `
import json, zipfile
import numpy as np

base = np.random.default_rng(1).uniform(-100, 100, (2, 2, 3, 4))
arrays, expected = {}, {}
for kind in "b1 i1 i2 i4 i8 u1 u2 u4 u8 f2 f4 f8 c8 c16".split():
    values = {"b": base[0] > 0, "u": abs(base[0]), "c": base[0] + 1j * base[1]}.get(kind[0], base[0])
    for ends, mark in (("little", "<"), ("big", ">")):
        for order in "CF":
            arrays[f"{kind}-{ends}-{order}"] = values.astype(mark + kind, order=order)
arrays.update(scalar=np.array(2.5), empty=np.zeros((0, 3)), θ=np.arange(3.0))
for index, (name, array) in enumerate(arrays.items()):
    with open(f"{name}.npy", "wb") as file:
        np.lib.format.write_array(file, array, version=(1 + index % 3, 0))
    is_complex = array.dtype.kind == "c"
    data = array.ravel().astype(complex if is_complex else float).view(float).tolist()
    expected[name] = dict(shape=array.shape, complex=is_complex, dtype=array.dtype.name, data=data)
np.savez("plain.npz", **arrays)
np.savez_compressed("compressed.npz", **arrays)
# Lowering the threshold gives a small archive the directory of one past 2 GiB.
zipfile.ZIP64_LIMIT = 10
np.savez_compressed("zip64.npz", **arrays)
np.savetxt("table.txt", [[0, 1, 0.1], [1, 2, 1e-300]], header="x a b")
np.savetxt("table.csv", [[0, 1, 0.1], [1, 2, 1e-300]], header="x a b", delimiter=",")
print(json.dumps(expected))
`;
const folder = mkdtempSync(join(tmpdir(), "trisweep-"));
afterAll(() => rmSync(folder, { recursive: true }));
const expected = JSON.parse(execFileSync("/usr/bin/python3", ["-c", script], { cwd: folder, encoding: "utf8" }));
const bytesOf = (name) => readFileSync(join(folder, name));
const plain = (array) => ({ ...array, data: [...array.data] });

test.each(Object.keys(expected))("%s.npy", (name) => {
  expect(plain(readNpy(bytesOf(`${name}.npy`)))).toEqual(expected[name]);
});

test.each(["plain", "compressed", "zip64"])("%s.npz", (name) => {
  const arrays = [...readNpz(bytesOf(`${name}.npz`))];
  expect(Object.fromEntries(arrays.map(([key, array]) => [key, plain(array)]))).toEqual(expected);
});

test.each(["table.txt", "table.csv"])("%s", (name) => {
  expect([...readTextTable(bytesOf(name), { column: "b" }).values]).toEqual([0.1, 1e-300]);
});
