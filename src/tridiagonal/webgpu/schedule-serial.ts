/** The schedules with a thread per system, and parallel cyclic reduction with a thread per row. */
import pcr from "../../../shaders/tridiagonal/pcr.wgsl?raw";
import pivoting from "../../../shaders/tridiagonal/pivoting.wgsl?raw";
import thomas from "../../../shaders/tridiagonal/thomas.wgsl?raw";
import { bytesPerNumber } from "../../gpu/arithmetic.js";
import { chunkStage, REGISTER_ROWS, unrolls } from "./schedule-levels.js";
import { type Schedule, type Stage, WORKGROUP_SIZE, type Work } from "./stage.js";

/** The slots in which Thomas's state waits between dispatches. */
const THOMAS_STATE = 9;

/** A stage's steps 0 … `steps` − 1, cut into dispatches of at most `most`. */
function inWindows(stage: Stage, steps: number, most: number): Stage[] {
  return Array.from({ length: Math.ceil(steps / most) }, (_, index) => ({
    ...stage,
    values: { ...stage.values, firstStep: index * most, endStep: Math.min(steps, (index + 1) * most) },
  }));
}

/** The Thomas algorithm, in registers for short systems. A thread takes at most `turns` turns per dispatch. */
export function thomasSchedule(work: Work, turns: number): Schedule {
  const { rows, periodic, software } = work;
  if (rows <= REGISTER_ROWS)
    return { stages: [chunkStage(work, "whole", REGISTER_ROWS, { rows, pieces: 1 })], slots: 0 };
  // Writing out two rows spreads the cost of a loop's turn, which on SwiftShader is that of several rows' arithmetic.
  const group = software && unrolls(work) && work.lanes === 1 ? 2 : 1;
  const resumed = 2 * rows > turns;
  const stage = {
    label: "thomas",
    source: thomas,
    given: true,
    // A software adapter shares out whole workgroups among its cores.
    workgroupSize: software ? 8 : WORKGROUP_SIZE,
    constants: { RESUMED: resumed, GROUP: group },
    unrolled: { GROUP: group },
    values: { rows, pieces: 1 },
  };
  return { stages: inWindows(stage, 2 * rows, turns), slots: (periodic ? 3 : 2) * rows + (resumed ? THOMAS_STATE : 0) };
}

/** Elimination with partial pivoting. A thread takes at most `turns` turns per dispatch. */
export function pivotingSchedule(work: Work, turns: number): Schedule {
  const { rows, periodic } = work;
  const reach = periodic ? 2 : 1;
  // A block's factor must fit the 8 KiB that a function's variables may take.
  const block = bytesPerNumber(work) * work.lanes > 16 ? 16 : 32;
  const blocks = Math.ceil((rows + reach) / block);
  const band = { REACH: reach, BEYOND: 2 * reach, WIDTH: 2 * reach + 1 };
  const stage = {
    label: "pivoting",
    source: pivoting,
    given: true,
    workgroupSize: WORKGROUP_SIZE,
    constants: { ...band, BLOCK: block },
    unrolled: band,
    values: { rows, pieces: blocks },
    threads: (systems: number): number => systems,
  };
  const stages = inWindows(stage, 2 * blocks - 1, Math.floor(turns / (2 * block + 4)));
  return { stages, slots: (blocks - 1) * reach * (2 * reach + 2) + (stages.length > 1 ? 2 * reach : 0) };
}

/** Parallel cyclic reduction, which passes the rows to and fro between two halves of the scratch memory. */
export function pcrSchedule({ rows }: Work): Schedule {
  const stages: Stage[] = [];
  const add = (entryPoint: string, given: boolean, turn: number, pieces = rows): void => {
    const [fine, coarse] = turn % 2 === 0 ? [4 * rows, 0] : [0, 4 * rows];
    const values = { rows, pieces, fine, coarse, firstStep: Math.max(0, turn - 1) };
    stages.push({ label: `pcr ${entryPoint}`, source: pcr, entryPoint, given, workgroupSize: WORKGROUP_SIZE, values });
  };
  add("begin", true, 0);
  for (let stride = 1; stride < rows - 1; stride *= 2) add("combine", false, stages.length);
  const turn = stages.length;
  add("close", false, turn, 1);
  add("finish", true, turn);
  return { stages, slots: 8 * rows };
}
