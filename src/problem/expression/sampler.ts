/**
 * Samples an expression on a tensor grid without generating code. Nodes are grouped into stages by the axes that they
 * depend on and by whether they change between calls. A stage runs over its own axes only, in short runs that stay in
 * the cache, and stores just the values that later stages read. Stages that do not change run once.
 */
import { copyLoop, hostLoop, type Loop, operationLoop, type Slot } from "./interpreter.js";
import { type Expression, postOrder } from "./node.js";
import { fieldParts, outputsOf } from "./real-parts.js";

export interface SampledAxis {
  name: string;
  values: Float64Array;
}

/** Row-major values at a time, in re, im pairs when complex. `u` has the same layout, and `out` may be `u` itself. */
export type Sampler = (time: number, u?: Float64Array, out?: Float64Array) => Float64Array;

const longestRun = 512;
/** On grids up to this size, values that depend on every axis but not on time are kept between calls. */
const largestKeptGrid = 1 << 14;

/** A slot in a stored array, which moves with the run: `strides` has an entry for each axis of the running stage. */
interface Cursor {
  slot: Slot;
  base: number;
  strides: number[];
}

interface Stage {
  /** Indices of the axes that the stage runs over. */
  axes: number[];
  changing: boolean;
  nodes: Expression[];
}

interface Program {
  sizes: number[];
  cursors: Cursor[];
  instructions: { loop: Loop; target: Slot; operands: Slot[] }[];
}

/** What the caller passed, and the index of the current run's first point. */
interface Frame {
  time: number;
  u: Float64Array;
  out: Float64Array;
  point: number;
}

const productOf = (sizes: number[]): number => sizes.reduce((product, size) => product * size, 1);
const isField = (name: string): boolean => name === fieldParts.re || name === fieldParts.im;

/** The stages in an order in which each reads only from those before it. The last covers the grid and changes. */
function groupIntoStages(outputs: Expression[], axes: readonly SampledAxis[]): Stage[] {
  const long = axes.flatMap(({ values }, index) => (values.length === 1 ? [] : [index]));
  const keepsWholeGrid = productOf(axes.map(({ values }) => values.length)) <= largestKeptGrid;
  const stages = new Map<string, Stage>([[`${long} true`, { axes: long, changing: true, nodes: [] }]]);
  for (const node of postOrder(outputs)) {
    const onField = [...node.variables].some(isField);
    const own = long.filter((index) => onField || node.variables.has(axes[index].name));
    const changing = onField || node.variables.has("t") || (own.length === long.length && !keepsWholeGrid);
    const key = `${own} ${changing}`;
    const stage = stages.get(key) ?? { axes: own, changing, nodes: [] };
    stages.set(key, stage);
    stage.nodes.push(node);
  }
  return [...stages.values()].sort((a, b) => Number(a.changing) - Number(b.changing) || a.axes.length - b.axes.length);
}

/** Lays out the memory and turns stages into programs. */
class Assembler {
  size = 0;
  private readonly stored = new Map<Expression, { base: number; axes: number[] }>();
  private readonly imaginaryParts = new Map<Expression, Float64Array>();
  private readonly readLater = new Set<Expression>();
  private readonly axes: readonly SampledAxis[];
  private readonly frame: Frame;
  private readonly width: number;

  constructor(stages: Stage[], outputs: Expression[], axes: readonly SampledAxis[], frame: Frame) {
    this.axes = axes;
    this.frame = frame;
    this.width = outputs.length;
    stages.forEach(({ nodes }, index) => {
      const own = new Set(nodes);
      const read = nodes.flatMap((node) => node.arguments).concat(index === stages.length - 1 ? outputs : []);
      for (const node of read) if (!own.has(node)) this.readLater.add(node);
    });
  }

  /** `outputs` are written to the caller's array. */
  assemble(stage: Stage, outputs: Expression[]): Program {
    const sizes = this.sizesOf(stage.axes);
    const run = Math.min(longestRun, sizes.at(-1) ?? 1);
    const program: Program = { sizes, cursors: [], instructions: [] };
    const slots = new Map<Expression, Slot>();
    const slotOf = (node: Expression): Slot => {
      const slot = slots.get(node) ?? this.addCursor(node, stage, program);
      slots.set(node, slot);
      return slot;
    };
    const lastReader = new Map<Expression, Expression>();
    for (const node of stage.nodes) for (const operand of node.arguments) lastReader.set(operand, node);
    const free: Slot[] = [];
    for (const node of stage.nodes) {
      const operands = node.arguments.map(slotOf);
      for (const operand of new Set(node.arguments)) {
        const isSpent = lastReader.get(operand) === node && !this.stored.has(operand) && !outputs.includes(operand);
        if (isSpent) free.push(slotOf(operand));
      }
      if (this.readLater.has(node)) this.stored.set(node, { base: this.allocate(productOf(sizes)), axes: stage.axes });
      else slots.set(node, free.pop() ?? { at: this.allocate(run), mask: -1 });
      program.instructions.push({ loop: this.loopOf(node, stage, run), target: slotOf(node), operands });
    }
    outputs.forEach((node, part) => {
      program.instructions.push({ loop: this.outputLoop(part), target: slotOf(node), operands: [slotOf(node)] });
    });
    return program;
  }

