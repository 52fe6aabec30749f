// The line or surface of a field that is on show, and the map from the picture to it.

import type { FieldLayout, Problem } from "trisweep";

/** An axis, from end to end of the domain: a pole or the end of a period lies beyond the nodes. */
export interface Span {
  name: string;
  nodes: Float64Array;
  start: number;
  end: number;
  periodic: boolean;
  /** Nodes in the field between neighbours along this axis. */
  stride: number;
  /** The nodes at which layers meet. */
  joints: number[];
}

export interface Domain extends Pick<FieldLayout, "geometry" | "complex"> {
  spans: Span[];
}

export type Form = "curve" | "map" | "disc" | "globe";
export type Quantity = "phase" | "real" | "imaginary" | "intensity";

/** The visitor's choice of what to look at. */
export interface View {
  form: Form;
  quantity: Quantity;
  /** In three dimensions, the axis that is cut and the node at which it is. */
  normal: number;
  depth: number;
  /** The longitude that a globe turns to the viewer. */
  spin: number;
}

/** On a disc `across` is the radius and `up` the angle; on a globe they are longitude and latitude. */
export interface Section extends View {
  across: Span;
  up: Span;
  cut: Span;
}

const TURN = 2 * Math.PI;
/** How far a globe's north pole leans to the viewer. */
export const TILT = 0.4;
/** Stands in for an axis that the field does not have, and so is constant along. */
const ABSENT: Span = {
  name: "",
  nodes: Float64Array.of(0),
  start: 0,
  end: TURN,
  periodic: true,
  stride: 0,
  joints: [],
};

export const extentOf = ({ start, end }: Span): number => end - start;

function jointsOf(nodes: Float64Array, { layers = [], parameters = {} }: Problem): number[] {
  const ends = layers.map(({ end }) => Number(parameters[end] ?? end));
  const joints: number[] = [];
  for (let node = 1; layers.length > 1 && node < nodes.length - 1; node++) {
    const [before, after] = [nodes[node] - nodes[node - 1], nodes[node + 1] - nodes[node]];
    if (Math.abs(after / before - 1) > 1e-3 || ends.includes(nodes[node])) joints.push(node);
  }
  return joints;
}

export function describeDomain(layout: FieldLayout, problem: Problem): Domain {
  const { geometry, complex, shape } = layout;
  const spans = layout.coordinates.map((nodes, index): Span => {
    const { low, high } = problem.axes[index];
    const periodic = !low && !high && (index > 0 || geometry === "cartesian");
    const last = nodes.length - 1;
    const gap = nodes[last] - nodes[last - 1];
    const poles = geometry === "sphere" ? [-TURN / 4, TURN / 4] : [0];
    return {
      name: layout.axes[index],
      nodes,
      start: low || periodic ? nodes[0] : poles[0],
      end: periodic ? nodes[last] + gap : high ? nodes[last] : poles[1],
      periodic,
      stride: shape.slice(index + 1).reduce((product, count) => product * count, 1),
      joints: index === 0 ? jointsOf(nodes, problem) : [],
    };
  });
  // Nothing varies along an axis of one node. A cylinder without its angle is a plane.
  const flat = shape.length === 3 && shape[1] === 1 && shape[2] > 1;
  return { geometry: flat ? "cartesian" : geometry, complex, spans: spans.filter(({ nodes }) => nodes.length > 1) };
}

/** The forms in which a domain can be drawn when cut across `normal`, the most natural first. */
export function formsOf({ geometry, spans }: Domain, normal: number): Form[] {
  const round: Form[] = geometry === "cartesian" ? [] : geometry === "sphere" ? ["globe"] : ["disc"];
  if (spans.length === 1) return ["curve", ...round];
  return spans.length === 3 && normal !== 2 ? ["map"] : [...round, "map"];
}

export function sectionOf({ geometry, spans }: Domain, view: View): Section {
  const [first, second = ABSENT] = spans.filter((_, index) => spans.length < 3 || index !== view.normal);
  const [across, up] = geometry === "sphere" && view.form !== "curve" ? [second, first] : [first, second];
  return { ...view, across, up, cut: spans.length === 3 ? spans[view.normal] : ABSENT };
}

/** Whether a periodic angle that spans a part of the turn fills it with copies. */
export function repeats(angle: Span): boolean {
  const copies = TURN / extentOf(angle);
  return angle.periodic && Math.abs(copies - Math.round(copies)) < 1e-5;
}

function angleFraction(span: Span, angle: number): number {
  const turns = (angle - span.start) / TURN;
  const fraction = ((turns - Math.floor(turns)) * TURN) / extentOf(span);
  return repeats(span) ? fraction % 1 : fraction;
}

/**
 * The fractions along `across` and `up` under a point of the picture, which runs from −1 to 1 rightwards and upwards.
 * Outside the domain one of them is outside 0 to 1. shaders/surface.wgsl has the same map.
 */
export function pick({ form, across, up, spin }: Section, x: number, y: number): [number, number] {
  const squared = x * x + y * y;
  if (form === "disc") {
    return [(Math.sqrt(squared) * across.end - across.start) / extentOf(across), angleFraction(up, Math.atan2(y, x))];
  }
  if (form !== "globe") return [(x + 1) / 2, (y + 1) / 2];
  if (squared > 1) return [-1, -1];
  const z = Math.sqrt(1 - squared);
  const latitude = Math.asin(y * Math.cos(TILT) + z * Math.sin(TILT));
  const longitude = spin + Math.atan2(x, z * Math.cos(TILT) - y * Math.sin(TILT));
  return [angleFraction(across, longitude), (latitude - up.start) / extentOf(up)];
}
