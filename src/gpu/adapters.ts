/** Finds a WebGPU adapter: the platform's own or Dawn's, by default, then in compatibility mode, then on OpenGL ES. */
import { DeviceError } from "../errors.js";

/** What an adapter is. */
export interface AdapterSummary {
  name: string;
  /** Whether it runs shaders on the CPU, as SwiftShader, llvmpipe and WARP do. */
  software: boolean;
}

/** One way of asking for an adapter, and what came of it. */
export interface AdapterAttempt {
  route: string;
  adapter?: AdapterSummary & {
    timestamps: boolean;
    maxBufferSize: number;
    maxStorageBufferBindingSize: number;
  };
  /** Why there is no adapter. */
  problem?: string;
}

/** Every way of asking for an adapter. The first that found one is used; if none did, `advice` says what to do. */
export interface AdapterReport {
  attempts: AdapterAttempt[];
  advice?: string;
}

/** An adapter with the instance that it came from, which Dawn needs to be kept. */
export interface FoundAdapter {
  gpu: GPU;
  adapter: GPUAdapter;
}

interface Route {
  name: string;
  start(): Promise<GPU>;
  options: GPURequestAdapterOptions;
}

const SOFTWARE_NAMES = /swiftshader|llvmpipe|lavapipe|softpipe|basic render|\bwarp\b|software/i;

/** The name and kind of an adapter, from its `info` or a device's `adapterInfo`. */
export function summarize(info: GPUAdapterInfo | undefined): AdapterSummary {
  const { vendor = "", architecture = "", device = "", description = "" } = info ?? {};
  // Dawn's description is often the driver's version alone, while its `device` is the product's name.
  const product = /^(0x)?[\da-f]*$/i.test(device) ? "" : device.replace(/-+/g, " ").trim();
  const describesDriver = /driver|^mesa|^opengl|^\w+: [\d.]+/i.test(description) && !SOFTWARE_NAMES.test(description);
  return {
    name:
      (describesDriver && product) || description || product || `${vendor} ${architecture}`.trim() || "unnamed adapter",
    // llvmpipe does not call itself a fallback adapter.
    software:
      info?.isFallbackAdapter === true || SOFTWARE_NAMES.test([vendor, architecture, device, description].join()),
  };
}

/** The name and kind of the adapter behind any device. */
export function describeDevice(device: GPUDevice): AdapterSummary {
  return summarize(device.adapterInfo);
}

/** Whether WebGPU comes from the platform, as in a browser or Deno, and not from a Dawn that we start. */
export function hasNativeWebGpu(): boolean {
  return globalThis.navigator?.gpu !== undefined;
}

function routes(): Route[] {
  const core: GPURequestAdapterOptions = { powerPreference: "high-performance" };
  const compatibility = { ...core, featureLevel: "compatibility" };
  const dawn = async (backend?: "opengles"): Promise<GPU> => (await import("#dawn")).startDawn(backend);
  let instance = hasNativeWebGpu() ? Promise.resolve(navigator.gpu) : undefined;
  const start = (): Promise<GPU> => {
    instance ??= dawn();
    return instance;
  };
  return [
    { name: "default", start, options: core },
    { name: "compatibility mode", start, options: compatibility },
    ...(hasNativeWebGpu() ? [] : [{ name: "OpenGL ES", start: () => dawn("opengles"), options: compatibility }]),
  ];
}

const NO_ADAPTER = "no adapter was offered";

/** The adapter at the end of a route, or why there is none. */
async function follow(route: Route): Promise<FoundAdapter | string> {
  try {
    const gpu = await route.start();
    const adapter = await gpu.requestAdapter(route.options);
    return adapter ? { gpu, adapter } : NO_ADAPTER;
  } catch (error) {
    return error instanceof Error ? error.message : String(error);
  }
}

function advise(firstProblem: string): string {
  const cause =
    firstProblem !== NO_ADAPTER
      ? firstProblem
      : hasNativeWebGpu()
        ? "no adapter was offered. Turn on hardware acceleration, or update the browser and the graphics driver"
        : "Dawn found no driver. Install the GPU's Vulkan, Metal or Direct3D 12 driver or, to run shaders in software " +
          "on Linux, Mesa's OpenGL ES (Debian: libegl1 libegl-mesa0 libgles2 libgl1-mesa-dri)";
  return `WebGPU is not available: ${cause}. The "cpu" back end works without it.`;
}

/** The first adapter on offer. Rejects with a `DeviceError` that says why there is none and what to do. */
export async function requestAdapter(): Promise<FoundAdapter> {
  const problems: string[] = [];
  for (const route of routes()) {
    const outcome = await follow(route);
    if (typeof outcome !== "string") return outcome;
    problems.push(outcome);
  }
  throw new DeviceError(advise(problems[0]));
}

/** Tries every way of getting an adapter, and reports on each. Never rejects. */
export async function listAdapters(): Promise<AdapterReport> {
  const attempts: AdapterAttempt[] = [];
  for (const route of routes()) {
    const outcome = await follow(route);
    if (typeof outcome === "string") {
      attempts.push({ route: route.name, problem: outcome });
      continue;
    }
    const { info, features, limits } = outcome.adapter;
    const { maxBufferSize, maxStorageBufferBindingSize } = limits;
    const timestamps = features.has("timestamp-query");
    attempts.push({
      route: route.name,
      adapter: { ...summarize(info), timestamps, maxBufferSize, maxStorageBufferBindingSize },
    });
  }
  if (attempts.some((attempt) => attempt.adapter)) return { attempts };
  return { attempts, advice: advise(attempts[0].problem ?? NO_ADAPTER) };
}
