import { equationText } from "./equation.js";
import { moduleText } from "./module.js";
import { pack } from "./pack.js";

const MODULES = new Map([
  ["virtual:cpu-kernels", moduleText],
  ["virtual:equation-kernels", equationText],
]);

/** A Vite plugin that assembles each set of kernels with wabt and serves its bytes as a module. */
export const cpuKernels = () => ({
  name: "cpu-kernels",
  resolveId: (id) => (MODULES.has(id) ? `\0${id}` : undefined),
  async load(id) {
    const write = id.startsWith("\0") && MODULES.get(id.slice(1));
    if (!write) return undefined;
    const { default: loadWabt } = await import("wabt");
    const parsed = (await loadWabt()).parseWat("kernels.wat", write());
    parsed.validate();
    const { buffer } = parsed.toBinary({});
    // Unlike base 64, hexadecimal keeps the kernels' repetition visible to gzip.
    const hexadecimal = Buffer.from(buffer).toString("hex");
    return `export default ${JSON.stringify(write === moduleText ? pack(hexadecimal) : hexadecimal)};`;
  },
});
