// Seeded random batches over shape, axis, method, kind and the form of each band.
import fc from "fast-check";
import { planTridiagonal, solveTridiagonal } from "trisweep/tridiagonal";
import { beforeAll, describe, expect, test } from "vitest";
import { factorReference } from "../../src/tridiagonal/cpu/reference.js";
import { sharedDevice } from "../support/gpu.js";
import { expectClose, expectSound, METHODS, splitSystems, TARGETS, uniform } from "./support.js";

beforeAll(sharedDevice);

const form = fc.constantFrom("full", "line", "constant", "short full", "short line");
const requests = fc.record({
  shape: fc.array(fc.oneof(fc.integer({ min: 1, max: 5 }), fc.integer({ min: 1, max: 40 })), {
    minLength: 1,
    maxLength: 3,
  }),
  axis: fc.nat(5),
  complex: fc.boolean(),
  periodic: fc.boolean(),
  middle: fc.constantFrom("diagonal", "rowSum"),
  forms: fc.tuple(form, form, form),
  method: fc.constantFrom(...METHODS),
  factored: fc.boolean(),
  seed: fc.nat(),
});

/** A batch as it is given to the solver, and the same batch with every band written out. */
function build({ shape, axis: draw, complex, periodic, middle, forms, seed }, Type, dominant) {
  const random = uniform(seed);
  const axis = draw % shape.length;
  const [rows, parts] = [shape[axis], complex ? 2 : 1];
  const inner = shape.slice(axis + 1).reduce((a, b) => a * b, 1);
  const length = shape.reduce((a, b) => a * b, parts);
  const rowOf = (at) => Math.floor(at / parts / inner) % rows;
  const given = { shape, axis, complex, periodic, rhs: Type.from({ length }, random) };
  const whole = { ...given };
  for (const [index, name] of ["lower", middle, "upper"].entries()) {
    const kind = forms[index].split(" ").at(-1);
    const entry = (_, at) => random() + (dominant && index === 1 && at % parts === 0 ? 7 : 0);
    const values = Type.from({ length: { full: length, line: rows * parts, constant: parts }[kind] }, entry);
    const shared = (at) => (kind === "line" ? rowOf(at) * parts : 0) + (at % parts);
    whole[name] = kind === "full" ? values : Type.from({ length }, (_, at) => values[shared(at)]);
    // With fewer than three rows a short band can be as long as another form.
    const short = forms[index].startsWith("short") && index !== 1 && !periodic && rows > 2;
    const isUsed = (_, at) => (kind === "full" ? rowOf(at) : Math.floor(at / parts)) !== (index === 0 ? 0 : rows - 1);
    given[name] = kind === "constant" && !complex ? values[0] : short ? values.filter(isUsed) : values;
  }
  return { given, whole };
}

async function solveAsAsked(system, { factored, method }, options) {
  if (!factored) return solveTridiagonal(system, { ...options, method });
  const { rhs, ...description } = system;
  const plan = await planTridiagonal(description, { ...options, method });
  return plan.solve(rhs).finally(plan.dispose);
}

describe.for(TARGETS)("$name", ({ options, Type, tolerance, rounding }) => {
  // Every run on WebGPU compiles its own kernels.
  const runs = {
    seed: 20,
    numRuns: options.backend === "cpu" ? 100 : options.precision === "f32" ? 10 : 3,
    endOnFailure: true,
  };

  async function expectReference(request) {
    const { given, whole } = build(request, Type, true);
    const before = structuredClone(given);
    const { x, failed } = await solveAsAsked(given, request, options);
    expect(failed).toEqual([]);
    for (const name of ["lower", request.middle, "upper", "rhs"].filter((field) => given[field].length)) {
      expectClose(given[name], before[name], 0);
    }
    const systems = splitSystems(whole, x);
    const expected = systems.flatMap((one) => {
      const [lower, middle, upper, rhs] = [one.lower, one.diagonal, one.upper, one.rhs].map((band) =>
        Float64Array.from(band.flat()),
      );
      return [...factorReference({ lower, middle, upper }, { periodic: request.periodic, rowSum: false })(rhs)];
    });
    expectClose(
      systems.flatMap((one) => one.x.flat()),
      expected,
      tolerance,
    );
  }

  test("every method agrees with the reference solver on dominant systems", () =>
    fc.assert(fc.asyncProperty(requests, expectReference), runs));

  test("no method is silently wrong on arbitrary systems, and auto solves them all", () =>
    fc.assert(
      fc.asyncProperty(requests, fc.boolean(), async (request, auto) => {
        const method = auto ? "auto" : request.method;
        // Constant bands would be exponentially ill-conditioned.
        const { whole } = build({ ...request, forms: ["full", "full", "full"] }, Type, false);
        const result = await solveAsAsked(whole, { ...request, method }, options);
        if (method === "auto" || method === "pivoting") expect(result.failed).toEqual([]);
        expectSound(whole, result, rounding);
      }),
      runs,
    ));

  if (options.backend !== "cpu") return;
  test("batches that span several tiles and blocks", async () => {
    const shapes = [
      [[1100, 19], 1],
      [[19, 4500], 0],
      [[11, 5000], 1],
      [[3, 1500, 7], 1],
      [[3, 9, 700], 1],
    ];
    for (const [index, [shape, axis]] of [...shapes, ...shapes].entries()) {
      const forms = index % 3 ? ["short full", "full", "short line"] : ["line", "constant", "constant"];
      const kind = { complex: index % 4 === 1, periodic: false, middle: index % 2 ? "rowSum" : "diagonal" };
      await expectReference({
        shape,
        axis,
        forms,
        ...kind,
        method: "auto",
        factored: index >= shapes.length,
        seed: index,
      });
    }
  });
});
