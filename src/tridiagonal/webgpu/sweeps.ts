/**
 * Batched tridiagonal elimination over an access interface, so that a caller's right-hand side and update are fused
 * into the kernels. Nothing here checks the result: a singular system gives values that are not finite.
 *
 * The access WGSL has its bindings in group 1 (up to six storage buffers), may use all of the arithmetic, and defines
 *
 *     fn load_row(system: u32, row: u32) -> Row        // Row(lower, row sum, upper), all Scalar
 *     fn load_rhs(system: u32, row: u32) -> Scalar
 *     fn store_solution(system: u32, row: u32, x: Scalar)
 *
 * Loads may be repeated and must not depend on what was stored; each solution is stored once. Unless the systems are
 * periodic, the first `lower` and the last `upper` are ignored, and the row sum leaves them out. It may also define
 * `fn enter_system(system: u32)`, which runs before a thread's loads and stores on that system and can keep what they
 * share in `var<private>`. The other hooks are listed in ./source.ts.
 */
import { describeDevice } from "../../gpu/adapters.js";
import type { Arithmetic } from "../../gpu/arithmetic.js";
import type { Method } from "../../options.js";
import { loopLimit } from "./loop-limit.js";
import { type Access, createProgram, type Program } from "./program.js";
import { barrierFreeSchedule, cyclicReductionSchedule, REGISTER_ROWS, workgroupSchedule } from "./schedule-levels.js";
import { pcrSchedule, pivotingSchedule, thomasSchedule } from "./schedule-serial.js";
import type { Schedule, Work } from "./stage.js";

/** The systems to solve. The optional members of `Work` follow from the shape and the adapter unless they are given. */
export interface SweepsRequest
  extends Arithmetic,
    Access,
    Partial<Pick<Work, "contiguous" | "software" | "specialized">> {
  rows: number;
  /** With four lanes, groups of four systems, here and in the access functions. */
  systems: number;
  periodic: boolean;
  /** `auto` chooses among the methods without pivoting, by shape and adapter. */
  method: Method | "auto";
  /** Whether the hybrid uses workgroup memory. By default it does on hardware. */
  barriers?: boolean;
  /** The bytes of scratch memory beyond which the systems take turns. */
  scratchBudget?: number;
}

/** A compiled solve. Set group 1, then `record`. */
export interface Sweeps extends Program {
  readonly method: Method;
}

/** The WGSL that defines `Row`, for a caller's own kernels that share its access functions. */
export { default as rowSource } from "../../../shaders/tridiagonal/equation.wgsl?raw";

/** Batches of this many unknowns get kernels of their own. */
export const SPECIALIZED_UNKNOWNS = 2 ** 17;
const SOFTWARE_SCRATCH = 2 ** 23;
const HARDWARE_SCRATCH = 2 ** 27;

/** The method that `auto` stands for. */
function chooseMethod({ rows, systems, contiguous, periodic, software }: Work): Method {
  // A few cores are kept busy by a few systems, and Thomas does the least arithmetic.
  if (software) return rows <= REGISTER_ROWS || (systems >= 32 && rows <= 16384) ? "thomas" : "hybrid";
  return rows <= REGISTER_ROWS && !contiguous && !periodic ? "thomas" : "hybrid";
}

async function scheduleOf(device: GPUDevice, work: Work, method: Method, barriers: boolean): Promise<Schedule> {
  switch (method) {
    case "thomas":
      return thomasSchedule(work, await loopLimit(device, 2 * work.rows));
    case "pivoting":
      return pivotingSchedule(work, await loopLimit(device, 5 * work.rows));
    case "cyclic-reduction":
      return cyclicReductionSchedule(work);
    case "pcr":
      return pcrSchedule(work);
    case "hybrid":
      return barriers ? workgroupSchedule(work, device) : barrierFreeSchedule(work);
  }
}

/** Compiles the kernels for a batch and allocates their scratch memory. */
export async function createSweeps(device: GPUDevice, request: SweepsRequest): Promise<Sweeps> {
  const { rows, systems, periodic, precision, complex, lanes = 1 } = request;
  const {
    contiguous = systems === 1,
    software = describeDevice(device).software,
    specialized = rows * systems * lanes >= SPECIALIZED_UNKNOWNS,
  } = request;
  const work = { rows, systems, periodic, precision, complex, lanes, contiguous, software, specialized };
  const method = request.method === "auto" ? chooseMethod(work) : request.method;
  const schedule = await scheduleOf(device, work, method, request.barriers ?? !software);
  const budget = Math.min(request.scratchBudget ?? Infinity, software ? SOFTWARE_SCRATCH : HARDWARE_SCRATCH);
  return { method, ...(await createProgram(device, work, schedule, request, budget)) };
}
