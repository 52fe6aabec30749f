/** A schedule as the kernels that WebGPU runs on each batch of lines, and the parameters of those kernels. */
import { type Arithmetic, packNumbers } from "../gpu/arithmetic.js";
import type { Schedule } from "./schedule.js";
import { chirpSource, passSource, untangleSource } from "./wgsl.js";

/** One kernel. The first stage reads the caller's array and the last writes it; scratch lies between. */
export interface Stage {
  label: string;
  source: string;
  /** Complex numbers in re, im pairs. */
  table: Float64Array;
  /** A line takes `rows` × `slots` threads and leaves `rows` × `targetSlots` numbers. */
  rows: number;
  slots: number;
  targetSlots: number;
  rowStride?: number;
  slotStride?: number;
}

/** The lines of `blocks` outer indices and `columns` inner ones, from the number at `origin`. */
export interface Batch {
  origin: number;
  blocks: number;
  columns: number;
}

/** The size of `Parameters` in lines.wgsl. */
export const PARAMETER_BYTES = 128;

export function listStages({ sum, passes, chirp }: Schedule, arithmetic: Arithmetic): Stage[] {
  const stages = passes.map(({ butterfly, twiddles, ...sizes }) => ({
    label: `${butterfly.shape.wave} transform, ${butterfly.shape.role} pass of radix ${butterfly.shape.radix}`,
    source: passSource(arithmetic, butterfly),
    table: twiddles,
    ...sizes,
  }));
  if (!chirp) return stages;
  const each = (slots: number): Pick<Stage, "rows" | "slots" | "targetSlots"> => ({
    rows: 1,
    slots,
    targetSlots: slots,
  });
  return [
    { label: "chirp", source: chirpSource(arithmetic), table: chirp.before, ...each(chirp.length) },
    ...stages,
    { label: "untangle", source: untangleSource(arithmetic), table: chirp.after, ...each(sum.nodes) },
  ];
}

/** The complex numbers that a stage leaves in scratch for each line. */
export function stateSize({ rows, targetSlots }: Stage): number {
  return rows * targetSlots;
}

export function threadCount({ rows, slots }: Stage, { blocks, columns }: Batch): number {
  return blocks * rows * slots * columns;
}

/** Cuts [outer][nodes][inner] into batches of about equal size with at most `capacity` lines each. */
export function cutBatches(outer: number, nodes: number, inner: number, capacity: number): Batch[] {
  const share = (total: number, most: number): number => Math.ceil(total / Math.ceil(total / most));
  const columns = share(inner, capacity);
  const blocks = share(outer, Math.floor(capacity / columns));
  const batches: Batch[] = [];
  for (let block = 0; block < outer; block += blocks) {
    for (let column = 0; column < inner; column += columns) {
      batches.push({
        origin: block * nodes * inner + column,
        blocks: Math.min(blocks, outer - block),
        columns: Math.min(columns, inner - column),
      });
    }
  }
  return batches;
}

/** `Parameters` of lines.wgsl for stage `index` on one batch. */
export function encodeParameters(
  { sum, edges, chirp }: Schedule,
  stages: Stage[],
  index: number,
  batch: Batch,
  inner: number,
): Uint32Array {
  const stage = stages[index];
  const { nodes } = sum;
  const { columns } = batch;
  const field = [batch.origin, nodes * inner, inner, 0];
  const scratchAfter = (writer: Stage): number[] => [0, stateSize(writer) * columns, columns, 0];
  const [low, high] = index === 0 ? edges.inputEnds : edges.outputEnds;
  const floatBits = (values: ArrayLike<number>): Uint32Array => new Uint32Array(Float32Array.from(values).buffer);
  return Uint32Array.of(
    ...(index === 0 ? field : scratchAfter(stages[index - 1])),
    ...(index === stages.length - 1 ? field : scratchAfter(stage)),
    ...[low === 0 ? 1 : 0, high === 0 ? nodes - 2 : nodes - 1, ...floatBits([low, high])],
    ...floatBits(packNumbers([edges.scale], "df64")),
    ...[0, threadCount(stage, batch), columns, stage.slots, stage.rows, nodes],
    ...[edges.rotation, stage.targetSlots, stage.rowStride ?? 0, stage.slotStride ?? 0],
    ...[chirp?.length ?? 0, chirp?.cycle ?? 0, sum.halfInput, sum.halfOutput],
  );
}
