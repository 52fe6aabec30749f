// The GPU against the CPU, whose orders orders.test.js measures. In df64 they agree to far under the scheme's error,
// so the orders hold there too; in f32 they hold down to its rounding.
import { describe, expect, test } from "vitest";
import { cpu, difference } from "../support/backends.js";
import { DOMAINS, manufactured, VARIANTS } from "../support/domains.js";

const COVERING = [
  ["box robin/flux-robin periodic", "crank-nicolson"],
  ["box periodic value/derivative", "schrodinger"],
  ["box derivative/value value/flux flux/value", "lobatto4"],
  ["polar pole/robin periodic value/value", "radau3"],
  ["polar flux/value derivative/flux", "steady"],
  ["layered sphere pole/pole periodic", "leontovich-levin"],
  ["layered ball pole/value", "lobatto4"],
];

export function agreementCases(on) {
  async function expectAgreement(problem, options) {
    const [solution, reference] = [await on.solve(problem, options), await cpu.solve(problem)];
    expect(solution).toMatchObject({ backend: "webgpu", precision: on.precision, shape: reference.shape });
    expect(difference(solution.u, reference.u)).toBeLessThan(on.rounding);
    expect(Math.abs(solution.integral / reference.integral - 1)).toBeLessThan(10 * on.rounding);
    return solution;
  }

  describe("agreement with the CPU", () => {
    const variants = Object.keys(VARIANTS);
    const everyDomain = DOMAINS.map((domain, index) => [domain, variants[index % variants.length]]);
    test.each(on.some([...COVERING, ...everyDomain], COVERING))("%s, %s", (domain, variant) =>
      expectAgreement(manufactured(domain, 12, VARIANTS[variant])),
    );

    const sizes = [
      [64, 64],
      [75, 42],
      [1024, 256],
    ];
    const kinds = ["value/value", "derivative/flux", "robin/flux-robin", "periodic"];
    const everyKind = sizes.flatMap((size) => kinds.map((kind) => [...size, kind]));
    const oneEach = sizes.map((size, index) => [...size, kinds[index + 1]]);
    test.each(on.some(everyKind, oneEach))("%i × %i, %s", (rows, columns, kind) => {
      const problem = manufactured(`box ${kind} periodic`, rows, { stepper: "crank-nicolson", steps: 4 });
      problem.axes[1].cells = columns;
      return expectAgreement(problem);
    });

    test.each(["classic", "classic-3-point-source", "classic-5-point-source"])("the scheme %s", (scheme) =>
      expectAgreement(manufactured("box robin/flux-robin periodic", 12, { stepper: "crank-nicolson", scheme })),
    );
  });
}
