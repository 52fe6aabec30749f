// The modes' solves on WebGPU: the tridiagonal kernels, with the right-hand side and the update fused into them
// (shaders/equation/modes.wgsl), between two small kernels for the special rows.

import condenseCode from "../../../shaders/equation/condense.wgsl?raw";
import complexField from "../../../shaders/equation/field-complex.wgsl?raw";
import realField from "../../../shaders/equation/field-real.wgsl?raw";
import modesCode from "../../../shaders/equation/modes.wgsl?raw";
import recoverCode from "../../../shaders/equation/recover.wgsl?raw";
import stencilCode from "../../../shaders/equation/stencil.wgsl?raw";
import fourLanes from "../../../shaders/equation/tables-four-lanes.wgsl?raw";
import oneLane from "../../../shaders/equation/tables-one-lane.wgsl?raw";
import {
  type Arithmetic,
  arithmeticSource,
  bytesPerNumber,
  constantsSource,
  type GpuPrecision,
  packNumbers,
  storageSource,
} from "../../gpu/arithmetic.js";
import { dispatchThreads, getLayout, getPipeline } from "../../gpu/pipelines.js";
import type { Method } from "../../options.js";
import { real, ZERO } from "../../scheme/complex.js";
import { createSweeps, rowSource, SPECIALIZED_UNKNOWNS } from "../../tridiagonal/webgpu/sweeps.js";
import type { ModeSolver, SolverShape } from "../backend.js";
import { condense } from "../system/condense.js";
import { fieldLength } from "../system/grid.js";
import { FIRST_WEIGHT, type SpecialRow } from "../system/junctions.js";
import type { ModeSystem } from "../system/system.js";
import { ROW_LENGTH, SAMPLE, SAMPLE_LENGTH, STENCIL } from "../system/table.js";
import {
  commonSource,
  concatenate,
  type KernelSource,
  type Launcher,
  prefixed,
  starts,
  WORKGROUP_SIZE,
} from "./kernels.js";
import type { Recorder, Storage } from "./recorder.js";

const JUNCTION_MEMBERS: (keyof SpecialRow)[] = [
  "row",
  "below",
  "centre",
  "above",
  "end",
  "fixed",
  "eliminated",
  "before",
  "after",
  "first",
  "count",
  "offset",
];

const LEAST_THOMAS_SYSTEMS = 4;
const LEAST_SCRATCH_BYTES = 2 ** 18;

const TABLE_CONSTANTS = { ROW_LENGTH, ...prefixed("STENCIL", STENCIL) };

const STENCIL_KERNEL: KernelSource = {
  label: "compact stencils",
  code: stencilCode,
  arrays: [
    { name: "samples", kind: "real" },
    { name: "table", kind: "real", writable: true },
  ],
  constants: { ...TABLE_CONSTANTS, SAMPLE_LENGTH, ...prefixed("SAMPLE", SAMPLE) },
};

export interface GpuContext {
  system: ModeSystem;
  recorder: Recorder;
  launch: Launcher;
  precision: GpuPrecision;
  /** A storage of so many real numbers, refused if the device cannot bind it. */
  storage(label: string, numbers: number): Storage;
}

function accessSource(
  { model, grid, modes, table, absorbing }: ModeSystem,
  arithmetic: Arithmetic,
  shape: SolverShape,
  tables: Storage,
): string {
  // A large problem is worth kernels of its own, whose arrays' lengths are known and cheaper to check.
  const nodes = grid.rows * grid.columns;
  const length = nodes >= SPECIALIZED_UNKNOWNS ? nodes / (arithmetic.lanes ?? 1) : undefined;
  const kind = model.complex ? "complex" : "real";
  return [
    commonSource(arithmetic),
    constantsSource({
      ...TABLE_CONSTANTS,
      ...prefixed("JUNCTION", Object.fromEntries(JUNCTION_MEMBERS.map((name, index) => [name, index]))),
      JUNCTION_LENGTH: JUNCTION_MEMBERS.length,
      FIRST_WEIGHT,
      LATERAL: modes.largestLateral > 0,
      AXIAL: modes.axial !== undefined,
      ABSORBING: absorbing,
      PROPORTIONAL: table.uniformCapacity !== undefined,
      LOADS: shape.loads,
      ACCUMULATE: shape.accumulate,
      STAGED: shape.staged,
    }),
    ...["state", "first", "second", "next", "stage"].map((name, index) =>
      storageSource(arithmetic, {
        name,
        group: 1,
        binding: 1 + index,
        kind,
        writable: index >= 3,
        length: name === "stage" && !shape.staged ? undefined : length,
      }),
    ),
    model.complex ? complexField : realField,
    arithmetic.lanes === 4 ? fourLanes : oneLane,
    `alias Tables = array<f32${length ? `, ${tables.bytes / 4}` : ""}>;`,
    modesCode,
  ].join("\n");
}

