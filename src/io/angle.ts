/** Whether the nodes of an angle go once round the circle, so that the first follows the last. */
export function closesCircle(nodes: Float64Array): boolean {
  const count = nodes.length;
  if (count === 1) return true;
  return Math.abs(((nodes[count - 1] - nodes[0]) * count) / (count - 1) - 2 * Math.PI) < 1e-6;
}
