/**
 * The modes of one axis of n cells. The inverse transform is the plain sum u_j = Σ_k û_k·b_k(j), and the forward
 * transform is its inverse. There are as many mode slots as nodes.
 *
 *     periodic    b_k(j) = cos(2πjk/n) + sin(2πjk/n)    k = 0 … n − 1
 *     odd, odd    b_k(j) = sin(πkj/n)                   k = 1 … n − 1
 *     even, even  b_k(j) = cos(πkj/n)                   k = 0 … n
 *     odd, even   b_k(j) = sin(π(k + ½)j/n)             k = 0 … n − 1
 *     even, odd   b_k(j) = cos(π(k + ½)j/n)             k = 0 … n − 1
 *
 * Nodes on odd walls and unused slots are ignored on the way in and zero on the way out.
 */

/** An odd wall fixes the value, an even wall the derivative. */
export type Basis =
  { kind: "periodic"; cells: number } | { kind: "walls"; cells: number; low: "odd" | "even"; high: "odd" | "even" };

/** `forward` goes from nodes to modes. */
export type Direction = "forward" | "inverse";

/** A dense real array viewed as [outer][nodes][inner]. A complex field has twice the `inner` of a real one. */
export interface Lines {
  outer: number;
  inner: number;
}

/** The number of nodes, which is also the number of mode slots. */
export function nodeCount(basis: Basis): number {
  return basis.kind === "periodic" ? basis.cells : basis.cells + 1;
}

/** The angle by which the mode in `slot` advances from one node to the next. */
export function phase(basis: Basis, slot: number): number {
  if (basis.kind === "periodic") return (2 * Math.PI * Math.min(slot, basis.cells - slot)) / basis.cells;
  return (Math.PI * (basis.low === basis.high ? slot : slot + 0.5)) / basis.cells;
}
