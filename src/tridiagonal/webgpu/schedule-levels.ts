/**
 * The schedules that shorten a system level by level: cut it into pieces, reduce each piece to its last row, solve the
 * tridiagonal system of those rows in the same way, and expand. A piece is a thread's chunk or a workgroup's tile.
 */
import chunkSource from "../../../shaders/tridiagonal/chunk.wgsl?raw";
import tileSource from "../../../shaders/tridiagonal/tile.wgsl?raw";
import { bytesPerNumber } from "../../gpu/arithmetic.js";
import { type LaunchValues, type Schedule, type Stage, WORKGROUP_SIZE, type Work } from "./stage.js";

type Phase = "whole" | "reduce" | "expand";

/** How one level is cut: the rows of a piece, and the stage for each phase. */
interface Cut {
  length: number;
  stage(phase: Phase, values: LaunchValues): Stage;
}

/** The longest system that one thread solves in registers. */
export const REGISTER_ROWS = 16;
const REDUCED_SLOTS = 7;
/** The workgroup memory that every device has. */
const BOARD_BYTES = 16384;
/** The shortest run of addresses that uses a GPU's memory in full. */
const SECTOR_BYTES = 32;

const scalarBytes = (work: Work): number => bytesPerNumber(work) * work.lanes;
const powerOfTwoFrom = (count: number): number => 2 ** Math.ceil(Math.log2(count));
/** Written-out df64 takes long to compile, and its time goes into arithmetic in any case. */
export const unrolls = (work: Work): boolean => work.specialized && work.precision === "f32";

/** A phase of the kernel with a thread per chunk of up to `length` rows. */
export function chunkStage(work: Work, phase: Phase, length: number, values: LaunchValues, given = true): Stage {
  const fitted = given && work.specialized;
  const chunk = fitted && phase === "whole" ? values.rows : length;
  // The separator is not held, but an open system in one chunk has none.
  const held = phase === "whole" && !work.periodic ? chunk : chunk - 1;
  return {
    label: `chunk ${phase}`,
    source: chunkSource,
    entryPoint: phase,
    given,
    // A core of a software adapter streams better through a longer run of systems.
    workgroupSize: work.software && fitted && phase === "whole" ? 2 * WORKGROUP_SIZE : WORKGROUP_SIZE,
    constants: { CHUNK: chunk, HELD: Math.max(1, held), EVEN: fitted && held > 0 && values.rows % chunk === 0 },
    // A long chunk written out is no faster on a software adapter, and compiles five times slower.
    unrolled: given && unrolls(work) && (!work.software || chunk <= REGISTER_ROWS) ? { HELD: Math.max(1, held) } : {},
    values,
  };
}

function chunkCut(work: Work, length: number, given: boolean): Cut {
  return { length, stage: (phase, values) => chunkStage(work, phase, length, values, given) };
}

/** The smallest tile that holds `rows` rows, or else the largest there is. */
function tileCut(work: Work, rows: number, given: boolean, mostThreads: number): Cut {
  const bytes = scalarBytes(work);
  const staged = given && work.contiguous;
  const sector = Math.max(1, SECTOR_BYTES / bytes);
  const run = staged ? sector : 1;
  const workgroupSize = Math.min(mostThreads, BOARD_BYTES / (4 * run * bytes));
  // Interleaved systems are read side by side, enough of them to fill a sector.
  const deepest = staged ? workgroupSize : workgroupSize / Math.min(sector, powerOfTwoFrom(work.systems));
  // Three scalars a row stay in registers. The ninth part extra lets a tile hold a grid of 2^k + 1 nodes.
  const longest = Math.max(bytes > 16 ? 4 : 8, Math.floor((staged ? 64 : 144) / bytes));
  const depth = Math.min(deepest, powerOfTwoFrom(Math.ceil(rows / 8)));
  const chunk = Math.min(longest, Math.ceil(Math.max(Math.min(8, longest), Math.ceil(rows / depth)) / run) * run);
  const side = workgroupSize / depth;
  return {
    length: depth * chunk,
    stage: (phase, values) => ({
      label: `tile ${phase}`,
      source: tileSource,
      given,
      workgroupSize,
      constants: {
        CONTIGUOUS: staged,
        DEPTH: depth,
        CHUNK: chunk,
        RUN: run,
        REDUCES: phase === "reduce",
        EXPANDS: phase === "expand",
      },
      unrolled: unrolls(work) ? { ROUNDS: chunk / run, RUN: run } : undefined,
      values,
      threads: (systems) => Math.ceil(systems / side) * values.pieces * workgroupSize,
    }),
  };
}

function levels(work: Work, cutOf: (rows: number, given: boolean) => Cut): Schedule {
  const down: Stage[] = [];
  const up: Stage[] = [];
  for (let rows = work.rows, fine = 0, coarse = 0; ; ) {
    const cut = cutOf(rows, down.length === 0);
    const values = { rows, pieces: Math.ceil(rows / cut.length), fine, coarse };
    if (values.pieces === 1) return { stages: [...down, cut.stage("whole", values), ...up], slots: coarse };
    down.push(cut.stage("reduce", values));
    up.unshift(cut.stage("expand", values));
    [rows, fine, coarse] = [values.pieces, coarse, coarse + REDUCED_SLOTS * values.pieces];
  }
}

/** Cyclic reduction: every level eliminates every other row. */
export function cyclicReductionSchedule(work: Work): Schedule {
  return levels(work, (_, given) => chunkCut(work, 2, given));
}

/** The hybrid with a thread per chunk on every level, and so without barriers. */
export function barrierFreeSchedule(work: Work): Schedule {
  const length = scalarBytes(work) > 16 ? 16 : 32;
  return levels(work, (_, given) => chunkCut(work, length, given));
}

/** The hybrid in workgroup memory. Interleaved systems too long for a tile are first shortened by chunks. */
export function workgroupSchedule(work: Work, { limits }: GPUDevice): Schedule {
  const allowed = Math.min(256, limits.maxComputeInvocationsPerWorkgroup, limits.maxComputeWorkgroupSizeX);
  const mostThreads = 2 ** Math.floor(Math.log2(allowed));
  return levels(work, (rows, given) => {
    const tile = tileCut(work, rows, given, mostThreads);
    return rows <= tile.length || (given && work.contiguous)
      ? tile
      : chunkCut(work, scalarBytes(work) > 16 ? 16 : 32, given);
  });
}
