/** Making, filling and reading buffers. Call the makers under `guarded`, which reports a lack of memory. */
import { DeviceError } from "../errors.js";
import { submit, whileAlive } from "./guard.js";

/** The flags of `GPUBufferUsage`, which is not a global in Node. */
export const BufferUsage = {
  MAP_READ: 0x1,
  COPY_SRC: 0x4,
  COPY_DST: 0x8,
  UNIFORM: 0x40,
  STORAGE: 0x80,
  INDIRECT: 0x100,
  QUERY_RESOLVE: 0x200,
} as const;

const MAP_MODE_READ = 0x1;
/** Transfers go in pieces of this size, so that no second copy of a large array is staged. */
const TRANSFER_BYTES = 2 ** 26;

const mebibytes = (bytes: number): string => `${Math.ceil(bytes / 2 ** 20)} MiB`;

/** The most bytes that one storage binding can hold on a device. */
export function largestBinding({ limits }: GPUDevice): number {
  // Shaders address a binding with 32 bits, and some drivers treat them as signed.
  return Math.min(limits.maxStorageBufferBindingSize, limits.maxBufferSize, 2 ** 31 - 256);
}

/** A zeroed buffer, by default for storage and copies. Its size is rounded up to whole vectors of 16 bytes. */
export function createBuffer(
  device: GPUDevice,
  label: string,
  bytes: number,
  usage: number = BufferUsage.STORAGE | BufferUsage.COPY_SRC | BufferUsage.COPY_DST,
): GPUBuffer {
  const size = Math.max(16, Math.ceil(bytes / 16) * 16);
  const limit = device.limits.maxBufferSize;
  if (size > limit) {
    throw new DeviceError(
      `The buffer "${label}" needs ${mebibytes(size)}, and this device allows ${mebibytes(limit)}. ` +
        'Use a smaller problem, a device with a larger maxBufferSize, or the "cpu" back end.',
    );
  }
  return device.createBuffer({ label, size, usage });
}

/** Queues a copy of `data` into a buffer. */
export function writeBuffer(device: GPUDevice, buffer: GPUBuffer, data: ArrayBufferView, offset = 0): void {
  for (let done = 0; done < data.byteLength; done += TRANSFER_BYTES) {
    const piece = new Uint8Array(data.buffer, data.byteOffset + done, Math.min(TRANSFER_BYTES, data.byteLength - done));
    // Not every implementation takes a view of shared memory.
    const source = piece.buffer instanceof ArrayBuffer ? (piece as Uint8Array<ArrayBuffer>) : piece.slice();
    device.queue.writeBuffer(buffer, offset + done, source);
  }
}

/** A buffer that holds `data`, by default for storage and copies. */
export function uploadBuffer(device: GPUDevice, label: string, data: ArrayBufferView, usage?: number): GPUBuffer {
  const buffer = createBuffer(device, label, data.byteLength, usage && usage | BufferUsage.COPY_DST);
  writeBuffer(device, buffer, data);
  return buffer;
}

/** The bytes of a buffer as they are after the work submitted before this call. The buffer needs `COPY_SRC`. */
export async function readBuffer(
  device: GPUDevice,
  buffer: GPUBuffer,
  bytes: number = buffer.size,
  offset = 0,
): Promise<ArrayBuffer> {
  const activity = `reading "${buffer.label}"`;
  const pieces: GPUBuffer[] = [];
  try {
    // Every piece is copied in one submission, so later writes cannot tear the result.
    await submit(device, activity, (encoder) => {
      for (let done = 0; done < bytes; done += TRANSFER_BYTES) {
        const size = Math.min(TRANSFER_BYTES, bytes - done);
        const piece = device.createBuffer({
          label: activity,
          size,
          usage: BufferUsage.MAP_READ | BufferUsage.COPY_DST,
        });
        pieces.push(piece);
        encoder.copyBufferToBuffer(buffer, offset + done, piece, 0, size);
      }
    });
    const result = new Uint8Array(bytes);
    for (const [index, piece] of pieces.entries()) {
      const copied = piece
        .mapAsync(MAP_MODE_READ)
        .then(() => result.set(new Uint8Array(piece.getMappedRange()), index * TRANSFER_BYTES));
      await whileAlive(device, activity, copied);
    }
    return result.buffer;
  } finally {
    for (const piece of pieces) piece.destroy();
  }
}
