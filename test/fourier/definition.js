// The transforms by their O(n²) definitions, written without anything from src/.

export const basesOf = (cells) => [
  { kind: "periodic", cells },
  ...["odd", "even"].flatMap((low) => ["odd", "even"].map((high) => ({ kind: "walls", cells, low, high }))),
];

export const nameOf = (basis) =>
  `${basis.kind === "periodic" ? "periodic" : `${basis.low}-${basis.high}`} ${basis.cells}`;

const nodesOf = ({ kind, cells }) => (kind === "periodic" ? cells : cells + 1);

/** Whether a transform reads or writes entry `index` of its nodes or of its modes. */
export function isUsed({ kind, cells, low, high }, side, index) {
  if (kind === "periodic") return true;
  if (side === "nodes" || low === high) return !((index === 0 && low === "odd") || (index === cells && high === "odd"));
  return index < cells;
}

/** The function (k, j) => b_k(j). Its angle is reduced in whole numbers, so it is right to rounding for any size. */
export function modesOf({ kind, cells, low, high }) {
  const steps = 4 * cells;
  const table = Float64Array.from({ length: steps }, (_, step) => {
    const angle = (2 * Math.PI * (2 * step > steps ? step - steps : step)) / steps;
    if (kind === "periodic") return Math.cos(angle) + Math.sin(angle);
    return low === "odd" ? Math.sin(angle) : Math.cos(angle);
  });
  if (kind === "periodic") return (k, j) => table[(4 * k * j) % steps];
  return (k, j) => table[((low === high ? 2 * k : 2 * k + 1) * j) % steps];
}

function compensatedSum(count, term) {
  let [sum, lost] = [0, 0];
  for (let index = 0; index < count; index++) {
    const corrected = term(index) - lost;
    const next = sum + corrected;
    lost = next - sum - corrected;
    sum = next;
  }
  return sum;
}

/** One line: the inverse as the plain sum, the forward as the projection on each mode under the trapezoid rule. */
export function transformByDefinition(basis, direction, line) {
  const nodes = nodesOf(basis);
  const mode = modesOf(basis);
  const [from, to] = direction === "forward" ? ["nodes", "modes"] : ["modes", "nodes"];
  const input = line.map((value, index) => (isUsed(basis, from, index) ? value : 0));
  const weight = (j) => (basis.kind === "walls" && (j === 0 || j === basis.cells) ? 0.5 : 1);
  return line.map((_, index) => {
    if (!isUsed(basis, to, index)) return 0;
    if (direction === "inverse") return compensatedSum(nodes, (k) => input[k] * mode(k, index));
    const projection = compensatedSum(nodes, (j) => weight(j) * input[j] * mode(index, j));
    return projection / compensatedSum(nodes, (j) => weight(j) * mode(index, j) ** 2);
  });
}
