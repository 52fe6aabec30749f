/**
 * Copies a few lines between the caller's array and the workspace, where each pair of lines is interleaved:
 * [pair][node][2]. A line without a partner is paired with itself.
 */

export interface Tile {
  /** The lines in the tile. More than two must be neighbours in memory. */
  count: number;
  /** The steps in the caller's array from one line to the next, and from one node to the next. */
  lineStride: number;
  nodeStride: number;
  /** The step in the heap from one pair to the next. */
  pairStride: number;
}

export function gather(
  tile: Tile,
  nodes: number,
  from: Float64Array,
  start: number,
  heap: Float64Array,
  at: number,
): void {
  const { count, lineStride, nodeStride, pairStride } = tile;
  const end = at + 2 * nodes;
  if (count <= 2) {
    const partner = (count - 1) * lineStride;
    for (let source = start, target = at; target < end; source += nodeStride, target += 2) {
      heap[target] = from[source];
      heap[target + 1] = from[source + partner];
    }
    return;
  }
  for (let row = start, first = at; first < end; row += nodeStride, first += 2) {
    const last = row + count - 1;
    for (let source = row, target = first; source <= last; source += 2, target += pairStride) {
      heap[target] = from[source];
      heap[target + 1] = from[source < last ? source + 1 : last];
    }
  }
}

export function scatter(
  tile: Tile,
  nodes: number,
  scale: number,
  heap: Float64Array,
  to: Float64Array,
  start: number,
): void {
  const { count, lineStride, nodeStride, pairStride } = tile;
  const end = 2 * nodes;
  if (count <= 2) {
    const partner = (count - 1) * lineStride;
    for (let source = 0, target = start; source < end; source += 2, target += nodeStride) {
      to[target] = scale * heap[source];
      to[target + partner] = scale * heap[source + 1];
    }
    return;
  }
  for (let row = start, first = 0; first < end; row += nodeStride, first += 2) {
    const last = row + count - 1;
    for (let source = first, target = row; target <= last; source += pairStride, target += 2) {
      to[target] = scale * heap[source];
      if (target < last) to[target + 1] = scale * heap[source + 1];
    }
  }
}
