import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { decode } from "fast-png";
import { colourMaps, parseProblem } from "trisweep";
import { afterAll, afterEach, beforeAll, describe, expect, test } from "vitest";
import { readNpz } from "../../src/io/read-npz.js";
import { defaultLimits as limits } from "../../src/problem/index.js";
import { fromRoot } from "../../vite.shared.js";
import { scratchFolder, trisweep } from "../support/package.js";
import { startSite } from "./browser.js";
import {
  coloursOnScreen,
  countColours,
  decay,
  download,
  finishDecay,
  numberIn,
  passStep,
  pixelsOf,
  press,
  reachStep,
  see,
  stepsOf,
  textOf,
  type,
} from "./page.js";

const examples = readdirSync(fromRoot("examples"))
  .filter((file) => file.endsWith(".toml"))
  .map((file) => [file.replace(".toml", ""), parseProblem(readFileSync(fromRoot(`examples/${file}`)))]);

let site;
/** The tests share one page, in order, so that each kernel is compiled once. */
let page;
let complaints;
/** Each example after one step, as the shaders draw it. */
const pictures = new Map();

beforeAll(async () => {
  site = await startSite();
  ({ page, complaints } = await site.visit());
});
afterAll(() => site?.close());
afterEach(() => expect(complaints.splice(0)).toEqual([]));

/** Opens an example, paused, and takes one step. */
async function stepExample(name, { title, time }) {
  await press(page, `.card[value="${name}"]`, "#play");
  await see(page, "title", title);
  await reachStep(page, time ? 0 : 1);
  if (time) await press(page, "#step");
  await reachStep(page, 1);
  await see(page, "time", time ? /[1-9]/ : "steady");
  return pixelsOf(page);
}

async function fieldOf() {
  return readNpz((await download(page, "save-field")).bytes, { limits }).get("u");
}

