import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import Papa from "papaparse";
import { describe, expect, test } from "vitest";
import { concatenateCrc32, crc32 } from "../../src/checksum.js";
import { FrameWriter, writeField } from "../../src/io/field-output-node.js";
import { solutionToNpz } from "../../src/io/write/solution-numpy.js";
import { parseNpy, parseNpz, solutionOf } from "../support/fields.js";
import { encodeNpy, encodeNpz } from "../support/numpy.js";
import { scratchFolder } from "../support/package.js";

const grid = { x: [0, 0.1, 1], θ: [2, 3] };
const real = solutionOf(grid, (x, y) => x + 10 * y);
const wave = solutionOf(grid, (x, y) => [x / 3, -y], { Type: Float32Array });
const probes = {
  points: [
    [0.5, 2],
    [1, 3],
  ],
  times: Float64Array.of(0, 1),
  values: Float64Array.of(1, 2, 3, 4),
};
const readCsv = (path) =>
  Papa.parse(readFileSync(path, "utf8"), { header: true, dynamicTyping: true, skipEmptyLines: true }).data;

test("the checksum is zlib's, whole or joined from two parts", () => {
  const property = fc.property(
    fc.uint8Array({ maxLength: 200 }),
    fc.uint8Array({ maxLength: 3000, size: "max" }),
    (a, b) => {
      const gzip = gzipSync(Buffer.concat([a, b]));
      const expected = gzip.readUInt32LE(gzip.length - 8);
      expect(crc32(b, crc32(a))).toBe(expected);
      expect(concatenateCrc32(crc32(a), crc32(b), b.length)).toBe(expected);
    },
  );
  fc.assert(property, { seed: 1 });
});

describe("NumPy's files", () => {
  test.each([
    [{ data: Float64Array.of(1, 2, 3) }, "f8", [3]],
    [{ data: Float32Array.of(0, 1, 2, 3, 4).subarray(1), shape: [2, 2] }, "f4", [2, 2]],
    [{ data: [1, 2, 3, 4], complex: true }, "c16", [2]],
    [{ data: Float32Array.of(1, 2), shape: [1, 1], complex: true }, "c8", [1, 1]],
    [{ data: new Int32Array(0) }, "i4", [0]],
  ])("an array keeps its values, type and shape: %#", async (array, dtype, shape) => {
    const expected = { data: [...array.data], dtype, shape };
    expect(parseNpy(encodeNpy(array))).toEqual(expected);
    expect(await parseNpz(encodeNpz({ a: array, b: array }))).toEqual({ a: expected, b: expected });
  });

  test("a shape that does not fit the data is refused", () => {
    expect(() => encodeNpy({ data: [1, 2, 3], shape: [2, 2] })).toThrow(
      "shape: [2, 2] takes 4 numbers, but data has 3",
    );
  });

  test("a solution holds u, its axes by name, the time and the probes", async () => {
    const arrays = await parseNpz(solutionToNpz({ ...real, probes }));
    expect(arrays).toMatchObject({
      u: { data: [20, 30, 20.1, 30.1, 21, 31], shape: [3, 2] },
      x: { data: grid.x },
      θ: { data: grid.θ },
      t: { data: [0.25], shape: [] },
      probe_points: { data: [0.5, 2, 1, 3], shape: [2, 2] },
      probe_t: { data: [0, 1] },
      probe_u: { data: [1, 2, 3, 4], shape: [2, 2] },
    });
  });
});

test("a table has a row for each node and reads back to the same bits", async () => {
  const folder = scratchFolder();
  await writeField(join(folder, "real.CSV"), { ...real, probes });
  await writeField(join(folder, "wave.csv"), wave);
  expect(readCsv(join(folder, "real.CSV"))).toEqual(
    grid.x.flatMap((x) => grid.θ.map((θ) => ({ x, θ, u: x + 10 * θ }))),
  );
  expect(readCsv(join(folder, "real.probes.csv"))[2]).toEqual({ t: 1, x: 0.5, θ: 2, u: 3 });
  expect(Float32Array.from(readCsv(join(folder, "wave.csv")).flatMap((row) => [row.u_re, row.u_im]))).toEqual(wave.u);
});

describe("frames", () => {
  const times = Array.from({ length: 12 }, (_, index) => index / 4);
  const frames = times.map((time) => solutionOf(grid, (x, y) => [x + time, y], { time }));
  const values = frames.flatMap(({ u }) => [...u]);

  async function store(name, tag) {
    const folder = scratchFolder();
    writeFileSync(join(folder, name), "old");
    const writer = new FrameWriter(join(folder, name));
    for (const frame of frames) await writer.add(frame);
    expect(readdirSync(folder).filter((file) => !file.endsWith(".tmp"))).toEqual([name]);
    expect(readFileSync(join(folder, name), "utf8")).toBe("old");
    await writer.commit(tag);
    return (file = name) => join(folder, file);
  }

  test("stack along a leading axis in .npz", async () => {
    const arrays = await parseNpz(readFileSync((await store("f.npz"))()));
    expect(arrays).toMatchObject({ u: { data: values, shape: [12, 3, 2], dtype: "c16" }, t: { data: times } });
  });

  test("have their times beside an .npy", async () => {
    const path = await store("f.npy");
    expect(parseNpy(readFileSync(path()))).toEqual({ data: values, shape: [12, 3, 2], dtype: "c16" });
    expect(parseNpy(readFileSync(path("f.t.npy"))).data).toEqual(times);
  });

  test("share one header in .csv", async () => {
    const rows = readCsv((await store("f.csv"))());
    expect(rows.flatMap((row) => [row.u_re, row.u_im])).toEqual(values);
    expect(rows.at(-1)).toEqual({ t: 2.75, x: 1, θ: 3, u_re: 3.75, u_im: 3 });
  });

  test("are a file each for ParaView, listed with their times", async () => {
    const path = await store("f.vtk");
    const { files } = JSON.parse(readFileSync(path("f.vtk.series"), "utf8"));
    expect(files.map(({ time }) => time)).toEqual(times);
    for (const { name, time } of files) expect(readFileSync(path(name), "latin1")).toContain(`t = ${time}\nBINARY`);
    expect(readFileSync(path())).toEqual(readFileSync(path("f_0011.vtk")));
    expect(readFileSync((await store("a&b.pvd"))(), "utf8")).toContain('timestep="2.75" file="a&#38;b_0011.vtr"');
  });

  test("of an unfinished run leave the named file alone", async () => {
    const path = await store("f.npz", "to-step-11");
    expect(readFileSync(path(), "utf8")).toBe("old");
    expect((await parseNpz(readFileSync(path("f.to-step-11.npz")))).u.data).toEqual(values);
  });
});
