import {
  chmodSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { InputError } from "../../src/errors.js";
import { checkOutput, writeWhole } from "../../src/io/output-node.js";
import { scratchFolder } from "../support/package.js";

const chunk = (text) => ({ bytes: Buffer.from(text) });

test("a write that fails midway leaves the old file and nothing else", async () => {
  const folder = scratchFolder();
  const listeners = process.listenerCount("SIGINT");
  writeFileSync(join(folder, "a"), "old");
  function* failing() {
    yield chunk("new");
    throw new Error("no more");
  }
  await expect(writeWhole(join(folder, "a"), failing())).rejects.toThrow("no more");
  expect(readdirSync(folder)).toEqual(["a"]);
  expect(readFileSync(join(folder, "a"), "utf8")).toBe("old");
  expect(process.listenerCount("SIGINT")).toBe(listeners);
});

test("a replaced file keeps its permissions and the links to it", async () => {
  const folder = scratchFolder();
  writeFileSync(join(folder, "a"), "old");
  chmodSync(join(folder, "a"), 0o600);
  symlinkSync("a", join(folder, "link"));
  await writeWhole(join(folder, "link"), [chunk("new"), chunk("er"), { ...chunk("f"), at: 0 }]);
  expect(readFileSync(join(folder, "a"), "utf8")).toBe("fewer");
  expect(lstatSync(join(folder, "link")).isSymbolicLink()).toBe(true);
  expect(statSync(join(folder, "a")).mode & 0o777).toBe(0o600);
});

test.each([
  ["missing/a.npz", /folder does not exist/],
  ["input/a.npz", /is a file, not a folder/],
  ["folder", /is a folder/],
  ["new/", /is a folder/],
  ["folder/../input", /already an input/],
  ["link", /already an input/],
  ["a".repeat(300), /too long/],
])("a bad output path is refused and leaves no trace: %#", (name, message) => {
  const folder = scratchFolder();
  writeFileSync(join(folder, "input"), "");
  mkdirSync(join(folder, "folder"));
  symlinkSync("input", join(folder, "link"));
  const check = () => checkOutput("--out", `${folder}/${name}`, [join(folder, "input")]);
  expect(check).toThrow(InputError);
  expect(check).toThrow(message);
  expect(readdirSync(folder).sort()).toEqual(["folder", "input", "link"]);
});
