/**
 * Transforms along one axis in f64, in O(n log n) for any length. A few lines at a time are copied into the workspace
 * in interleaved pairs, taken through the passes while they are in cache, and copied back.
 */
import { type Basis, type Direction, type Lines, nodeCount } from "./basis.js";
import { checkCapacity, countValues } from "./lines.js";
import { largestState } from "./passes.js";
import { type Chirp, planSchedule, type Schedule } from "./schedule.js";
import { describeSum, type Ends } from "./sum.js";
import { CPU_LIMITS, loadPasses, reserveHeap } from "./workspace.js";

export interface CpuTransform {
  /** `from` may be `to`. Entries past the end of the data are left alone. */
  run(direction: Direction, from: Float64Array, to: Float64Array): void;
}

export function planCpuTransform(basis: Basis, lines: Lines): CpuTransform {
  const values = countValues(basis, lines);
  const { outer, inner } = lines;
  const nodes = nodeCount(basis);
  const schedules: Partial<Record<Direction, Schedule>> = {};
  const startOf = (line: number): number => Math.floor(line / inner) * nodes * inner + (line % inner);
  return {
    run(direction, from, to) {
      checkCapacity("from", from.length, values, "numbers");
      checkCapacity("to", to.length, values, "numbers");
      schedules[direction] ??= planSchedule(describeSum(basis, direction), CPU_LIMITS);
      const { sum, edges, passes, chirp } = schedules[direction];
      // Each array has room for a pair of lines of complex numbers, and for the Hartley pass's spare slot n.
      const size = 4 * Math.max(largestState(passes), Math.ceil((nodes + 1) / 2));
      const [line, work] = [0, chirp ? 3 * size : 0];
      const runPasses = loadPasses(passes, [size, 2 * size], work + (chirp ? size : 3 * size));
      const heap = reserveHeap(0);
      const { rotation, scale } = edges;
      const wrapped = nodes - rotation;
      for (let first = 0; first < outer * inner; first += 2) {
        const a = startOf(first);
        const b = startOf(Math.min(first + 1, outer * inner - 1));
        gather(from, a, b, inner, heap, line + 2 * rotation, wrapped);
        gather(from, a + wrapped * inner, b + wrapped * inner, inner, heap, line, rotation);
        weighEnds(heap, line, nodes, edges.inputEnds);
        if (chirp) applyChirp(heap, line, work, nodes, chirp);
        runPasses(work);
        if (chirp) untangle(heap, work, line, sum.halfOutput, chirp);
        weighEnds(heap, line, nodes, edges.outputEnds);
        scatter(heap, line, nodes, scale, to, a, b, inner);
      }
    },
  };
}

function gather(
  from: Float64Array,
  a: number,
  b: number,
  stride: number,
  heap: Float64Array,
  at: number,
  count: number,
): void {
  for (let index = at, offset = 0, end = at + 2 * count; index < end; index += 2, offset += stride) {
    heap[index] = from[a + offset];
    heap[index + 1] = from[b + offset];
  }
}

function scatter(
  heap: Float64Array,
  at: number,
  count: number,
  scale: number,
  to: Float64Array,
  a: number,
  b: number,
  stride: number,
): void {
  for (let index = at, offset = 0, end = at + 2 * count; index < end; index += 2, offset += stride) {
    to[a + offset] = scale * heap[index];
    to[b + offset] = scale * heap[index + 1];
  }
}

function weighEnds(heap: Float64Array, line: number, nodes: number, [low, high]: Ends): void {
  for (let first = line; first < line + 2; first++) {
    const last = first + 2 * (nodes - 1);
    heap[first] = low === 0 ? 0 : low * heap[first];
    heap[last] = high === 0 ? 0 : high * heap[last];
  }
}

/** Reads neighbouring nodes as complex numbers, multiplies them by the chirp and pads them with zeros. */
function applyChirp(heap: Float64Array, line: number, work: number, nodes: number, { before, length }: Chirp): void {
  heap.fill(0, line + 2 * nodes, line + 2 * before.length);
  for (let entry = 0; entry < before.length; entry += 2) {
    for (let index = 2 * entry; index < 2 * entry + 2; index++) {
      const re = heap[line + index];
      const im = heap[line + index + 2];
      heap[work + index] = re * before[entry] - im * before[entry + 1];
      heap[work + index + 2] = re * before[entry + 1] + im * before[entry];
    }
  }
  heap.fill(0, work + 2 * before.length, work + 4 * length);
}

/** Combines the convolution at k and at −k − half into result k. */
function untangle(heap: Float64Array, work: number, line: number, half: number, { after, length, cycle }: Chirp): void {
  const positionOf = (k: number): number => work + 4 * (k === 0 ? 0 : length - k);
  for (let k = 0; 4 * k < after.length; k++) {
    const ahead = positionOf(k % cycle);
    const behind = positionOf((2 * cycle - k - half) % cycle);
    for (let lane = 0; lane < 2; lane++) {
      const direct = after[4 * k] * heap[ahead + lane] + after[4 * k + 1] * heap[ahead + 2 + lane];
      const conjugate = after[4 * k + 2] * heap[behind + lane] + after[4 * k + 3] * heap[behind + 2 + lane];
      heap[line + 2 * k + lane] = direct + conjugate;
    }
  }
}
