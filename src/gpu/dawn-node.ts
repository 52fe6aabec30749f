/** WebGPU for Node: Dawn, from the optional package `webgpu`, loaded when first needed. */
import { readdirSync } from "node:fs";
import process from "node:process";

/** The device files through which Linux drivers reach a GPU: Mesa's, WSL's and the vendors' own. */
const GPU_DEVICES = /^(dri$|dxg|nv(?!me|ram)|kgsl|mali|galcore|pvr)/;

/** False only where there is surely no GPU. */
export function mayFindHardware(): boolean {
  try {
    return process.platform !== "linux" || readdirSync("/dev").some((name) => GPU_DEVICES.test(name));
  } catch {
    return true;
  }
}

/** Starts an instance of Dawn, which must stay referenced for as long as any of its devices lives. */
export async function startDawn(backend?: "opengles"): Promise<GPU> {
  const { create } = await import("webgpu").catch((error: Error) => {
    const cause = error.message.split("\n")[0];
    throw new Error(`the optional package "webgpu" did not load (${cause}). Install it with: npm install webgpu`);
  });
  const { env } = process;
  // Mesa's EGL looks for a display unless it is told that there is none.
  if (backend && process.platform === "linux" && !env.DISPLAY && !env.WAYLAND_DISPLAY)
    env.EGL_PLATFORM ??= "surfaceless";
  return create(backend ? [`backend=${backend}`] : []);
}
