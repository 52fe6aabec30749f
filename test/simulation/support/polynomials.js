// Seeded random problems that the compact scheme solves to rounding, on the smallest grids too. Its rows are exact for
// a cubic along the first axis when ln θ is a polynomial, its later axes for a quadratic or one Fourier mode, and every
// stepper for a quadratic in time. So any error at all is a fault.

export function generator(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  const unit = () => {
    state = (state + 0x6d2b79f5) | 0;
    const mixed = Math.imul(state ^ (state >>> 15), state | 1);
    return (((mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61)) ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  };
  return {
    between: (low, high) => Number((low + (high - low) * unit()).toFixed(2)),
    pick: (...choices) => choices[Math.floor(unit() * choices.length)],
    chance: (share) => unit() < share,
  };
}

const polynomial = (variable, origin, coefficients) =>
  `(${coefficients.map((value, power) => `(${value})*(${variable} - (${origin}))^${power}`).join(" + ")})`;

const NAMES = { cartesian: ["x", "y", "z"], polar: ["r", "phi", "z"], sphere: ["lat", "lon"], ball: ["r"] };

/** Layers whose cubics join with continuous value and flux. */
function randomLayers({ between, pick, chance }, { name, start, pole, periodic, complex }) {
  const count = pick(1, 1, 2, 3, 5);
  const closed = periodic && count === 1;
  const [firstValue, firstFlux] = [between(0.5, 1), pole || closed ? 0 : between(-1, 1)];
  let [from, value, flux] = [start, firstValue, firstFlux];
  return Array.from({ length: count }, (_, index) => {
    const even = pole && index === 0;
    const closing = periodic && index === count - 1;
    const cells = Math.max(even || closing ? 3 : 2, pick(2, 3, 4, 5, 8));
    const length = even ? 0.6 : between(0.15, 0.3);
    const [size, growth] = [pick(0.1, 1, 1, 7), closed ? 0 : between(-0.8, 0.8)];
    const power = even ? 2 : 1;
    const atEnd = size * Math.exp(growth * length ** power);
    const slope = flux / size;
    let [square, cube] = [between(-2, 2), even || cells < 3 ? 0 : between(-2, 2)];
    if (closing) {
      const [rise, turn] = [firstValue - value - slope * length, firstFlux / atEnd - slope];
      [square, cube] = [(3 * rise) / length ** 2 - turn / length, turn / length ** 2 - (2 * rise) / length ** 3];
    }
    const offset = `(${name} - (${from}))^${power}`;
    const layer = {
      end: from + length,
      cells,
      diffusivity: `${size} * exp(${growth} * ${offset})`,
      capacity: closed ? 2 : `${between(0.5, 3)} + ${offset}`,
      potential: `${between(0.5, 3)}${complex && chance(0.5) ? " + 0.5*i" : ""}`,
      velocity: chance(0.5) ? 0 : `${size * between(-1, 1)} * ${even ? `(${name} - (${from}))` : 1}`,
      exact: polynomial(name, from, [value, slope, square, cube]),
    };
    value += slope * length + square * length ** 2 + cube * length ** 3;
    flux = atEnd * (slope + 2 * square * length + 3 * cube * length ** 2);
    from += length;
    return layer;
  });
}

/** A later axis, and the solution's factor along it. */
function randomAxis({ between, pick, chance }, name, aroundPole) {
  const cells = pick(1, 2, 3, 4, 5, 7);
  if (aroundPole) return { axis: { cells }, factor: "1" };
  if (chance(0.3)) {
    const factor = cells < 3 ? "1" : `(1 + sin(2*pi*${name}/1.5 + 0.3)/2)`;
    return { axis: { range: [0, 1.5], cells, periodic: true }, factor };
  }
  const wall = () => ({ [pick("value", "derivative", "flux")]: "exact" });
  return {
    axis: { range: [0.1, 0.9], cells, low: wall(), high: wall() },
    factor: polynomial(name, 0, [1, between(-1, 1), cells < 2 ? 0 : between(-1, 1)]),
  };
}

export function polynomialProblem(seed) {
  const random = generator(seed);
  const { between, pick, chance } = random;
  const geometry = pick("cartesian", "cartesian", "cartesian", "polar", "polar", "sphere", "ball");
  const equation = pick("diffusion", "diffusion", "steady", "schrodinger", "leontovich-levin");
  const wave = !["diffusion", "steady"].includes(equation);
  const complex = wave || chance(0.2);
  const [name, ...others] = NAMES[geometry].slice(0, pick(1, 2, 2, 3));
  const pole = geometry !== "cartesian" && chance(0.5);
  const periodic = geometry === "cartesian" && chance(0.25);
  const start = geometry === "sphere" ? (pole ? -Math.PI / 2 : -0.7) : pole ? 0 : 0.8;
  const layers = randomLayers(random, { name, start, pole, periodic, complex });
  // A flow around a ring makes a wave equation ill-posed.
  if (periodic && wave) for (const layer of layers) layer.velocity = 0;
  const later = others.map((other, index) => randomAxis(random, other, pole && index === 0));
  const wall = () => {
    const kind = pick("value", "derivative", "flux");
    return { [kind]: "exact", ...(kind !== "value" && chance(0.5) && { robin: complex ? "1 + 0.5*i" : 2 }) };
  };
  const clock = equation === "steady" ? "1" : polynomial("t", 0, [1, between(-1, 1), between(-1, 1)]);
  const factor = [clock, complex ? "(0.6 + 0.8*i)" : "1", ...later.map((axis) => axis.factor)].join(" * ");
  const stepper = pick("lobatto4", "radau3", "crank-nicolson");
  return {
    geometry,
    equation,
    source: "manufactured",
    layers: layers.map((layer) => ({ ...layer, exact: `${layer.exact} * ${factor}` })),
    axes: [
      {
        range: [start, layers.at(-1).end],
        ...(periodic ? { periodic } : { ...(!pole && { low: wall() }), high: wall() }),
      },
      ...later.map(({ axis }) => axis),
    ],
    ...(equation !== "steady" && { time: { start: pick(0, -0.5), step: pick(1e-4, 0.01, 0.3), steps: 3, stepper } }),
  };
}
