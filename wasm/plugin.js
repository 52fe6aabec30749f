import { moduleText } from "./module.js";

const NAME = "virtual:cpu-kernels";

/** A Vite plugin that assembles the kernels with wabt and serves their bytes as a module. */
export const cpuKernels = () => ({
  name: "cpu-kernels",
  resolveId: (id) => (id === NAME ? `\0${NAME}` : undefined),
  async load(id) {
    if (id !== `\0${NAME}`) return undefined;
    const { default: loadWabt } = await import("wabt");
    const parsed = (await loadWabt()).parseWat("kernels.wat", moduleText());
    parsed.validate();
    const { buffer } = parsed.toBinary({});
    // Unlike base 64, hexadecimal keeps the kernels' repetition visible to gzip.
    return `export default "${Buffer.from(buffer).toString("hex")}";`;
  },
});
