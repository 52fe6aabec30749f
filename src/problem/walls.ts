// The ends of the axes, with their data.

import { InputError } from "../errors.js";
import { listWords } from "./check.js";
import { formatNumber } from "./constants.js";
import {
  add,
  call,
  constant,
  type Expression,
  multiply,
  parseExpression,
  substitute,
  subtract,
  variable,
} from "./expression/index.js";
import { type Context, compileField, formula, isWord } from "./fields.js";
import type { Side } from "./grid.js";
import { gradient } from "./manufactured.js";
import type { End, Layer } from "./model.js";
import type { Complex, Wall } from "./problem.js";

export const wallKinds = ["value", "derivative", "flux"] as const;
type Kind = (typeof wallKinds)[number];
type Known = Pick<Layer, "end" | "diffusivity" | "exact">;

function readRobin(wall: Wall, kind: Kind, index: number, path: string, { grid, constants }: Context): Complex {
  if (wall.robin === undefined) return { re: 0, im: 0 };
  if (typeof wall.robin === "string") {
    const reason = "a Robin coefficient must be constant, though the wall's data may vary";
    const forbidden = Object.fromEntries(
      [...grid.axes.map(({ name }) => name), "t", "u"].map((name) => [name, reason]),
    );
    parseExpression(wall.robin, { path, variables: [], parameters: constants.parameters, forbidden });
  }
  const robin = constants.complex(wall.robin, path);
  if (robin.re === 0 && robin.im === 0) return robin;
  if (kind === "value") throw new InputError(path, "goes with derivative or flux, not with value; change or remove it");
  if (index === 0) return robin;
  throw new InputError(path, "a Robin wall can lie on the first axis only; reorder the axes so that this one is first");
}

/** The wall's data as `exact` gives it in each of the layers that the wall touches. */
function deriveData(
  layers: Known[],
  path: string,
  name: string,
  dataOf: (u: Expression, diffusivity: Expression) => Expression,
): Expression {
  const pieces = layers.map(({ exact, diffusivity }) => {
    if (exact?.kind === "formula") return dataOf(exact.expression, diffusivity.expression);
    throw new InputError(path, 'is "exact", so the problem needs exact as an expression; add it, or give the data');
  });
  return pieces.reduceRight((beyond, piece, index) => {
    const inside = call("step", subtract(constant(layers[index].end), variable(name)));
    return call("if", inside, piece, beyond);
  });
}

/** One end of the axis at `index`. */
export function buildEnd(wall: Wall | undefined, index: number, side: Side, layers: Known[], context: Context): End {
  const { axes } = context.grid;
  const axis = axes[index];
  const type = axis[side];
  if (type !== "wall") return { kind: type };
  const wallPath = `axes[${index}].${side}`;
  const at = side === "low" ? axis.start : axis.end;
  const kinds = wallKinds.filter((name) => wall?.[name] !== undefined);
  const input = wall?.[kinds[0]];
  if (wall === undefined || input === undefined || kinds.length > 1) {
    const given = kinds.length > 1 ? `has ${listWords(kinds)}` : "has no data";
    const rule = `give exactly one of value, derivative and flux for ${axis.name} = ${formatNumber(at)}`;
    throw new InputError(wallPath, `${given}; ${rule}`);
  }
  const path = `${wallPath}.${kinds[0]}`;
  const robin = readRobin(wall, kinds[0], index, `${wallPath}.robin`, context);
  const onWall = (expression: Expression): Expression => substitute(expression, { [axis.name]: constant(at) });
  if (!isWord(input, "exact")) {
    const data = compileField(input, { path, wall: { axis: index, at } }, context);
    return { kind: kinds[0], robin, data: data.kind === "nodes" ? data : formula(path, onWall(data.expression)) };
  }

  // Along a wall that crosses layers the flux jumps with θ, but the derivative has one value at each node.
  const kind = kinds[0] === "flux" && index > 0 && layers.length > 1 ? "derivative" : kinds[0];
  const touched = index > 0 ? layers : side === "low" ? layers.slice(0, 1) : layers.slice(-1);
  const data = deriveData(touched, path, axes[0].name, (u, diffusivity) => {
    if (kind === "value") return u;
    const outward = multiply(constant(side === "low" ? -1 : 1), gradient(u, axes, index));
    return add(kind === "flux" ? multiply(diffusivity, outward) : outward, multiply(constant(robin.re, robin.im), u));
  });
  return { kind, robin, data: formula(path, onWall(data)) };
}
