/** Batched tridiagonal solves on WebGPU and the CPU: the `trisweep/tridiagonal` entry point. */

import { checkFields, shown } from "../arguments.js";
import { InputError } from "../errors.js";
import { checkOptions, type Options } from "../options.js";
import { type Layout, mapBands } from "./backend.js";
import { choose } from "./choice.js";
import {
  ARRANGEMENT_FIELDS,
  arrayType,
  BAND_FIELDS,
  checkArrangement,
  checkBand,
  checkFlag,
  checkLength,
  checkValues,
  inPrecision,
  lengthOf,
  pickBands,
} from "./input.js";
import { createEngine, createPlan } from "./plan.js";
import type {
  BandForm,
  Bands,
  PlanDescription,
  PlanOptions,
  TridiagonalPlan,
  TridiagonalResult,
  TridiagonalSystem,
} from "./types.js";

export { DeviceError, InputError } from "../errors.js";
export type { BackendName, Method, Options, Precision, Progress } from "../options.js";
export type * from "./types.js";

const FORMS: readonly unknown[] = ["full", "line", "constant"];

/**
 * Solves a batch of tridiagonal systems. Systems that are singular or hold a non-finite value are listed in `failed`
 * and get NaN; the others are unaffected. The arrays must not change until the promise has settled.
 */
export async function solveTridiagonal(system: TridiagonalSystem, options: Options = {}): Promise<TridiagonalResult> {
  checkFields("system", system, [...BAND_FIELDS, "rhs", ...ARRANGEMENT_FIELDS]);
  checkOptions(options);
  const values = checkValues("rhs", system.rhs);
  const geometry = checkArrangement(system, values.length);
  checkLength("rhs", values, geometry);
  const { bands: given, names, rowSum } = pickBands(system);
  const { backend, precision } = await choose(options, [values, ...Object.values(given)], values.length);
  const bands = mapBands(given, (band, name) => checkBand(names[name], band, geometry, precision));
  const layout: Layout = { ...geometry, rowSum, forms: mapBands(bands, ({ form }) => form) };
  const rhs = inPrecision(values, precision);

  const engine = await createEngine(layout, backend, precision, options);
  try {
    const x = new (arrayType(precision))(rhs.length);
    const failed = await engine.solve(bands, rhs, x, options);
    return { x, failed, backend, precision, method: engine.method };
  } finally {
    engine.dispose();
  }
}

/**
 * Prepares for many solves of one shape. The plan allocates once, can factor once, and on WebGPU can record a solve on
 * the caller's buffers into the caller's encoder. Call its `dispose` when done.
 */
export async function planTridiagonal(
  description: PlanDescription,
  options: PlanOptions = {},
): Promise<TridiagonalPlan> {
  checkFields("description", description, [...BAND_FIELDS, ...ARRANGEMENT_FIELDS]);
  checkOptions(options, ["tune"]);
  checkFlag("tune", options.tune);
  const geometry = checkArrangement(description);
  const { lower, diagonal, rowSum, upper } = description;
  const hasValues = [lower, diagonal, rowSum, upper].some((band) => band !== undefined && typeof band !== "string");
  const picked = pickBands(
    hasValues
      ? description
      : { lower: lower ?? "full", diagonal: diagonal ?? (rowSum ? undefined : "full"), rowSum, upper: upper ?? "full" },
  );
  const { backend, precision } = await choose(options, Object.values(picked.bands), lengthOf(geometry, "full"));
  const forms = mapBands(picked.bands, (band, name) => {
    if (hasValues) return checkBand(picked.names[name], band, geometry, precision).form;
    if (FORMS.includes(band)) return band as BandForm;
    throw new InputError(
      picked.names[name],
      `must be the band's values, or one of ${FORMS.join(", ")}, not ${shown(band)}`,
    );
  });
  const layout: Layout = { ...geometry, rowSum: picked.rowSum, forms };

  const plan = createPlan(await createEngine(layout, backend, precision, options), layout, backend, precision, options);
  try {
    if (hasValues) await plan.factor({ lower, diagonal, rowSum, upper } as Bands);
    return plan;
  } catch (error) {
    plan.dispose();
    throw error;
  }
}
