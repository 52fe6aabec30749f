// Each example against a fact of its own field.
import { readdirSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { loadProblem } from "../../src/index.js";
import { cpu, difference, largest, sample } from "./support/backends.js";
import { bessel } from "./support/special.js";

const folder = fileURLToPath(new URL("../../examples/", import.meta.url));

async function run(name, { parameters, ...changes } = {}) {
  const problem = await loadProblem(`${folder}${name}.toml`);
  const solution = await cpu.solve({ ...problem, ...changes, parameters: { ...problem.parameters, ...parameters } });
  expect(solution.warnings).toEqual([]);
  return { ...solution, ...problem.parameters };
}

const sum = (values) => values.reduce((total, value) => total + value, 0);
const density = (u) => Array.from({ length: u.length / 2 }, (_, node) => u[2 * node] ** 2 + u[2 * node + 1] ** 2);
const steps = (count, value) => Array.from({ length: count }, (_, index) => value(index));

test.each(readdirSync(folder).filter((name) => name.endsWith(".toml")))(
  "%s has a title and one sentence",
  async (name) => {
    const { title, description } = await loadProblem(folder + name);
    expect(title).toMatch(/^[A-Z]/);
    expect(description).toMatch(/^[A-Z][^.]+\.$/);
  },
);

test("channel: the error is the scheme's", async () => {
  expect((await run("channel")).error).toBeLessThan(1e-6);
});

test("layered-wall: over a day, the outer face passes the heat that the wall's U-value gives", async () => {
  const { probes, room, outdoors } = await run("layered-wall");
  const face = sum(probes.values.slice(-2 * 96).filter((_, index) => index % 2 === 0)) / 96;
  const resistance = 1 / 25 + 0.12 / 0.77 + 0.1 / 0.04 + 0.02 / 0.4 + 1 / 7.7;
  expect((25 * (face - outdoors) * resistance) / (room - outdoors)).toBeCloseTo(1, 2);
});

test("quenched-cylinder: the core follows the first term of the Bessel series", async () => {
  const { probes, radius, conductivity, transfer, forge, oil, time } = await run("quenched-cylinder");
  let root = 1;
  for (let turn = 0; turn < 60; turn++)
    root -= (root * bessel(1, root) - ((transfer * radius) / conductivity) * bessel(0, root)) / 2;
  const weight = (2 * bessel(1, root)) / (root * (bessel(0, root) ** 2 + bessel(1, root) ** 2));
  const fourier = (conductivity * time) / (7850 * 600 * radius ** 2);
  expect(probes.values.at(-2)).toBeCloseTo(oil + (forge - oil) * weight * Math.exp(-fourier * root ** 2), 1);
});

test("graded-index-fibre: the beam's centre follows the ray, and its power is kept", async () => {
  const solution = await run("graded-index-fibre");
  const { offset, tilt, aperture, core, time, drift } = solution;
  const power = density(solution.u);
  const moment = (value) =>
    sum(sample(solution, (r, phi) => r * value(r, phi)).map((weight, node) => weight * power[node]));
  const [x, y] = [Math.cos, Math.sin].map((along) => moment((r, phi) => r * along(phi)) / moment(() => 1));
  const g = aperture / (1.48 * core);
  expect(Math.hypot(x - offset * Math.cos(g * time), y - (tilt / g) * Math.sin(g * time))).toBeLessThan(0.01);
  expect(Math.abs(drift)).toBeLessThan(1e-6);
});

test("wave-packet: the share that tunnels is the barrier's transmission, averaged over the packet", async () => {
  const { u, coordinates, energy, height, width, spread, kinetic } = await run("wave-packet");
  const passed = 0.1 * sum(density(u).filter((_, node) => coordinates[0][node] > width));
  const transmission = (e) => {
    const phase = width * Math.sqrt(Math.abs(height - e) / kinetic);
    return 1 / (1 + (height * (e < height ? Math.sinh(phase) : Math.sin(phase))) ** 2 / (4 * e * Math.abs(height - e)));
  };
  const offsets = steps(101, (index) => (index - 50) / 50);
  const weights = offsets.map((k) => Math.exp(-2 * (spread * k) ** 2));
  const expected = sum(
    offsets.map((k, index) => weights[index] * transmission(kinetic * (Math.sqrt(energy / kinetic) + k) ** 2)),
  );
  expect(passed).toBeCloseTo(expected / sum(weights), 2);
  expect(passed).toBeLessThan(0.5);
});

test("climate: the globe radiates what it absorbs, and January is the south's summer", async () => {
  const { integral, storage, solar, u, shape } = await run("climate");
  // The mean of P₂² over the sphere is 1/5, and the seasons and the regions average to nothing.
  const absorbed = (solar / 4) * (0.68 + (0.477 * 0.2) / 5);
  const balanced = (absorbed - 203.3) / 2.09;
  const relaxed = balanced + (15 - balanced) * Math.exp((-3 * 2.09) / storage);
  expect(integral / (4 * Math.PI * storage)).toBeCloseTo(relaxed, 3);
  expect(u[0] - u[(shape[0] - 1) * shape[1]]).toBeGreaterThan(5);
});

test("fisher: the population stays between 0 and 1, and a front nears its speed from below", async () => {
  const { u, growth, dispersal } = await run("fisher");
  expect(largest(u.map((value) => value - 0.5))).toBeLessThan(0.5);
  const axes = [{ range: [0, 80], cells: 320, low: { flux: 0 }, high: { flux: 0 } }];
  const front = async (end) => (await run("fisher", { initial: "exp(-x^2)", axes, time: { end, step: 0.1 } })).integral;
  // Bramson's delay is 3/2 · √(dispersal/growth) · ln t.
  const expected = 2 * Math.sqrt(growth * dispersal) * 10 - 1.5 * Math.sqrt(dispersal / growth) * Math.log(30 / 20);
  expect(((await front(30)) - (await front(20))) / expected).toBeCloseTo(1, 1);
});

test("soliton: both come out with their heights, shifted forwards by the collision", async () => {
  const { u, coordinates, tall, short, speed, drift } = await run("soliton");
  const heights = density(u).map(Math.sqrt);
  const shift = Math.log(((tall + short) ** 2 + speed ** 2) / ((tall - short) ** 2 + speed ** 2));
  const expected = coordinates[0].map(
    (x) => tall / Math.cosh(tall * (x - 10) - shift) + short / Math.cosh(short * (x + 10) + shift),
  );
  expect(difference(heights, expected)).toBeLessThan(5e-3);
  expect(Math.abs(drift)).toBeLessThan(1e-4);
});

test("poisson: by Gauss's law, the walls carry the opposite of the rods' charge", async () => {
  const { u, shape } = await run("poisson", { parameters: { right: 2 } });
  const [rows, columns] = shape;
  const at = (row, column) => u[row * columns + column];
  // The cells are square, so each node beside a wall passes ε·u to it.
  const beside = [
    ...steps(rows, (row) => at(row, 1) + at(row, columns - 2)),
    ...steps(columns, (column) => at(1, column) + at(rows - 2, column)),
  ];
  expect((8.854e-12 * sum(beside)) / 3e-9).toBeCloseTo(1, 3);
});
