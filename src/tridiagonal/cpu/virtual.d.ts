/** The module that wasm/plugin.js assembles, in hexadecimal. */
declare module "virtual:cpu-kernels" {
  const hexadecimal: string;
  export default hexadecimal;
}
