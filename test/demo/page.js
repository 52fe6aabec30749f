// What a visitor does on the page, and what they see.
import { readFileSync } from "node:fs";
import { decode } from "fast-png";
import { encodeLink } from "../../demo/problem/link.js";

/** A quick problem with a known solution, whose kernels the tests that share a page compile once. */
export const decay = `title = "Decay"
diffusivity = "a"
exact = "exp(-2*a*t) * sin(x) * (cos(y) + sin(y))"
parameters = { a = 0.5 }
time = { end = 1, steps = 8 }
axes = [
  { range = [0, "pi"], cells = 24, low = { value = 0 }, high = { value = 0 } },
  { range = [0, "2*pi"], cells = 16, periodic = true },
]
`;

export const textOf = (page, id) => page.locator(`#${id}`).textContent();

/** Waits until an element's text matches. */
export const see = (page, id, hasText) => page.locator(`#${id}`, { hasText }).waitFor({ state: "attached" });

/** A number as the page prints it. */
export function numberIn(text) {
  const [mantissa, power = "⁰"] = text.replace("−", "-").split("×10");
  return Number(`${mantissa}e${[...power].map((digit) => "0123456789-"["⁰¹²³⁴⁵⁶⁷⁸⁹⁻".indexOf(digit)]).join("")}`);
}

export const stepsOf = async (page) => Number(await page.locator("#stage").getAttribute("data-steps"));

export const reachStep = (page, steps) => page.locator(`#stage[data-steps="${steps}"][aria-busy="false"]`).waitFor();

export const passStep = (page, steps) =>
  page.waitForFunction((least) => Number(document.getElementById("stage").dataset.steps) > least, steps);

/** Presses buttons within one turn of the page, so that no frame comes between them. */
export const press = (page, ...selectors) =>
  page.evaluate((all) => {
    for (const selector of all) document.querySelector(selector).click();
  }, selectors);

export async function type(page, text) {
  await page.locator(".cm-content").focus();
  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.insertText(text);
}

/** The first canvas, at 64 × 64: RGBA bytes, row by row from the top. */
export const pixelsOf = (page) =>
  page.evaluate(() => {
    const context = new OffscreenCanvas(64, 64).getContext("2d", { willReadFrequently: true });
    context.imageSmoothingQuality = "high";
    context.drawImage(document.querySelector("canvas"), 0, 0, 64, 64);
    return Array.from(context.getImageData(0, 0, 64, 64).data);
  });

export function countColours(bytes, channels = 4) {
  const colours = new Set();
  for (let at = 0; at < bytes.length; at += channels) colours.add(bytes.slice(at, at + 3).join());
  return colours.size;
}

/** How many colours reach the screen inside the picture. */
export async function coloursOnScreen(page) {
  const { data, channels } = decode(await page.screenshot({ clip: await page.locator("#field").boundingBox() }));
  return countColours(data, channels);
}

export async function download(page, id) {
  const [file] = await Promise.all([page.waitForEvent("download"), press(page, `#${id}`)]);
  return { name: file.suggestedFilename(), bytes: readFileSync(await file.path()) };
}

export const follow = (page, fragment) => page.evaluate((hash) => location.assign(hash), fragment);

let decays = 0;

/** Runs `decay` from a link to its end, where it stays. */
export async function finishDecay(page) {
  // A title of its own tells this run from the one before.
  const title = `Decay ${++decays}`;
  await page.selectOption("#ending", "stop");
  await follow(page, await encodeLink(decay.replace("Decay", title)));
  await see(page, "title", title);
  await reachStep(page, 8);
  await page.locator('#play[aria-label="Play"]').waitFor();
}
