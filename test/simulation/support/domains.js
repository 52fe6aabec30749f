// Manufactured problems for each geometry and kind of wall. No solution has a symmetry, and no wall's data is zero or
// constant, so that nothing hides an error. Each domain is a function of n, to which its cell counts are proportional.

const WALLS = {
  value: { value: "exact" },
  derivative: { derivative: "exact" },
  flux: { flux: "exact" },
  robin: { derivative: "exact", robin: 1.5 },
  "flux-robin": { flux: "exact", robin: 0.7 },
};

/** An axis's ends from a word such as "periodic", "value/flux" or "pole/robin". */
function ends(kinds) {
  if (kinds === "periodic") return { periodic: true };
  const [low, high] = kinds.split("/").map((kind) => WALLS[kind]);
  return { ...(low && { low }), ...(high && { high }) };
}

/** A smooth function of a point in space, which is therefore regular at any pole. */
const smooth = (x, y = 0, z = 0) =>
  `exp(0.4*(${x}) - 0.3*(${z})) * sin(1.3*(${x}) + 0.9*(${y}) + 0.7*(${z}) + 0.4 + clock) + 0.3*cos(2*clock + (${y}))`;

/** Coefficients as functions of `along`, with a velocity that `velocity` makes vanish at a pole. */
const medium = (along, velocity = 1) => ({
  diffusivity: `1.2 + 0.5*sin(1.1*${along} + 0.3)`,
  capacity: `1 + 0.3*cos(${along} + 1)`,
  potential: `0.8 + 0.5*${along}`,
  velocity: `(0.6 - 0.4*${along}) * ${velocity}`,
});

const straight = (name, length, kinds) => (kinds === "periodic" ? `sin(2*pi*${name}/${length} + 0.5)/2` : name);
const axis = (range, cells, kinds) => ({ range, cells, ...ends(kinds) });
const angle = (cells, kinds) => (kinds === "periodic" ? { cells } : axis([0.3, 1.4], cells, kinds));

const GEOMETRIES = {
  box(n, kinds) {
    const point = kinds.map((kind, index) => straight("xyz"[index], 1.2, kind));
    return {
      ...medium(point[0]),
      exact: smooth(...point),
      axes: kinds.map((kind) => axis([-0.2, 1], n, kind)),
    };
  },
  polar(n, [radial, around, height]) {
    const pole = radial.startsWith("pole");
    return {
      geometry: "polar",
      ...(pole ? medium("r^2", "r") : medium("r")),
      exact: around ? smooth("r*cos(phi)", "r*sin(phi)", height && straight("z", 1, height)) : smooth("r^2"),
      axes: [
        axis([pole ? 0 : 0.5, pole ? 1 : 1.3], n, radial),
        ...(around ? [angle(n, around)] : []),
        ...(height ? [axis([0, 1], n, height)] : []),
      ],
    };
  },
  sphere(n, [meridian, around]) {
    const range = meridian.split("/").map((kind, side) => (kind === "pole" ? ["-pi/2", "pi/2"] : [-0.6, 0.8])[side]);
    return {
      geometry: "sphere",
      ...medium("sin(lat)", "cos(lat)"),
      exact: around ? smooth("cos(lat)*cos(lon)", "cos(lat)*sin(lon)", "sin(lat)") : smooth("sin(lat)"),
      axes: [axis(range, n, meridian), ...(around ? [angle(n, around)] : [])],
    };
  },
  ball(n, [radial]) {
    const pole = radial.startsWith("pole");
    return {
      geometry: "ball",
      ...(pole ? medium("r^2", "r") : medium("r")),
      exact: smooth(pole ? "r^2" : "r"),
      axes: [axis([pole ? 0 : 0.5, pole ? 1 : 1.3], n, radial)],
    };
  },
};

/**
 * Divides the first axis into three materials with their own cell sizes. The solution's slope must jump with θ: it is
 * the smooth one plus, in each layer, a term that is zero at both of its ends and has the slope that the flux needs.
 */
