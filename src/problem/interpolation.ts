// Local Lagrange interpolation: p(x) = Σⱼ wⱼ yⱼ with wⱼ = Πₖ≠ⱼ (x − xₖ) / (xⱼ − xₖ), over the nodes nearest to x.

export interface StencilOptions {
  /** How many nodes to use where there are that many, which is the order of the result. 6 by default. */
  points?: number;
  /** The length after which the nodes repeat. They then leave out the end of the period. */
  period?: number;
  /** The first and last index to use, so as not to reach across a jump. Not for periodic nodes. */
  from?: number;
  to?: number;
}

/** The index of the last of the rising `nodes` from `from` to `to` that is at most x, or `from` if there is none. */
export function locate(nodes: ArrayLike<number>, x: number, from = 0, to = nodes.length - 1): number {
  let [low, high] = [from, to];
  while (low < high) {
    const middle = (low + high + 1) >>> 1;
    if (nodes[middle] <= x) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** x moved by whole periods into [start, start + period). */
export const wrap = (x: number, start: number, period: number): number => x - Math.floor((x - start) / period) * period;

/** The nodes around the one at `centre`: their indices, and their positions with the period unrolled. */
export function stencil(
  nodes: ArrayLike<number>,
  centre: number,
  { points = 6, period, from = 0, to = nodes.length - 1 }: StencilOptions,
): { indices: number[]; positions: number[] } {
  const count = period === undefined ? Math.min(points, to - from + 1) : points;
  const centred = centre - Math.floor((count - 1) / 2);
  const first = period === undefined ? Math.max(from, Math.min(centred, to - count + 1)) : centred;
  const indices: number[] = [];
  const positions: number[] = [];
  for (let index = first; index < first + count; index++) {
    const turns = Math.floor(index / nodes.length);
    indices.push(index - turns * nodes.length);
    positions.push(nodes[index - turns * nodes.length] + turns * (period ?? 0));
  }
  return { indices, positions };
}

/** The weights that interpolate to x from rising `nodes`. On a short periodic axis an index may come twice. */
export function lagrangeWeights(
  nodes: ArrayLike<number>,
  x: number,
  options: StencilOptions = {},
): { indices: number[]; weights: number[] } {
  const at = options.period === undefined ? x : wrap(x, nodes[0], options.period);
  const { indices, positions } = stencil(nodes, locate(nodes, at, options.from, options.to), options);
  const weights = positions.map((own, j) =>
    positions.reduce((weight, other, k) => (k === j ? weight : (weight * (at - other)) / (own - other)), 1),
  );
  return { indices, weights };
}
