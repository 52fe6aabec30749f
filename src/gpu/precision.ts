/** Checks on the device that its shader compiler has left float-float arithmetic intact. */
import check from "../../shaders/arithmetic/df64-check.wgsl?raw";
import { DeviceError } from "../errors.js";
import { describeDevice } from "./adapters.js";
import { arithmeticSource, type GpuPrecision, packNumbers, storageSource, unpackNumbers } from "./arithmetic.js";
import { probe } from "./probe.js";

const PAIRS = 32;
/** Intact arithmetic is within 2^−44; broken arithmetic is no better than f32. */
const TOLERANCE = 2 ** -42;

const errors = new WeakMap<GPUDevice, Promise<number>>();

/** The largest relative error of the device's df64 sums, products and quotients. */
async function measureError(device: GPUDevice): Promise<number> {
  const arithmetic = { precision: "df64", complex: false } as const;
  const source =
    arithmeticSource(arithmetic) + storageSource(arithmetic, { name: "numbers", binding: 1, writable: true }) + check;
  const inputs = Array.from({ length: 3 * PAIRS }, (_, index) => Math.sin(index + 1) * 3 ** (index % 7));
  const bytes = await probe(device, "checking df64", source, packNumbers(inputs, "df64"), PAIRS);
  const results = unpackNumbers(new Float32Array(bytes), "df64");
  let worst = 0;
  for (let at = 0; at < inputs.length; at += 3) {
    const [a, b] = inputs.slice(at, at + 2);
    const sumError = Math.abs(results[at] - (a + b)) / (Math.abs(a) + Math.abs(b));
    worst = Math.max(worst, sumError, Math.abs(results[at + 1] / (a * b) - 1), Math.abs(results[at + 2] / (a / b) - 1));
  }
  return worst;
}

/** Rejects with a `DeviceError` if the device cannot compute in this precision. Each device is measured once. */
export async function requirePrecision(device: GPUDevice, precision: GpuPrecision): Promise<void> {
  if (precision === "f32") return;
  let measuring = errors.get(device);
  if (!measuring) {
    measuring = measureError(device);
    errors.set(device, measuring);
    measuring.catch(() => errors.delete(device));
  }
  const error = await measuring;
  if (error <= TOLERANCE) return;
  throw new DeviceError(
    `df64 does not work on ${describeDevice(device).name}: its float-float arithmetic is off by ${error.toExponential(1)}. ` +
      'Use precision "f32", or "f64" on the "cpu" back end.',
  );
}
