// What every back end must do. `lengths` are checked against the definition; `samples` get the costlier checks.
import { describe, expect, test } from "vitest";
import { nodeCount } from "../../src/fourier/basis.js";
import { basesOf, isUsed, modesOf, nameOf, transformByDefinition } from "./definition.js";

const DIRECTIONS = ["forward", "inverse"];
const SIDES = { forward: ["nodes", "modes"], inverse: ["modes", "nodes"] };

/** Seeded numbers in (−1, 1), from the Lehmer generator. */
export function noise(length, seed = 1) {
  let state = 1 + ((seed * 7919) % 2147483646);
  return new Float64Array(length).map(() => {
    state = (state * 48271) % 2147483647;
    return (2 * state) / 2147483647 - 1;
  });
}

/** The indices of line number `line` in an array [outer][nodes][inner]. */
export const indicesOf = (nodes, inner, line) =>
  Array.from({ length: nodes }, (_, node) => (Math.floor(line / inner) * nodes + node) * inner + (line % inner));

export const pick = (values, indices) => Float64Array.from(indices, (index) => values[index]);

/** In the 2-norm. Where zero is expected, anything else is infinitely wrong. */
export function relativeError(actual, expected) {
  let [error, size] = [0, 0];
  for (let index = 0; index < expected.length; index++) {
    error += (actual[index] - expected[index]) ** 2;
    size += expected[index] ** 2;
  }
  return error === 0 ? 0 : Math.sqrt(error / size);
}

export const tolerance = ({ epsilon }, cells) => epsilon * (5 + 0.5 * Math.log2(cells));

export async function withPlan(backend, basis, lines, work) {
  const { run, dispose } = await backend.plan(basis, lines);
  try {
    return await work(run);
  } finally {
    dispose();
  }
}

export function describeTransforms(backend, { lengths, samples }) {
  const expectDefinition = (basis, lines) =>
    withPlan(backend, basis, lines, async (run) => {
      const nodes = nodeCount(basis);
      const input = backend.round(noise(lines.outer * nodes * lines.inner, basis.cells));
      for (const direction of DIRECTIONS) {
        const output = await run(direction, input);
        for (let line = 0; line < lines.outer * lines.inner; line++) {
          const indices = indicesOf(nodes, lines.inner, line);
          const error = relativeError(
            pick(output, indices),
            transformByDefinition(basis, direction, pick(input, indices)),
          );
          expect(error, `${nameOf(basis)} ${direction}, line ${line}`).toBeLessThan(tolerance(backend, basis.cells));
        }
      }
    });

  describe(backend.name, () => {
    test.each(lengths)("every basis of %i cells matches its definition", async (cells) => {
      await Promise.all(basesOf(cells).map((basis) => expectDefinition(basis, { outer: 1, inner: 1 })));
    });

    describe.each(samples.flatMap(basesOf).map((basis) => [nameOf(basis), basis]))("%s", (_, basis) => {
      const nodes = nodeCount(basis);
      const lines = { outer: 2, inner: 3 };
      const input = backend.round(noise(6 * nodes));
      const nodeOf = (index) => Math.floor(index / lines.inner) % nodes;

      test("transforms each line of any layout", async () => {
        for (const [outer, inner] of [
          [5, 1],
          [3, 2],
          [2, 19],
        ])
          await expectDefinition(basis, { outer, inner });
      });

      test("gives the same bits in place, and after a call on NaN", () =>
        withPlan(backend, basis, lines, async (run) => {
          for (const direction of DIRECTIONS) {
            const expected = await run(direction, input);
            await run(
              direction,
              input.map(() => Number.NaN),
            );
            expect(await run(direction, input, { inPlace: true })).toEqual(expected);
          }
        }));

      test("ignores unused entries and writes zero to them", () =>
        withPlan(backend, basis, lines, async (run) => {
          for (const direction of DIRECTIONS) {
            const [from, to] = SIDES[direction];
            const spoiled = input.map((value, index) => (isUsed(basis, from, nodeOf(index)) ? value : Number.NaN));
            const output = await run(direction, spoiled);
            expect(output).toEqual(await run(direction, input));
            expect(output.every((value, index) => isUsed(basis, to, nodeOf(index)) === (value !== 0))).toBe(true);
          }
        }));

      test("keeps a line apart from neighbours that are huge or not finite", () =>
        withPlan(backend, basis, lines, async (run) => {
          const spoiled = input.slice();
          for (const [line, factor] of [
            [0, 1e25],
            [2, Number.NaN],
            [4, Number.POSITIVE_INFINITY],
          ]) {
            for (const index of indicesOf(nodes, lines.inner, line)) spoiled[index] *= factor;
          }
          const healthy = [1, 3, 5].flatMap((line) => indicesOf(nodes, lines.inner, line));
          for (const direction of DIRECTIONS) {
            expect(pick(await run(direction, spoiled), healthy)).toEqual(pick(await run(direction, input), healthy));
          }
        }));
    });

    test("names a size that is not a positive whole number", async () => {
      const plan = (cells, outer, inner) => backend.plan({ kind: "periodic", cells }, { outer, inner });
      await expect(plan(0, 1, 1)).rejects.toMatchObject({ name: "InputError", field: "cells" });
      await expect(plan(4, 1.5, 1)).rejects.toMatchObject({ name: "InputError", field: "outer" });
      await expect(plan(4, 1, Number.NaN)).rejects.toMatchObject({ name: "InputError", field: "inner" });
    });

    test("refuses an array that is too short", () =>
      withPlan(backend, basesOf(samples[0])[0], { outer: 8, inner: 1 }, (run) =>
        expect(run("forward", noise(4))).rejects.toMatchObject({ name: "InputError", field: "from" }),
      ));
  });
}

/** For lines too long for the definition: a sum of three known modes, both ways. */
export function expectKnownModes(backend, basis) {
  const modeAt = modesOf(basis);
  const amplitudes = [
    [1, 1],
    [Math.floor(basis.cells / 3), -0.5],
    [basis.cells - 1, 0.25],
  ];
  const modes = new Float64Array(nodeCount(basis));
  for (const [slot, amplitude] of amplitudes) modes[slot] = amplitude;
  const field = modes.map((_, j) => amplitudes.reduce((sum, [k, amplitude]) => sum + amplitude * modeAt(k, j), 0));
  return withPlan(backend, basis, { outer: 1, inner: 1 }, async (run) => {
    const limit = tolerance(backend, basis.cells);
    expect(relativeError(await run("inverse", modes), field), nameOf(basis)).toBeLessThan(limit);
    expect(relativeError(await run("forward", field), modes), nameOf(basis)).toBeLessThan(limit);
  });
}
