// What the tests of expressions share.
import { arithmeticSource, packNumbers, storageSource, unpackNumbers } from "../../../src/gpu/arithmetic.js";
import { BufferUsage, createBuffer, readBuffer, uploadBuffer } from "../../../src/gpu/buffers.js";
import { submit } from "../../../src/gpu/guard.js";
import { createBindGroup, dispatchThreads, getLayout, getPipeline } from "../../../src/gpu/pipelines.js";
import { compileSampler, compileShader, parseExpression } from "../../../src/problem/expression/index.js";

/** Parses a source in x, y, z, t and u. */
export const parse = (text, parameters = {}) =>
  parseExpression(text, { path: "source", variables: ["x", "y", "z", "t", "u"], parameters });

/** A grid from an object of names and values. */
export const gridOf = (axes) =>
  Object.entries(axes).map(([name, values]) => ({ name, values: Float64Array.from(values) }));

/** The value at one point, as [re, im]. */
export function valueAt(expression, { t = 0, ...point } = {}) {
  const axes = Object.entries(point).map(([name, value]) => ({ name, values: Float64Array.of(value) }));
  return [...compileSampler(expression, axes, true)(t)];
}

/** Runs the compiled shader over a grid of up to three axes, with its inputs sampled as a simulation samples them. */
export async function sampleOnDevice(device, expression, { axes, complex = false, precision, time = 0, u }) {
  const { code, inputs } = compileShader(expression, { axes: axes.map(({ name }) => name), complex, precision });
  const sizes = [0, 1, 2].map((axis) => axes[axis]?.values.length ?? 1);
  const count = sizes[0] * sizes[1] * sizes[2];
  const stride = Math.max(...sizes);
  const table = new Float64Array(inputs.length * stride);
  inputs.forEach(({ axis, expression }, index) => {
    table.set(compileSampler(expression, axis === undefined ? [] : [axes[axis]], false)(time), index * stride);
  });
  const arithmetic = { precision, complex };
  const source = `
    struct Parameters { sizes: vec3u, stride: u32, zero: u32 }
    @group(0) @binding(0) var<uniform> parameters: Parameters;
    ${arithmeticSource(arithmetic)}
    ${storageSource(arithmetic, { name: "table", binding: 1, kind: "real" })}
    ${storageSource(arithmetic, { name: "field", binding: 2, writable: true })}
    fn load_input(index: u32, position: u32) -> Real { return load_table(index * parameters.stride + position); }
    ${code}
    @compute @workgroup_size(64)
    fn main(invocation: Invocation) {
      let index = thread_index(invocation, 64u);
      let sizes = parameters.sizes;
      if index >= sizes.x * sizes.y * sizes.z { return; }
      let node = vec3u(index / (sizes.y * sizes.z), index / sizes.z % sizes.y, index % sizes.z);
      store_field(index, evaluate(node, load_field(index)));
    }`;
  const label = "sampling an expression";
  const layout = getLayout(device, ["uniform", "read", "write"]);
  const pipeline = await getPipeline(device, { label, source, layouts: [layout] });
  const field = packNumbers(u ?? new Float64Array(count * (complex ? 2 : 1)), precision);
  const buffers = [
    uploadBuffer(device, label, Uint32Array.of(...sizes, stride, 0, 0, 0, 0), BufferUsage.UNIFORM),
    table.length > 0 ? uploadBuffer(device, label, packNumbers(table, precision)) : createBuffer(device, label, 16),
    uploadBuffer(device, label, field),
  ];
  await submit(device, label, (encoder) => {
    const pass = encoder.beginComputePass({ label });
    pass.setPipeline(pipeline);
    pass.setBindGroup(0, createBindGroup(device, label, layout, buffers));
    dispatchThreads(pass, count, 64);
    pass.end();
  });
  const words = new Float32Array(await readBuffer(device, buffers[2], field.byteLength));
  for (const buffer of buffers) buffer.destroy();
  return unpackNumbers(words, precision);
}
