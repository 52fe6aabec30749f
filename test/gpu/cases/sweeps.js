// Every kernel through the access interface, as the equation solver uses it, for any device.
import assert from "node:assert/strict";
import { packNumbers, storageSource, unpackNumbers } from "../../../src/gpu/arithmetic.js";
import { createBuffer, readBuffer, uploadBuffer } from "../../../src/gpu/buffers.js";
import { submit } from "../../../src/gpu/guard.js";
import { createBindGroup, getLayout } from "../../../src/gpu/pipelines.js";
import { createSweeps } from "../../../src/tridiagonal/webgpu/sweeps.js";

/** Interleaved diagonally dominant systems, as [re, im] per element, with their solution. */
function makeSystems({ rows, systems, lanes, complex, periodic }) {
  const width = systems * lanes;
  const field = (mean, phase) =>
    Array.from({ length: rows * width }, (_, at) => [
      mean + Math.sin(phase * at) / 2,
      complex ? Math.cos(phase * at) / 4 : 0,
    ]);
  const [lower, sum, upper, x] = [field(-3, 1.1), field(1, 2.3), field(-3, 3.7), field(0, 0.9)];
  const rhs = x.map(([re, im], at) => {
    const total = [sum[at][0] * re - sum[at][1] * im, sum[at][0] * im + sum[at][1] * re];
    for (const [band, other] of [
      [lower, at - width],
      [upper, at + width],
    ]) {
      if (!periodic && !x[other]) continue;
      const neighbour = x[(other + x.length) % x.length];
      const [a, b, c, d] = [...band[at], neighbour[0] - re, neighbour[1] - im];
      total[0] += a * c - b * d;
      total[1] += a * d + b * c;
    }
    return total;
  });
  const flat = (values) => values.flatMap((value) => (complex ? value : value[0]));
  return { inputs: [lower, sum, upper, rhs].map(flat), x: flat(x) };
}

/** The largest error of a solve whose `store_solution` adds to a zeroed field, so that a second store would show. */
async function sweepError(device, options) {
  const request = { precision: "f32", complex: false, lanes: 1, periodic: false, systems: 3, ...options };
  const { inputs, x } = makeSystems(request);
  const names = ["lowers", "sums", "uppers", "sides", "field"];
  const access = `
    ${names.map((name, binding) => storageSource(request, { name, group: 1, binding, writable: binding === 4 })).join("")}
    var<private> entered: u32;
    fn enter_system(system: u32) { entered = system; }
    fn at(row: u32) -> u32 { return row * ${request.systems}u + entered; }
    fn load_row(system: u32, row: u32) -> Row { return Row(load_lowers(at(row)), load_sums(at(row)), load_uppers(at(row))); }
    fn load_rhs(system: u32, row: u32) -> Scalar { return load_sides(row * ${request.systems}u + system); }
    fn store_solution(system: u32, row: u32, x: Scalar) { store_field(at(row), add(load_field(at(row)), x)); }`;
  const accessLayout = getLayout(device, ["read", "read", "read", "read", "write"]);
  const sweeps = await createSweeps(device, { ...request, access, accessLayout });
  const buffers = inputs.map((values) => uploadBuffer(device, "input", packNumbers(values, request.precision)));
  buffers.push(createBuffer(device, "field", buffers[0].size));
  await submit(device, "sweeping", (encoder) => {
    const pass = encoder.beginComputePass();
    pass.setBindGroup(1, createBindGroup(device, "access", accessLayout, buffers));
    sweeps.record(pass);
    pass.end();
  });
  const found = unpackNumbers(new Float32Array(await readBuffer(device, buffers[4])), request.precision);
  sweeps.dispose();
  for (const buffer of buffers) buffer.destroy();
  return x.reduce((worst, value, index) => Math.max(worst, Math.abs(found[index] - value)), 0);
}

async function check(device, options) {
  const error = await sweepError(device, options);
  assert.ok(error < (options.precision === "df64" ? 1e-12 : 5e-6), `off by ${error} with ${JSON.stringify(options)}`);
}

const BARRIER_FREE = ["thomas", "cyclic-reduction", "pcr", "pivoting", "hybrid"].map((method) => ({
  method,
  software: true,
}));
const TILED = [false, true].map((contiguous) => ({ method: "hybrid", software: false, contiguous }));
const LENGTHS = [1, 2, 3, 8, 33, 63, 64, 1025, 2500].flatMap((rows) => [{ rows }, { rows, periodic: true }]);
const COMPLEX_DF64 = { rows: 70, precision: "df64", complex: true, periodic: true };
const IN_TURNS = { rows: 41, systems: 37, lanes: 4, specialized: true, scratchBudget: 1000 };

const caseOf = (variant, title, shapes) => [
  `${title}: ${JSON.stringify(variant)}`,
  async (device) => {
    for (const shape of shapes) await check(device, { ...variant, ...shape });
  },
];

const LONG = { rows: 270_000, systems: 1, specialized: false };
const SERIAL = ["thomas", "pivoting"].map((method) => ({ method }));

/** Pairs of a name and a check of a device. */
export const sweepCases = [
  ...BARRIER_FREE.flatMap((variant) => [
    caseOf(variant, "any length, open and periodic", LENGTHS),
    caseOf(variant, "four lanes, and systems that take turns", [IN_TURNS]),
  ]),
  caseOf({ method: "thomas", specialized: true }, "written-out loops", [
    { rows: 1 },
    { rows: 5, periodic: true },
    { rows: 40 },
    { rows: 41, periodic: true },
  ]),
  caseOf({ method: "thomas" }, "complex df64", [COMPLEX_DF64]),
  ...SERIAL.map((variant) =>
    caseOf(variant, "a ring's state carried between dispatches", [{ ...LONG, periodic: true }]),
  ),
  ...TILED.map((variant) =>
    caseOf(variant, "one tile, and several", [
      { rows: 43, systems: 37 },
      { rows: 2500, periodic: true },
    ]),
  ),
];

/** More kernels, above all those meant for hardware, which SwiftShader takes minutes to compile. */
export const furtherSweepCases = [
  ...SERIAL.map((variant) => caseOf(variant, "state carried between dispatches", [LONG])),
  ...[...BARRIER_FREE, ...TILED].map((variant) => caseOf(variant, "complex df64", [COMPLEX_DF64])),
  ...TILED.flatMap((variant) => [
    caseOf(variant, "any length, open and periodic", LENGTHS),
    caseOf(variant, "written-out loops", [
      IN_TURNS,
      { rows: 1025, systems: 9, specialized: true },
      { rows: 5000, complex: true, specialized: true },
    ]),
  ]),
  ...BARRIER_FREE.map(({ method }) =>
    caseOf({ method, software: false, barriers: false }, "interleaved scratch", [
      IN_TURNS,
      { rows: 1100, periodic: true },
    ]),
  ),
];