describe("on WebGPU", () => {
  test("opens on a running simulation, in the first canvas", async () => {
    await passStep(page, 2);
    const before = await pixelsOf(page);
    await passStep(page, (await stepsOf(page)) + 2);
    expect(await pixelsOf(page)).not.toEqual(before);
    expect(await coloursOnScreen(page)).toBeGreaterThan(1000);
    expect(await textOf(page, "adapter")).toMatch(/swiftshader/i);
    expect(await textOf(page, "precision-used")).toBe("f32");
    expect(Math.abs(numberIn(await textOf(page, "drift")))).toBeLessThan(1e-5);
    await see(page, "rate", /[1-9]/);
    await press(page, "#play");
  });

  test.each(examples)("runs and draws %s", async (name, problem) => {
    const card = await page.locator(`.card[value="${name}"]`).textContent();
    expect(card).toContain(problem.description);
    expect(card).toMatch(/= .*∇/);
    pictures.set(name, await stepExample(name, problem));
    expect(countColours(pictures.get(name))).toBeGreaterThan(20);
    expect(await textOf(page, "precision-used")).toBe("f32");
    expect(await page.locator("#fault, #notice, #warnings").allTextContents()).toEqual(["", "", ""]);
  });

  test("draws the field's values in their places, and reads out its error", async () => {
    await finishDecay(page);
    expect(numberIn(await textOf(page, "time"))).toBe(1);
    expect(numberIn(await textOf(page, "error"))).toSatisfy((error) => error > 0 && error < 1e-3);
    const pixels = await pixelsOf(page);
    for (const [column, row] of [
      [32, 56],
      [32, 24],
      [10, 40],
      [50, 5],
    ]) {
      const [x, y] = [(Math.PI * (column + 0.5)) / 64, 2 * Math.PI * (1 - (row + 0.5) / 64)];
      // The scale still spans the initial field, ±√2.
      const expected = colourMaps.diverging(
        0.5 + (Math.exp(-1) * Math.sin(x) * (Math.cos(y) + Math.sin(y))) / 8 ** 0.5,
      );
      expected.forEach((channel, index) => {
        expect(Math.abs(pixels[4 * (64 * row + column) + index] - channel)).toBeLessThan(4);
      });
    }
  });

  test("downloads the picture, the field, and a problem file that the command line solves alike", async () => {
    const picture = decode((await download(page, "save-picture")).bytes);
    expect(countColours(picture.data, picture.channels)).toBeGreaterThan(100);
    const { name, bytes } = await download(page, "save-problem");
    expect([name, bytes.toString()]).toEqual(["decay-1.toml", decay.replace("Decay", "Decay 1")]);
    const cwd = scratchFolder();
    writeFileSync(join(cwd, name), bytes);
    expect((await trisweep(["run", name, "--backend", "cpu", "--out", "u.npz"], { cwd })).status).toBe(0);
    const [ours, theirs] = [await fieldOf(), readNpz(readFileSync(join(cwd, "u.npz")), { limits }).get("u")];
    expect(ours.shape).toEqual([25, 16]);
    expect(Math.max(...ours.data.map((value, at) => Math.abs(value - theirs.data[at])))).toBeLessThan(1e-5);
  });

  test("validates against the CPU", async () => {
    await press(page, "#validate");
    await see(page, "validate-status", "agrees with the CPU");
    const [, difference] = /differ by (\S+) .* at the end time/.exec(await textOf(page, "validate-status"));
    expect(numberIn(difference)).toSatisfy((value) => value > 0 && value < 1e-5);
  });

  test("paints where the mouse is, and by keyboard", async () => {
    const before = (await fieldOf()).data;
    const { x, y, width, height } = await page.locator("#field").boundingBox();
    await page.mouse.click(x + width / 4, y + height / 4);
    await see(page, "error", "painted over");
    const node = 6 * 16 + 12;
    const after = (await fieldOf()).data;
    expect(after[node]).toBeGreaterThan(1.3);
    expect(after[18 * 16 + 4]).toBeCloseTo(before[18 * 16 + 4], 5);
    await page.locator("#field").press("Shift+Enter");
    await expect.poll(async () => (await fieldOf()).data[node], { timeout: 30_000 }).toBeLessThan(-1.3);
  });

  test("resets, and restores a paused run whose device is lost", async () => {
    await press(page, "#reset");
    await reachStep(page, 0);
    const [worker] = page.workers();
    await worker.evaluate(() => {
      const { createCommandEncoder } = GPUDevice.prototype;
      GPUDevice.prototype.createCommandEncoder = function (...values) {
        globalThis.device = this;
        return createCommandEncoder.apply(this, values);
      };
    });
    await press(page, "#step", "#step");
    await reachStep(page, 2);
    const before = await fieldOf();
    await worker.evaluate(() => globalThis.device.destroy());
    await see(page, "notice", "has been restored");
    expect(await fieldOf()).toEqual(before);
    await page.locator("#field").press("Space");
    await reachStep(page, 8);
    expect(await textOf(page, "precision-used")).toBe("f32");
    expect(numberIn(await textOf(page, "error"))).toBeLessThan(1e-3);
    expect(countColours(await pixelsOf(page))).toBeGreaterThan(20);
  });

  test("an edit and a slider change the result", async () => {
    const peak = async () => {
      await reachStep(page, 0);
      await press(page, "#play");
      await reachStep(page, 8);
      return (await fieldOf()).data[12 * 16];
    };
    await type(page, decay.replace('exact = "', 'exact = "3 * '));
    expect(await peak()).toBeCloseTo(3 * Math.exp(-1), 3);
    await page.getByRole("slider", { name: "a", exact: true }).fill("0.25");
    expect(await peak()).toBeCloseTo(3 * Math.exp(-0.5), 3);
    expect(await textOf(page, "editor")).toContain("a = 0.25");
  });

  test("a bad edit shows its message in place, and the last good run goes on", async () => {
    await page.selectOption("#ending", "continue");
    await press(page, "#play");
    await type(page, decay.replace('"a"', '"a + sinn(x)"'));
    await see(page, "fault", /Line 2.*unknown function "sinn"/);
    expect(await page.locator(".cm-lintRange-error").textContent()).toBe("sinn");
    await type(page, decay.replace("steps = 8", "steps = = 8"));
    await see(page, "fault", /Line 5.*not valid TOML/);
    await passStep(page, (await stepsOf(page)) + 1);
    await type(page, decay);
    await see(page, "fault", /^$/);
    await page.selectOption("#ending", "stop");
  });

  test("draws df64 as it draws f32", async () => {
    await finishDecay(page);
    const single = await pixelsOf(page);
    await page.selectOption("#precision", "df64");
    await see(page, "precision-used", "df64");
    await finishDecay(page);
    expect(Math.max(...(await pixelsOf(page)).map((byte, at) => Math.abs(byte - single[at])))).toBeLessThan(3);
  });
});

describe("on the CPU by choice", () => {
  beforeAll(async () => {
    await page.selectOption("#precision", "f64");
    await see(page, "adapter", "CPU");
  });

  test.each(examples)("draws %s as the shaders do", async (name, problem) => {
    const [ours, theirs] = [await stepExample(name, problem), pictures.get(name)];
    const seen = (pixels, at) => (at % 4 === 3 ? pixels[at] : (pixels[at] * pixels[at | 3]) / 255);
    const gap = ours.reduce((sum, _, at) => sum + Math.abs(seen(ours, at) - seen(theirs, at)), 0) / ours.length;
    // Only the shaders shade a globe.
    expect(gap).toBeLessThan(problem.geometry === "sphere" ? 10 : 3);
  });
});
