// Every kernel through the access interface, as the equation solver uses it, for any device.
import { expect, test } from "vitest";
import { packNumbers, storageSource, unpackNumbers } from "../../src/gpu/arithmetic.js";
import { createBuffer, readBuffer, uploadBuffer } from "../../src/gpu/buffers.js";
import { submit } from "../../src/gpu/guard.js";
import { createBindGroup, getLayout } from "../../src/gpu/pipelines.js";
import { createSweeps } from "../../src/tridiagonal/webgpu/sweeps.js";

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
export async function sweepError(device, options) {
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

/** Every way of solving, with the layouts and workgroup forms that hardware gets. */
export const VARIANTS = [
  { method: "thomas" },
  { method: "cyclic-reduction" },
  { method: "pcr" },
  { method: "pivoting" },
  { method: "hybrid", software: true },
  { method: "hybrid", software: false },
  { method: "hybrid", software: false, contiguous: true },
];

/** Declares the tests. `getDevice` resolves to the device to run them on. */
export function testSweeps(getDevice) {
  const check = async (options) => {
    const tolerance = options.precision === "df64" ? 1e-12 : 5e-6;
    expect(await sweepError(await getDevice(), options), JSON.stringify(options)).toBeLessThan(tolerance);
  };

  test.each(VARIANTS)("any length, open and periodic: %o", async (variant) => {
    for (const periodic of [false, true]) {
      for (const rows of [1, 2, 3, 8, 33, 63, 64, 1025, 2500]) await check({ ...variant, periodic, rows });
    }
  });

  test.each(VARIANTS)("complex df64: %o", async (variant) => {
    await check({ ...variant, rows: 70, precision: "df64", complex: true, periodic: true });
  });

  test.each(VARIANTS)("four lanes, written-out loops, and systems that take turns: %o", async (variant) => {
    await check({ ...variant, rows: 41, systems: 37, lanes: 4, specialized: true, scratchBudget: 1000 });
  });

  test.each(["thomas", "pivoting"])("%s carries its state from one dispatch to the next", async (method) => {
    for (const periodic of [false, true])
      await check({ method, periodic, rows: 270_000, systems: 1, specialized: false });
  });
}
