// The shape of a problem. `checkProblem` walks it, and problem.schema.json is generated from it.

import * as z from "zod/mini";

/** What each leaf of the schema accepts, in words that follow "must be". */
export const expectations = new WeakMap<z.core.$ZodType, string>();

function expecting<Schema extends z.ZodMiniType>(words: string, schema: Schema): Schema {
  expectations.set(schema, words);
  return schema;
}

// The application's own schemas share zod's global registry, so ours keep to this one.
const metadata = z.registry<Record<string, unknown>>();

function annotated(notes: Record<string, unknown>, schema: z.ZodMiniType): z.ZodMiniType {
  metadata.add(schema, notes);
  return schema;
}

const required = (description: string, schema: z.ZodMiniType): z.ZodMiniType =>
  annotated({ description }, z.nonoptional(schema));
const optional = (description: string, schema: z.ZodMiniType): z.ZodMiniType =>
  annotated({ description }, z.optional(schema));
const named = (id: string, schema: z.ZodMiniType): z.ZodMiniType => annotated({ id }, schema);

/** Whether a value is a plain or a typed array. */
export const isList = (value: unknown): value is ArrayLike<unknown> =>
  Array.isArray(value) || (ArrayBuffer.isView(value) && !(value instanceof DataView));

const text = expecting("text in quotes", z.string());
const number = expecting("a finite number", z.number());
const boolean = expecting("true or false", z.boolean());
// Arrays may hold millions of values, so their entries are checked once, when they are copied.
const numbers = expecting("an array of numbers", annotated({ type: "array" }, z.custom(isList)));
const callback = annotated(
  { not: {} },
  z.custom((value) => typeof value === "function"),
);

const complex = named(
  "complex",
  z.strictObject({ re: required("The real part.", number), im: required("The imaginary part.", number) }),
);
const constant = named(
  "constant",
  expecting('a finite number or an expression such as "2*pi"', z.union([number, text])),
);
const complexConstant = expecting("a finite number, an expression or { re, im }", z.union([number, text, complex]));

const along = optional("What the positions measure: an axis's name or t.", text);
const table = z.strictObject({
  positions: required("Rising or falling, and covering the whole axis.", numbers),
  values: required("One for each position, or a re, im pair for each.", numbers),
  along,
});
const file = z.strictObject({
  file: required("A .npy, .npz or text table, relative to the problem file.", text),
  column: optional(
    "A table's column, by name or counted from 1, or an array's name in an .npz.",
    expecting("a name or a whole number from 1 up", z.union([text, z.int().check(z.positive())])),
  ),
  along,
});
const field = named(
  "field",
  expecting(
    "a finite number, an expression, an array, { re, im }, { positions, values }, { file } or a function",
    z.union([number, text, numbers, complex, table, file, callback]),
  ),
);

const wall = named(
  "wall",
  expecting(
    "a wall such as { value = 0 }, { derivative = 0 } or { flux = 1 }",
    z.strictObject({
      value: optional('u at the wall, or "exact".', field),
      derivative: optional('The outward derivative of u, or "exact".', field),
      flux: optional('The diffusivity times the outward derivative, or "exact".', field),
      robin: optional("Adds robin·u to the left side of derivative or flux. First axis only.", complexConstant),
    }),
  ),
);

const axis = z.strictObject({
  name: optional("The axis's name in expressions.", text),
  range: optional("Its two ends.", expecting("two ends such as [0, 1]", z.array(constant).check(z.length(2)))),
  cells: optional("The number of cells.", constant),
  periodic: optional("Whether the ends are joined.", boolean),
  low: optional("The wall at the start of the range.", wall),
  high: optional("The wall at the end of the range.", wall),
});

const material = {
  diffusivity: optional("θ: positive, a function of the first axis. 1 by default.", field),
  capacity: optional("ρ: positive, a function of the first axis. 1 by default.", field),
  potential: optional("V: a function of the first axis, which may be complex. 0 by default.", field),
  velocity: optional("v: along the first axis, and a function of it. 0 by default.", field),
  source: optional('f: a function of the axes, t and u, or "manufactured". 0 by default.', field),
  initial: optional("u at the start. By default exact at that time.", field),
  exact: optional("A known solution, against which the error is reported.", field),
};

const layer = z.strictObject({
  name: optional("A label for the reader.", text),
  end: required("Where the layer ends.", constant),
  cells: required("The number of cells in it.", constant),
  ...material,
});

const time = expecting(
  "a table such as { end = 1, steps = 100 }",
  z.strictObject({
    start: optional("0 by default.", constant),
    end: optional("When the run ends.", constant),
    steps: optional("The number of steps.", constant),
    step: optional("The longest step; shortened to land on the end.", constant),
    courant: optional("Sets the longest step to courant·h²/max(θ/ρ).", constant),
    stepper: optional("lobatto4 by default.", z.enum(["crank-nicolson", "lobatto4", "radau3"])),
    dampedStart: optional("Takes the first two steps with radau3.", boolean),
    sweeps: optional("Sweeps a step over a source that depends on u.", constant),
  }),
);

const study = z.strictObject({
  dropFromPower: optional(
    "Drops this power of h, and all above it, from the stencil.",
    expecting("a whole number from 1 up", z.int().check(z.positive())),
  ),
  wall: optional("A weaker derivative wall.", z.enum(["two-point", "main-terms", "classic"])),
  epsilon: optional(
    "The classic wall's weight on the new time level.",
    expecting("a number above 0 and at most 1", z.number().check(z.positive(), z.maximum(1))),
  ),
});

/** The whole problem. */
export const problemSchema: z.ZodMiniType = expecting(
  "an object with fields such as axes, initial and time",
  z.strictObject({
    $schema: optional("Where an editor finds this schema.", text),
    version: optional(
      "The version of the file format.",
      expecting("1, the only format that this release of trisweep reads", z.literal(1)),
    ),
    title: optional("A name for the problem.", text),
    description: optional("What it shows.", text),
    equation: optional("diffusion by default.", z.enum(["diffusion", "schrodinger", "leontovich-levin", "steady"])),
    geometry: optional("cartesian by default.", z.enum(["cartesian", "polar", "sphere", "ball"])),
    scheme: optional(
      "compact, of order 4, by default.",
      z.enum(["compact", "classic", "classic-3-point-source", "classic-5-point-source"]),
    ),
    study: optional("Weakened variants of the compact scheme, for comparison.", study),
    parameters: optional("Named constants for every expression.", z.record(z.string(), complexConstant)),
    ...material,
    axes: required(
      "One to three axes. Coefficients vary along the first.",
      expecting(
        "a list of one to three axes, each written under [[axes]] in TOML",
        z.array(axis).check(z.minLength(1), z.maxLength(3)),
      ),
    ),
    layers: optional(
      "Divides the first axis into materials, in place of its cells.",
      expecting("a list of one or more layers, each under [[layers]] in TOML", z.array(layer).check(z.minLength(1))),
    ),
    time: optional("Needed unless the equation is steady.", time),
    probes: optional(
      "Points at which u is recorded over time.",
      expecting(
        "a list of points such as [[0.5, 1]]",
        z.array(expecting("a point such as [0.5, 1]", z.union([number, text, z.array(constant)]))),
      ),
    ),
  }),
);

/** The JSON Schema of problem files. */
export function jsonSchema(): object {
  const schema = z.toJSONSchema(problemSchema, { target: "draft-7", unrepresentable: "any", metadata });
  return { ...schema, title: "trisweep problem" };
}
