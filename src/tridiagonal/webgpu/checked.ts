/**
 * A solve that is never silently wrong, for a batch that fits the device's bindings: the sweeps with their safety test,
 * then, for flagged systems alone, a residual check, pivoting under `auto`, and NaN for what has failed.
 */
import reviewSource from "../../../shaders/tridiagonal/review.wgsl?raw";
import watchDominance from "../../../shaders/tridiagonal/watch-dominance.wgsl?raw";
import watchPivoting from "../../../shaders/tridiagonal/watch-pivoting.wgsl?raw";
import { bytesPerNumber, type GpuPrecision } from "../../gpu/arithmetic.js";
import { BufferUsage, createBuffer, uploadBuffer } from "../../gpu/buffers.js";
import { guarded } from "../../gpu/guard.js";
import { foldDispatch, getLayout } from "../../gpu/pipelines.js";
import type { Method } from "../../options.js";
import type { Triple } from "../backend.js";
import { BANDS, type Batch, batchAccess, batchValues, lengthOf } from "./batch-access.js";
import { createBinder, partOf } from "./bind-groups.js";
import { allEnded, building } from "./owner.js";
import { createProgram, type Program } from "./program.js";
import { REGISTER_ROWS } from "./schedule-levels.js";
import { type Stage, WORKGROUP_SIZE, type Work } from "./stage.js";
import { createSweeps, SPECIALIZED_UNKNOWNS, type SweepsRequest } from "./sweeps.js";

/** What to build. `sweeps` replaces the choice of kernels that the method and the adapter would lead to. */
export interface CheckedRequest extends Batch {
  precision: GpuPrecision;
  software: boolean;
  sweeps?: Partial<Pick<SweepsRequest, "method" | "barriers">>;
}

/** A compiled solve with its working memory. */
export interface CheckedSolve {
  readonly method: Method;
  /** After a solve, the lowest bit of word s says whether system s failed. */
  readonly flags: GPUBufferBinding;
  /** The arrays start where their bindings do, and may be followed by anything. */
  encode(encoder: GPUCommandEncoder, bands: Triple<GPUBufferBinding>, rhs: GPUBufferBinding, x: GPUBufferBinding): void;
  dispose(): void;
}

/** From this many short systems on, the kernels for flagged systems are not even started when there are none. */
const GATED_SYSTEMS = 1024;
/** Scratch memory is not worth saving below this. */
const SMALL_SCRATCH = 4096;

function reviewStage(entryPoint: string, rows: number): Stage {
  const length = Math.max(256, Math.ceil(Math.sqrt(rows)));
  return {
    label: entryPoint,
    source: reviewSource,
    entryPoint,
    given: true,
    workgroupSize: WORKGROUP_SIZE,
    values: { rows, pieces: Math.ceil(rows / length), endStep: length },
    threads: entryPoint === "judge" ? (systems) => systems : undefined,
  };
}

/** Compiles the kernels and allocates their working memory. */
export function createCheckedSolve(device: GPUDevice, request: CheckedRequest): Promise<CheckedSolve> {
  const { layout, method, precision, software } = request;
  const { outer, rows, inner, complex, periodic } = layout;
  const systems = outer * inner;
  const specialized = systems * rows >= SPECIALIZED_UNKNOWNS;
  const accessLayout = getLayout(device, ["uniform", "read", "read", "read", "read", "write", "write"]);
  // The kernels for flagged systems are the same for every shape.
  const general: Work = {
    rows,
    systems,
    periodic,
    precision,
    complex,
    lanes: 1,
    contiguous: inner === 1,
    software,
    specialized: false,
  };
  const generalAccess = { access: batchAccess(request, general, false), accessLayout };
  const bytes = bytesPerNumber(general);
  const budget = (share: number): number => Math.max(SMALL_SCRATCH, share * systems * rows * bytes);

  const swept = request.sweeps?.method ?? method;
  // Four lanes share the work on addresses, but short systems written out four times over outgrow a CPU's code cache.
  const suitsLanes = software ? swept !== "pivoting" && rows > REGISTER_ROWS : swept === "thomas";
  const vectorized = specialized && bytes === 4 && inner % 4 === 0 && suitsLanes;
  const work: Work = { ...general, specialized, ...(vectorized && { lanes: 4, systems: systems / 4 }) };
  const [measure, judge, blank] = ["measure", "judge", "blank"].map((name) => reviewStage(name, rows));
  const { pieces } = measure.values;

  return building(async (owner) => {
    const own = async <T extends Program>(program: Promise<T>): Promise<T> => owner.keep(await program);
    const access = batchAccess(request, work, specialized) + (method === "pivoting" ? watchPivoting : watchDominance);
    const scratchBudget = method === "auto" ? budget(1) : undefined;
    const [sweeps, ...repairs] = await allEnded([
      own(createSweeps(device, { ...work, method, ...request.sweeps, access, accessLayout, scratchBudget })),
      method !== "pivoting" &&
        own(
          createProgram(device, general, { stages: [measure, judge], slots: 3 * pieces }, generalAccess, budget(0.4)),
        ),
      method === "auto" &&
        own(
          createSweeps(device, {
            ...general,
            method: "pivoting",
            access: generalAccess.access + watchPivoting,
            accessLayout,
          }),
        ),
      own(createProgram(device, general, { stages: [blank], slots: 0 }, generalAccess, 0)),
    ]);

    const gated = pieces === 1 && systems >= GATED_SYSTEMS && method !== "pcr";
    const { uniform, flags, gate } = await guarded(device, "allocating the solver's flags", () => {
      const upload = (label: string, values: number[], usage: number): GPUBuffer =>
        owner.keep(uploadBuffer(device, label, Uint32Array.from(values), usage));
      return {
        uniform: upload("tridiagonal batch", batchValues(request).flat(), BufferUsage.UNIFORM),
        flags: owner.keep(createBuffer(device, "tridiagonal flags", 4 * (systems + 1))),
        gate: gated
          ? upload("tridiagonal gate", foldDispatch(systems, WORKGROUP_SIZE), BufferUsage.INDIRECT)
          : undefined,
      };
    });
    const bind = createBinder(device, "tridiagonal batch", accessLayout);
    const forms = [...BANDS.map((band) => layout.forms[band]), "full", "full"] as const;

    return {
      method: sweeps.method,
      flags: { buffer: flags },
      encode(encoder, bands, rhs, x): void {
        const arrays = [bands.lower, bands.middle, bands.upper, rhs, x];
        const exact = arrays.map((array, index) => partOf(array, 0, lengthOf(layout, forms[index]) * bytes));
        const group = bind([{ buffer: uniform }, ...exact, { buffer: flags }]);
        const run = (label: string, programs: (Program | false)[], indirect?: GPUBuffer): void => {
          const pass = encoder.beginComputePass({ label });
          pass.setBindGroup(1, group);
          for (const program of programs) if (program) program.record(pass, indirect);
          pass.end();
        };
        encoder.clearBuffer(flags);
        run("tridiagonal sweeps", [sweeps]);
        // The word after the systems' flags is 0 or 1, and becomes the depth of the dispatches.
        if (gate) encoder.copyBufferToBuffer(flags, 4 * systems, gate, 8, 4);
        run("tridiagonal repairs", repairs, gate);
      },
      dispose: owner.dispose,
    };
  });
}
