import { afterEach, describe, expect, test, vi } from "vitest";
import { nodeCount, phase } from "../../src/fourier/basis.js";
import { planCpuTransform } from "../../src/fourier/cpu.js";
import { cpu } from "./backends.js";
import { basesOf, isUsed, modesOf } from "./definition.js";
import { describeTransforms, expectKnownModes, noise } from "./suite.js";

const upTo = (last) => Array.from({ length: last }, (_, index) => index + 1);

describeTransforms(cpu, {
  lengths: [...upTo(66), 74, 97, 111, 128, 243, 256, 257, 360, 625, 961, 1001, 1021, 1024],
  samples: [12, 15, 37],
});

test.each([2 ** 16, 3 ** 10, 65_537])("the error stays at rounding level for %i cells", async (cells) => {
  for (const basis of basesOf(cells)) await expectKnownModes(cpu, basis);
});

test("each mode is an eigenvector of the second difference, with the eigenvalue of its phase", () => {
  for (const basis of [7, 8].flatMap(basesOf)) {
    const mode = modesOf(basis);
    for (let k = 0; k < nodeCount(basis); k++) {
      if (!isUsed(basis, "modes", k)) continue;
      expect(phase(basis, k)).toBeLessThanOrEqual(Math.PI);
      for (const j of [1, 2]) {
        expect(mode(k, j - 1) + mode(k, j + 1)).toBeCloseTo(2 * Math.cos(phase(basis, k)) * mode(k, j), 13);
      }
    }
  }
});

test("leaves its input, and whatever follows the data, alone", () => {
  const [from, to] = [noise(40), noise(40, 2)];
  planCpuTransform({ kind: "periodic", cells: 10 }, { outer: 1, inner: 3 }).run("forward", from, to);
  expect(from).toEqual(noise(40));
  expect(to.subarray(30)).toEqual(noise(40, 2).subarray(30));
});

describe("WebAssembly", () => {
  afterEach(() => vi.unstubAllGlobals());

  /** The results of a newly loaded back end, which has compiled nothing yet. */
  async function resultsWith(webAssembly) {
    vi.resetModules();
    const fresh = await import("../../src/fourier/cpu.js");
    vi.stubGlobal("WebAssembly", webAssembly);
    return [1, 31, 37, 360].flatMap(basesOf).flatMap((basis) =>
      ["forward", "inverse"].map((direction) => {
        const values = noise(3 * nodeCount(basis));
        fresh.planCpuTransform(basis, { outer: 3, inner: 1 }).run(direction, values, values);
        return values;
      }),
    );
  }

  test("compiles every pass, and where it is forbidden or missing the results are the same", async () => {
    const { Instance, Memory, Module, validate } = WebAssembly;
    const valid = [];
    const construct = (_, [bytes]) => {
      valid.push(validate(bytes));
      return new Module(bytes);
    };
    const compiled = await resultsWith({ Instance, Memory, Module: new Proxy(Module, { construct }) });
    expect(new Set(valid)).toEqual(new Set([true]));

    const refuse = () => {
      throw new Error("refused by the content security policy");
    };
    expect(await resultsWith({ Instance, Memory, Module: new Proxy(Module, { construct: refuse }) })).toEqual(compiled);
    expect(await resultsWith(undefined)).toEqual(compiled);
  });
});
