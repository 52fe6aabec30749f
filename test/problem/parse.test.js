import { expect, test } from "vitest";
import { locateField, parseProblem } from "../../src/problem/index.js";
import { refusal } from "../support/problems.js";

const toml = `title = "True − à"
source = -1
time.end = 1

[[axes]]
range = [0, "2*pi"]
low = { value = 0 }

[[axes]]
periodic = true # name = 1
[axes.high]
flux = 2
`;
const problem = {
  title: "True − à",
  source: -1,
  time: { end: 1 },
  axes: [
    { range: [0, "2*pi"], low: { value: 0 } },
    { periodic: true, high: { flux: 2 } },
  ],
};
const json = JSON.stringify(problem, null, 1);

test.each([
  ["TOML", toml],
  ["JSON", json],
])("reads %s however it was saved", (_, text) => {
  const forms = [
    text,
    `\ufeff${text.replaceAll("\n", "\r\n")}`,
    Buffer.from(`\ufeff${text}`, "utf16le"),
    Buffer.from(text, "utf16le").swap16(),
    text.replace("true", "True").replace("source", "SOURCE").replace("-1", "\u00a0−1"),
    `\`\`\`\n${text}\n\`\`\`\n`,
  ];
  for (const form of forms) expect(parseProblem(form)).toEqual(problem);
});

test("JSON may have comments and trailing commas", () => {
  expect(parseProblem('// a\n{ "axes": [{},], /* b */ }')).toEqual({ axes: [{}] });
});

test.each([
  ["a = 1\ninitial = “sin(x)”", /typographic quotes/, 2],
  ["\n\ninitial = sin(x)", /expressions in quotes/, 3],
  ["range = [0, 2*pi]", /expressions in quotes/, 1],
  ["source = 1,5", /decimals with a point/, 1],
  ["source = .5", /digit on each side/, 1],
  ['initial = { file = "C:\\data\\k.csv" }', /path with \//, 1],
  ["source: 1", /key = value/, 1],
  ['{\n"source": 1,\n"source": 2}', /"source" is given twice/, 3],
  ['{\n"source": 1\n"initial": 2}', /comma expected/, 3],
  ['{"__proto__": {}}', /unknown field/, 1],
  [`{"initial": ${"[".repeat(100_000)}`, /nests more than/, 1],
  [`initial = ${"[".repeat(100_000)}`, /nested/, 1],
  [toml.replace("flux", "flx"), /did you mean "flux"/, 12],
  [json.replace("flux", "flx"), /did you mean "flux"/, 20],
])("explains and places fault %#", (text, message, line) => {
  expect(refusal(() => parseProblem(text))).toMatchObject({
    message: expect.stringMatching(message),
    position: { line },
  });
});

test.each([
  ["source", 2, 1],
  ["time.end", 3, 1],
  ["axes[0].range[1]", 6, 13],
  ["axes[0].low.value", 7, 9],
  ["axes[1].high", 11, 7],
  ["axes[1].name", 9, 3],
])("locates %s", (field, line, column) => {
  expect(locateField(toml, field)).toEqual({ line, column });
});
