/** What stands in for Dawn outside Node, so that no bundle for the web holds it. */

/** Rejects: a browser has WebGPU of its own or none. */
export async function startDawn(_backend?: "opengles"): Promise<GPU> {
  throw new Error("navigator.gpu is missing. Use a browser with WebGPU, on a page served by https or from localhost");
}

export const mayFindHardware = (): boolean => false;
