/**
 * Transforms along one axis in f64, in O(n log n) for any length. A few lines at a time are copied into the workspace
 * in interleaved pairs, taken through the passes while they are in cache, and copied back.
 */
import type { Basis, Direction, Lines } from "./basis.js";
import { checkCapacity, countValues } from "./lines.js";
import { largestState } from "./passes.js";
import { type Chirp, planSchedule, type Schedule } from "./schedule.js";
import { describeSum, type Ends } from "./sum.js";
import { gather, scatter, type Tile } from "./tiles.js";
import { CPU_LIMITS, loadPasses } from "./workspace.js";

export interface CpuTransform {
  /** `from` may be `to`. Entries past the end of the data are left alone. */
  run(direction: Direction, from: Float64Array, to: Float64Array): void;
}

/** Neighbouring columns are copied together, so that each cache line is fetched once. */
const TILE_COLUMNS = 16;
/** A tile of long lines holds no more numbers than this, to stay in cache. */
const TILE_NUMBERS = 2 ** 16;

export function planCpuTransform(basis: Basis, lines: Lines): CpuTransform {
  const values = countValues(basis, lines);
  const schedules: Partial<Record<Direction, Schedule>> = {};
  return {
    run(direction, from, to) {
      checkCapacity("from", from.length, values, "numbers");
      checkCapacity("to", to.length, values, "numbers");
      schedules[direction] ??= planSchedule(describeSum(basis, direction), CPU_LIMITS);
      runSchedule(schedules[direction], lines, from, to);
    },
  };
}

function runSchedule(
  { sum, edges, passes, chirp }: Schedule,
  { outer, inner }: Lines,
  from: Float64Array,
  to: Float64Array,
): void {
  const { nodes } = sum;
  const { rotation, inputEnds, outputEnds, scale } = edges;
  // A tile takes the columns of one block or, where blocks have one column each, two blocks.
  const [groups, linesPerGroup] = inner === 1 ? [1, outer] : [outer, inner];
  const pairs = inner === 1 ? 1 : Math.ceil(Math.min(inner, TILE_COLUMNS, TILE_NUMBERS / nodes) / 2);
  // One node is spare: a periodic pass writes slot n as well as slot 0, and a chirp reads nodes two at a time.
  const tile: Tile = { count: 0, lineStride: inner === 1 ? nodes : 1, nodeStride: inner, pairStride: 2 * (nodes + 1) };
  const stateSize = 4 * largestState(passes);
  const scratch = pairs * tile.pairStride;
  const work = scratch + 2 * stateSize;
  const { heap, runPasses } = loadPasses(passes, [scratch, scratch + stateSize], chirp ? work + stateSize : work);

  const transformTile = (start: number): void => {
    gather(tile, nodes - rotation, from, start, heap, 2 * rotation);
    gather(tile, rotation, from, start + (nodes - rotation) * inner, heap, 0);
    for (let pair = 0; 2 * pair < tile.count; pair++) {
      const line = pair * tile.pairStride;
      weighEnds(heap, line, nodes, inputEnds);
      if (chirp) applyChirp(heap, line, work, nodes, chirp);
      runPasses(chirp ? work : line);
      if (chirp) untangle(heap, work, line, sum.halfOutput, chirp);
      weighEnds(heap, line, nodes, outputEnds);
    }
    scatter(tile, nodes, scale, heap, to, start);
  };
  for (let group = 0; group < groups; group++) {
    for (let first = 0; first < linesPerGroup; first += 2 * pairs) {
      tile.count = Math.min(2 * pairs, linesPerGroup - first);
      transformTile(group * nodes * inner + first * tile.lineStride);
    }
  }
}

function weighEnds(heap: Float64Array, line: number, nodes: number, ends: Ends): void {
  const low = ends[0];
  const high = ends[1];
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
  const positionOf = (k: number): number => work + 4 * (k === 0 || k === cycle ? 0 : length - k);
  for (let k = 0; 4 * k < after.length; k++) {
    const ahead = positionOf(k < cycle ? k : k - cycle);
    const behind = positionOf((k + half <= cycle ? cycle : 2 * cycle) - k - half);
    for (let lane = 0; lane < 2; lane++) {
      const direct = after[4 * k] * heap[ahead + lane] + after[4 * k + 1] * heap[ahead + 2 + lane];
      const conjugate = after[4 * k + 2] * heap[behind + lane] + after[4 * k + 3] * heap[behind + 2 + lane];
      heap[line + 2 * k + lane] = direct + conjugate;
    }
  }
}
