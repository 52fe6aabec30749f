// The memory that the kernels work in. An array that lives in it is used where it lies; any other is copied in and out
// a tile at a time, so nothing depends on what fits. Only a large problem has a heap of its own to keep fields in:
// each WebAssembly memory takes gigabytes of address space, and a small field is in the cache anyway.

import { bindKernels, type Kernels, type Kind, plainKernels } from "./kernels.js";

const PAGE = 65536;
/** The most numbers in a WebAssembly heap, which keeps every address a positive i32. */
const LARGEST_HEAP = (2 ** 31 - PAGE) / 8;
/** The numbers in the heap that small problems share. Pages that are never touched cost nothing. */
const SHARED_HEAP = 2 ** 21;
/** Nine cache lines between arrays keep them out of each other's cache sets, and let a vector read past an odd end. */
export const GAP = 72;

let shared: Heap | undefined;

const spaced = (length: number): number => 8 * Math.ceil(length / 8) + GAP;

export class Heap {
  readonly numbers: Float64Array;
  readonly kernels: (kind: Kind) => Kernels;
  /** Where the next borrowed run starts, and the next array that lives here. Address 0 is never given out. */
  private borrowed = GAP;
  private kept: number;

  private constructor(scratch: number, room: number) {
    this.kept = spaced(scratch);
    try {
      const length = Math.max(this.kept, Math.min(this.kept + room, LARGEST_HEAP));
      if (length > LARGEST_HEAP) throw new RangeError("A tile is too large for WebAssembly");
      const pages = Math.ceil((8 * length) / PAGE);
      const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
      this.kernels = bindKernels(memory);
      this.numbers = new Float64Array(memory.buffer, 0, length);
    } catch {
      const numbers = new Float64Array(this.kept);
      this.kernels = (kind) => plainKernels(numbers, kind);
      this.numbers = numbers;
    }
  }

  /** A heap that can lend `scratch` numbers at once, and may keep up to `room` more. */
  static open(scratch: number, room: number): Heap {
    if (room > 0 || scratch > SHARED_HEAP) return new Heap(scratch, room);
    shared ??= new Heap(SHARED_HEAP, 0);
    return shared;
  }

  /** An array of zeros, which lives in the heap if there is room. */
  allocate(length: number): Float64Array {
    const start = this.kept;
    if (start + spaced(length) > this.numbers.length) return new Float64Array(length);
    this.kept += spaced(length);
    return this.numbers.subarray(start, start + length);
  }

  /** Runs `work`, then takes back what it borrowed. */
  briefly(work: () => void): void {
    const { borrowed } = this;
    try {
      work();
    } finally {
      this.borrowed = borrowed;
    }
  }

  /** The address of room for so many numbers. */
  borrow(length: number): number {
    this.borrowed += spaced(length);
    return 8 * (this.borrowed - spaced(length));
  }

  /** The address of a run of an array, or of a copy of it. */
  read(array: Float64Array, start = 0, length = array.length): number {
    if (array.buffer === this.numbers.buffer) return array.byteOffset + 8 * start;
    const address = this.borrow(length);
    this.numbers.set(length === array.length ? array : array.subarray(start, start + length), address / 8);
    return address;
  }

  /** Has `fill` write a run of an array, at the address that it is given. */
  write(array: Float64Array, start: number, length: number, fill: (address: number) => void): void {
    const here = array.buffer === this.numbers.buffer;
    const address = here ? array.byteOffset + 8 * start : this.borrow(length);
    fill(address);
    if (!here) array.set(this.numbers.subarray(address / 8, address / 8 + length), start);
  }
}
