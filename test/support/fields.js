// Solutions made from formulas, and readers of our files that we did not write.
import { parse } from "npyjs";
import yauzl from "yauzl";

export const evenly = (start, end, count) =>
  Float64Array.from({ length: count }, (_, index) => start + ((end - start) * index) / (count - 1));

/** A solution on the nodes `grid`, by axis name, where `value` gives a number or [re, im] at each point. */
export function solutionOf(grid, value, { Type = Float64Array, ...rest } = {}) {
  const coordinates = Object.values(grid).map((nodes) => Float64Array.from(nodes));
  const points = coordinates.reduce((all, nodes) => all.flatMap((point) => [...nodes].map((x) => [...point, x])), [[]]);
  return {
    u: Type.from(points.flatMap((point) => value(...point))),
    shape: coordinates.map((nodes) => nodes.length),
    complex: Array.isArray(value(...points[0])),
    axes: Object.keys(grid),
    coordinates,
    equation: "diffusion",
    geometry: "cartesian",
    time: 0.25,
    backend: "cpu",
    precision: "f64",
    ...rest,
  };
}

/** A .npy file's array, by npyjs. */
export function parseNpy(bytes) {
  const { data, shape, dtype } = parse(new Uint8Array(bytes).buffer);
  return { data: [...data], shape, dtype };
}

/** A .npz file's arrays by name, by yauzl and npyjs. */
export async function parseNpz(bytes) {
  const zip = await yauzl.fromBufferPromise(Buffer.from(bytes));
  const arrays = {};
  for await (const entry of zip.eachEntry()) {
    const stream = await zip.openReadStreamPromise(entry);
    const chunks = [];
    for await (const chunk of stream) chunks.push(chunk);
    arrays[entry.fileName.replace(/\.npy$/, "")] = parseNpy(Buffer.concat(chunks));
  }
  return arrays;
}
