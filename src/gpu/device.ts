/** One device shared by all our solves, counted by its users and made anew after a loss. */
import { DeviceError } from "../errors.js";
import { type AdapterSummary, describeDevice, hasNativeWebGpu, requestAdapter, summarize } from "./adapters.js";
import { assertAlive, isLost } from "./guard.js";

/** The use of a device, to be released once. Releasing again does nothing. */
export interface DeviceLease {
  device: GPUDevice;
  adapter: AdapterSummary;
  release(): void;
}

interface SharedDevice {
  /** Dawn crashes if its instance is collected before the device. */
  gpu: GPU;
  device: GPUDevice;
  users: number;
  idleTimer?: ReturnType<typeof setTimeout>;
}

/** How long Dawn's device and its pipelines outlive their last user. On some systems Node cannot exit until then. */
const IDLE_MILLISECONDS = 2000;

let current: Promise<SharedDevice> | undefined;
let firstAdapter: Promise<AdapterSummary | undefined> | undefined;
/** Keeps the instance of a device that has been replaced for as long as somebody holds that device. */
const instances = new WeakMap<GPUDevice, GPU>();

async function openDevice(): Promise<SharedDevice> {
  const { gpu, adapter } = await requestAdapter();
  const { maxBufferSize, maxStorageBufferBindingSize } = adapter.limits;
  const device = await adapter
    .requestDevice({
      label: "trisweep",
      requiredFeatures: adapter.features.has("timestamp-query") ? ["timestamp-query"] : [],
      requiredLimits: { maxBufferSize, maxStorageBufferBindingSize },
    })
    .catch((error: Error) => {
      throw new DeviceError(`${summarize(adapter.info).name} gave no device: ${error.message}`, { cause: error });
    });
  instances.set(device, gpu);
  return { gpu, device, users: 0 };
}

function retireWhenIdle(shared: SharedDevice, opening: Promise<SharedDevice>): void {
  if (hasNativeWebGpu()) return;
  shared.idleTimer = setTimeout(() => {
    if (current === opening) current = undefined;
    shared.device.destroy();
  }, IDLE_MILLISECONDS);
  shared.idleTimer.unref?.();
}

/**
 * The caller's device if there is one, which is never destroyed, or else our shared one, which has the adapter's
 * largest buffers and timestamps where they are offered. Rejects with a `DeviceError` that says what to do.
 */
export async function acquireDevice(given?: GPUDevice): Promise<DeviceLease> {
  if (given) {
    await assertAlive(given);
    return { device: given, adapter: describeDevice(given), release: () => {} };
  }
  for (let attempt = 0; ; attempt++) {
    current ??= openDevice();
    const opening = current;
    const forget = (): void => {
      if (current === opening) current = undefined;
    };
    const shared = await opening.catch((error) => {
      forget();
      throw error;
    });
    if (await isLost(shared.device)) {
      forget();
      if (attempt === 0) continue;
      await assertAlive(shared.device);
    }
    clearTimeout(shared.idleTimer);
    shared.users++;
    let held = true;
    const release = (): void => {
      if (held && --shared.users === 0) retireWhenIdle(shared, opening);
      held = false;
    };
    return { device: shared.device, adapter: describeDevice(shared.device), release };
  }
}

/** The adapter that `acquireDevice` would use, if any, found once and without making a device. Never rejects. */
export function findAdapter(): Promise<AdapterSummary | undefined> {
  firstAdapter ??= requestAdapter().then(
    ({ adapter }) => summarize(adapter.info),
    () => undefined,
  );
  return firstAdapter;
}

/** Whether that adapter is a real GPU. Where there can be none Dawn is left alone, since its drivers write to stderr. */
export async function hasHardware(): Promise<boolean> {
  return (hasNativeWebGpu() || (await import("#dawn")).mayFindHardware()) && (await findAdapter())?.software === false;
}