/** Queues the filling of the tables, and returns them with the start of each part after the first. */
function buildTables(
  { system, recorder, launch, precision, storage }: GpuContext,
  shape: SolverShape,
): { tables: Storage; parts: number[] } {
  const { model, grid, modes, junctions, table } = system;
  const components = shape.complex ? 2 : 1;
  const onDevice = model.scheme === "compact";
  const stencils = onDevice ? new Float64Array(table.stencils.length) : table.stencils;
  for (const { row } of junctions.special)
    stencils.set(table.stencils.subarray(row * ROW_LENGTH, (row + 1) * ROW_LENGTH), row * ROW_LENGTH);
  const filled = [
    stencils,
    junctions.slots,
    concatenate([modes.lateral, modes.axial ?? new Float64Array(modes.count), modes.parity]),
    junctions.special.flatMap((entry) => JUNCTION_MEMBERS.map((member) => Number(entry[member]))),
    condense(system, shape.shift, components),
  ];
  const workspace = junctions.special.length * modes.count * components;
  const parts = starts([...filled.map(({ length }) => length), workspace, workspace]);
  const tables = storage("row tables", parts.pop() ?? 0);
  recorder.write(tables, packNumbers(concatenate(filled), precision));
  if (onDevice) {
    const samples = storage("coefficient samples", grid.rows * SAMPLE_LENGTH);
    recorder.write(samples, packNumbers(table.samples(), precision));
    launch(STENCIL_KERNEL, { threads: grid.rows, storages: [samples, tables], integers: [grid.rows, parts[1]] });
    recorder.add(() => recorder.close(samples));
  }
  return { tables, parts: parts.slice(1) };
}

/** The first row and the length of the longest run without special rows. */
function longestPlainRun({ grid, junctions }: ModeSystem): [number, number] {
  const edges = [0, ...junctions.special.map(({ row }) => row), grid.rows - 1];
  return edges
    .slice(1)
    .map((edge, index): [number, number] => [edges[index] + 1, edge - edges[index] - 1])
    .reduce((longest, run) => (run[1] > longest[1] ? run : longest));
}

export async function createGpuSolver(
  context: GpuContext,
  shape: SolverShape,
  method: Method | "auto",
  software: boolean,
): Promise<ModeSolver<Storage>> {
  const { system, recorder, precision } = context;
  const { grid, junctions } = system;
  const { device } = recorder;
  // A software adapter pays for each load, so four modes share one of the row table. Hardware wants the threads.
  const lanes = software && precision === "f32" && grid.columns % 4 === 0 ? 4 : 1;
  const systems = grid.columns / lanes;
  const arithmetic: Arithmetic = { precision, complex: shape.complex, lanes };
  const { tables, parts } = buildTables(context, shape);
  const access = accessSource(system, arithmetic, shape, tables);
  const accessLayout = getLayout(device, ["dynamic-uniform", "read", "read", "read", "write", "write", "write"]);
  const dataLayout = getLayout(device, ["read"]);
  const specials = junctions.special.length;
  const compile = (label: string, code: string): (() => GPUComputePipeline) => {
    const source = [
      arithmeticSource(arithmetic),
      rowSource,
      access,
      storageSource(arithmetic, { name: "ends", binding: 0 }),
      code,
    ].join("\n");
    return recorder.need(getPipeline(device, { label, source, layouts: [dataLayout, accessLayout] }));
  };
  const edges = specials > 0 ? [compile("condense walls", condenseCode), compile("recover walls", recoverCode)] : [];
  const noStage: Storage = { label: "no stage", bytes: lanes * bytesPerNumber(arithmetic) };
  const sweeps = await createSweeps(device, {
    rows: grid.rows,
    systems,
    periodic: grid.periodic,
    complex: shape.complex,
    precision,
    lanes,
    // Only Thomas skips the walls' branches, which a software adapter pays for on every row.
    method: method === "auto" && software && systems >= LEAST_THOMAS_SYSTEMS ? "thomas" : method,
    // There a few systems at a time keep the cores busy, so scratch can stay below the field's size.
    ...(software && {
      scratchBudget: Math.max(LEAST_SCRATCH_BYTES, 0.75 * context.storage("field", fieldLength(grid)).bytes),
    }),
    access,
    accessLayout,
  });
  const sizes = [grid.rows, systems, specials, ...longestPlainRun(system)];

  return {
    method: sweeps.method,
    solve({ state, stiffnessWeight, loads, ends, fixedWeight, outputs }) {
      const pair = [0, 1];
      recorder.add({
        integers: [...sizes, Number(ends !== undefined), ...parts],
        weights: [
          real(system.table.uniformCapacity ?? 0),
          shape.shift,
          stiffnessWeight,
          fixedWeight,
          ...[loads, outputs].flatMap((list) => pair.map((index) => list[index]?.weight ?? ZERO)),
        ],
        data: ends && packNumbers(ends, precision),
        record({ pass, bind, data }) {
          const storages = [
            state,
            ...pair.map((index) => loads[index]?.field ?? state),
            outputs[0].field,
            outputs[1]?.field ?? noStage,
            tables,
          ];
          bind(
            1,
            accessLayout,
            storages.map((storage) => recorder.open(storage)),
          );
          const edge = (pipeline: (() => GPUComputePipeline) | undefined): void => {
            if (!pipeline) return;
            pass.setPipeline(pipeline());
            bind(0, dataLayout, [data], false);
            dispatchThreads(pass, specials * systems, WORKGROUP_SIZE);
          };
          edge(edges[0]);
          sweeps.record(pass);
          edge(edges[1]);
        },
      });
    },
    dispose() {
      sweeps.dispose();
      recorder.close(tables);
      recorder.close(noStage);
    },
  };
}
