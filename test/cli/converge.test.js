import { decode } from "fast-png";
import { expect, test } from "vitest";
import { PLATE, workspace } from "../support/command-line.js";

test("converge prints the error, order and time of each grid, and draws them", async () => {
  const { start, read } = workspace();
  const { status, stdout, stderr } = await start("converge plate.toml --levels 3 --plot order.png");
  expect(status, stderr).toBe(0);
  expect(stdout).toMatch(
    /^Plate\n +against the exact solution; expected order 4; CPU in f64\n +cells +steps +error +order +time\n/,
  );
  expect(stdout).toMatch(/\n +64 × 32 +40 +\d\.\d\de-\d+ +(3\.9|4\.0)\d +[\d.]+ m?s\n$/);
  expect(decode(read("order.png")).height).toBeGreaterThan(600);
});

test("without `exact` it compares grids, as its flags say", async () => {
  const { json } = workspace({ "free.toml": PLATE.replace('exact = "amplitude * exp(-2*t)', 'initial = "amplitude') });
  const result = await json(
    "converge free.toml --set axes.x.cells=4 --set time.steps=2 --levels 3 --factor 3 --time-power 2",
  );
  expect(result).toMatchObject({ title: "Plate", reference: "previous-grid" });
  expect(result.levels.map(({ cells, steps }) => [cells[0], steps])).toEqual([
    [4, 2],
    [12, 18],
    [36, 162],
  ]);
  expect(result.levels[2].order).toBeGreaterThan(3.5);
});

test.each([
  ["converge plate.toml --levels 1", /from 2 up/],
  ["converge plate.toml --plot order.svg", /\.png/],
  ["converge plate.toml --limit cells=1000", /limit.*8 times finer/],
])("%s is refused", (command, message) => workspace().refuses(command, message));
