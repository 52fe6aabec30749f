// Solutions from the textbooks, none of which passes through the product's own derivatives.
import { describe, expect, test } from "vitest";
import { cold, difference, insulated, largest, sample, unit } from "../support/backends.js";
import { bessel } from "../support/special.js";

const radau3 = (end, steps) => ({ end, steps, stepper: "radau3" });

export function closedFormCases(on) {
  async function expectField(problem, value, tolerance) {
    const solution = await on.solve(problem);
    expect(difference(solution.u, sample(solution, value))).toBeLessThan(tolerance + on.rounding);
    return solution;
  }

  describe("closed forms", () => {
    test("a Bessel mode of the disc", () => {
      const root = 7.015586669815619;
      const mode = (r, phi) => bessel(1, root * r) * Math.cos(phi - 0.4);
      const problem = {
        geometry: "polar",
        initial: mode,
        time: radau3(0.02, 40),
        axes: [unit(64, { high: { value: 0 } }), { cells: 5 }],
      };
      return expectField(problem, (r, phi) => mode(r, phi) * Math.exp(-0.02 * root ** 2), 2e-6);
    });

    test("the decay of the spherical harmonics (3, 2) and (2, 1)", () => {
      const field = (lat, lon, t) =>
        Math.exp(-12 * t) * Math.sin(lat) * Math.cos(lat) ** 2 * Math.cos(2 * lon + 1) +
        Math.exp(-6 * t) * Math.sin(lat) * Math.cos(lat) * Math.sin(lon);
      const problem = {
        geometry: "sphere",
        initial: field,
        time: radau3(0.1, 50),
        axes: [{ cells: 64 }, { cells: 5 }],
      };
      return expectField(problem, (lat, lon) => field(lat, lon, 0.1), 2e-6);
    });

    test("a cooling ball", () =>
      expectField(
        {
          geometry: "ball",
          initial: "sin(pi*r)/r",
          time: { end: 0.1, steps: 40 },
          axes: [unit(64, { high: { value: 0 } })],
        },
        (r) => (Math.exp(-0.1 * Math.PI ** 2) * Math.sin(Math.PI * r)) / r,
        2e-7,
      ));

    test("a mode of a wall of two materials, a hundredfold apart", () => {
      // sin kx meets b·sin(k(6 − x)/10) at x = 1. The fluxes agree where 10 tan k = −tan(k/2), so tan²(k/2) = 21.
      const k = 2 * Math.atan(Math.sqrt(21));
      const mode = (x) => (x < 1 ? Math.sin(k * x) : (Math.sin(k) / Math.sin(k / 2)) * Math.sin((k * (6 - x)) / 10));
      const layers = [
        { end: 1, cells: 64 },
        { end: 6, cells: 24, diffusivity: 100 },
      ];
      const problem = { layers, initial: mode, time: { end: 0.1, steps: 40 }, axes: [cold] };
      return expectField(problem, (x) => mode(x) * Math.exp(-0.1 * k ** 2), 2e-7);
    });

    test("steady heat through two materials and a film", () => {
      const layers = [
        { end: 0.2, cells: 3, diffusivity: 0.7 },
        { end: 0.3, cells: 2, diffusivity: 0.04 },
      ];
      const flux = 25 / (0.2 / 0.7 + 0.1 / 0.04 + 1 / 25);
      const problem = { equation: "steady", layers, axes: [{ low: { value: 20 }, high: { flux: -125, robin: 25 } }] };
      return expectField(problem, (x) => 20 - flux * (Math.min(x, 0.2) / 0.7 + Math.max(x - 0.2, 0) / 0.04), 0);
    });

    test("a pulse carried by a flow", () => {
      const pulse = (x, t) => Math.exp(-((x - 2 * t) ** 2) / (1 + 2 * t)) / Math.sqrt(1 + 2 * t);
      const axes = [{ range: [-8, 12], cells: 400, ...cold }];
      const problem = { diffusivity: 0.5, velocity: 2, initial: pulse, time: { end: 1, steps: 100 }, axes };
      return expectField(problem, (x) => pulse(x, 1), 2e-6);
    });

    test("Fisher's travelling wave", () => {
      const wave = (x, t) => (1 + Math.exp(x / Math.sqrt(6) - (5 * t) / 6)) ** -2;
      const axes = [
        { range: [-20, 20], cells: 200, low: { value: (t) => wave(-20, t) }, high: { value: (t) => wave(20, t) } },
      ];
      return expectField(
        { source: "u*(1 - u)", initial: wave, time: { end: 3, steps: 40 }, axes },
        (x) => wave(x, 3),
        5e-7,
      );
    });

    test("a soliton", () => {
      const problem = {
        equation: "schrodinger",
        source: "2*i * abs(u)^2 * u",
        initial: "exp(i*x/2) / cosh(x)",
        time: { end: 1, steps: 50 },
        axes: [{ range: [-16, 16], cells: 640, ...cold }],
      };
      const phase = (x) => x / 2 + 3 / 4;
      return expectField(
        problem,
        (x) => [Math.cos(phase(x)), Math.sin(phase(x))].map((part) => part / Math.cosh(x - 1)),
        5e-6,
      );
    });

    test.each(["schrodinger", "leontovich-levin"])("the oscillator's coherent state, by %s", async (equation) => {
      const problem = {
        equation,
        diffusivity: 0.5,
        potential: "x^2/2",
        initial: "exp(-(x - 2)^2/2)",
        time: { end: 2, steps: 100 },
        axes: [{ range: [-9, 9], cells: 640, ...cold }],
      };
      const state = (x) => {
        const phase = (equation === "schrodinger" ? -1 : 1) * (1 + 2 * x * Math.sin(2) - Math.sin(4));
        return [Math.cos(phase), Math.sin(phase)].map((part) => part * Math.exp(-((x - 2 * Math.cos(2)) ** 2) / 2));
      };
      const { integral, drift } = await expectField(problem, state, 5e-6);
      expect(Math.abs(integral - Math.sqrt(Math.PI))).toBeLessThan(on.rounding);
      expect(Math.abs(drift)).toBeLessThan(on.rounding);
    });

    test("an electron in a box of 1 nm, in SI units", () => {
      const [hbar, kinetic, k] = [1.0546e-34, 6.104e-39, Math.PI / 1e-9];
      const problem = {
        equation: "schrodinger",
        capacity: hbar,
        diffusivity: kinetic,
        potential: 1.6e-19,
        initial: `sqrt(2e9) * sin(${k}*x)`,
        time: { end: 1e-15, steps: 40 },
        axes: [{ range: [0, 1e-9], cells: 640, ...cold }],
      };
      const phase = (-1e-15 * (kinetic * k ** 2 + 1.6e-19)) / hbar;
      return expectField(
        problem,
        (x) => [Math.cos(phase), Math.sin(phase)].map((part) => part * Math.sqrt(2e9) * Math.sin(k * x)),
        1e-7,
      );
    });

    test("a complex potential absorbs at its rate", async () => {
      const { drift } = await on.solve({
        equation: "schrodinger",
        potential: "-0.5*i",
        initial: "sin(pi*x)",
        time: { end: 1, steps: 400 },
        axes: [unit(32, cold)],
      });
      expect(Math.abs(drift - Math.expm1(-1))).toBeLessThan(1e-8 + on.rounding);
    });

    test("a Helmholtz wave leaves through a complex Robin wall", () => {
      const axes = [unit(400, { low: { value: 1 }, high: { derivative: 0, robin: "-20*i" } })];
      return expectField(
        { equation: "steady", potential: -400, axes },
        (x) => [Math.cos(20 * x), Math.sin(20 * x)],
        1e-6,
      );
    });

    test("Numerov's indefinite problem, on a grid where the first pivot is zero", async () => {
      // With k²h² = 12/5 the diagonal vanishes, and the discrete wave has four cells.
      const axes = [{ range: [0, 9], cells: 9, low: { value: 1 }, high: { value: 2 } }];
      await expectField({ equation: "steady", potential: -2.4, axes }, (x) => [1, 2, -1, -2][Math.round(x) % 4], 0);
    });

    test("an indefinite Helmholtz problem on the disc", () => {
      const axes = [unit(128, { high: { value: "cos(2*phi)" } }), { cells: 5 }];
      const wave = (r, phi) => (bessel(2, 10 * r) / bessel(2, 10)) * Math.cos(2 * phi);
      return expectField({ equation: "steady", geometry: "polar", potential: -100, axes }, wave, 2e-6);
    });

    test("Bratu's steady problem", async () => {
      const { u } = await on.solve({ equation: "steady", source: "exp(u)", axes: [unit(32, cold)] });
      expect(Math.abs(u[16] / 0.1405392144 - 1)).toBeLessThan(5e-8 + on.rounding);
    });

    test("a hot square between cold walls", () => {
      const slab = (x) =>
        [1, 3, 5].reduce(
          (sum, k) => sum + (4 / Math.PI / k) * Math.sin(k * Math.PI * x) * Math.exp(-0.05 * (k * Math.PI) ** 2),
          0,
        );
      const problem = { initial: 1, time: radau3(0.05, 50), axes: [unit(32, cold), unit(32, cold)] };
      return expectField(problem, (x, y) => slab(x) * slab(y), 5e-6);
    });

    test("an insulated rod keeps its heat", async () => {
      const problem = {
        capacity: "1 + x",
        initial: "cos(pi*x)^2",
        time: { end: 2, steps: 40 },
        axes: [unit(128, insulated)],
      };
      const { u, drift, integral } = await on.solve(problem);
      expect(largest([drift, integral - 0.75, ...u.map((value) => value - 0.5)])).toBeLessThan(2e-7 + on.rounding);
    });
  });
}
