/** The problems that the equation benchmarks solve. Each has an exact solution, against which a run is checked. */
import { NumericalError } from "../errors.js";
import type { Problem, ProblemAxis, ProblemTime } from "../problem/index.js";

const between = (cells: number): ProblemAxis => ({ range: [0, "2*pi"], cells, low: { value: 0 }, high: { value: 0 } });
const around = (cells: number): ProblemAxis => ({ range: [0, "2*pi"], cells, periodic: true });

/** More steps than any timing takes. */
export const steps = (stepper: ProblemTime["stepper"]): ProblemTime => ({ step: 1e-3, steps: 1e6, stepper });

export const channel = (rows: number, columns: number, time: ProblemTime): Problem => ({
  diffusivity: "1 + cos(x)^2",
  exact: "cos(t) * sin(x) * exp(sin(y))",
  source: "manufactured",
  time,
  axes: [between(rows), around(columns)],
});

export const decay = (cells: number, time: ProblemTime): Problem => ({
  exact: "exp(-2*t) * sin(x) * sin(y + 1)",
  time,
  axes: [between(cells), around(cells)],
});

export const cube = (cells: number): Problem => ({
  exact: "exp(-3*t) * sin(x) * sin(y) * sin(z)",
  time: steps("lobatto4"),
  axes: [between(cells), between(cells), between(cells)],
});

export const wave = (cells: number): Problem => ({
  equation: "schrodinger",
  exact: "sin(x) * exp(i*(y - 2*t))",
  time: steps("lobatto4"),
  axes: [between(cells), around(cells)],
});

export const front = (cells: number): Problem => ({
  source: "u * (1 - u)",
  exact: "(1 + exp(x/sqrt(6) - 5*t/6))^-2",
  time: steps("lobatto4"),
  axes: [{ range: [-10, 10], cells, low: { value: "exact" }, high: { value: "exact" } }, around(cells)],
});

/** Its solution is half its source. */
export const poisson = (cells: number): Problem => ({
  equation: "steady",
  axes: [between(cells), around(cells)],
});

export function poissonSource([x, y]: Float64Array[]): Float64Array {
  return Float64Array.from(
    { length: x.length * y.length },
    (_, at) => 2 * Math.sin(x[Math.floor(at / y.length)]) * Math.sin(y[at % y.length] + 1),
  );
}

/** Far above what these problems' grids and f32 leave, far below what a fault would. */
const TOLERANCE = 1e-4;

export function checkError(label: string, error: number | undefined): void {
  if (error === undefined || !(error <= TOLERANCE))
    throw new NumericalError(`The benchmark "${label}" has an error of ${error}, so it is not timed`);
}
