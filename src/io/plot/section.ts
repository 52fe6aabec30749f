// The part of a field that a picture shows: one or two of its axes, with the others held at a node.
import type { Solution } from "../../simulation/types.js";

/** The position at which each of some axes is held, by the axis's name. */
export type Slices = ReadonlyMap<string, number>;

export interface Section {
  /** `disc` is radius by angle, `globe` latitude by longitude. */
  layout: "plane" | "disc" | "globe";
  axes: string[];
  coordinates: Float64Array[];
  re: Float64Array | Float32Array;
  im: Float64Array | Float32Array | undefined;
  /** Where the other axes are held. */
  held: { name: string; position: number }[];
}

function nearestNode(nodes: Float64Array, position: number): number {
  return nodes.reduce(
    (best, node, at) => (Math.abs(node - position) < Math.abs(nodes[best] - position) ? at : best),
    0,
  );
}

/** Cuts the field at the nodes nearest `slices`. An axis of one node is dropped; of three, the last is cut midway. */
export function sectionOf({ u, shape, axes, coordinates, complex, geometry }: Solution, slices: Slices): Section {
  const curved = geometry === "polar" || geometry === "sphere";
  // A disc or a globe that does not vary with the angle is still drawn whole.
  const single = (axis: number): boolean => shape[axis] === 1 && axis > 0 && !(curved && axes.length === 2);
  const nodes = axes.map((name, axis) => {
    const position = slices.get(name);
    return position !== undefined ? nearestNode(coordinates[axis], position) : single(axis) ? 0 : undefined;
  });
  if (nodes.filter((node) => node === undefined).length === 3) nodes[2] = Math.floor(shape[2] / 2);
  const free = axes.map((_, axis) => axis).filter((axis) => nodes[axis] === undefined);

  const strides = shape.map((_, axis) => shape.slice(axis + 1).reduce((product, length) => product * length, 1));
  const origin = nodes.reduce<number>((sum, node, axis) => sum + (node ?? 0) * strides[axis], 0);
  const [rows, columns = 1] = free.map((axis) => shape[axis]);
  const [rowStride, columnStride = 0] = free.map((axis) => strides[axis]);
  const part = (offset: number): Float64Array | Float32Array => {
    const values = new (u instanceof Float32Array ? Float32Array : Float64Array)((rows ?? 1) * columns);
    for (let index = 0; index < values.length; index++) {
      const node = origin + Math.floor(index / columns) * (rowStride ?? 0) + (index % columns) * columnStride;
      values[index] = u[complex ? 2 * node + offset : node];
    }
    return values;
  };
  const round = curved && free[0] === 0 && free[1] === 1;
  return {
    layout: round ? (geometry === "polar" ? "disc" : "globe") : "plane",
    axes: free.map((axis) => axes[axis]),
    coordinates: free.map((axis) => coordinates[axis]),
    re: part(0),
    im: complex ? part(1) : undefined,
    held: nodes.flatMap((node, axis) =>
      node === undefined || shape[axis] === 1 ? [] : [{ name: axes[axis], position: coordinates[axis][node] }],
    ),
  };
}
