// Runs every case on the adapter that the product finds, with default limits, and prints the outcome as JSON.
// It is bundled and run in a process of its own, by Node or by Deno.
import { requestAdapter, summarize } from "../../../src/gpu/adapters.js";
import { arithmeticCases } from "./arithmetic.js";
import { furtherSafetyCases, safetyCases } from "./safety.js";
import { furtherSweepCases, sweepCases } from "./sweeps.js";

const found = await requestAdapter();
const device = await found.adapter.requestDevice();
const cases = [...arithmeticCases, ...sweepCases, ...furtherSweepCases, ...safetyCases, ...furtherSafetyCases];
const failures = [];
for (const [name, check] of cases) await check(device).catch((error) => failures.push(`${name}: ${error.message}`));
const compatibility = !device.features.has("core-features-and-limits");
console.log(JSON.stringify({ ...summarize(found.adapter.info), compatibility, cases: cases.length, failures }));
device.destroy();
