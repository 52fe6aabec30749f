// The shaders' arithmetic against f64, for any device.
import assert from "node:assert/strict";
import { arithmeticSource, packNumbers, storageSource, unpackNumbers } from "../../../src/gpu/arithmetic.js";
import { BufferUsage, createBuffer, readBuffer, uploadBuffer } from "../../../src/gpu/buffers.js";
import { submit } from "../../../src/gpu/guard.js";
import { createBindGroup, dispatchThreads, getLayout, getPipeline } from "../../../src/gpu/pipelines.js";
import { requirePrecision } from "../../../src/gpu/precision.js";

const COUNT = 64;

/** Evaluates WGSL expressions of the scalars `a` and `b` and the broadcast scalar `first`, which is `a` of element 0. */
async function evaluate(device, arithmetic, expressions, a, b) {
  const { precision, lanes } = arithmetic;
  const threads = COUNT / lanes;
  const source = `${arithmeticSource(arithmetic)}
    ${storageSource(arithmetic, { name: "a", binding: 1 })}
    ${storageSource(arithmetic, { name: "b", binding: 2 })}
    ${storageSource(arithmetic, { name: "table", binding: 3, broadcast: true })}
    ${storageSource(arithmetic, { name: "result", binding: 4, writable: true })}
    struct Parameters { zero: u32 }
    @group(0) @binding(0) var<uniform> parameters: Parameters;
    @compute @workgroup_size(4) fn main(invocation: Invocation) {
      let index = thread_index(invocation, 4u);
      let a = load_a(index); let b = load_b(index); let first = load_table(0u);
      ${expressions.map((expression, k) => `store_result(${k * threads}u + index, ${expression});`).join("\n")}
    }`;
  const layout = getLayout(device, ["uniform", "read", "read", "read", "write"]);
  const pipeline = await getPipeline(device, { label: "arithmetic", source, layouts: [layout] });
  const inputs = [a, b, a].map((values) => uploadBuffer(device, "input", packNumbers(values, precision)));
  const result = createBuffer(device, "result", expressions.length * inputs[0].size);
  const buffers = [createBuffer(device, "zero", 16, BufferUsage.UNIFORM), ...inputs, result];
  await submit(device, "evaluating", (encoder) => {
    const pass = encoder.beginComputePass();
    pass.setPipeline(pipeline);
    pass.setBindGroup(0, createBindGroup(device, "arithmetic", layout, buffers));
    dispatchThreads(pass, threads, 4);
    pass.end();
  });
  const values = unpackNumbers(new Float32Array(await readBuffer(device, result)), precision);
  for (const buffer of buffers) buffer.destroy();
  return expressions.map((_, k) => values.subarray(k * a.length, (k + 1) * a.length));
}

const times = ([a, b], [c, d]) => [a * c - b * d, a * d + b * c];
const inverse = ([a, b]) => [a / (a * a + b * b), -b / (a * a + b * b)];
const OPERATIONS = {
  "add(a, b)": (a, b) => [a[0] + b[0], a[1] + b[1]],
  "subtract(a, negate(first))": (a, _, first) => [a[0] + first[0], a[1] + first[1]],
  "multiply(a, b)": times,
  "divide(a, b)": (a, b) => times(a, inverse(b)),
  "reciprocal(b)": (_, b) => inverse(b),
  "scale(a, real_part(b))": (a, b) => times(a, [b[0], 0]),
  "choose(a, b, real_rounded(real_part(a)) > Lanes())": (a, b) => (a[0] > 0 ? b : a),
};

const sample = (length, phase, size = 1) =>
  Array.from({ length }, (_, index) => size * (index % 3 ? 1 : -1) * (1.5 + Math.sin(phase * (index + 1)) / 2));

async function agreesWithDoubles(device, arithmetic) {
  const { precision, complex } = arithmetic;
  const [a, b] = [1.7, 2.3].map((phase) => sample(complex ? 2 * COUNT : COUNT, phase));
  const at = (values, index) => (complex ? [values[2 * index], values[2 * index + 1]] : [values[index], 0]);
  const results = await evaluate(device, arithmetic, Object.keys(OPERATIONS), a, b);
  for (const [k, [name, operation]] of Object.entries(OPERATIONS).entries()) {
    for (let index = 0; index < COUNT; index++) {
      const [re, im] = operation(at(a, index), at(b, index), at(a, 0));
      const error = Math.hypot(at(results[k], index)[0] - re, at(results[k], index)[1] - im);
      assert.ok(error < (precision === "f32" ? 2e-6 : 2e-13), `${name} is off by ${error}`);
    }
  }
}

async function dividesNear(device, exponent) {
  const [a, b] = [1.7, 2.3].map((phase) => sample(2 * COUNT, phase, 2 ** exponent));
  const arithmetic = { precision: "f32", complex: true, lanes: 1 };
  const results = await evaluate(device, arithmetic, ["divide(a, b)", "multiply(a, reciprocal(b))"], a, b);
  const expected = Array.from({ length: COUNT }, (_, k) => times(a.slice(2 * k), inverse(b.slice(2 * k)))).flat();
  for (const result of results) assert.ok(expected.every((value, index) => Math.abs(result[index] - value) < 2e-6));
}

async function recognisesNonFinite(device, precision) {
  const a = sample(2 * COUNT, 1.7);
  [a[2], a[5], a[6]] = [Number.NaN, Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  const expression = "choose(from_f32(1.0), Scalar(), is_finite(a))";
  const [marks] = await evaluate(device, { precision, complex: true, lanes: 4 }, [expression], a, a);
  assert.deepEqual(
    [...marks.keys()].filter((index) => marks[index] === 1),
    [2, 4, 6],
  );
}

const PRECISIONS = ["f32", "df64"];
const KINDS = PRECISIONS.flatMap((precision) =>
  [false, true].flatMap((complex) => [1, 4].map((lanes) => ({ precision, complex, lanes }))),
);

/** Pairs of a name and a check of a device. */
export const arithmeticCases = [
  ...KINDS.map((kind) => [
    `operations agree with f64: ${JSON.stringify(kind)}`,
    (device) => agreesWithDoubles(device, kind),
  ]),
  ...[104, -104].map((exponent) => [`complex division near 2^${exponent}`, (device) => dividesNear(device, exponent)]),
  ...PRECISIONS.map((precision) => [
    `NaN and infinity are recognised in ${precision}`,
    (device) => recognisesNonFinite(device, precision),
  ]),
  ["the device passes the check of df64", (device) => requirePrecision(device, "df64")],
];
