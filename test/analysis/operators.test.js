import { expect, test } from "vitest";
import { createSimulation, transitionAsymmetry, transitionOperator, transitionSpectrum } from "../../src/index.js";
import { ball, largestGap, refusal, rod } from "./support.js";

const times = (a, b) => ({ re: a.re * b.re - a.im * b.im, im: a.re * b.im + a.im * b.re });
const over = (a, b) => times(a, { re: b.re / (b.re ** 2 + b.im ** 2), im: -b.im / (b.re ** 2 + b.im ** 2) });
const polynomial = (coefficients, z) =>
  coefficients.reduceRight((sum, next) => ({ re: times(sum, z).re + next, im: times(sum, z).im }), { re: 0, im: 0 });

/** Each stepper's factor for u' = λu, as a ratio of polynomials in τλ. */
const STABILITY = {
  "crank-nicolson": { above: [1, 1 / 2], below: [1, -1 / 2] },
  lobatto4: { above: [1, 1 / 2, 1 / 12], below: [1, -1 / 2, 1 / 12] },
  radau3: { above: [1, 1 / 3], below: [1, -2 / 3, 1 / 6] },
};
const KAPPA = { diffusion: { re: 1, im: 0 }, schrodinger: { re: 0, im: 1 }, "leontovich-levin": { re: 0, im: -1 } };

/** Numerov's eigenvalue for a wave that turns by `angle` a cell of size 1. */
const numerov = (angle) => (4 * Math.sin(angle / 2) ** 2) / (1 - Math.sin(angle / 2) ** 2 / 3);

function expectSpectrum({ eigenvalues, radius }, expected) {
  const left = [...eigenvalues];
  expect(left).toHaveLength(expected.length);
  for (const { re, im } of expected) {
    const at = left.findIndex((value) => Math.hypot(value.re - re, value.im - im) < 1e-12);
    expect(at, `${re} + ${im}i`).toBeGreaterThanOrEqual(0);
    left.splice(at, 1);
  }
  expect(radius).toBeCloseTo(Math.max(...expected.map(({ re, im }) => Math.hypot(re, im))), 12);
}

const factor = (stepper, equation, step, decay) => {
  const z = times(KAPPA[equation], { re: -step * decay.re, im: -step * decay.im });
  return over(polynomial(STABILITY[stepper].above, z), polynomial(STABILITY[stepper].below, z));
};

const cases = Object.keys(STABILITY).flatMap((stepper) => Object.keys(KAPPA).map((equation) => [stepper, equation]));

test.each(cases)("the spectrum of %s for %s is the closed form's, whatever the data", async (stepper, equation) => {
  const spectrum = await transitionSpectrum({
    equation,
    initial: "x",
    source: "t*x",
    time: { step: 0.7, steps: 5, stepper },
    axes: [{ range: [0, 12], cells: 12, low: { value: "sin(t)" }, high: { value: 3 } }],
  });
  const decays = Array.from({ length: 11 }, (_, k) => ({ re: numerov((Math.PI * (k + 1)) / 12), im: 0 }));
  expectSpectrum(
    spectrum,
    decays.map((decay) => factor(stepper, equation, 0.7, decay)),
  );
});

test.each([0, 0.3])(
  "double and conjugate eigenvalues on two axes are told apart, with absorption %d",
  async (absorption) => {
    // The potential puts the longest waves on the other side of the real axis.
    const spectrum = await transitionSpectrum({
      equation: "schrodinger",
      potential: { re: -numerov(Math.PI / 3) / 2, im: -absorption },
      initial: 0,
      time: { step: 1, steps: 1, stepper: "crank-nicolson" },
      axes: [
        { range: [0, 6], cells: 6, periodic: true },
        { range: [0, 3], cells: 3, low: { derivative: 1 }, high: { derivative: 0 } },
      ],
    });
    const decays = [0, 1, 2, 3, 4, 5].flatMap((k) =>
      [0, 1, 2, 3].map((m) => numerov((Math.PI * k) / 3) + numerov((Math.PI * m) / 3) - numerov(Math.PI / 3) / 2),
    );
    expectSpectrum(
      spectrum,
      decays.map((re) => factor("crank-nicolson", "schrodinger", 1, { re, im: -absorption })),
    );
  },
);

test("the operator does what a step does", async () => {
  const problem = {
    initial: "x*y*(1 + cos(x + y))",
    velocity: 0.5,
    time: { step: 0.05, steps: 1, dampedStart: false },
    layers: [
      { end: 1, cells: 4, diffusivity: "1 + x" },
      { end: 2, cells: 3, capacity: 3 },
    ],
    axes: [
      { low: { value: 0 }, high: { flux: 0, robin: 2 } },
      { range: [0, 1], cells: 3, low: { value: 0 }, high: { derivative: 0 } },
    ],
  };
  const { size, values, nodes, nodeCount, complex } = await transitionOperator(problem);
  expect({ size, nodeCount, complex }).toEqual({ size: 21, nodeCount: 32, complex: false });
  const simulation = await createSimulation(problem);
  const [before, after] = [await simulation.read(), await simulation.run()];
  simulation.dispose();
  const product = nodes.map((_, row) =>
    nodes.reduce((sum, node, at) => sum + values[row * size + at] * before.u[node], 0),
  );
  expect(
    largestGap(
      product,
      nodes.map((node) => after.u[node]),
    ),
  ).toBeLessThan(1e-13);
});

test.each(["diffusion", "schrodinger"])(
  "the classic operator of %s is symmetric, and the compact one nearly",
  async (equation) => {
    const asymmetry = (scheme, cells) =>
      transitionAsymmetry({ ...rod({ equation, scheme, cells }), time: { courant: 1, steps: 1 } });
    expect(await asymmetry("classic", 20)).toBeLessThan(1e-15);
    const [coarse, fine] = [await asymmetry("compact", 40), await asymmetry("compact", 80)];
    expect(Math.log2(coarse / fine)).toBeCloseTo(3.5, 0.7);
  },
);

test("what has no small, fixed matrix is refused", async () => {
  const refuses = (work, field, message) => expect(work).rejects.toEqual(refusal(field, message));
  await refuses(transitionSpectrum(ball), "equation", /steady/);
  await refuses(transitionSpectrum(rod({ source: "u*(1 - u)" })), "source", /uses u/);
  await refuses(transitionSpectrum(rod({ cells: 400 })), "axes", /399 nodes.*maxSize/);
  await refuses(transitionAsymmetry(rod({ cells: 1e6 })), "axes", /too long/);
  await refuses(transitionOperator(rod(), { maxSize: 8 }), "axes", /limit is 8/);
  await refuses(transitionOperator(rod(), { maxSize: Number.NaN }), "maxSize", /number/);
});
