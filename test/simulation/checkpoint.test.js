// Checkpoints that must be refused. Resuming from good ones is in cases/long-runs.js.
import { expect, test } from "vitest";
import { crc32 } from "../../src/checksum.js";
import { InputError, NumericalError } from "../../src/index.js";
import { cpu, refusal } from "./support/backends.js";
import { generator } from "./support/polynomials.js";
import { RUNS } from "./support/runs.js";

const problem = RUNS.separable;
const bytes = await cpu.simulate(problem, async (simulation) => {
  await simulation.step(18);
  return simulation.checkpoint();
});
const refused = async (resume, changes) => {
  const error = await refusal(cpu.solve({ ...problem, ...changes }, { resume }));
  expect(error.field).toBe("resume");
  return error.message;
};

/** Makes the checksum fit again, so that damage gets past it. */
function sealed(damaged) {
  new DataView(damaged.buffer).setUint32(damaged.length - 4, crc32(damaged.subarray(0, -4)), true);
  return damaged;
}

test("a truncated, padded or flipped checkpoint is refused", async () => {
  for (let length = 0; length < bytes.length; length += length < 24 ? 1 : 37)
    expect(await refused(bytes.slice(0, length))).toMatch(/truncated/);
  expect(await refused(Uint8Array.of(...bytes, 0))).toMatch(/damaged/);
  for (let at = 0; at < bytes.length; at += 29) await refused(bytes.with(at, bytes[at] ^ (1 << (at % 8))));
});

test("another file, or a later format, is refused as that", async () => {
  expect(await refused(new TextEncoder().encode("title = 'a problem file, by mistake'"))).toMatch(
    /not a trisweep checkpoint/,
  );
  expect(await refused("run.checkpoint")).toMatch(/Uint8Array/);
  expect(await refused(sealed(bytes.with(8, 2)))).toMatch(/format 2.*Update trisweep/);
});

test.each([
  { diffusivity: "1 + 2*x" },
  { source: "cos(3*t) * x*y + 1" },
  { equation: "schrodinger" },
  { scheme: "classic" },
  { time: { end: 0.2, steps: 40 } },
  { time: { ...problem.time, stepper: "radau3" } },
  { axes: [problem.axes[0], { ...problem.axes[1], range: [0, 2] }] },
  { axes: [{ ...problem.axes[0], low: { value: 0 } }, problem.axes[1]] },
])("a checkpoint of another problem is refused: %j", async (changes) => {
  expect(await refused(bytes, changes)).toMatch(/another problem/);
});

test("the end may move, but not to before the checkpoint", async () => {
  const later = { ...problem, title: "Longer", time: { end: 0.4, steps: 40 } };
  expect((await cpu.solve(later, { resume: bytes })).u).toEqual((await cpu.solve(later)).u);
  expect(await refused(bytes, { time: { end: 0.1, steps: 10 } })).toMatch(/at step 18, past this problem's 10/);
});

test("bytes at an odd offset open, and are left unchanged", async () => {
  const shifted = Buffer.from([0, ...bytes]).subarray(1);
  expect((await cpu.solve(problem, { resume: shifted })).u).toEqual((await cpu.solve(problem)).u);
  expect(new Uint8Array(shifted)).toEqual(bytes);
});

test("damage behind a good checksum gives a finite result or the product's own error", async () => {
  const { between, pick } = generator(1);
  const headerEnd = 16 + new DataView(bytes.buffer).getUint32(12, true);
  const outcomes = new Set();
  for (let trial = 0; trial < 400; trial++) {
    const damaged = bytes.slice();
    const at = Math.floor(between(8, pick(headerEnd, headerEnd, bytes.length - 5)));
    damaged[at] = pick(Math.floor(between(0, 255)), 0xff, 0x7f, ...new TextEncoder().encode('09-e"[}'));
    const outcome = await cpu.solve(problem, { resume: sealed(damaged) }).catch((error) => error);
    if (outcome instanceof Error) expect([InputError, NumericalError]).toContain(outcome.constructor);
    else expect(outcome.u.every(Number.isFinite)).toBe(true);
    outcomes.add(outcome instanceof Error);
  }
  expect(outcomes.size).toBe(2);
});
