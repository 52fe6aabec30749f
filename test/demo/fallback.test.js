// The page without WebGPU, at phone width and in the dark. The tests share one page, in order.
import { afterAll, afterEach, beforeAll, expect, test } from "vitest";
import { decodeLink, encodeLink } from "../../demo/problem/link.js";
import { startSite } from "./browser.js";
import { decay, download, finishDecay, follow, numberIn, passStep, see, stepsOf, textOf } from "./page.js";

let site;
let page;
let complaints;
const markup = "<img src=x onerror=alert(1)> π";
const shared = decay.replace("Decay", markup);

beforeAll(async () => {
  const phone = { viewport: { width: 360, height: 740 }, hasTouch: true, colorScheme: "dark" };
  const before = () => delete Navigator.prototype.gpu;
  const permissions = ["clipboard-read", "clipboard-write"];
  site = await startSite();
  ({ page, complaints } = await site.visit({ ...phone, before, permissions, fragment: await encodeLink(shared) }));
});
afterAll(() => site?.close());
afterEach(() => expect(complaints.splice(0)).toEqual([]));

test("says so and runs a link's problem on the CPU, with its text as text", async () => {
  await passStep(page, 1);
  expect(await page.locator("#no-webgpu").isVisible()).toBe(true);
  expect(await textOf(page, "adapter")).toMatch(/CPU/);
  expect(page.workers()).toHaveLength(1);
  expect(await textOf(page, "title")).toBe(markup);
  expect(await page.locator("main img, aside img[src=x]").count()).toBe(0);
});

test("fits the screen, follows the theme, and takes a finger", async () => {
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  const ground = () => page.evaluate(() => Number(/\d+/.exec(getComputedStyle(document.body).backgroundColor)));
  expect(await ground()).toBeLessThan(40);
  await page.emulateMedia({ colorScheme: "light" });
  expect(await ground()).toBeGreaterThan(220);
  await page.tap("#field");
  await see(page, "error", "painted over");
});

test("a link round-trips", async () => {
  await page.getByRole("slider", { name: "a", exact: true }).fill("0.75");
  await see(page, "error", /\d/);
  await page.click("#copy-link");
  await see(page, "copy-link", "Copied");
  const link = await page.evaluate(() => navigator.clipboard.readText());
  const edited = shared.replace("0.5", "0.75");
  expect(await decodeLink(new URL(link).hash)).toBe(edited);
  await page.goto("about:blank");
  await page.goto(link);
  await passStep(page, 1);
  expect((await download(page, "save-problem")).bytes.toString()).toBe(edited);
});

test("refuses a bad link, and goes on running", async () => {
  await page.selectOption("#ending", "continue");
  for (const [fragment, id, message] of [
    [(await encodeLink(decay)).slice(0, -9), "refusal", "damaged or cut short"],
    ["#v=2&p=AAAA", "refusal", "format version 2"],
    [await encodeLink(decay.replace("24", "1e9")), "fault", /past the limit.*memory/],
    [await encodeLink(decay.replace('"a"', '{ file = "data.csv" }')), "fault", "cannot read a file"],
  ]) {
    await follow(page, fragment);
    await see(page, id, message);
  }
  await passStep(page, (await stepsOf(page)) + 1);
});

test("a problem that ties the worker up gives way to the next", async () => {
  const endless = Array.from({ length: 1500 }, (_, term) => `sin(${term}*x*y)`).join("+");
  const text = decay
    .replace("24", "1024")
    .replace("16", "2048")
    .replace(/exact = .*/, `initial = "${endless}"`);
  const [worker] = page.workers();
  await follow(page, await encodeLink(text));
  await page.locator('#stage[aria-busy="true"]').waitFor();
  await finishDecay(page);
  await expect.poll(() => page.workers().includes(worker), { timeout: 30_000 }).toBe(false);
});

test("plots compact against classic, at orders 4 and 2", async () => {
  await page.locator("#simulation-tab").press("ArrowRight");
  const row = page.locator("#orders tr").nth(3);
  await row.waitFor();
  const [, classicError, classicOrder, compactError, compactOrder] = (await row.locator("td").allTextContents()).map(
    numberIn,
  );
  expect(classicOrder).toBeCloseTo(2, 0);
  expect(compactOrder).toBeCloseTo(4, 0);
  expect(compactError).toBeLessThan(classicError / 10);
  expect(await page.locator("#chart polyline").count()).toBe(2);
});

test("benchmarks, and copies the report", async () => {
  await page.click("#benchmark-tab");
  await page.check("#quick");
  await page.selectOption("#suite", "tridiagonal-cpu");
  await page.click("#bench");
  await page.click("#bench");
  await see(page, "bench-status", "Stopped.");
  await page.click("#bench");
  await page.click("#copy-report");
  await see(page, "copy-report", "Copied");
  expect(await page.evaluate(() => navigator.clipboard.readText())).toMatch(/cpu.*f64.*Chrome/is);
});
