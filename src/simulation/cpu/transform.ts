import { type Basis, nodeCount } from "../../fourier/basis.js";
import { planCpuTransform } from "../../fourier/cpu.js";

export type LateralTransform = (direction: "forward" | "inverse", from: Float64Array, to: Float64Array) => void;

/** How an array [rows][later axes…][components] falls into lines along each later axis that has more than one node. */
export function lateralLines(
  bases: Basis[],
  rows: number,
  components: number,
): { basis: Basis; outer: number; inner: number }[] {
  const count = (some: Basis[], factor: number): number =>
    some.reduce((product, basis) => product * nodeCount(basis), factor);
  return bases
    .map((basis, axis) => ({
      basis,
      outer: count(bases.slice(0, axis), rows),
      inner: count(bases.slice(axis + 1), components),
    }))
    .filter(({ basis }) => nodeCount(basis) > 1);
}

/** The transform along all later axes, on the host. */
export function planLateralTransform(bases: Basis[], rows: number, components: number): LateralTransform {
  const plans = lateralLines(bases, rows, components).map(({ basis, ...lines }) => planCpuTransform(basis, lines));
  return (direction, from, to) => {
    if (plans.length === 0 && from !== to) to.set(from);
    plans.forEach((plan, index) => {
      plan.run(direction, index === 0 ? from : to, to);
    });
  };
}
