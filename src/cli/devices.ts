// `trisweep devices`: what WebGPU offers here or, if nothing, why and what to do.
import { type AdapterAttempt, listAdapters } from "../gpu/adapters.js";
import { formatBytes } from "../problem/limits.js";
import { printJson, table } from "./text.js";

function describe(
  { name, software, timestamps, maxBufferSize, maxStorageBufferBindingSize }: NonNullable<AdapterAttempt["adapter"]>,
  routes: string[],
  used: boolean,
): string {
  return `WebGPU: ${name}${used ? "" : " (not used)"}\n${table([
    ["kind", software ? "software: it runs shaders on the CPU, so only --backend webgpu picks it" : "hardware"],
    ["found through", routes.join(", ")],
    ["largest buffer", formatBytes(maxBufferSize)],
    ["largest binding", formatBytes(maxStorageBufferBindingSize)],
    ["timestamps", timestamps ? "yes" : "no"],
  ])}`;
}

export async function devices(flags: { json?: boolean }): Promise<void> {
  const { attempts, advice } = await listAdapters();
  const found = attempts.flatMap(({ adapter }) => adapter ?? []);
  if (flags.json) return printJson({ adapter: found[0] ?? null, attempts, advice });
  for (const adapter of found.filter((one) => one === found.find(({ name }) => name === one.name))) {
    const routes = attempts.filter((attempt) => attempt.adapter?.name === adapter.name).map(({ route }) => route);
    console.log(describe(adapter, routes, adapter === found[0]));
  }
  if (advice) console.log(advice);
  console.log("CPU: always available, in f64 and f32");
}
