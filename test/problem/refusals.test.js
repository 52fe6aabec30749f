import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { buildModel, checkProblem } from "../../src/problem/index.js";
import { jsonSchema } from "../../src/problem/schema.js";
import { line, plane, refusal, walls } from "../support/problems.js";

const steady = { equation: "steady", time: undefined };
const polar = (...axes) => line({ geometry: "polar", axes });
const disc = { range: [0, 1], cells: 4, high: walls.high };
const layered = (...layers) => line({ layers }, { cells: undefined });
const table = (positions, values) => line({ diffusivity: { positions, values } });

test.each([
  ["", /a problem must be an object/, null],
  ["", /loadProblem reads a file/, "heat.toml"],
  ["initial", /as \{ file = "start.npy" \}/, line({ initial: "start.npy" })],
  ["stepper", /as time.stepper/, line({ stepper: "radau3" })],
  ["backend", /among the options/, line({ backend: "cpu" })],
  ["axes[1]", /angle's place.*cells = 1/, polar(disc, { name: "z", range: [0, "pi"], cells: 4, periodic: true })],
  ["axes[0]", /latitude's place.*reorder/, line({ geometry: "sphere", axes: [{ name: "lon", cells: 4 }] })],
  ["difusivity", /did you mean "diffusivity"/, line({ difusivity: 1 })],
  ["axes[0].low.dirichlet", /did you mean "value"/, line({}, { low: { dirichlet: 1 } })],
  ["axes[0].time", /above the first \[header\]/, line({}, { time: {} })],
  ["initial.flie", /did you mean "file"/, line({ initial: { flie: "a.npy" } })],
  ["initial", /given twice/, line({ Initial: 1 })],
  ["initial", /not NaN/, line({ initial: Number.NaN })],
  ["initial", /not null/, line({ initial: null })],
  ["initial.im", /is missing/, line({ initial: { re: 1 } })],
  ["initial", /is missing/, line({ initial: undefined })],
  ["initial", /resolveFiles/, line({ initial: { file: "a.npy" } })],
  ["equation", /did you mean "schrodinger"/, line({ equation: "schroedinger" })],
  ["version", /only format/, line({ version: 2 })],
  ["study", /compact/, line({ scheme: "classic", study: { wall: "classic" } })],
  ["axes", /one to three/, line({ axes: [] })],
  ["axes", /only a radius/, line({ geometry: "ball", axes: [disc, disc] })],
  ["axes[0].range", /must rise/, line({}, { range: [1, 0] })],
  ["axes[0].range", /beyond f64/, line({}, { range: [1, 1 + 1e-15] })],
  ["axes[0].range[1]", /must be a constant/, line({}, { range: [0, "x"] })],
  ["axes[0].cells", /whole number of at least 2, not 2.5/, line({}, { cells: 2.5 })],
  ["axes[0].cells", /at least 3/, polar({ ...disc, cells: 2 })],
  ["axes[0].high", /is missing/, line({}, { high: undefined })],
  ["axes[0].high", /wall such as/, line({}, { high: 0 })],
  ["axes[0].high", /has value and flux/, line({}, { high: { value: 0, flux: 1 } })],
  ["axes[0].low", /periodic axis has no walls/, line({}, { periodic: true })],
  ["axes[0].low", /pole/, polar({ ...disc, ...walls })],
  ["axes[0].range", /radians/, line({ geometry: "sphere", axes: [{ range: [-90, 90], cells: 8 }] })],
  ["axes[1].range", /radians/, polar(disc, { range: [0, 360], cells: 8 })],
  ["axes[1].range", /whole number/, polar(disc, { range: [0, 2], cells: 8 })],
  ["axes[1]", /cannot have walls/, polar(disc, { range: [0, 2], cells: 8, ...walls })],
  ["axes[0].name", /stands for the time/, line({}, { name: "t" })],
  ["axes[1].name", /already the name of axes\[0\]/, plane({}, { name: "y" })],
  ["parameters.x", /already the name/, line({ parameters: { x: 1 } })],
  ["parameters.a b", /cannot be a name/, line({ parameters: { "a b": 1 } })],
  ["parameters.a", /itself through b/, line({ parameters: { a: "b", b: "2*a" } })],
  ["parameters.a", /not a finite number/, line({ parameters: { a: "1/0" } })],
  ["layers[1].end", /not its thickness/, layered({ end: 1, cells: 2 }, { end: 0.5, cells: 2 }, { end: 1, cells: 2 })],
  ["layers[0].end", /must end there/, layered({ end: 0.9, cells: 2 })],
  ["layers[1].exact", /every layer/, layered({ end: 0.5, cells: 2, exact: 1 }, { end: 1, cells: 2 })],
  ["axes[0].cells", /remove it/, line({ layers: [{ end: 1, cells: 2 }] })],
  ["time", /is missing/, line({ time: undefined })],
  ["time", /steady problem has no time/, line({ equation: "steady" })],
  ["time", /disagree/, line({ time: { end: 1, step: 0.1, steps: 3 } })],
  ["time", /past the limit/, line({ time: { end: 1, step: 1e-300 } })],
  ["time.end", /after the start/, line({ time: { end: 0, steps: 3 } })],
  ["diffusivity", /is 0 at x = 0/, line({ diffusivity: "x", time: { end: 1, courant: 1 } })],
  ["probes[1]", /outside the domain/, line({ probes: [0.5, [1.5]] })],
  ["probes[0]", /\[x, y\]/, plane({ probes: [[0.5]] })],
  ["diffusivity", /reorder the axes/, plane({ diffusivity: "1 + y" })],
  ["diffusivity", /reorder the axes/, plane({ diffusivity: (x, y) => x + y })],
  ["diffusivity", /reorder the axes/, plane({ diffusivity: Array.from({ length: 15 }, (_, index) => 1 + index) })],
  ["potential", /move that term to the source/, line({ potential: "t" })],
  ["capacity", /move that term to the source/, line({ capacity: "1 + u" })],
  ["velocity", /must be real/, line({ velocity: "i" })],
  ["initial", /only the source may use u/, line({ initial: "u" })],
  ["initial", /only the source/, line({ initial: (x, t, u) => x + t + u })],
  ["source", /steady problem has no time/, line({ ...steady, source: "t" })],
  ["source", /steady problem has no t/, line({ ...steady, source: (x, t) => x + t })],
  ["source", /needs exact/, line({ source: "manufactured" })],
  ["exact", /write it as an expression/, line({ source: "manufactured", exact: (x) => x })],
  ["axes[0].low.value", /needs exact/, line({}, { low: { value: "exact" } })],
  ["axes[0].low.robin", /must be constant/, line({}, { low: { flux: 0, robin: "t" } })],
  ["axes[0].low.robin", /not with value/, line({}, { low: { value: 0, robin: 1 } })],
  ["axes[1].low.robin", /reorder the axes/, plane({}, {}, { ...walls, low: { flux: 0, robin: 1 } })],
  ["initial", /returned undefined at x = 0/, line({ initial: (_x) => {} })],
  ["initial", /threw at x = 0: /, line({ initial: (x) => x.a.b })],
  ["initial", /has 4 values, but the grid has 5 nodes/, line({ initial: [1, 2, 3, 4] })],
  ["initial", /transpose it/, plane({ initial: Array(3).fill([1, 2, 3, 4, 5]) })],
  ["initial", /has 1 × 5/, plane({ initial: [[1, 2, 3, 4, 5]] }, {}, { cells: 5, periodic: true })],
  ["initial[1]", /list of 3/, plane({ initial: [[1, 2, 3], [1], [], [], []] })],
  ["initial[2]", /must be a number/, line({ initial: [1, 2, "3", 4, 5] })],
  ["initial", /Infinity at index 3/, line({ initial: [1, 2, 3, 1 / 0, 5] })],
  ["capacity", /is -1 at x = 0.5/, line({ capacity: [1, 1, -1, 1, 1] })],
  ["diffusivity", /covers 0 to 0.99, but x runs from 0 to 1/, table([0, 0.99], [1, 2])],
  ["diffusivity", /two values at x = 0.5/, table([0, 0.5, 0.5, 1], [1, 1, 2, 2])],
  ["diffusivity", /3 positions but 2 values/, table([0, 0.5, 1], [1, 2])],
  ["diffusivity.positions", /0.3 follows 0.5/, table([0, 0.5, 0.3, 1], [1, 1, 2, 2])],
  ["axes[0].low.value.along", /"y" or "t"/, plane({}, { low: { value: { positions: [0, 3], values: [1, 2] } } })],
])("refuses %s: %s", (field, message, problem) => {
  expect(refusal(() => buildModel(problem))).toMatchObject({ field, message: expect.stringMatching(message) });
});

test("keys and keywords take any letter case, and names keep theirs", () => {
  const checked = checkProblem({
    EQUATION: "Schrödinger",
    Parameters: { A: 1, a: 2 },
    Time: { damped_start: "TRUE", Stepper: "crank nicolson" },
    Axes: [{ Name: "X", LOW: { Value: { FILE: "A.csv" } } }],
  });
  expect(checked).toEqual({
    equation: "schrodinger",
    parameters: { A: 1, a: 2 },
    time: { dampedStart: true, stepper: "crank-nicolson" },
    axes: [{ name: "X", low: { value: { file: "A.csv" } } }],
  });
  expect(checkProblem(checked)).toEqual(checked);
});

// After a change to the schema, run this file with --update.
test("problem.schema.json is current", async () => {
  await expect(`${JSON.stringify(jsonSchema(), null, 2)}\n`).toMatchFileSnapshot("../../problem.schema.json");
  const shipped = JSON.parse(readFileSync(new URL("../../package.json", import.meta.url), "utf8")).files;
  expect(shipped).toContain("problem.schema.json");
});
