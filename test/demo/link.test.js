import { deflateSync, inflateSync } from "node:zlib";
import fc from "fast-check";
import { InputError } from "trisweep";
import { expect, test } from "vitest";
import { admit, pageLimits } from "../../demo/problem/admit.js";
import { definitionsOf, equationOf } from "../../demo/problem/equation.js";
import { examples } from "../../demo/problem/gallery.js";
import { decodeLink, encodeLink } from "../../demo/problem/link.js";
import { slidersOf } from "../../demo/problem/parameters.js";
import { decay } from "./page.js";

const linkTo = (bytes) => `#v=1&p=${deflateSync(bytes).toString("base64url")}`;
const runs = (numRuns) => ({ seed: 6, numRuns });

/** All that the page does with a link before a worker gets its problem. */
async function outcomeOf(fragment) {
  try {
    const text = await decodeLink(fragment);
    if (text === undefined) return "not a link";
    const problem = admit(text);
    return [equationOf(problem), definitionsOf(problem), slidersOf(problem, text)] && "problem";
  } catch (error) {
    if (error instanceof InputError) return "refused";
    throw error;
  }
}

const edits = fc.array(fc.tuple(fc.nat(), fc.nat(4), fc.string({ maxLength: 3 })), { minLength: 1, maxLength: 3 });
const mutate = (text, changes) =>
  changes.reduce(
    (now, [at, cut, put]) => now.slice(0, at % now.length) + put + now.slice((at % now.length) + cut),
    text,
  );

test("a link is version 1, then zlib in base64url", async () => {
  const [, payload] = /^#v=1&p=([\w-]+)$/.exec(await encodeLink(decay));
  expect(inflateSync(Buffer.from(payload, "base64url")).toString()).toBe(decay);
  expect(await decodeLink(linkTo(decay))).toBe(decay);
});

test("any text round-trips", () =>
  fc.assert(
    fc.asyncProperty(fc.string({ unit: "binary", size: "large" }), async (text) => {
      expect(await decodeLink(await encodeLink(text))).toBe(text);
    }),
    runs(100),
  ));

test("a link that unpacks past the limit is refused, and one at the limit is not", async () => {
  expect(await decodeLink(linkTo(" ".repeat(pageLimits.textBytes)))).toHaveLength(pageLimits.textBytes);
  for (const fragment of [
    linkTo(" ".repeat(pageLimits.textBytes + 1)),
    linkTo(Buffer.alloc(2 ** 25)),
    "#".repeat(1e6),
  ]) {
    await expect(decodeLink(fragment)).rejects.toThrow(/more than 64 KiB/);
  }
});

test("a link cut short anywhere is refused", async () => {
  const link = await encodeLink(decay);
  for (let length = 4; length < link.length; length++) {
    await expect(decodeLink(link.slice(0, length))).rejects.toThrow(/damaged/);
  }
});

test.each([
  ["a file", decay.replace('"a"', '{ FILE = "a.csv" }'), "diffusivity"],
  ["a file at a wall", decay.replace("value = 0", 'value = { file = "a.csv" }'), "axes[0].low.value"],
  ["too many probes", `probes = [${"[1, 1],".repeat(65)}]\n${decay}`, "probes"],
  ["too many layers", `layers = [${"{ end = 1, cells = 2 },".repeat(65)}]\n${decay}`, "layers"],
  ["too many sweeps", decay.replace("steps = 8", 'steps = 8, sweeps = "200*a"'), "time.sweeps"],
])("the page refuses %s", (_, text, field) => {
  expect(() => admit(text)).toThrow(expect.objectContaining({ field, message: expect.stringContaining("the page") }));
});

test("fuzzed links give a problem or an InputError", async () => {
  const text = fc.constantFrom(decay, JSON.stringify(admit(decay)), ...examples.map((example) => example.text));
  const fragments = fc.oneof(
    fc.string().map((junk) => `#v=1&p=${junk}`),
    fc.uint8Array().map(linkTo),
    fc.tuple(text, edits).map(([whole, changes]) => mutate(linkTo(whole), changes)),
    { weight: 5, arbitrary: fc.tuple(text, edits).map(([whole, changes]) => linkTo(mutate(whole, changes))) },
  );
  const seen = { problem: 0, refused: 0, "not a link": 0 };
  await fc.assert(
    fc.asyncProperty(fragments, async (fragment) => {
      seen[await outcomeOf(fragment)]++;
    }),
    runs(1200),
  );
  expect(Math.min(seen.problem, seen.refused)).toBeGreaterThan(100);
});
