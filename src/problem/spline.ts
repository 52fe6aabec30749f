// A quintic Hermite spline with two continuous derivatives, of order 6 at any spacing. Each knot's slope and curvature
// come from the polynomial through its seven nearest knots. A piece lies within the hull of its Bernstein control
// points, so a knot whose control points stray from the data takes a monotone slope (Fritsch–Butland) instead.

import { locate, stencil, wrap } from "./interpolation.js";

/** The value (order 0), slope (1) or curvature (2) at x. */
export type Spline = (x: number, order: 0 | 1 | 2) => number;

/** The slope and curvature at x of the polynomial through the points, by Newton's form. Overwrites `values`. */
export function derivativesAt(x: number, positions: number[], values: number[]): [number, number] {
  const count = positions.length;
  for (let level = 1; level < count; level++) {
    for (let j = count - 1; j >= level; j--) {
      values[j] = (values[j] - values[j - 1]) / (positions[j] - positions[j - level]);
    }
  }
  let [value, slope, curvature] = [0, 0, 0];
  for (let j = count - 1; j >= 0; j--) {
    const distance = x - positions[j];
    curvature = curvature * distance + 2 * slope;
    slope = slope * distance + value;
    value = value * distance + values[j];
  }
  return [slope, curvature];
}

/** Fits two or more rising knots, or with `period` one or more that leave out the period's end. */
export function fitSpline(knots: Float64Array, values: Float64Array, period?: number): Spline {
  const count = knots.length;
  const pieces = period === undefined ? count - 1 : count;
  const has = (piece: number): boolean => period !== undefined || (piece >= 0 && piece < pieces);
  const ring = (index: number): number => ((index % count) + count) % count;
  const y = (index: number): number => values[ring(index)];
  const width = (piece: number): number =>
    knots[ring(piece + 1)] - knots[ring(piece)] + (ring(piece + 1) === 0 ? (period ?? 0) : 0);
  const secant = (piece: number): number => (y(piece + 1) - y(piece)) / width(piece);
  const bend = (knot: number): number => (2 * (secant(knot) - secant(knot - 1))) / (width(knot) + width(knot - 1));
  const length = period ?? knots[count - 1] - knots[0];
  const range = values.reduce((a, b) => Math.max(a, b)) - values.reduce((a, b) => Math.min(a, b));

  // How far a piece may pass its end values. A smooth extremum shows in curvatures of one sign around it; flatter ones
  // overshoot by O(h³), which the first term admits on any fine table.
  const slack = (piece: number): number => {
    const bends = [piece - 1, piece, piece + 1, piece + 2].filter((knot) => has(knot - 1) && has(knot)).map(bend);
    const smooth = bends.length === 0 ? 0 : Math.max(0, Math.min(...bends), -Math.max(...bends));
    const margin = range * Math.min(0.01, 4 * (width(piece) / length) ** 2);
    return Math.min(margin + smooth * width(piece) ** 2, range / 4);
  };

  const fits = (knot: number, side: 1 | -1, slope: number, curvature: number): boolean => {
    const piece = side === 1 ? knot : knot - 1;
    if (!has(piece)) return true;
    const h = side * width(piece);
    const rise = y(knot + side) - y(knot);
    const controls = [(h * slope) / 5, (2 * h * slope) / 5 + (h * h * curvature) / 20];
    const excess = Math.max(Math.max(...controls) - Math.max(0, rise), Math.min(0, rise) - Math.min(...controls));
    return excess <= 0 || excess <= slack(piece);
  };

  const monotoneSlope = (knot: number): number => {
    const [before, after] = [secant(has(knot - 1) ? knot - 1 : knot), secant(has(knot) ? knot : knot - 1)];
    return Math.sign(before) * Math.sign(after) > 0 ? 2 / (1 / before + 1 / after) : 0;
  };

  // Fitted on demand, since a table may be far finer than the grid.
  const slopes = new Float64Array(count).fill(Number.NaN);
  const curvatures = new Float64Array(count);
  const fitKnot = (knot: number): void => {
    if (!Number.isNaN(slopes[knot])) return;
    const { indices, positions } = stencil(knots, knot, { points: 7, period });
    const nearby = indices.map((index) => values[index]);
    const [slope, curvature] = derivativesAt(knots[knot], positions, nearby);
    const level = (piece: number): boolean => has(piece) && secant(piece) === 0;
    const onPlateau = [-2, -1, 0].some((offset) => level(knot + offset) && level(knot + offset + 1));
    const smooth = !onPlateau && fits(knot, 1, slope, curvature) && fits(knot, -1, slope, curvature);
    slopes[knot] = smooth ? slope : monotoneSlope(knot);
    curvatures[knot] = smooth ? curvature : 0;
  };

  return (x, order) => {
    const at = period === undefined ? x : wrap(x, knots[0], period);
    const left = locate(knots, at, 0, pieces - 1);
    const right = ring(left + 1);
    fitKnot(left);
    fitKnot(right);
    const h = width(left);
    const s = (at - knots[left]) / h;
    if (s < 0 || s > 1) {
      // Past an end, as between a pole and its node: a parabola for one piece's width, then level.
      const knot = s < 0 ? left : right;
      const distance = h * Math.max(-1, Math.min(1, s < 0 ? s : s - 1));
      const [slope, curvature] = [slopes[knot], curvatures[knot]];
      if (order === 0) return values[knot] + distance * (slope + (distance * curvature) / 2);
      return s < -1 || s > 2 ? 0 : order === 1 ? slope + distance * curvature : curvature;
    }
    const c1 = h * slopes[left];
    const c2 = (h * h * curvatures[left]) / 2;
    const rise = values[right] - values[left] - c1 - c2;
    const turn = h * slopes[right] - c1 - 2 * c2;
    const flex = (h * h * curvatures[right]) / 2 - c2;
    const c3 = 10 * rise - 4 * turn + flex;
    const c4 = -15 * rise + 7 * turn - 2 * flex;
    const c5 = 6 * rise - 3 * turn + flex;
    if (order === 0) return values[left] + s * (c1 + s * (c2 + s * (c3 + s * (c4 + s * c5))));
    if (order === 1) return (c1 + s * (2 * c2 + s * (3 * c3 + s * (4 * c4 + s * 5 * c5)))) / h;
    return (2 * c2 + s * (6 * c3 + s * (12 * c4 + s * 20 * c5))) / (h * h);
  };
}