function withLayers(problem, n) {
  const [{ cells: _, ...first }, ...later] = problem.axes;
  const name = { polar: "r", ball: "r", sphere: "lat" }[problem.geometry] ?? "x";
  const [start, end] = first.range.map((limit) => ({ "-pi/2": -Math.PI / 2, "pi/2": Math.PI / 2 })[limit] ?? limit);
  const [from, to] = [0.4, 0.7].map((share) => start + share * (end - start));
  const contrast = 5;
  // Flattening the coordinate in the middle layer by `contrast` at both of its ends keeps θ·∂u/∂x continuous.
  const bent = `(${name} + ${(1 / contrast - 1) * ((to - from) / (2 * Math.PI))} * sin(2*pi*(${name} - (${from}))/${to - from}))`;
  return {
    ...problem,
    axes: [first, ...later],
    layers: [
      { end: from, cells: n / 2 },
      {
        end: to,
        cells: n,
        diffusivity: `${contrast} * (${problem.diffusivity})`,
        capacity: 3,
        exact: problem.exact.replaceAll(new RegExp(`\\b${name}\\b`, "g"), bent),
      },
      { end: first.range[1], cells: n / 2 },
    ],
  };
}

/**
 * The problem for a description such as "polar pole/robin periodic", or "layered box value/flux", on about n cells an
 * axis. `steps` defaults to n/2, so that τ ∝ h.
 */
export function manufactured(
  description,
  n,
  { equation = "diffusion", stepper, steps = n / 2, dampedStart, ...changes } = {},
) {
  const words = description.split(" ");
  const layered = words[0] === "layered";
  const [geometry, ...kinds] = layered ? words.slice(1) : words;
  const { exact, ...domain } = GEOMETRIES[geometry](n, kinds);
  const steady = equation === "steady";
  const field = steady || equation === "diffusion" ? exact : `(${exact}) * exp(0.7*i*t)`;
  const problem = {
    ...domain,
    equation,
    exact: field.replaceAll("clock", steady ? "0.2" : "t"),
    source: "manufactured",
    ...(!steady && { time: { start: 0.25, end: 1, steps, stepper, dampedStart } }),
    // A flow around a ring makes a wave equation ill-posed.
    ...(field !== exact && kinds[0] === "periodic" && { velocity: 0 }),
    ...changes,
  };
  return layered ? withLayers(problem, n) : problem;
}

const WALLED = ["value/value", "derivative/flux", "value/derivative", "flux/value"];

/** Every geometry with every kind of wall on every axis. */
export const DOMAINS = [
  ...[...WALLED, "robin/flux-robin", "flux-robin/value", "periodic"].map((kinds) => `box ${kinds}`),
  ...["value/value", "derivative/flux", "robin/flux-robin", "periodic"].map((kinds) => `box ${kinds} periodic`),
  ...["value/value", "flux/robin", "periodic"].flatMap((first) => WALLED.map((second) => `box ${first} ${second}`)),
  "box value/value value/value value/value",
  "box flux/robin derivative/flux flux/derivative",
  "box derivative/value value/flux flux/value",
  "box value/flux periodic value/derivative",
  "box periodic flux/value periodic",
  "box periodic periodic periodic",
  ...["value", "derivative", "flux-robin"].flatMap((wall) => [
    `polar pole/${wall}`,
    `polar pole/${wall} periodic`,
    `ball pole/${wall}`,
  ]),
  "polar value/robin periodic",
  ...WALLED.map((around) => `polar flux/value ${around}`),
  "polar pole/value periodic periodic",
  "polar pole/robin periodic value/value",
  "polar pole/value periodic flux/derivative",
  "polar value/flux value/derivative flux/value",
  "ball flux/robin",
  "sphere pole/pole",
  ...["pole/pole", "pole/value", "flux/pole", "value/robin"].map((meridian) => `sphere ${meridian} periodic`),
  ...WALLED.map((around) => `sphere derivative/value ${around}`),
  "layered box value/robin",
  "layered box periodic",
  "layered box periodic periodic",
  "layered box flux/value value/derivative",
  "layered box value/flux periodic flux/value",
  "layered polar pole/robin periodic",
  "layered polar value/flux flux/value",
  "layered ball pole/value",
  "layered sphere pole/pole periodic",
];

/** The equations and steppers, as options of `manufactured`. */
export const VARIANTS = {
  steady: { equation: "steady" },
  lobatto4: {},
  radau3: { stepper: "radau3" },
  "crank-nicolson": { stepper: "crank-nicolson" },
  schrodinger: { equation: "schrodinger" },
  "leontovich-levin": { equation: "leontovich-levin" },
};
