// Linear functionals of the polynomial through a few points: derivatives, end corrections of integrals, truncations.

/** The weights w with Σ w[j]·points[j]^p = moments[p] for each p below the number of points; missing moments are 0. */
export function momentWeights(points: readonly number[], moments: readonly number[]): number[] {
  return points.map((point, own) => {
    let polynomial = [1];
    points.forEach((other, index) => {
      if (index === own) return;
      const previous = polynomial;
      polynomial = [...previous, 0].map(
        (value, power) => ((previous[power - 1] ?? 0) - other * value) / (point - other),
      );
    });
    return polynomial.reduce((sum, coefficient, power) => sum + coefficient * (moments[power] ?? 0), 0);
  });
}

/** How an integral treats an end: by the trapezoid rule, at order 6, or at order 6 and half a cell further. */
export type QuadratureEnd = "trapezoid" | "corrected" | "pole" | "periodic";

// What ∫₀ xᵖ lacks beside Σ jᵖ over j ≥ 0, by Euler and Maclaurin.
const END_MOMENTS = [-1 / 2, 1 / 12, 0, -1 / 120, 0, 1 / 252];

/** The weights of an integral over `count` equally spaced nodes. */
export function quadrature(count: number, spacing: number, low: QuadratureEnd, high: QuadratureEnd): Float64Array {
  const weights = new Float64Array(count).fill(spacing);
  [low, high].forEach((end, side) => {
    if (end === "periodic") return;
    const points = Array.from({ length: end === "trapezoid" ? 1 : Math.min(count, END_MOMENTS.length) }, (_, j) => j);
    const moments = END_MOMENTS.map((moment, p) => (end === "pole" ? moment - (-0.5) ** (p + 1) / (p + 1) : moment));
    momentWeights(points, moments).forEach((weight, j) => {
      weights[side === 0 ? j : count - 1 - j] += weight * spacing;
    });
  });
  return weights;
}

/** A few neighbouring nodes and the weight of each. */
export interface Window {
  nodes: number[];
  weights: number[];
}

/**
 * The derivative of the given order (0 interpolates), in units of the spacing, at the fractional node `position` of
 * `count` equally spaced nodes, from the nearest `width` of them.
 */
export function derivativeWindow(
  position: number,
  order: 0 | 1 | 2,
  width: number,
  count: number,
  periodic: boolean,
): Window {
  const length = periodic ? width : Math.min(width, count);
  const centred = Math.round(position - (length - 1) / 2);
  const first = periodic ? centred : Math.max(0, Math.min(count - length, centred));
  const nodes = Array.from({ length }, (_, j) => first + j);
  return {
    nodes: nodes.map((node) => ((node % count) + count) % count),
    weights: momentWeights(
      nodes.map((node) => node - position),
      [[1], [0, 1], [0, 0, 2]][order],
    ),
  };
}
