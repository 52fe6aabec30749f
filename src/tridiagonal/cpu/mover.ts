/**
 * Copies blocks of systems between the user's arrays and [row][system] order in a workspace. Only long contiguous
 * copies into WebAssembly memory are fast, so neighbouring slabs cross as they lie and are transposed inside it.
 */
import type { HostBand, Layout } from "../backend.js";
import type { FloatArray } from "../types.js";
import type { Workspace } from "./workspace.js";

/** Some rows of some neighbouring systems, and where they lie in the workspace, with `pitch` values a row. */
export interface Block {
  first: number;
  count: number;
  firstRow: number;
  rows: number;
  address: number;
  pitch: number;
}

/** Below this many numbers a loop is faster than making a view to copy from. */
const SHORTEST_COPY = 48;

function copy(target: FloatArray, to: number, source: FloatArray, from: number, length: number): void {
  if (length < SHORTEST_COPY) {
    for (let at = 0; at < length; at++) target[to + at] = source[from + at];
    return;
  }
  // Twice as fast as `subarray`, which looks up the constructor to use.
  const bytes = source.BYTES_PER_ELEMENT;
  const View = bytes === 4 ? Float32Array : Float64Array;
  target.set(new View(source.buffer as ArrayBuffer, source.byteOffset + from * bytes, length), to);
}

export class Mover {
  /** The workspace as numbers of the blocks' precision. */
  readonly heap: FloatArray;
  private readonly parts: number;
  private readonly staging: number;

  /** Allocates `blockBytes`, the size of the largest block. */
  constructor(
    private readonly workspace: Workspace,
    private readonly layout: Layout,
    private readonly bytes: 4 | 8,
    blockBytes: number,
  ) {
    this.heap = bytes === 4 ? workspace.f32 : workspace.f64;
    this.parts = layout.complex ? 2 : 1;
    this.staging = workspace.allocate(blockBytes);
  }

  /** Fills the block from a band. Rows that the band leaves out are not written. */
  gather(band: HostBand, block: Block): void {
    const { heap, parts, bytes, staging } = this;
    const { count, pitch } = block;
    const start = Math.max(block.firstRow, band.firstRow);
    const rows = Math.min(block.firstRow + block.rows, band.firstRow + band.rows) - start;
    if (rows <= 0) return;
    const address = block.address + (start - block.firstRow) * pitch * parts * bytes;
    const firstRow = start - band.firstRow;
    if (band.form === "full") {
      this.move(true, band.values, band.rows, { first: block.first, count, firstRow, rows, address, pitch });
    } else if (band.form === "line") {
      copy(heap, staging / bytes, band.values, firstRow * parts, rows * parts);
      this.transpose(address, pitch * parts * bytes, staging, 0, count, rows, parts * bytes);
    } else {
      const [at, length] = [address / bytes, rows * pitch * parts];
      heap.set(band.values, at);
      for (let done = parts; done < length; done *= 2)
        heap.copyWithin(at + done, at, at + Math.min(done, length - done));
    }
  }

  /** Writes the block into an array laid out like the right-hand side. */
  scatter(x: FloatArray, block: Block): void {
    this.move(false, x, this.layout.rows, block);
  }

  private transpose(
    target: number,
    targetPitch: number,
    source: number,
    sourcePitch: number,
    lines: number,
    items: number,
    bytes: number,
  ): void {
    const { items: general, words32, words64 } = this.workspace.kernels;
    const inVectors = bytes <= 8 && Math.min(lines, items) * bytes >= 16;
    if (inVectors) (bytes === 4 ? words32 : words64).transpose(target, targetPitch, source, sourcePitch, lines, items);
    else general.transpose(target, targetPitch, source, sourcePitch, lines, items, bytes);
  }

  /** Moves a block in or out of an array whose systems have `height` rows. A slab is the systems that share an outer index. */
  private move(inwards: boolean, array: FloatArray, height: number, block: Block): void {
    const { heap, parts, bytes, staging } = this;
    const { inner } = this.layout;
    const { first, count, firstRow, rows } = block;
    const [arrayRow, blockRow] = [inner * parts, block.pitch * parts];
    const runs = (
      number: number,
      length: number,
      at: number,
      arrayStep: number,
      address: number,
      step: number,
    ): void => {
      const joined = length === arrayStep && length === step;
      for (let run = 0; run < (joined ? 1 : number); run++) {
        const [outside, inside] = [at + run * arrayStep, address / bytes + run * step];
        if (inwards) copy(heap, inside, array, outside, joined ? number * length : length);
        else copy(array, outside, heap, inside, joined ? number * length : length);
      }
    };
    for (let done = 0; done < count; ) {
      const column = (first + done) % inner;
      const at = ((first + done - column) * height + firstRow * inner + column) * parts;
      const address = block.address + done * parts * bytes;
      const slabs = column === 0 && block.pitch > inner ? Math.floor((count - done) / inner) : 0;
      if (slabs === 0) {
        const width = Math.min(count - done, inner - column);
        runs(rows, width * parts, at, arrayRow, address, blockRow);
        done += width;
        continue;
      }
      const slab = rows * arrayRow;
      if (!inwards) this.transpose(staging, slab * bytes, address, blockRow * bytes, rows, slabs, arrayRow * bytes);
      runs(slabs, slab, at, height * arrayRow, staging, slab);
      if (inwards) this.transpose(address, blockRow * bytes, staging, slab * bytes, slabs, rows, arrayRow * bytes);
      done += slabs * inner;
    }
  }
}
