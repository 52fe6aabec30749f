// The rows of M (θu')' = −K u: Gordin and Tsymbalov's compact scheme, and the classic one.
// shaders/equation/stencil.wgsl evaluates the compact interior row on the GPU.

export type Triple = readonly [number, number, number];

/** Four numbers: the samples L(−1), L(−½), L(½), L(1) of L(s) = ln(θ(x + s·h) / θ(x)), or the quartic through them. */
export type Quadruple = readonly [number, number, number, number];

/** A row over three nodes. An interior row lists them in order; a wall row lists them inwards from the wall. */
export interface Row {
  /** The row of M, which weighs the capacity and the potential. */
  mass: Triple;
  /** What weighs the source. */
  load: Triple;
  /** The outer entries of K in units of θ/h² at the row's own node. The middle one makes their sum zero. */
  couplings: readonly [number, number];
  /** At a wall, the weight of the outward flux θ ∂u/∂n, in units of 1/|h|. */
  flux: number;
}

/** The coefficients C1…C4 of the quartic in s through the samples of L(s). */
export function fitQuartic([farBelow, below, above, farAbove]: Quadruple): Quadruple {
  const [nearOdd, nearEven] = [above - below, above + below];
  const [farOdd, farEven] = [farAbove - farBelow, farAbove + farBelow];
  return [
    (8 * nearOdd - farOdd) / 6,
    (16 * nearEven - farEven) / 6,
    (2 * (farOdd - 2 * nearOdd)) / 3,
    (2 * (farEven - 4 * nearEven)) / 3,
  ];
}

/** The slopes h·θ'/θ at the three nodes, plus the drift that velocity and curvature add at each. */
export function slopes([c1, c2, c3, c4]: Quadruple, drift: Triple): Triple {
  const [middle, spread] = [c1 + 3 * c3, 2 * c2 + 4 * c4];
  return [middle - spread + drift[0], c1 + drift[1], middle + spread + drift[2]];
}

/** The compact interior row. `ratios` are θ at the row's own node over θ at each of the three. */
export function compactRow([below, centre, above]: Triple, ratios: Triple): Row {
  const lower = 6 - 5 * centre + 2 * above - centre * above;
  const middle = 60 + 16 * (above - below) - 4 * below * above;
  const upper = 6 + 5 * centre - 2 * below - centre * below;
  const mass: Triple = [lower * ratios[0], middle, upper * ratios[2]];
  return {
    mass,
    load: mass,
    couplings: [
      -(lower * (1 - 1.5 * below) + middle * (1 - 0.5 * centre) + upper * (1 + 0.5 * above)),
      -(lower * (1 - 0.5 * below) + middle * (1 + 0.5 * centre) + upper * (1 + 1.5 * above)),
    ],
    flux: 0,
  };
}

/** The compact row of a derivative wall. The slopes are taken inwards; `ratio` is θ at the wall over θ at the next node. */
export function compactWall([atWall, inside]: Triple, ratio: number): Row {
  const mass: Triple = [4 + 2 * inside, 8 * ratio, 0];
  return {
    mass,
    load: mass,
    couplings: [6 + 17 * inside, -6 - inside],
    flux: 12 + 10 * inside - 4 * atWall - 2 * atWall * inside,
  };
}

/** The classic interior row, with the source taken at the node or averaged by (1, 2, 1)/4. */
export function classicRow([, below, above]: Quadruple, drift: number, averaged: boolean): Row {
  return {
    mass: [0, 1, 0],
    load: averaged ? [0.25, 0.5, 0.25] : [0, 1, 0],
    couplings: [drift / 2 - Math.exp(below), -drift / 2 - Math.exp(above)],
    flux: 0,
  };
}

/** The classic wall row, a balance over half a cell. `ratio` is θ half a cell inside over θ at the wall. */
export function classicWall(ratio: number, drift: number): Row {
  return { mass: [1, 0, 0], load: [1, 0, 0], couplings: [2 * ratio, 0], flux: 2 - drift };
}

/** For a mode of phase φ per cell between walls: Numerov's weight μ, and the eigenvalue of −h²∂²/∂y². */
export function walledMode(phase: number): { weight: number; eigenvalue: number } {
  const squaredSine = Math.sin(phase / 2) ** 2;
  const weight = 1 - squaredSine / 3;
  return { weight, eigenvalue: (4 * squaredSine) / weight };
}
