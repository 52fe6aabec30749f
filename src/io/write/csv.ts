// Comma-separated tables with a header and one row per node. Numbers read back to the same bits.
import type { Solution } from "../../simulation/types.js";
import { type Chunk, utf8 } from "./chunks.js";
import type { FrameEncoder } from "./solution-numpy.js";

const CHUNK_CHARACTERS = 1 << 18;

const valueColumns = (complex: boolean): string[] => (complex ? ["u_re", "u_im"] : ["u"]);

function valueCells(values: Float64Array | Float32Array, index: number, complex: boolean): string {
  // Nine digits identify an f32; printed as an f64 it would show eight more that mean nothing.
  const cell = (at: number): number => (values instanceof Float32Array ? +values[at].toPrecision(9) : values[at]);
  return complex ? `${cell(2 * index)},${cell(2 * index + 1)}` : `${cell(index)}`;
}

function* table(header: string[] | undefined, rows: number, row: (index: number) => string): Generator<Chunk> {
  let text = header ? `${header.join(",")}\n` : "";
  for (let index = 0; index < rows; index++) {
    text += `${row(index)}\n`;
    if (text.length < CHUNK_CHARACTERS) continue;
    yield { bytes: utf8(text) };
    text = "";
  }
  yield { bytes: utf8(text) };
}

function nodeTable({ u, shape, coordinates, complex }: Solution, header: string[] | undefined, prefix: string) {
  const labels = coordinates.map((nodes) => Array.from(nodes, (node) => `${node},`));
  return table(header, u.length / (complex ? 2 : 1), (node) => {
    let position = "";
    for (let axis = shape.length - 1, rest = node; axis >= 0; rest = Math.floor(rest / shape[axis--])) {
      position = labels[axis][rest % shape[axis]] + position;
    }
    return prefix + position + valueCells(u, node, complex);
  });
}

/** The field: a column for each axis, then `u`, or `u_re` and `u_im`. */
export function csvChunks(solution: Solution): Iterable<Chunk> {
  return nodeTable(solution, [...solution.axes, ...valueColumns(solution.complex)], "");
}

/** The frames one under another, with the time in a first column. */
export function csvFrames(): FrameEncoder {
  let started = false;
  return {
    add(frame): Iterable<Chunk> {
      const header = started ? undefined : ["t", ...frame.axes, ...valueColumns(frame.complex)];
      started = true;
      return nodeTable(frame, header, `${frame.time},`);
    },
    finish: () => [],
  };
}

/** What the probes recorded, in the columns of `csvFrames`: a row for each time and point. */
export function probeCsvChunks({ axes, complex, probes }: Solution): Iterable<Chunk> {
  if (!probes) return [];
  const { points, times, values } = probes;
  return table(["t", ...axes, ...valueColumns(complex)], times.length * points.length, (row) =>
    [times[Math.floor(row / points.length)], ...points[row % points.length], valueCells(values, row, complex)].join(),
  );
}
