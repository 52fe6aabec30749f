/**
 * A WebAssembly memory with its kernels, allocated like a stack. It never grows, so its views stay valid; pages that
 * are never touched cost nothing. Released ones are pooled, since fresh pages cost more than a solve does.
 */
import { bindKernels, hasKernels, type Kernels } from "./kernels.js";

const PAGE = 65536;

/** The most that one workspace holds, which keeps every address a positive i32. */
export const LARGEST_WORKSPACE = 2 ** 31 - 4 * PAGE;

/** Room for the padding of a few hundred allocations. */
const SLACK = 2 * PAGE;

const POOL_LENGTH = 8;

/** A pooled workspace beyond this size is left for the garbage collector to take when it likes. */
const LARGEST_KEPT = 2 ** 21;

let pool: { deref(): Workspace | undefined }[] = [];

export class Workspace {
  readonly kernels: Kernels;
  readonly f32: Float32Array;
  readonly f64: Float64Array;
  /** The first free address. Setting it back frees what was allocated since. */
  top = 0;

  private constructor(pages: number) {
    const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
    this.kernels = bindKernels(memory);
    this.f32 = new Float32Array(memory.buffer);
    this.f64 = new Float64Array(memory.buffer);
  }

  /** An empty workspace with room for `bytes`, holding whatever its last user left, if one can be had. */
  static acquire(bytes: number): Workspace | undefined {
    if (bytes > LARGEST_WORKSPACE || !hasKernels()) return undefined;
    const pages = Math.ceil((bytes + SLACK) / PAGE);
    for (const [index, entry] of pool.entries()) {
      const workspace = entry.deref();
      if (workspace && workspace.room >= bytes && workspace.room <= 4 * pages * PAGE) {
        pool.splice(index, 1);
        return workspace;
      }
    }
    try {
      return new Workspace(pages);
    } catch {
      // A browser has address space for only about a hundred memories.
      return undefined;
    }
  }

  /** The bytes that can still be allocated. */
  get room(): number {
    return this.f64.byteLength - SLACK - this.top;
  }

  allocate(bytes: number): number {
    const address = this.top;
    // The odd number of cache lines keeps large arrays, which are walked together, out of each other's cache sets.
    this.top += 64 * Math.ceil(bytes / 64) + (bytes >= 4096 ? 576 : 0);
    return address;
  }

  release(): void {
    this.top = 0;
    const entry = this.room > LARGEST_KEPT ? new WeakRef(this) : { deref: () => this };
    pool = [entry, ...pool.slice(0, POOL_LENGTH - 1)];
  }
}
