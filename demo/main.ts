// The page. Text goes from the editor through `admit` to the loader, and a run that loads goes to the player.

import type { Precision } from "trisweep";
import { createAccuracyJob } from "./page/accuracy.js";
import { createBenchmarkJob, createValidationJob, offerSuites } from "./page/checks.js";
import { byId, setText } from "./page/dom.js";
import { Editor } from "./page/editor.js";
import { markExample, showGallery } from "./page/gallery.js";
import { type Loaded, Loader } from "./page/loader.js";
import { Player } from "./page/player.js";
import { Readouts } from "./page/readouts.js";
import { keepInAddress, offerSharing } from "./page/sharing.js";
import { showSliders } from "./page/sliders.js";
import { createTabs } from "./page/tabs.js";
import { admit } from "./problem/admit.js";
import { examples } from "./problem/gallery.js";
import { decodeLink } from "./problem/link.js";
import { findNumber, slidersOf } from "./problem/parameters.js";
import { type Fault, faultOf } from "./worker/protocol.js";

const TYPING_MILLISECONDS = 400;

const precision = byId<HTMLSelectElement>("precision");
const ending = byId<HTMLSelectElement>("ending");
let current: Loaded | undefined;
let typing: ReturnType<typeof setTimeout> | undefined;
/** Whether painting, and not the visitor, has set the run to go on past its end. */
let prolonged = false;

const editor = new Editor(() => {
  clearTimeout(typing);
  typing = setTimeout(apply, TYPING_MILLISECONDS);
});
const readouts = new Readouts();
const validation = createValidationJob(() => current);
const accuracy = createAccuracyJob(() => current?.problem);
const benchmark = createBenchmarkJob();

const player = new Player({
  frame(frame) {
    readouts.show(frame);
    if (!frame.engine || !current) return;
    current.engine = frame.engine;
    readouts.showEngine(frame.engine);
    setText("notice", frame.engine.notice ?? "");
  },
  painted() {
    readouts.painted = true;
    if (ending.value === "repeat") [ending.value, prolonged] = ["continue", true];
  },
  failed: ({ message }) => setText("warnings", `The run stopped. ${message}`),
  rewind,
});

const loader = new Loader({
  loaded(run) {
    if (run.text !== current?.text || run.engine.precision !== current.engine.precision) validation.clear();
    if (run.text !== current?.text && (current || location.hash))
      keepInAddress(byId("refusal").textContent ? undefined : run.text);
    if (run.text === editor.text) editor.showFault(undefined);
    if (prolonged && ending.value === "continue") ending.value = "repeat";
    [current, prolonged] = [run, false];
    setText("notice", run.engine.notice ?? "");
    markExample(run.problem.title);
    readouts.start(run);
    player.start(run);
  },
  failed: ({ text }, fault) => refuse(text, fault),
  busy(busy) {
    byId("stage").ariaBusy = String(busy);
  },
});

function start(text: string): void {
  loader.load({ text, problem: admit(text), precision: precision.value as Precision });
}

/** A problem that is being set up is about to start anyway, and must not be displaced. */
function rewind(): void {
  if (current && !loader.working) start(current.text);
}

/** Shows a fault. If nothing is running, the text came in a link, and the opening example runs in its place. */
function refuse(text: string, fault: Fault): void {
  if (text === editor.text) editor.showFault(fault);
  if (current || text === examples[0].text) return;
  setText("refusal", "The link's problem cannot run, so this is an example. Its text and its fault are in the editor.");
  start(examples[0].text);
}

function slide(name: string, value: number): void {
  const range = findNumber(editor.text, name);
  if (!range) return;
  editor.replace(Math.abs(value) < 1e15 ? String(value) : value.toExponential(), range);
  apply({ keepSliders: true });
}

/** Runs the editor's text, or shows why not. */
function apply({ keepSliders = false } = {}): void {
  const { text } = editor;
  clearTimeout(typing);
  setText("refusal", "");
  try {
    if (!keepSliders) showSliders(slidersOf(admit(text), text), slide);
    start(text);
  } catch (error) {
    refuse(text, faultOf(error));
  }
}

function open(text: string): void {
  editor.replace(text);
  editor.showFault(undefined);
  selectTab("simulation");
  player.setPlaying(true);
  apply();
}

async function followLink(): Promise<void> {
  keepInAddress();
  try {
    const text = await decodeLink(location.hash);
    if (text !== undefined || !current) open(text ?? examples[0].text);
  } catch (error) {
    if (!current) open(examples[0].text);
    setText("refusal", `This ${faultOf(error).message.replace(":", "")}.`);
  }
}

async function hasWebGpu(): Promise<boolean> {
  return Boolean(await navigator.gpu?.requestAdapter({ featureLevel: "compatibility" }).catch(() => null));
}

const selectTab = createTabs((name) => {
  player.held = name !== "simulation";
  const jobs = { simulation: validation, accuracy, benchmark };
  for (const job of Object.values(jobs)) if (job !== jobs[name]) job.stop();
  if (name === "accuracy" && !byId("chart").hasChildNodes()) void accuracy.start();
  if (name === "benchmark") void offerSuites();
});

showGallery(({ text }) => {
  open(text);
  scrollTo({ top: 0 });
});
offerSharing(() => current, player.stage);
precision.onchange = () => {
  if (current && editor.text !== current.text) start(current.text);
  apply({ keepSliders: true });
};
addEventListener("hashchange", followLink);
addEventListener("keydown", (event) => {
  if (event.key !== " " || (event.target !== document.body && event.target !== byId("field"))) return;
  event.preventDefault();
  byId("play").click();
});

if (!(await hasWebGpu())) {
  Object.assign(precision, { value: "f64", disabled: true });
  byId("no-webgpu").hidden = false;
}
await followLink();
