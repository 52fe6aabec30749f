// Devices for tests. With no adapter these reject, so that a GPU test fails and never skips.
import { requestAdapter } from "../../src/gpu/adapters.js";
import { acquireDevice } from "../../src/gpu/device.js";

let lease;
let withDefaultLimits;
// Dawn's instances must outlive their devices.
const instances = [];

/** The product's own shared device, held until the test file ends. Solves given no `device` use it too. */
export async function sharedDevice() {
  lease ??= acquireDevice();
  return (await lease).device;
}

/** A new device with default limits unless `descriptor` says otherwise, which a test may destroy. */
export async function freshDevice(descriptor = {}) {
  const { gpu, adapter } = await requestAdapter();
  instances.push(gpu);
  return adapter.requestDevice(descriptor);
}

/** One device with default limits and no features for the whole test file. */
export function defaultLimitsDevice() {
  withDefaultLimits ??= freshDevice();
  return withDefaultLimits;
}

/**
 * Watches the buffers made on a device until `stop()`. `live()` lists the labels of those not yet destroyed, `created`
 * counts all of them, and `liveBytes` and `peakBytes` add up their sizes.
 */
export function trackBuffers(device) {
  const live = new Set();
  const { createBuffer } = device;
  const tracker = {
    created: 0,
    liveBytes: 0,
    peakBytes: 0,
    live: () => [...live].map((buffer) => buffer.label),
    stop: () => {
      device.createBuffer = createBuffer;
    },
  };
  const tracked = (descriptor) => {
    const buffer = createBuffer.call(device, descriptor);
    const { destroy } = buffer;
    live.add(buffer);
    tracker.created++;
    tracker.liveBytes += descriptor.size;
    tracker.peakBytes = Math.max(tracker.peakBytes, tracker.liveBytes);
    const value = () => {
      if (live.delete(buffer)) tracker.liveBytes -= descriptor.size;
      destroy.call(buffer);
    };
    return Object.defineProperty(buffer, "destroy", { value });
  };
  Object.defineProperty(device, "createBuffer", { value: tracked, configurable: true, writable: true });
  return tracker;
}

/** Runs `work` and returns the labels of the buffers that it made on the device and did not destroy. */
export async function leakedBuffers(device, work) {
  const tracker = trackBuffers(device);
  try {
    await work();
    return tracker.live();
  } finally {
    tracker.stop();
  }
}
