// The back ends that the one suite runs on, each as the public API with its options filled in.
import { expect } from "vitest";
import { createSimulation, InputError, planSteady, solve } from "../../../src/index.js";

const ROUNDING = { f64: 2e-12, df64: 2e-11, f32: 2e-5 };

/**
 * `device` gives a promise of the device, on WebGPU. Compiling shaders is most of a GPU test's cost, so `some` thins
 * a long list of cases out there, unless the run is `thorough`.
 */
export function backend(precision, { device, thorough = !device } = {}) {
  const options = async (more) => ({
    ...(device ? { backend: "webgpu", precision, device: await device() } : { backend: "cpu" }),
    ...more,
  });
  return {
    precision,
    device,
    options,
    /** What rounding may cost, as a share of the field's size. */
    rounding: ROUNDING[precision],
    some: (cases, chosen) => (thorough ? cases : chosen),
    solve: async (problem, more) => solve(problem, await options(more)),
    simulate: async (problem, work, more) => using(await createSimulation(problem, await options(more)), work),
    plan: async (problem, work, more) => using(await planSteady(problem, await options(more)), work),
  };
}

async function using(resource, work) {
  try {
    return await work(resource);
  } finally {
    resource.dispose();
  }
}

export const cpu = backend("f64");

export function largest(values) {
  return values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
}

/** The largest difference of two fields, over the size of the second. */
export function difference(field, reference) {
  expect(field.length).toBe(reference.length);
  return largest(Float64Array.from(field, (value, index) => value - reference[index])) / largest(reference);
}

/** A function of the coordinates at a grid's nodes. It returns a number, or [re, im]. */
export function sample({ coordinates }, value) {
  const points = coordinates.reduce(
    (outer, nodes) => outer.flatMap((point) => [...nodes].map((x) => [...point, x])),
    [[]],
  );
  return Float64Array.from(points.flatMap((point) => value(...point)));
}

/** The order at which the error of `problemAt(n)` falls from n to 2n. */
export async function order(on, problemAt, n) {
  const [coarse, fine] = [await on.solve(problemAt(n)), await on.solve(problemAt(2 * n))];
  return Math.log2(coarse.error / fine.error);
}

/** The InputError with which a call must reject. */
export async function refusal(call) {
  const error = await call.then(
    () => expect.unreachable("the input was accepted"),
    (reason) => reason,
  );
  expect(error).toBeInstanceOf(InputError);
  return error;
}

export const cold = { low: { value: 0 }, high: { value: 0 } };
export const insulated = { low: { flux: 0 }, high: { flux: 0 } };
export const unit = (cells, ends) => ({ range: [0, 1], cells, ...ends });
