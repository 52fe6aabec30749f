import { beforeAll, expect, test } from "vitest";
import { leap } from "../../src/analysis/paper/leap.js";
import { sampleProblem, steep } from "../../src/analysis/paper/samples.js";
import { formatReport } from "../../src/cli/paper.js";
import { reproducePaper, solve } from "../../src/index.js";
import { trisweep } from "../support/package.js";
import { largestGap } from "./support.js";

let report;
beforeAll(async () => {
  const { status, stdout, stderr } = await trisweep(["paper", "--json"]);
  expect(status, stderr).toBe(0);
  report = JSON.parse(stdout);
});

test("every figure agrees within 1%, except those of the five-point source", () => {
  const rows = report.tables.flatMap((table) => table.rows);
  for (const { sample, scheme, figures, reproducible } of rows) {
    expect(reproducible).toBe(scheme !== "classic-5-point-source");
    for (const { cells, printed, computed, agrees } of figures) {
      const close = Math.abs(computed - printed) < 0.01 * printed;
      expect([close, agrees], `${sample}, ${scheme}, ${cells} cells`).toEqual([reproducible, reproducible]);
    }
  }
  expect(report).toMatchObject({ agreeing: 216, disagreeing: 16 });
});

test("the plotted claims hold, except that the first integral is better than claimed", () => {
  const claims = Object.fromEntries(report.claims.map((claim) => [claim.name, claim]));
  expect(report.claims.filter(({ holds }) => !holds)).toEqual([claims["first-integral"]]);
  const near = (value) => expect.closeTo(value, 0.7);
  expect(claims["first-integral"].values).toEqual({ trapezoid: near(4), simpson: near(4) });
  for (const equation of ["diffusion", "schrodinger"]) {
    const orders = { compact: near(4), "two-point": near(3), "main-terms": near(3), classic: near(1) };
    expect(claims[`wall-orders-${equation}`].values).toEqual(orders);
  }
  expect(claims["sign-change-value"].values.cells100).toBeCloseTo(1 / 3, 1.7);
  expect(claims["sign-change-derivative"].values.cells100).toBeCloseTo(1 / 4, 2);
});

test("the command prints each figure beside the paper's", () => {
  const stdout = formatReport(report);
  expect(stdout).toMatch(/smooth +compact +1\.58e-2 = 1\.58e-2 .* 2\.36e-6 = 2\.36e-6 +3\.98/);
  expect(stdout.match(/\d = \d\.\d\de/g)).toHaveLength(216);
  expect(stdout.match(/\d ≠ \d/g)).toHaveLength(16);
  expect(stdout).toMatch(/differs +The oscillation/);
});

test("a power of one step gives what stepping gives", async () => {
  const problem = sampleProblem(steep(2, 0.1, 3), 20);
  expect(problem.time.steps).toBeGreaterThan(20_000);
  const [leapt, stepped] = [await leap(problem, 3), await solve(problem)];
  expect(leapt.time).toBeCloseTo(stepped.time, 14);
  expect(largestGap(leapt.u, stepped.u)).toBeLessThan(1e-10);
});

test("a signal stops the reproduction", async () => {
  const controller = new AbortController();
  const onProgress = (progress) => controller.abort(progress);
  await expect(reproducePaper({ signal: controller.signal, onProgress })).rejects.toEqual({ done: 1, total: 66 });
});
