/** The access functions of the batched solver for one layout; see shaders/tridiagonal/batch.wgsl. */
import batchSource from "../../../shaders/tridiagonal/batch.wgsl?raw";
import { type Arithmetic, constantsSource, storageSource } from "../../gpu/arithmetic.js";
import type { Method } from "../../options.js";
import type { Layout } from "../backend.js";
import type { BandForm } from "../types.js";

/** The bands, in the order of their bindings. */
export const BANDS = ["lower", "middle", "upper"] as const;

/** A batch that fits the device's bindings, with the method that was asked for. */
export interface Batch {
  layout: Layout;
  method: Method | "auto";
}

/** The numbers in an array of a form. */
export function lengthOf({ outer, rows, inner }: Layout, form: BandForm): number {
  return form === "full" ? outer * rows * inner : form === "line" ? rows : 1;
}

/** The members of the WGSL struct `Batch`. */
export function batchValues({ layout, method }: Batch, lanes = 1): (number | number[])[] {
  const inner = layout.inner / lanes;
  const steps = BANDS.map((band) => ({ full: [1, inner], line: [0, 1], constant: [0, 0] })[layout.forms[band]]);
  // Parallel cyclic reduction is not backward stable even on dominant rows.
  const switches = [layout.rowSum, method === "auto", method === "pcr"].map(Number);
  return [...steps, layout.rows, layout.outer, inner, ...switches];
}

/** The access WGSL. Unless it is `specialized` it does not depend on the layout, which comes from a uniform. */
export function batchAccess(batch: Batch, arithmetic: Required<Arithmetic>, specialized: boolean): string {
  const { layout } = batch;
  const { lanes, complex, precision } = arithmetic;
  const arrays: [string, BandForm][] = BANDS.map((band) => [band, layout.forms[band]]);
  arrays.push(["right_side", "full"], ["x", "full"]);
  const declarations = arrays.map(([name, form], index) =>
    storageSource(arithmetic, {
      name,
      group: 1,
      binding: index + 1,
      writable: name === "x",
      broadcast: form !== "full",
      length: specialized ? lengthOf(layout, form) / (form === "full" ? lanes : 1) : undefined,
    }),
  );
  const members = batchValues(batch, lanes).map((value) => (Array.isArray(value) ? `vec2u(${value})` : value));
  return [
    constantsSource({ COMPLEX: complex, PAIRED: precision === "df64" }),
    specialized ? `const batch = Batch(${members});` : "@group(1) @binding(0) var<uniform> batch: Batch;",
    ...declarations,
    batchSource,
  ].join("\n");
}
