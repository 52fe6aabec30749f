/** Memory for a run of tiles and their factors: in workspaces or, failing WebAssembly, for the reference solver. */
import { mapBands, type Triple } from "../backend.js";
import { hasKernels } from "./kernels.js";
import { factorReference } from "./reference.js";
import { arraysNeeded, factorSafely, type TileRequest } from "./safeguards.js";
import { isUnsolvable } from "./singular.js";
import { extractPairs, paddedCount, spoil, Tile } from "./tile.js";
import { LARGEST_WORKSPACE, Workspace } from "./workspace.js";

/** Past this size a run of tiles continues in another workspace. */
const USUAL_WORKSPACE = 2 ** 29;

/** The rows that a tile's factors take beyond their arrays, mostly for the levels of cyclic reduction. */
const SPARE_ROWS = 64;

export interface StoreRequest extends TileRequest {
  complex: boolean;
  rowSum: boolean;
  /** The most systems in a tile. */
  width: number;
  /** How many tiles are kept at once. */
  tiles: number;
}

export interface FactoredTile {
  /** The tile's right-hand sides and solutions, in memory that other tiles share. */
  x: Float64Array;
  /** Replaces the right-hand sides in `x` by the solutions. */
  solve(): void;
  /** Which of the tile's systems are singular or otherwise beyond the method. */
  failed: number[];
  /** The systems in whose `x` a number is NaN or larger than the limit. */
  exceeding(limit: number): number[];
}

export interface TileStore {
  /** Whether the method asked for is the one used. If not, it is the reference solver's pivoting. */
  readonly hasMethods: boolean;
  /** Factors `count` systems, whose bands `load` writes over zeros, `paddedCount(count)` values a row. */
  factor(count: number, load: (bands: Triple<Float64Array>) => void): FactoredTile;
  /** Frees every tile. The store can be used again. */
  clear(): void;
}

function loadBands(
  bands: Triple<Float64Array>,
  request: StoreRequest,
  load: (bands: Triple<Float64Array>) => void,
): void {
  mapBands(bands, (band) => band.fill(0));
  load(bands);
  if (request.periodic) return;
  const row = bands.lower.length / request.rows;
  bands.lower.fill(0, 0, row);
  bands.upper.fill(0, -row);
}

function kernelStore(request: StoreRequest, rowBytes: number, tileBytes: number): TileStore {
  const { rows, complex, rowSum } = request;
  const arrayBytes = rows * rowBytes;
  const workspaces: Workspace[] = [];
  let shared: number[] = [];
  let made = 0;
  let fallback: TileStore | undefined;
  return {
    hasMethods: true,
    factor(count, load) {
      let workspace = workspaces.at(-1);
      if (!workspace || workspace.room < tileBytes) {
        const later = Math.max(0, request.tiles - made - 1) * tileBytes;
        const fresh = Workspace.acquire(
          Math.min(3 * arrayBytes + tileBytes + Math.min(later, USUAL_WORKSPACE), LARGEST_WORKSPACE),
        );
        if (!fresh) {
          fallback ??= referenceStore(request);
          return fallback.factor(count, load);
        }
        shared = [0, 1, 2].map(() => fresh.allocate(arrayBytes));
        workspaces.push(fresh);
        workspace = fresh;
      }
      made++;
      const tile = new Tile(workspace, count, complex, rowSum);
      const [lower, middle, upper] = shared.map((at) => ({ at, stride: tile.pitch }));
      const matrix = { lower, middle, upper };
      const bands = mapBands(matrix, (band) => tile.view(band, rows));
      loadBands(bands, request, load);
      const { substitute, failed } = factorSafely(tile, matrix, request);
      return {
        x: bands.lower,
        solve: () => substitute(lower),
        failed,
        exceeding: (limit) => tile.exceeding(limit, rows, lower),
      };
    },
    clear() {
      for (const workspace of workspaces.splice(0)) workspace.release();
      made = 0;
    },
  };
}

function referenceStore(request: StoreRequest): TileStore {
  const parts = request.complex ? 2 : 1;
  const create = (): Float64Array => new Float64Array(request.rows * paddedCount(request.width) * parts);
  const shared = { lower: create(), middle: create(), upper: create() };
  return {
    hasMethods: false,
    factor(count, load) {
      const pitch = paddedCount(count);
      const bands = mapBands(shared, (band) => band.subarray(0, request.rows * pitch * parts));
      loadBands(bands, request, load);
      const x = bands.lower;
      const systems = Array.from({ length: count }, (_, system) => system);
      const solvers = systems.map((system) => {
        const own = mapBands(bands, (band) => extractPairs(band, system, pitch, parts));
        return isUnsolvable(own, request.rowSum) ? undefined : factorReference(own, request);
      });
      const failed = systems.filter((system) => !solvers[system]);
      return {
        x,
        failed,
        solve() {
          for (const system of systems) {
            solvers[system]?.(extractPairs(x, system, pitch, parts)).forEach((value, at) => {
              if (at % 2 < parts) x[((at >> 1) * pitch + system) * parts + (at % 2)] = value;
            });
          }
          spoil(x, failed, pitch, parts);
        },
        exceeding: (limit) =>
          systems.filter((system) => !extractPairs(x, system, pitch, parts).every((value) => Math.abs(value) <= limit)),
      };
    },
    clear() {},
  };
}

export function createTileStore(request: StoreRequest): TileStore {
  const rowBytes = paddedCount(request.width) * (request.complex ? 16 : 8);
  const tileBytes = (arraysNeeded(request) * request.rows + SPARE_ROWS) * rowBytes;
  const fits = tileBytes + 3 * request.rows * rowBytes <= LARGEST_WORKSPACE;
  return fits && hasKernels() ? kernelStore(request, rowBytes, tileBytes) : referenceStore(request);
}

/** The systems in a tile whose right-hand sides stay in the second-level cache, yet hide a division's latency. */
export function tileWidth(rows: number, systems: number, complex: boolean): number {
  const numbers = rows * (complex ? 2 : 1);
  const fewest = numbers > 2 ** 17 ? 2 : complex ? 8 : 16;
  return Math.min(systems, 512, Math.max(fewest, 2 ** Math.round(Math.log2(2 ** 15 / numbers))));
}
