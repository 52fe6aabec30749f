// Holds the source to the order of its layers, which docs/architecture.md lists.
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import { expect, test } from "vitest";
import { root } from "../../scripts/compile.js";

const LAYERS = [
  ["cli"],
  ["index.ts"],
  ["io", "benchmark"],
  ["analysis"],
  ["simulation"],
  ["problem"],
  ["scheme"],
  ["tridiagonal", "fourier"],
  ["gpu"],
];

const importsUnder = (folder) =>
  readdirSync(join(root, folder), { recursive: true })
    .filter((name) => name.endsWith(".ts") && !name.startsWith("dist"))
    .flatMap((name) => {
      const file = join(root, folder, name);
      const found = readFileSync(file, "utf8").matchAll(/(?:from |import ?\(?)"([^"]+)"/g);
      return [...found].map(([, target]) => ({ file, target }));
    });

const partOf = (path) => relative(join(root, "src"), path).split(sep)[0].replace(/\.js$/, ".ts");

/** Files beside the layers, such as the errors and the shaders, lie below all of them. */
function depthOf(part) {
  const depth = LAYERS.findIndex((layer) => layer.includes(part));
  return depth < 0 ? LAYERS.length : depth;
}

test("imports point down the layers", () => {
  const upwards = importsUnder("src").filter(({ file, target }) => {
    if (!target.startsWith(".")) return false;
    const [from, to] = [partOf(file), partOf(join(dirname(file), target))];
    return from !== to && depthOf(to) < LAYERS.length && depthOf(to) <= depthOf(from);
  });
  expect(upwards).toEqual([]);
});

test("only the commands and the two platform files need Node", () => {
  const needing = importsUnder("src").filter(({ target }) => target.startsWith("node:") || target === "webgpu");
  expect(needing.length).toBeGreaterThan(0);
  expect(needing.filter(({ file }) => partOf(file) !== "cli" && !file.endsWith("-node.ts"))).toEqual([]);
});

test("the demo uses the public API alone", () => {
  const imports = importsUnder("demo");
  expect(imports.some(({ target }) => target === "trisweep")).toBe(true);
  expect(imports.filter(({ file, target }) => join(dirname(file), target).startsWith(join(root, "src")))).toEqual([]);
});
