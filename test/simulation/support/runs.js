// Problems for the tests of stepping. They share their grid, and so most of their shaders.
import { unit } from "./backends.js";

const plate = {
  diffusivity: "1 + x",
  initial: "cos(x) * (1 + y^2)",
  time: { end: 0.2, steps: 20 },
  probes: [[0.3, 0.45]],
  axes: [
    unit(12, { low: { value: "1 + y^2 + t" }, high: { flux: "sin(t)", robin: 1 } }),
    unit(8, { low: { flux: "x*t" }, high: { value: "2 + t" } }),
  ],
};

/** Each kind of source keeps its own state between steps. */
export const RUNS = {
  separable: { ...plate, source: "cos(3*t) * x*y" },
  "non-separable": { ...plate, source: "exp(sin(x*y + 3*t))" },
  nonlinear: { ...plate, source: "u * (1 - u) + t" },
  wave: { ...plate, equation: "schrodinger", source: "i * abs(u)^2 * u" },
};
