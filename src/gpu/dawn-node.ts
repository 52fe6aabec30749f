/** WebGPU for Node: Dawn, from the optional package `webgpu`, loaded when first needed. */
import process from "node:process";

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
