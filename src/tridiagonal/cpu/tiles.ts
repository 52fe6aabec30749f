/**
 * Factor once, solve many times, with the caller's own loops fused to the sweeps. The systems are taken a tile at a
 * time: a cache-sized block of neighbours, in f64, in which row i of system `first + k` is value `i·pitch + k`. A
 * complex value is a re, im pair, at twice that index. Values from `count` to `pitch` in each row are padding.
 */
import type { Method } from "../../options.js";
import { paddedCount } from "./tile.js";
import { createTileStore, type FactoredTile, tileWidth } from "./tile-store.js";

export interface TileSystems {
  rows: number;
  systems: number;
  complex: boolean;
  periodic: boolean;
  /** `auto` is the Thomas algorithm, with pivoting for each tile that holds a system that needs it. */
  method: Method | "auto";
  /** The systems in a tile. The default is `tileWidth`'s. */
  width?: number;
}

/** Writes a tile's bands, over zeros. An open system's unused ends are ignored, and are no part of the row sums. */
export type LoadBands = (
  first: number,
  count: number,
  lower: Float64Array,
  rowSum: Float64Array,
  upper: Float64Array,
  pitch: number,
) => void;

/** Writes every right-hand side of a tile, or reads its solutions. The array is valid only during the call. */
type VisitTile = (first: number, count: number, tile: Float64Array, pitch: number) => void;

export interface TileFactors {
  readonly method: Method;
  /** The systems that are singular, hold a non-finite value or defeat a forced method. They solve to NaN. */
  readonly failed: number[];
  /** For each tile in order: `load`, the sweeps, then `store`. */
  solve(load: VisitTile, store: VisitTile): void;
  dispose(): void;
}

export function factorTiles(description: TileSystems, loadBands: LoadBands): TileFactors {
  const { rows, systems, complex, periodic, method } = description;
  const width = description.width ?? tileWidth(rows, systems, complex);
  const store = createTileStore({
    rows,
    complex,
    periodic,
    method,
    width,
    rowSum: true,
    rounding: 2 ** -53,
    tiles: Math.ceil(systems / width),
  });
  const tiles: FactoredTile[] = [];
  for (let first = 0; first < systems; first += width) {
    const count = Math.min(width, systems - first);
    tiles.push(
      store.factor(count, ({ lower, middle, upper }) =>
        loadBands(first, count, lower, middle, upper, paddedCount(count)),
      ),
    );
  }
  return {
    method: !store.hasMethods ? "pivoting" : method === "auto" ? "thomas" : method,
    failed: tiles.flatMap((tile, index) => tile.failed.map((system) => index * width + system)),
    solve(load, keep) {
      for (let index = 0; index < tiles.length; index++) {
        const { x, solve } = tiles[index];
        const first = index * width;
        const count = Math.min(width, systems - first);
        load(first, count, x, paddedCount(count));
        solve();
        keep(first, count, x, paddedCount(count));
      }
    },
    dispose() {
      tiles.length = 0;
      store.clear();
    },
  };
}
