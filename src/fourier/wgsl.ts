/** Puts the transform kernels together from shaders/fourier/, and writes out each butterfly as WGSL. */
import chirp from "../../shaders/fourier/chirp.wgsl?raw";
import lines from "../../shaders/fourier/lines.wgsl?raw";
import pass from "../../shaders/fourier/pass.wgsl?raw";
import readNodes from "../../shaders/fourier/read-nodes.wgsl?raw";
import untangle from "../../shaders/fourier/untangle.wgsl?raw";
import writeNodes from "../../shaders/fourier/write-nodes.wgsl?raw";
import { type Arithmetic, arithmeticSource, constantsSource, packNumbers, storageSource } from "../gpu/arithmetic.js";
import type { Butterfly } from "./butterfly.js";
import type { Place, Step, Value } from "./formula.js";

export const WORKGROUP_SIZE = 64;

type Kind = "real" | "complex";

function prelude(
  arithmetic: Arithmetic,
  input: Kind,
  output: Kind,
  constants: Record<string, number | boolean> = {},
): string {
  const type = { real: "Real", complex: "Complex" };
  return [
    arithmeticSource(arithmetic),
    constantsSource({ WORKGROUP_SIZE, PERIODIC: false, ...constants }),
    `alias Input = ${type[input]}; alias Output = ${type[output]};`,
    storageSource(arithmetic, { name: "table", binding: 1, kind: "complex", broadcast: true }),
    storageSource(arithmetic, { name: "input", binding: 2, kind: input }),
    storageSource(arithmetic, { name: "output", binding: 3, kind: output, writable: true }),
    lines,
  ].join("\n");
}

export function chirpSource(arithmetic: Arithmetic): string {
  return prelude(arithmetic, "real", "complex") + chirp;
}

export function untangleSource(arithmetic: Arithmetic): string {
  return prelude(arithmetic, "complex", "real") + untangle;
}

export function passSource(arithmetic: Arithmetic, butterfly: Butterfly): string {
  const { role, wave, halfOutput } = butterfly.shape;
  return [
    prelude(arithmetic, role === "first" ? "real" : "complex", role === "last" ? "real" : "complex", {
      PERIODIC: wave === "hartley",
      TWIDDLE_ENTRIES: butterfly.twiddleEntries,
      CLEARS_SPARE_SLOT: role === "last" && halfOutput === 1,
    }),
    role === "first" ? readNodes : "",
    role === "last" ? writeNodes : "",
    pass,
    butterflySource(butterfly),
  ].join("\n");
}

function butterflySource({ shape, steps, stores }: Butterfly): string {
  const statements: string[] = [];
  const fetched = new Map<string, string>();
  // Both parts of a complex number come from one load.
  const partOf = (call: string, part: number): string => {
    if (!fetched.has(call)) {
      fetched.set(call, `z${fetched.size}`);
      statements.push(`let ${fetched.get(call)} = ${call};`);
    }
    return `${fetched.get(call)}.${part === 0 ? "re" : "im"}`;
  };
  const element = (side: string, { mirrored, multiple }: Place): string =>
    `${side}_element(at, ${mirrored}, ${multiple}u)`;
  const evaluate = (step: Step): string => {
    if (step.operation === "constant") return `real_from_pair(vec2f(${packNumbers([step.value], "df64").join(", ")}))`;
    if (step.operation === "twiddle") return partOf(`twiddle(at, ${step.entry}u)`, step.part);
    if (step.operation !== "load") return `real_${step.operation}(x${step.left}, x${step.right})`;
    const where = `at, ${element("input", step.place)}`;
    return shape.role === "first" ? `read_node(${where})` : partOf(`read_element(${where})`, step.part);
  };
  for (const [name, step] of steps) statements.push(`let x${name} = ${evaluate(step)};`);

  const signed = (value: Value): string =>
    value === 0 ? "Real()" : value < 0 ? `real_negate(x${-value})` : `x${value}`;
  for (const { place, parts } of stores) {
    const [where, value] = [`at, ${element("output", place)}`, parts.map(signed).join(", ")];
    statements.push(
      shape.role === "last" ? `write_node(${where}, ${value});` : `write_element(${where}, Complex(${value}));`,
    );
  }
  return `fn butterfly(at: Position) {\n  ${statements.join("\n  ")}\n}\n`;
}
