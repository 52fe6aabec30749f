/**
 * The CPU back end. Systems go through the fused Thomas sweep first, under `auto` and `thomas`. What that leaves
 * unsolved, and everything else, is factored and solved a tile at a time in f64.
 */
import type { Method } from "../../options.js";
import { type Control, type HostBand, mapBands, type Solver, type SolverRequest, type Triple } from "../backend.js";
import type { FloatArray } from "../types.js";
import { hasKernels } from "./kernels.js";
import { createSweep, type Sweep } from "./sweep.js";
import { createTileStore, type FactoredTile, type TileStore, tileWidth } from "./tile-store.js";
import { createTransfer, type Selection, startOf, type Transfer } from "./transfer.js";

/** How long a solve that can be watched or cancelled keeps the event loop waiting. */
const SLICE_MILLISECONDS = 50;

const LARGEST_F32 = 2 ** 128 - 2 ** 104;

/** Runs `work(first, count)` over `total` things, `width` at a time. `progress` is told how many are done. */
async function inSlices(
  total: number,
  width: number,
  { signal, onProgress }: Control,
  work: (first: number, count: number) => void,
  progress: (done: number) => void,
): Promise<void> {
  let due = performance.now() + SLICE_MILLISECONDS;
  for (let first = 0; first < total; first += width) {
    if ((signal || onProgress) && performance.now() > due) {
      progress(first);
      await new Promise((resume) => setTimeout(resume));
      signal?.throwIfAborted();
      due = performance.now() + SLICE_MILLISECONDS;
    }
    work(first, Math.min(width, total - first));
  }
}

const isShared = (bands: Triple<HostBand>): boolean => Object.values(bands).every((band) => band.form !== "full");

/** There is nothing to tune: on one thread the Thomas algorithm does the least work for every shape. */
export function createCpuSolver({ layout, precision, method }: SolverRequest): Solver<HostBand> {
  const { rows, complex, periodic, rowSum } = layout;
  const systems = layout.outer * layout.inner;
  const parts = complex ? 2 : 1;
  const width = tileWidth(rows, systems, complex);
  const [rounding, largest] = precision === "f32" ? [2 ** -24, LARGEST_F32] : [2 ** -53, Number.MAX_VALUE];
  const sweeps = method === "auto" || method === "thomas";
  const createStore = (chosen: Method | "auto", tiles: number): TileStore =>
    createTileStore({ rows, complex, periodic, rowSum, method: chosen, rounding, width, tiles });

  const hasMethods = sweeps ? hasKernels() : createStore(method, 1).hasMethods;

  let sweep: Sweep | undefined;
  let transfer: Transfer | undefined;
  let kept: { store: TileStore; tiles: FactoredTile[] } | undefined;
  let keptBands: Triple<HostBand> | undefined;

  const getTransfer = (): Transfer => {
    transfer ??= createTransfer(layout, width);
    return transfer;
  };

  const whole = (values: FloatArray): HostBand => ({ values, form: "full", firstRow: 0, rows });

  /** The systems that the sweep leaves unsolved, if it can run at all. */
  async function sweepAll(
    bands: Triple<HostBand>,
    rhs: HostBand,
    x: FloatArray,
    control: Control,
  ): Promise<number[] | undefined> {
    sweep ??= createSweep(layout, precision === "f32" ? 4 : 8);
    if (!sweep) return undefined;
    const { solveTile: sweepTile } = sweep;
    const unsolved: number[] = [];
    const work = (first: number, count: number): void => sweepTile(bands, rhs, x, first, count, unsolved);
    const report = (done: number): void => control.onProgress?.({ done: done - unsolved.length, total: systems });
    await inSlices(systems, sweep.width, control, work, report);
    return unsolved;
  }

  const factorTile = (store: TileStore, bands: Triple<HostBand>, selection: Selection): FactoredTile =>
    store.factor(selection.count, (tile) =>
      mapBands(bands, (band, name) => getTransfer().gather(band, selection, tile[name])),
    );

  function solveTile(tile: FactoredTile, rhs: HostBand, x: FloatArray, selection: Selection, failed: number[]): void {
    getTransfer().gather(rhs, selection, tile.x);
    tile.solve();
    getTransfer().scatter(x, selection, tile.x);
    for (const lane of tile.exceeding(largest)) {
      const system = selection.list ? selection.list[selection.first + lane] : selection.first + lane;
      const start = startOf(layout, system, rows);
      for (let row = 0; row < rows; row++) {
        for (let part = 0; part < parts; part++) x[(start + row * layout.inner) * parts + part] = Number.NaN;
      }
      failed.push(system);
    }
  }

  return {
    method: !hasMethods ? "pivoting" : method === "auto" ? "thomas" : method,

    async factor(bands, control) {
      kept?.store.clear();
      kept = keptBands = undefined;
      // Stored factors are f64 in whole vectors, and take longer to read than to form again, unless many systems
      // share them or are rings.
      const shared = isShared(bands);
      if (sweeps && (precision === "f32" || systems < 4 || !(shared || periodic))) {
        const values = new (precision === "f32" ? Float32Array : Float64Array)(systems * rows * parts);
        if ((await sweepAll(bands, whole(values), values, control))?.length === 0) {
          keptBands = mapBands(bands, (band) => ({ ...band, values: band.values.slice() }));
          return;
        }
      }
      const store = createStore(method, shared ? 2 : Math.ceil(systems / width));
      const tiles: FactoredTile[] = [];
      const add = (first: number, count: number): void => {
        const repeated = shared && first > 0 && count === width;
        tiles.push(repeated ? tiles[0] : factorTile(store, bands, { list: undefined, first, count }));
      };
      await inSlices(systems, width, control, add, (done) => control.onProgress?.({ done, total: systems }));
      kept = { store, tiles };
    },

    async solve(given, values, x, control) {
      const [bands, rhs] = [given ?? keptBands, whole(values)];
      const report = (done: number): void => control.onProgress?.({ done, total: systems });
      const failed: number[] = [];
      const list = bands && sweeps ? await sweepAll(bands, rhs, x, control) : undefined;
      const total = list ? list.length : systems;
      if (total > 0) {
        const store = createStore(list && !periodic && method === "auto" ? "pivoting" : method, 1);
        let tile: FactoredTile | undefined;
        const work = (first: number, count: number): void => {
          const selection = { list, first, count };
          if (!bands) tile = kept?.tiles[first / width];
          else if (!tile || count < width || !isShared(bands)) {
            store.clear();
            tile = factorTile(store, bands, selection);
          }
          solveTile(tile as FactoredTile, rhs, x, selection, failed);
        };
        await inSlices(total, width, control, work, (done) => report(systems - total + done)).finally(store.clear);
      }
      report(systems);
      return failed;
    },

    dispose() {
      sweep?.dispose();
      transfer?.dispose();
      kept?.store.clear();
      sweep = transfer = kept = keptBands = undefined;
    },
  };
}
