// The grid on which the solver works. It is the problem's grid, except that a node between two layers is held twice,
// once for each, so that coefficients and sources can have a value on either side. Its nodes on the first axis are
// "rows"; the nodes of the later axes, or their modes, are "columns".

import type { Axis, End, Layer, Model } from "../../problem/model.js";

/** What lies at an end of a layer. */
export type Border = End["kind"] | "interface";

/** A layer's rows. */
export interface Segment {
  layer: Layer;
  firstRow: number;
  /** Where to sample each row. On an interface that is a few ulps into the layer, so a conditional takes its side. */
  positions: Float64Array;
  spacing: number;
  low: Border;
  high: Border;
}

export interface Grid {
  segments: Segment[];
  rows: number;
  columns: number;
  /** The node counts of the second and third axes; 1 for an axis that is not there. */
  lateralShape: [number, number];
  /** 2 for a complex field, else 1. */
  components: number;
  periodic: boolean;
}

export function layOutGrid({ axes, layers, complex }: Model): Grid {
  const [first, second, third] = axes;
  const periodic = first.low.kind === "periodic";
  const border = (end: End, outermost: boolean): Border =>
    outermost && !(periodic && layers.length > 1) ? end.kind : "interface";
  let rows = 0;
  const segments = layers.map((layer, index): Segment => {
    const next = layers.at(index + 1);
    const [low, high] = [border(first.low, index === 0), border(first.high, next === undefined)];
    const count = (next?.firstNode ?? first.nodes.length) - layer.firstNode + (high === "interface" ? 1 : 0);
    const positions = Float64Array.from({ length: count }, (_, row) => first.nodes[layer.firstNode + row] ?? first.end);
    const nudge = 4 * Number.EPSILON * Math.max(Math.abs(layer.start), Math.abs(layer.end));
    if (low === "interface") positions[0] += nudge;
    if (high === "interface") positions[count - 1] -= nudge;
    rows += count;
    return { layer, firstRow: rows - count, positions, spacing: layer.spacing, low, high };
  });
  const lateralShape: [number, number] = [second?.nodes.length ?? 1, third?.nodes.length ?? 1];
  return {
    segments,
    rows,
    columns: lateralShape[0] * lateralShape[1],
    lateralShape,
    components: complex ? 2 : 1,
    periodic,
  };
}

/** The distance between the nodes of a later axis. */
export function spacingOf({ start, end, cells }: Axis): number {
  return (end - start) / cells;
}

/** How many numbers a field takes on the solver's grid. */
export function fieldLength({ rows, columns, components }: Grid): number {
  return rows * columns * components;
}

/** A run of rows, and the node of the problem's first axis that its first row stands for. */
export interface Run {
  row: number;
  node: number;
  count: number;
}

/** The runs of rows that hold each node of the first axis once. */
export function distinctRuns({ segments }: Grid): Run[] {
  return segments.map(({ firstRow, layer, positions, high }) => ({
    row: firstRow,
    node: layer.firstNode,
    count: positions.length - (high === "interface" ? 1 : 0),
  }));
}

/** Each pair of rows that stand for one node, as the layer before it and the layer after. */
export function interfaces({ segments }: Grid): [Segment, Segment][] {
  return segments.flatMap((segment, index): [Segment, Segment][] =>
    segment.high === "interface" ? [[segment, segments[(index + 1) % segments.length]]] : [],
  );
}

export function lastRow({ firstRow, positions }: Segment): number {
  return firstRow + positions.length - 1;
}

/** Leaves out the doubled rows, giving values on the problem's grid. */
export function rowsToNodes<Values extends Float64Array | Float32Array>(grid: Grid, values: Values): Values {
  const width = values.length / grid.rows;
  let length = 0;
  for (const { row, node, count } of distinctRuns(grid)) {
    if (row !== node) values.copyWithin(node * width, row * width, (row + count) * width);
    length += count * width;
  }
  return (length === values.length ? values : values.slice(0, length)) as Values;
}

/** Takes values on the problem's grid, `width` numbers a node of the first axis, to the solver's rows. */
export function nodesToRows(
  grid: Grid,
  values: Float64Array,
  width: number,
  result: Float64Array = new Float64Array(grid.rows * width),
): Float64Array {
  for (const { row, node, count } of distinctRuns(grid)) {
    result.set(values.subarray(node * width, (node + count) * width), row * width);
  }
  for (const [before, after] of interfaces(grid)) {
    result.copyWithin(lastRow(before) * width, after.firstRow * width, (after.firstRow + 1) * width);
  }
  return result;
}
