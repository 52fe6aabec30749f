/** Times recorded work on a device: by timestamp queries where it has them, and otherwise by the wall clock. */
import { BufferUsage, createBuffer, readBuffer } from "../gpu/buffers.js";
import { finished, submit } from "../gpu/guard.js";
import type { Timed } from "./suite.js";
import type { Measurement } from "./types.js";

export type Recording = (encoder: GPUCommandEncoder) => void;

export interface GpuTimer {
  clock: Measurement["clock"];
  /** Repeats short work within each timing, since timestamps are coarse and a submission has its own cost. */
  timed(record: Recording): Timed;
  dispose(): void;
}

const SHORTEST_SECONDS = 0.01;
const MOST_REPEATS = 256;
const QUERY_RESOLVE = 0x200;

export function createGpuTimer(device: GPUDevice): GpuTimer {
  const stamps = device.features.has("timestamp-query")
    ? {
        querySet: device.createQuerySet({ label: "timestamps", type: "timestamp", count: 2 }),
        buffer: createBuffer(device, "timestamps", 16, QUERY_RESOLVE | BufferUsage.COPY_SRC),
      }
    : undefined;

  async function timeOnce(record: Recording, repeats: number): Promise<number> {
    let start = 0;
    await submit(device, "timing a kernel", (encoder) => {
      const stamp = (index: number): void => {
        if (stamps)
          encoder
            .beginComputePass({ timestampWrites: { querySet: stamps.querySet, endOfPassWriteIndex: index } })
            .end();
      };
      stamp(0);
      for (let repeat = 0; repeat < repeats; repeat++) record(encoder);
      stamp(1);
      if (stamps) encoder.resolveQuerySet(stamps.querySet, 0, 2, stamps.buffer, 0);
      start = performance.now();
    });
    await finished(device);
    const wall = (performance.now() - start) / 1000;
    if (!stamps) return wall;
    const [first, last] = new BigUint64Array(await readBuffer(device, stamps.buffer, 16));
    // Some drivers leave an empty pass unstamped, and a counter may be reset between two stamps.
    if (first > 0n && last >= first) return Number(last - first) / 1e9;
    timer.clock = "wall";
    return wall;
  }

  const timer: GpuTimer = {
    clock: stamps ? "timestamp" : "wall",
    timed(record) {
      let repeats = 1;
      return async () => {
        for (; ; repeats *= 4) {
          const seconds = await timeOnce(record, repeats);
          if (seconds >= SHORTEST_SECONDS || repeats >= MOST_REPEATS) return seconds / repeats;
        }
      };
    },
    dispose() {
      stamps?.querySet.destroy();
      stamps?.buffer.destroy();
    },
  };
  return timer;
}
