/** The module that wasm/plugin.js assembles from wasm/equation.js, in hexadecimal. */
declare module "virtual:equation-kernels" {
  const hexadecimal: string;
  export default hexadecimal;
}
