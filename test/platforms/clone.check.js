// The committed repository as a newcomer meets it. Each check installs all the development tools anew.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, test } from "vitest";
import { root } from "../../scripts/compile.js";
import { succeed, testInstalled } from "../support/installed.js";
import { scratchFolder } from "../support/package.js";

describe("installed from a git URL", () => {
  testInstalled(() => `git+${pathToFileURL(join(root, "."))}`);
});

test("npm start on a fresh clone validates the channel and draws it, and npm test takes a filter", async () => {
  const clone = scratchFolder();
  await succeed(clone, "git", "clone", "--quiet", root, ".");
  expect(await succeed(clone, "npm", "start")).toMatch(/adapter +WebGPU on .*difference from the CPU/s);
  expect(readFileSync(join(clone, "output", "channel.png"), "latin1")).toMatch(/^\x89PNG/);
  expect(await succeed(clone, "npm", "test", "--", "test/cli/settings")).toMatch(/Test Files.*\D1 passed/);
  expect(await succeed(clone, "git", "status", "--porcelain")).toBe("");
});
