// Splits the source into  Σ g(t)·F(space) + rest.  Each F is sampled and transformed once; only the rest, which
// mixes time or u with space, is evaluated as the run goes.

import { InputError } from "../../errors.js";
import {
  add,
  call,
  constant,
  describe,
  type Expression,
  multiply,
  separate,
  substitute,
  variable,
  variablesOf,
} from "../../problem/expression/index.js";
import type { Field, Formula, Layer, Model } from "../../problem/model.js";
import { isZero } from "../system/material.js";

/** Each term is a field in memory and a pass over it; past this many, evaluating the whole source costs less. */
const MOST_TERMS = 8;

interface SourceTerm {
  factor: Formula;
  /** F for each layer. */
  shapes: (Field | undefined)[];
}

export interface SplitSource {
  terms: SourceTerm[];
  /** The rest for each layer. */
  rests: (Formula | undefined)[];
}

/** The classic scheme's average (1, 2, 2, 2, 1)/8 over nodes and midpoints, kept inside the layer. */
function fivePointAverage({ axes, layers }: Model, layer: Layer, source: Field): Formula {
  if (source.kind !== "formula" || variablesOf(source.expression).has("u")) {
    throw new InputError(
      source.path,
      'the five-point average needs a formula without u. Use scheme = "classic-3-point-source"',
    );
  }
  const { name, low, high, nodes, start, end } = axes[0];
  // A source need not be finite on a pole, where no node lies.
  const from = Math.max(layer.start, low.kind === "pole" ? nodes[0] : start);
  const to = Math.min(layer.end, high.kind === "pole" ? nodes[nodes.length - 1] : end);
  const expression = [1, 2, 2, 2, 1]
    .map((weight, index) => {
      const moved = add(variable(name), constant(((index - 2) * layer.spacing) / 2));
      const inside = call("min", call("max", moved, constant(from)), constant(to));
      const position = low.kind === "periodic" && layers.length === 1 ? moved : inside;
      return multiply(constant(weight / 8), substitute(source.expression, { [name]: position }));
    })
    .reduce((sum, term) => add(sum, term));
  return { ...source, expression };
}

export function splitSource(model: Model): SplitSource {
  const { layers, axes, time } = model;
  const sources = layers.map((layer) =>
    model.scheme === "classic-5-point-source" ? fivePointAverage(model, layer, layer.source) : layer.source,
  );
  const ranges: Record<string, [number, number]> = Object.fromEntries(
    axes.map(({ name, start, end }) => [name, [start, end]]),
  );
  ranges.t = [time?.start ?? 0, Number.POSITIVE_INFINITY];

  const terms = new Map<string, SourceTerm>();
  const addTerm = (factor: Expression, shape: Field, layer: number): void => {
    // Each layer's own functions of time may share a label and still differ.
    const key = `${shape.path} ${describe(factor)}`;
    const shared = variablesOf(factor).size === 0 ? describe(factor) : key;
    const term = terms.get(shared) ?? { factor: { kind: "formula", path: shape.path, expression: factor }, shapes: [] };
    terms.set(shared, term);
    term.shapes[layer] = shape;
  };
  const rests = sources.map((source, layer): Formula | undefined => {
    if (source.kind === "nodes") {
      addTerm(constant(1), source, layer);
      return undefined;
    }
    if (isZero(source)) return undefined;
    const parts = separate(source.expression, { time: "t", field: "u", ranges });
    for (const { time: factor, space } of parts.terms) addTerm(factor, { ...source, expression: space }, layer);
    return parts.rest && { ...source, expression: parts.rest };
  });
  if (terms.size <= MOST_TERMS) return { terms: [...terms.values()], rests };

  const shapes = sources.map((source) => (source.kind === "nodes" ? source : undefined));
  return {
    terms: shapes.some(Boolean)
      ? [{ factor: { kind: "formula", path: "source", expression: constant(1) }, shapes }]
      : [],
    rests: sources.map((source) => (source.kind === "formula" ? source : undefined)),
  };
}

export function usesField(formula: Formula | undefined): boolean {
  return formula !== undefined && variablesOf(formula.expression).has("u");
}
