import { test } from "vitest";
import { freshDevice } from "../support/gpu.js";
import { arithmeticCases } from "./cases/arithmetic.js";
import { safetyCases } from "./cases/safety.js";
import { sweepCases } from "./cases/sweeps.js";

// SwiftShader takes many seconds to compile a kernel with 16 KiB of workgroup memory, so tiles are kept small here.
// test/platforms/kernels.check.js runs them at full size.
const device = await freshDevice();
const { maxBufferSize, maxStorageBufferBindingSize } = device.limits;
const limits = {
  maxBufferSize,
  maxStorageBufferBindingSize,
  maxComputeInvocationsPerWorkgroup: 16,
  maxComputeWorkgroupSizeX: 16,
};
Object.defineProperty(device, "limits", { value: limits });

for (const [name, check] of [...arithmeticCases, ...sweepCases, ...safetyCases]) test(name, () => check(device));
