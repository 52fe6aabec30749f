/** Turns what WebGPU reports on the side (validation errors, lack of memory, a lost device) into `DeviceError`s. */
import { DeviceError } from "../errors.js";

interface Watch {
  loss?: DeviceError;
  /** A set, because racing each wait against `device.lost` would keep every one of them until the device dies. */
  waiting: Set<(error: DeviceError) => void>;
}

const watches = new WeakMap<GPUDevice, Watch>();

function watch(device: GPUDevice): Watch {
  const known = watches.get(device);
  if (known) return known;
  const state: Watch = { waiting: new Set() };
  watches.set(device, state);
  device.lost.then(({ reason, message }) => {
    const cause = reason === "destroyed" ? "it was destroyed" : message || "the driver gave no reason";
    state.loss = new DeviceError(`The WebGPU device was lost: ${cause}. Start again on a new device.`);
    for (const reject of state.waiting) reject(state.loss);
  });
  return state;
}

/** Whether the device is known to be lost. */
export async function isLost(device: GPUDevice): Promise<boolean> {
  const state = watch(device);
  // One turn lets a loss that came before the first look be noticed.
  await undefined;
  return state.loss !== undefined;
}

/** Rejects with a `DeviceError` if the device is known to be lost. */
export async function assertAlive(device: GPUDevice): Promise<void> {
  if (await isLost(device)) throw watch(device).loss;
}

/** Waits for one of WebGPU's promises. Its failure, or the loss of the device, rejects with a `DeviceError` at once. */
export function whileAlive<T>(device: GPUDevice, activity: string, pending: Promise<T>): Promise<T> {
  const state = watch(device);
  return new Promise<T>((resolve, reject) => {
    state.waiting.add(reject);
    if (state.loss) reject(state.loss);
    pending
      .then(resolve, async (error: Error) => {
        // A call can fail just before the loss that caused it is announced.
        await new Promise((resume) => setTimeout(resume, 20));
        reject(new DeviceError(`WebGPU failed while ${activity}: ${error.message}`, { cause: error }));
      })
      .finally(() => state.waiting.delete(reject));
  });
}

/**
 * Runs synchronous WebGPU calls, and resolves to their result once the device has accepted them. `activity` completes
 * "WebGPU failed while …". The error scopes are closed before this returns, so users of one device can interleave.
 */
export async function guarded<T>(device: GPUDevice, activity: string, calls: () => T): Promise<T> {
  const filters: GPUErrorFilter[] = ["internal", "validation", "out-of-memory"];
  for (const filter of filters) device.pushErrorScope(filter);
  let outcome: { result: T } | { thrown: unknown };
  try {
    outcome = { result: calls() };
  } catch (thrown) {
    outcome = { thrown };
  }
  const [memory, ...others] = await whileAlive(
    device,
    activity,
    Promise.all(filters.map(() => device.popErrorScope())),
  );
  if ("thrown" in outcome) throw outcome.thrown;
  // A failed allocation makes every use of it invalid too, so it is the error to report.
  if (memory) {
    throw new DeviceError(`The GPU ran out of memory while ${activity}. Use a smaller problem or the "cpu" back end.`, {
      cause: memory,
    });
  }
  const error = others.find(Boolean);
  if (error) throw new DeviceError(`WebGPU failed while ${activity}: ${error.message.trim()}`, { cause: error });
  return outcome.result;
}

/** Records commands and submits them, under `guarded`. Resolves when they are accepted, which is before they have run. */
export function submit(
  device: GPUDevice,
  activity: string,
  record: (encoder: GPUCommandEncoder) => void,
): Promise<void> {
  return guarded(device, activity, () => {
    const encoder = device.createCommandEncoder({ label: activity });
    record(encoder);
    device.queue.submit([encoder.finish()]);
  });
}

/** Resolves when everything submitted so far has run. */
export async function finished(device: GPUDevice): Promise<void> {
  await whileAlive(device, "waiting for the GPU", device.queue.onSubmittedWorkDone());
}
