// What follows from a known solution: the source that makes it solve the equation, and its slope at a wall. With
//   L u = (θ u′)′ + θ g u′ + θ Σₖ sₖ² ∂ₖ²u − v u′ − V u,
// where g is 0, 1/r, 2/r or −tan(latitude), and sₖ is 1, or 1/r or 1/cos(latitude) for an angle.

import {
  add,
  call,
  constant,
  differentiate,
  divide,
  type Expression,
  multiply,
  negate,
  subtract,
  variable,
} from "./expression/index.js";
import type { CoefficientName } from "./fields.js";
import type { GridAxis } from "./grid.js";
import type { Equation, Formula, Geometry } from "./model.js";

/** The derivative per unit of length along one axis. */
export function gradient(u: Expression, axes: GridAxis[], index: number): Expression {
  const slope = differentiate(u, axes[index].name);
  if (axes[index].role !== "angle") return slope;
  const first = variable(axes[0].name);
  return divide(slope, axes[0].role === "radius" ? first : call("cos", first));
}

/** The source f, as the equation writes it, for which `u` is a solution. */
export function manufactureSource(
  u: Expression,
  { diffusivity, capacity, potential, velocity }: Record<CoefficientName, Formula>,
  axes: GridAxis[],
  equation: Equation,
  geometry: Geometry,
): Expression {
  const x = variable(axes[0].name);
  const theta = diffusivity.expression;
  const widening = {
    cartesian: constant(0),
    polar: divide(constant(1), x),
    ball: divide(constant(2), x),
    sphere: negate(call("tan", x)),
  }[geometry];
  const slope = gradient(u, axes, 0);
  const laplacian = axes.map((_, index) => gradient(gradient(u, axes, index), axes, index)).reduce(add);
  const drift = subtract(add(gradient(theta, axes, 0), multiply(theta, widening)), velocity.expression);
  const operator = subtract(add(multiply(theta, laplacian), multiply(drift, slope)), multiply(potential.expression, u));
  const change = multiply(capacity.expression, differentiate(u, "t"));
  const i = constant(0, 1);
  if (equation === "schrodinger") return subtract(change, multiply(i, operator));
  return subtract(equation === "leontovich-levin" ? multiply(i, change) : change, operator);
}