  private sizesOf(axes: number[]): number[] {
    return axes.map((index) => this.axes[index].values.length);
  }

  private allocate(count: number): number {
    this.size += count;
    return this.size - count;
  }

  private addCursor(node: Expression, stage: Stage, program: Program): Slot {
    const place = this.stored.get(node);
    if (!place) throw new Error("A value is read before its stage has run.");
    const strides = stage.axes.map((axis) =>
      place.axes.includes(axis) ? productOf(this.sizesOf(place.axes.filter((other) => other > axis))) : 0,
    );
    const slot = { at: place.base, mask: strides.at(-1) === 1 ? -1 : 0 };
    if (place.axes.length > 0) program.cursors.push({ slot, base: place.base, strides });
    return slot;
  }

  private loopOf(node: Expression, stage: Stage, run: number): Loop {
    if (node.kind === "variable") return this.variableLoop(node.name, stage);
    if (node.kind === "constant") return (memory, count, to) => void memory.fill(node.re, to, to + count);
    if (node.kind === "external") {
      const imaginary = new Float64Array(run);
      this.imaginaryParts.set(node, imaginary);
      return hostLoop(node.host, imaginary);
    }
    // `re` and `im` are left only on a complex host function, which is in the same stage.
    const imaginary = this.imaginaryParts.get(node.arguments[0]);
    if (imaginary && node.name === "im") return (memory, count, to) => memory.set(imaginary.subarray(0, count), to);
    return node.name === "re" ? copyLoop : operationLoop(node.name);
  }

  private variableLoop(name: string, stage: Stage): Loop {
    const { frame, width } = this;
    if (name === "t") {
      return (memory, count, to) => {
        for (let k = 0; k < count; k++) memory[to + k] = frame.time;
      };
    }
    if (isField(name)) {
      const part = name === fieldParts.re ? 0 : 1;
      return (memory, count, to) => {
        const { u, point } = frame;
        for (let k = 0, from = point * width + part; k < count; k++, from += width) memory[to + k] = u[from];
      };
    }
    const values = this.axes.find((axis) => axis.name === name)?.values;
    if (!values) throw new Error(`The expression holds "${name}", which is not an axis of the grid.`);
    if (values.length === 1) return (memory, count, to) => void memory.fill(values[0], to, to + count);
    if (stage.axes.length !== 1) throw new Error(`The axis "${name}" is named twice.`);
    return (memory, count, to) => memory.set(values.subarray(frame.point, frame.point + count), to);
  }

  private outputLoop(part: number): Loop {
    const { frame, width } = this;
    return (memory, count, _, { 0: { at, mask } }) => {
      const { out, point } = frame;
      for (let k = 0, to = point * width + part; k < count; k++, to += width) out[to] = memory[at + (k & mask)];
    };
  }
}

function execute({ sizes, cursors, instructions }: Program, memory: Float64Array, frame: Frame): void {
  const last = sizes.length - 1;
  const length = last < 0 ? 1 : sizes[last];
  let total = 1;
  for (const size of sizes) total *= size;
  for (let point = 0, column = 0; point < total; ) {
    const count = Math.min(longestRun, length - column);
    for (const cursor of cursors) cursor.slot.at = cursor.base + column * cursor.strides[last];
    for (let axis = last - 1, row = (point - column) / length; axis >= 0; axis--) {
      const index = row % sizes[axis];
      row = (row - index) / sizes[axis];
      for (const cursor of cursors) cursor.slot.at += index * cursor.strides[axis];
    }
    frame.point = point;
    for (const { loop, target, operands } of instructions) loop(memory, count, target.at, operands);
    point += count;
    column = column + count === length ? 0 : column + count;
  }
}

/** Compiles an expression in the axes' names, `t` and `u`. With no axes the grid is a single point. */
export function compileSampler(expression: Expression, axes: readonly SampledAxis[], complex: boolean): Sampler {
  const outputs = outputsOf(expression, complex);
  const stages = groupIntoStages(outputs, axes);
  const none = new Float64Array(0);
  const frame: Frame = { time: 0, u: none, out: none, point: 0 };
  const assembler = new Assembler(stages, outputs, axes, frame);
  const programs = stages.map((stage, index) => assembler.assemble(stage, index === stages.length - 1 ? outputs : []));
  const changing = programs.filter((_, index) => stages[index].changing);
  const memory = new Float64Array(assembler.size);
  const length = productOf(axes.map(({ values }) => values.length)) * outputs.length;
  const needsField = expression.variables.has("u");
  let due = programs;
  return (time, u = none, out = new Float64Array(length)) => {
    if (out.length < length || (needsField && u.length < length))
      throw new Error(`A sampler needs ${length} numbers in u and out.`);
    frame.time = time;
    frame.u = u;
    frame.out = out;
    for (const program of due) execute(program, memory, frame);
    due = changing;
    // The caller's arrays can be large, and must not be kept alive from here.
    frame.u = frame.out = none;
    return out;
  };
}
