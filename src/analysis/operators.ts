// One step as matrices: uⁿ⁺¹ = T uⁿ + R f for a source f that is constant in time, over the nodes that no wall fixes.
// Each column is a step of the solver itself, on the CPU, with the problem's data set to zero.

import { InputError } from "../errors.js";
import { buildModel, checkProblem, type LimitOptions, type Problem, type Wall } from "../problem/index.js";
import type { Model } from "../problem/model.js";
import { wallKinds } from "../problem/walls.js";
import { usesField } from "../simulation/forcing/source.js";
import { createSimulation, runProblem, type Solution } from "../simulation/index.js";

/** The options of the functions that build a dense operator. */
export interface OperatorOptions extends LimitOptions {
  /** The most rows to accept. A larger operator is refused, since its cost grows as their square or cube. */
  maxSize?: number;
  signal?: AbortSignal;
}

/** A square matrix over some of a grid's nodes. */
export interface Operator {
  size: number;
  complex: boolean;
  /** Row-major, in re, im pairs when `complex`. */
  values: Float64Array;
  /** For each row, the row-major index of its node in `u`. Nodes on value walls are left out. */
  nodes: number[];
  /** The number of all nodes, those on walls included. */
  nodeCount: number;
}

const LARGEST_OPERATOR = 2048;

/** One undamped step of a problem, without its source, its initial field and its walls' data. */
function homogeneous(given: Problem, options: OperatorOptions): Problem {
  const { time, layers } = buildModel(given, options);
  if (!time) throw new InputError("equation", 'a steady problem has no step to analyse. Use "diffusion", with a time');
  const nonlinear = layers.find(({ source }) => source.kind === "formula" && usesField(source));
  if (nonlinear) {
    throw new InputError(
      nonlinear.source.path,
      "uses u, so a step is no fixed matrix. Move its linear part into the potential, and leave out the rest",
    );
  }
  const problem = checkProblem(given);
  const quiet = (wall: Wall | undefined): Wall | undefined =>
    wall && { robin: wall.robin, [wallKinds.find((kind) => wall[kind] !== undefined) ?? "value"]: 0 };
  const noData = { source: undefined, initial: undefined, exact: undefined };
  return {
    ...problem,
    ...noData,
    initial: 0,
    probes: undefined,
    layers: problem.layers?.map((layer) => ({ ...layer, ...noData })),
    axes: problem.axes.map((axis) => ({ ...axis, low: quiet(axis.low), high: quiet(axis.high) })),
    time: { step: time.step, steps: 1, stepper: time.stepper, dampedStart: false },
  };
}

/** An operator of zeros over a model's free nodes. */
function emptyOperator({ axes, complex }: Model, maxSize: number): Operator {
  if (!(maxSize >= 1)) throw new InputError("maxSize", `must be a number, 1 or more, and is ${maxSize}`);
  const ranges = axes.map(({ nodes, low, high }) => {
    const first = Number(low.kind === "value");
    return { first, length: nodes.length - first - Number(high.kind === "value"), stride: nodes.length };
  });
  const size = ranges.reduce((product, { length }) => product * length, 1);
  if (size === 0) throw new InputError("axes", "every node lies on a value wall. Use more cells");
  if (size > maxSize) {
    throw new InputError(
      "axes",
      `a dense operator over ${size} nodes would take too long, and the limit is ${maxSize}. Use fewer cells, or raise maxSize`,
    );
  }
  const nodes = ranges.reduce(
    (outer, { first, length, stride }) =>
      outer.flatMap((node) => Array.from({ length }, (_, index) => node * stride + first + index)),
    [0],
  );
  const nodeCount = ranges.reduce((product, { stride }) => product * stride, 1);
  return { size, complex, values: new Float64Array(size * size * (complex ? 2 : 1)), nodes, nodeCount };
}

/** Fills each column with the response to a field that is 1 at its node. */
async function fill(operator: Operator, respond: (unit: Float64Array) => Promise<Solution>): Promise<Operator> {
  const { size, values, nodes, nodeCount } = operator;
  const parts = operator.complex ? 2 : 1;
  for (const [column, source] of nodes.entries()) {
    const unit = new Float64Array(nodeCount * parts);
    unit[source * parts] = 1;
    const { u } = await respond(unit);
    nodes.forEach((node, row) => {
      for (let part = 0; part < parts; part++) values[(row * size + column) * parts + part] = u[node * parts + part];
    });
  }
  return operator;
}

/** The matrix T that takes the field over one step of the problem's stepper. */
export async function transitionOperator(problem: Problem, options: OperatorOptions = {}): Promise<Operator> {
  const { limits, signal, maxSize = LARGEST_OPERATOR } = options;
  const step = homogeneous(problem, options);
  const operator = emptyOperator(buildModel(step, options), maxSize);
  const simulation = await createSimulation(step, { backend: "cpu", limits, signal });
  try {
    return await fill(operator, async (unit) => {
      await simulation.write(unit);
      await simulation.step();
      return simulation.read();
    });
  } finally {
    simulation.dispose();
  }
}

/** The matrix R that takes a source to its share of the next field. */
export function sourceOperator(problem: Problem, { signal }: Pick<OperatorOptions, "signal">): Promise<Operator> {
  const step = homogeneous(problem, {});
  return fill(emptyOperator(buildModel(step), LARGEST_OPERATOR), (source) =>
    runProblem({ ...step, source }, { backend: "cpu", signal }),
  );
}

/** ‖C − Cᵀ‖ in the Frobenius norm, over the number of the grid's nodes. */
export function asymmetryOf({ size, complex, values, nodeCount }: Operator): number {
  const parts = complex ? 2 : 1;
  let sum = 0;
  for (let row = 0; row < size; row++) {
    for (let column = 0; column < row; column++) {
      for (let part = 0; part < parts; part++) {
        sum += 2 * (values[(row * size + column) * parts + part] - values[(column * size + row) * parts + part]) ** 2;
      }
    }
  }
  return Math.sqrt(sum) / nodeCount;
}

/** How far the transition operator T is from symmetric: ‖T − Tᵀ‖ in the Frobenius norm, over the number of nodes. */
export async function transitionAsymmetry(problem: Problem, options: OperatorOptions = {}): Promise<number> {
  return asymmetryOf(await transitionOperator(problem, options));
}
