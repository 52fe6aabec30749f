// The back end's passes over a field, other than transforms and solves; `Backend` says what each computes.

import addSheetsCode from "../../../shaders/equation/add-sheets.wgsl?raw";
import combineCode from "../../../shaders/equation/combine.wgsl?raw";
import copyCode from "../../../shaders/equation/copy.wgsl?raw";
import fillWallCode from "../../../shaders/equation/fill-wall.wgsl?raw";
import foldSourceCode from "../../../shaders/equation/fold-source.wgsl?raw";
import gatherCode from "../../../shaders/equation/gather.wgsl?raw";
import measureCode from "../../../shaders/equation/measure.wgsl?raw";
import sideWallsCode from "../../../shaders/equation/side-walls.wgsl?raw";
import subtractProfileCode from "../../../shaders/equation/subtract-profile.wgsl?raw";
import sumCode from "../../../shaders/equation/sum.wgsl?raw";
import { unpackNumbers } from "../../gpu/arithmetic.js";
import { type Backend, PROFILE_REACH, type SideWall } from "../backend.js";
import { concatenate, type KernelSource, starts } from "./kernels.js";
import type { Readings } from "./readings.js";
import type { Storage } from "./recorder.js";
import type { GpuContext } from "./solver.js";

const [FIRST, SECOND, TARGET] = [{ name: "first" }, { name: "second" }, { name: "target", writable: true }];
const COMBINE: KernelSource = {
  label: "combine",
  code: combineCode,
  arrays: [FIRST, SECOND, { name: "third" }, { name: "fourth" }, TARGET],
};
const COPY: KernelSource = { label: "copy", code: copyCode, arrays: [FIRST, TARGET] };
const FOLD_SOURCE: KernelSource = {
  label: "fold source",
  code: sideWallsCode + foldSourceCode,
  arrays: [FIRST, TARGET],
  constants: { PROFILE_REACH },
};
const ADD_SHEETS: KernelSource = { label: "add sheets", code: sideWallsCode + addSheetsCode, arrays: [TARGET] };
const FILL_WALL: KernelSource = { label: "fill wall", code: sideWallsCode + fillWallCode, arrays: [TARGET] };
const SUM: KernelSource = { label: "sum", code: sumCode, arrays: [FIRST, TARGET] };
const SUBTRACT_PROFILE: KernelSource = {
  label: "subtract profile",
  code: subtractProfileCode,
  arrays: [FIRST, TARGET],
};
const MEASURE: KernelSource = { label: "measure", code: measureCode, arrays: [FIRST, SECOND, "write"] };
const GATHER: KernelSource = { label: "gather", code: gatherCode, arrays: ["read", "write"], rawData: true };

/** How many entries a thread of a reduction takes. */
const FAN_IN = 64;
const FOUR = [0, 1, 2, 3];

export type Passes = Pick<
  Backend<Storage>,
  "combine" | "foldSource" | "addSheets" | "fillWall" | "project" | "measure" | "gather"
> & {
  copyRows(from: Storage, fromRow: number, to: Storage, toRow: number, rows: number): void;
};

export function createPasses({ system, launch, precision, storage }: GpuContext, readings: Readings): Passes {
  const { rows, columns, lateralShape, components } = system.grid;
  const nodes = rows * columns;
  const partials = [1, 2].map((level) => storage("partial sums", Math.ceil(nodes / FAN_IN ** level) * components));

  const overWalls = (
    kernel: KernelSource,
    storages: Storage[],
    threads: number,
    walls: SideWall[],
    parts: ArrayLike<number>[][],
  ): void => {
    const offsets = starts(parts.map((lists) => lists.reduce((sum, { length }) => sum + length, 0)));
    const described = walls.flatMap(({ axis, lines }) => [axis, ...lines]);
    const integers = [
      threads,
      ...lateralShape,
      walls.length,
      0,
      0,
      ...FOUR.map((index) => offsets[index] ?? 0),
      ...described,
    ];
    launch(kernel, { threads, storages, integers, data: concatenate(parts.flat()) });
  };

  const gather: Passes["gather"] = (field, places, report) => {
    const words = places.length * components * (precision === "df64" ? 2 : 1);
    const reading = readings.reserve(words, (values) => report(unpackNumbers(values, precision)));
    launch(GATHER, {
      threads: words,
      storages: [field, reading.storage],
      integers: [words, reading.start],
      data: places,
    });
  };

  return {
    gather,
    foldSource: (from, to, walls) =>
      overWalls(
        FOLD_SOURCE,
        [from, to],
        nodes,
        walls,
        walls.map((wall) => [wall.sourceWeights, wall.nodeProfile]),
      ),
    addSheets: (target, walls, sheets) =>
      overWalls(
        ADD_SHEETS,
        [target],
        nodes,
        walls,
        walls.map((wall, index) => [wall.modeProfile, sheets[index]]),
      ),
    fillWall: (target, wall, sheet) => overWalls(FILL_WALL, [target], sheet.length / components, [wall], [[sheet]]),

    copyRows(from, fromRow, to, toRow, count) {
      launch(COPY, {
        threads: count * columns,
        storages: [from, to],
        integers: [count * columns, fromRow * columns, toRow * columns],
      });
    },

    combine(target, terms) {
      for (let done = 0; done === 0 || done < terms.length; done += FOUR.length) {
        const some = terms.slice(done, done + FOUR.length);
        launch(COMBINE, {
          threads: nodes,
          storages: [...FOUR.map((index) => some[index]?.field ?? partials[1]), target],
          integers: [nodes, some.length, Number(done > 0)],
          weights: some.map(({ weight }) => weight),
        });
      }
    },

    project(field, { firstRow, weights, profile }, report) {
      let [from, count] = [field, weights[0].length * columns];
      for (let level = 0; level === 0 || count > 1; level++) {
        const [to, threads] = [partials[level % 2], Math.ceil(count / FAN_IN)];
        const integers = [threads, count, level === 0 ? firstRow * columns : 0, Number(level === 0), ...lateralShape];
        launch(SUM, {
          threads,
          storages: [from, to],
          integers,
          data: concatenate(level === 0 ? weights.toReversed() : []),
        });
        [from, count] = [to, threads];
      }
      launch(SUBTRACT_PROFILE, { threads: nodes, storages: [from, field], integers: [nodes, columns], data: profile });
      if (report) gather(from, Uint32Array.of(0), report);
    },

    measure(a, b, [first, count], report) {
      const threads = Math.ceil((count * columns) / FAN_IN);
      const reading = readings.reserve(1, ([largest]) => report(largest));
      const integers = [threads, count * columns, first * columns, Number(b !== undefined), reading.start];
      launch(MEASURE, { threads, storages: [a, b ?? a, reading.storage], integers });
    },
  };
}
