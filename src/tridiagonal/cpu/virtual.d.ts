/** The assembled kernels, as wasm/pack.js writes them. wasm/plugin.js serves this module. */
declare module "virtual:cpu-kernels" {
  const packed: { words: string; order: string; locals: string };
  export default packed;
}
