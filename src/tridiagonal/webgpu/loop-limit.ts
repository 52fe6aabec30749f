/** How many turns of a loop one thread may take in one dispatch. Longer serial work is cut into several. */
import source from "../../../shaders/tridiagonal/loop-check.wgsl?raw";
import { probe } from "../../gpu/probe.js";

/** Below the point at which Mesa's software drivers end a thread's loops. */
const SAFE_TURNS = 60_000;
/** Well under a second on a GPU, so that no watchdog fires. */
const MOST_TURNS = 2 ** 19;

const limits = new WeakMap<GPUDevice, number>();

/** The limit for work of `turns` turns. The device is tried, once, because adapters do not always give their names. */
export async function loopLimit(device: GPUDevice, turns: number): Promise<number> {
  const known = turns <= SAFE_TURNS ? SAFE_TURNS : limits.get(device);
  if (known) return known;
  const goal = 70_000;
  const [reached] = new Uint32Array(await probe(device, "checking long loops", source, Uint32Array.of(goal), 1));
  const limit = reached === goal ? MOST_TURNS : SAFE_TURNS;
  limits.set(device, limit);
  return limit;
}
