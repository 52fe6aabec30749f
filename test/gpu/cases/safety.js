// Unsafe and singular systems among sound ones, in each form that the safety test takes, for any device.
import assert from "node:assert/strict";
import { KINDS, makeBatch, solveBatch } from "./batches.js";

const NAMES = Object.keys(KINDS);
const UNSOLVABLE = ["insulated", "zeroColumn", "infinite"];
const NEEDING_PIVOTS = ["hollow", "tinyPivot"];

async function check(device, shape, options) {
  const systems = Array.from({ length: (shape.outer ?? 1) * (shape.inner ?? 1) }, (_, system) => system);
  // Every kind near both ends of the batch.
  const kindOf = (system) => (system < 16 || system >= systems.length - 16 ? NAMES[system % NAMES.length] : "dominant");
  const batch = makeBatch(shape, kindOf);
  const failed = await solveBatch(device, batch, options);
  assert.deepEqual(batch.judge(), { blank: failed, wrong: [] });
  const excused = ["auto", "pivoting"].includes(options.method) ? [] : [...NEEDING_PIVOTS];
  // Parallel cyclic reduction leaves a residual that grows with the condition number.
  if (options.method === "pcr") excused.push("averaging");
  assert.deepEqual(
    failed.filter((system) => !excused.includes(kindOf(system))),
    systems.filter((system) => UNSOLVABLE.includes(kindOf(system))),
  );
}

const caseOf = (title, shape, options = { method: "auto" }) => [
  `only unsolvable systems fail, ${title}: ${JSON.stringify({ ...shape, ...options })}`,
  (device) => check(device, shape, options),
];
const METHODS = ["auto", "thomas", "cyclic-reduction", "pcr", "hybrid", "pivoting"];

/** A ring of (1, 2, 1) is singular exactly when its length is even, though rounding leaves every pivot nonzero. */
async function alternatingRing(device) {
  for (const rows of [1000, 1001]) {
    const { layout, bands, ...batch } = makeBatch({ rows }, () => "averaging");
    bands.upper.fill(1);
    const failed = await solveBatch(
      device,
      { ...batch, bands, layout: { ...layout, periodic: true } },
      { method: "pivoting" },
    );
    assert.deepEqual(failed, rows % 2 ? [] : [0]);
  }
}

/** Pairs of a name and a check of a device. */
export const safetyCases = [
  ...METHODS.map((method) => caseOf("on a middle axis", { outer: 3, rows: 40, inner: 5 }, { method })),
  ["an alternating null vector is found", alternatingRing],
  caseOf("in df64", { outer: 14, rows: 40, precision: "df64" }),
  caseOf("behind the gate", { outer: 3000, rows: 6 }),
  caseOf("in four lanes", { rows: 34, inner: 4000 }),
  caseOf("measured in pieces", { outer: 7, rows: 600 }),
  caseOf("in a tile", { outer: 37, rows: 44 }, { method: "auto", software: false }),
];

/** More of the kernels meant for hardware, and every method in df64. */
export const furtherSafetyCases = [
  ...METHODS.map((method) =>
    caseOf("in df64", { rows: 40, inner: 14, precision: "df64" }, { method, software: false }),
  ),
  caseOf("in several tiles", { outer: 7, rows: 3000 }, { method: "auto", software: false }),
  caseOf("in tiles side by side", { rows: 256, inner: 600 }, { method: "auto", software: false }),
  caseOf("in registers", { rows: 8, inner: 20_000 }, { method: "auto", software: false }),
];
