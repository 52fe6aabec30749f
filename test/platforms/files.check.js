// Our files in the readers that users have: NumPy, and VTK, which ParaView is built on (Debian's python3-vtk9).
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { FrameWriter, writeField } from "../../src/io/field-output-node.js";
import { evenly, solutionOf } from "../support/fields.js";
import { scratchFolder } from "../support/package.js";

const python = (script, ...args) =>
  JSON.parse(
    execFileSync("/usr/bin/python3", ["-c", `import json, sys, numpy as np\n${script}`, ...args], { encoding: "utf8" }),
  );

const READ_VTK = `
from vtkmodules import vtkIOLegacy, vtkIOXML
path = sys.argv[1]
reader = {"k": vtkIOLegacy.vtkDataSetReader, "r": vtkIOXML.vtkXMLRectilinearGridReader, "s": vtkIOXML.vtkXMLStructuredGridReader}[path[-1]]()
reader.SetFileName(path)
reader.Update()
grid = reader.GetOutput()
data, nodes = grid.GetPointData(), range(grid.GetNumberOfPoints())
arrays = {data.GetArrayName(a): [data.GetArray(a).GetValue(n) for n in nodes] for a in range(data.GetNumberOfArrays())}
time = grid.GetFieldData().GetArray("TimeValue").GetValue(0)
print(json.dumps({"points": [grid.GetPoint(n) for n in nodes], "cells": grid.GetNumberOfCells(), "time": time, **arrays}))`;

describe("VTK finds each value at its point in space", () => {
  const inSpace = (x, y = 0, z = 0) => x + 10 * y + 100 * z;
  const polar = (r, phi, z) => inSpace(r * Math.cos(phi), r * Math.sin(phi), z);
  const angles = evenly(0, 2 * Math.PI, 7).subarray(0, 6);
  const cases = {
    line: [solutionOf({ x: [0, 0.1, 1] }, inSpace), 2, "vtk vtr vts"],
    box: [
      solutionOf({ x: [0, 0.1, 1], y: [1, 2], z: [3, 4, 5, 6] }, inSpace, { Type: Float32Array }),
      6,
      "vtk vtr vts",
    ],
    wave: [solutionOf({ x: [0, 1, 2], y: [1, 2] }, (x, y) => [inSpace(x, y), 2]), 2, "vtk vtr"],
    cylinder: [solutionOf({ r: [0.5, 1, 2], phi: angles, z: [0, 1] }, polar, { geometry: "polar" }), 12, "vtk vts"],
    sector: [solutionOf({ r: [1, 2], phi: [0, 0.5, 1] }, polar, { geometry: "polar" }), 2, "vtk vts"],
    sphere: [
      solutionOf({ lat: [-1, 0, 1], lon: angles }, (lat, lon) => polar(Math.cos(lat), lon, Math.sin(lat)), {
        geometry: "sphere",
      }),
      12,
      "vtk vts",
    ],
  };
  const files = Object.entries(cases).flatMap(([name, [, , kinds]]) => kinds.split(" ").map((kind) => [name, kind]));
  test.each(files)("%s.%s", async (name, extension) => {
    const [solution, cells] = cases[name];
    const path = join(scratchFolder(), `field.${extension}`);
    await writeField(path, solution);
    const read = python(READ_VTK, path);
    expect(read).toMatchObject({ cells, time: 0.25 });
    for (const [node, point] of read.points.entries()) {
      expect((read.u ?? read.u_re)[node]).toBeCloseTo(inSpace(...point), 3);
      if (solution.complex) expect([read.u_im[node], read.u_abs[node]]).toEqual([2, Math.hypot(read.u_re[node], 2)]);
    }
  });
});

test("NumPy reads fields and frames in every format", async () => {
  const folder = scratchFolder();
  const frame = (time) =>
    solutionOf({ x: [0, 1, 2], θ: [5, 6] }, (x, y) => [x + time, y], { time, Type: Float32Array });
  for (const extension of ["npz", "npy", "csv"]) {
    await writeField(join(folder, `one.${extension}`), frame(2));
    const writer = new FrameWriter(join(folder, `all.${extension}`));
    for (const time of [0, 1, 2]) await writer.add(frame(time));
    await writer.commit();
  }
  const script = `
import os; os.chdir(sys.argv[1])
one, all = np.load("one.npz"), np.load("all.npz")
u = all["t"][:, None, None] + all["x"][:, None] + 1j * all["θ"]
table = lambda name: np.loadtxt(name, delimiter=",", skiprows=1, encoding="utf8")[:, -2:] @ [1, 1j]
pairs = [(all["u"], u), (np.load("all.npy"), u), (table("all.csv"), u.ravel()), (np.load("all.t.npy"), [0, 1, 2]),
         (one["u"], u[2]), (np.load("one.npy"), u[2]), (table("one.csv"), u[2].ravel()), (one["t"], 2)]
print(json.dumps([str(one["u"].dtype), u.shape, [np.array_equal(a, b) for a, b in pairs]]))`;
  expect(python(script, folder)).toEqual(["complex64", [3, 3, 2], Array(8).fill(true)]);
});

test("frames past 4 GiB take constant memory, and NumPy reads what follows them", async () => {
  const path = join(scratchFolder(), "large.npz");
  const side = evenly(0, 1, 2048);
  const frame = { ...solutionOf({ x: [0], y: [0] }, () => 0), shape: [2048, 2048], coordinates: [side, side] };
  const before = process.memoryUsage().rss;
  const writer = new FrameWriter(path);
  for (let time = 0; time < 130; time++)
    await writer.add({ ...frame, time, u: new Float64Array(2048 ** 2).fill(time) });
  expect(process.memoryUsage().rss - before).toBeLessThan(2 ** 29);
  await writer.commit();
  // Reading an entry to its end makes zipfile compare the checksum.
  const script = `
import zipfile
with zipfile.ZipFile(sys.argv[1]).open("u.npy") as u:
    np.lib.format.read_magic(u)
    shape = np.lib.format.read_array_header_1_0(u)[0]
    lasts = [np.frombuffer(block)[-1] for block in iter(lambda: u.read(8 * 2048 ** 2), b"")]
print(json.dumps([shape, lasts == list(np.load(sys.argv[1])["t"])]))`;
  expect(python(script, path)).toEqual([[130, 2048, 2048], true]);
});
