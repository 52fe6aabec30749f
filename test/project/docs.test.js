// Runs the examples in the README and the manual against the built package, and follows their links.
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { root } from "../../scripts/compile.js";
import { parseProblem, solve } from "../../src/index.ts";
import { builtCommand, builtPackage, execute, scratchFolder } from "../support/package.js";

const manual = readdirSync(join(root, "docs")).filter((name) => name.endsWith(".md"));
const read = (page) => readFileSync(join(root, page), "utf8");

/** A user's folder, with the package installed and the examples at hand. */
function project() {
  const folder = scratchFolder();
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(builtPackage(), join(folder, "node_modules", "trisweep"));
  cpSync(join(root, "examples"), join(folder, "examples"), { recursive: true });
  return folder;
}

const runners = {
  async js(code) {
    const cwd = project();
    writeFileSync(join(cwd, "example.mjs"), code);
    const { status, stdout, stderr } = await execute(process.execPath, ["example.mjs"], { cwd });
    expect(status, stderr).toBe(0);
    for (const [, printed] of code.matchAll(/console\.log\(.*\); \/\/ (.*)/g)) expect(stdout).toContain(printed);
  },
  async toml(code) {
    const { u } = await solve(parseProblem(code), { backend: "cpu" });
    expect(u.some((value) => value !== 0)).toBe(true);
  },
  async sh(code) {
    const script = `set -e\ntrisweep() { "$NODE" "$COMMAND" "$@"; }\nnpx() { "$@"; }\n${code}`;
    const env = { ...process.env, NODE: process.execPath, COMMAND: builtCommand() };
    const { status, stderr } = await execute("sh", ["-c", script], { cwd: project(), env });
    expect(status, stderr).toBe(0);
  },
};

const anchorsOf = (text) =>
  [...text.matchAll(/^#+ (.*)$/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\p{L}\p{N} -]/gu, "")
      .replaceAll(" ", "-"),
  );

describe.each(["README.md", ...manual.map((name) => `docs/${name}`)])("%s", (page) => {
  const text = read(page);
  for (const { 1: language, 2: code, index } of text.matchAll(/^```(js|toml|sh)\n(.*?)^```/gms)) {
    test(`the ${language} on line ${text.slice(0, index).split("\n").length} runs`, () => runners[language](code));
  }

  test("its links lead somewhere", () => {
    const links = [...text.replace(/^```.*?^```/gms, "").matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)];
    const broken = links.filter(([, path, anchor]) => {
      const target = path ? join(dirname(page), path) : page;
      return !existsSync(join(root, target)) || (anchor && !anchorsOf(read(target)).includes(anchor));
    });
    expect(broken.map(([link]) => link)).toEqual([]);
  });
});

test("the README lists every page of the manual", () => {
  expect(manual.filter((name) => !read("README.md").includes(`(docs/${name})`))).toEqual([]);
});
