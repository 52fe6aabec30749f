// VTK's files, for ParaView. A Cartesian field is a rectilinear grid; a polar or spherical one is a structured grid of
// its points in space. VTK's first axis runs fastest, the reverse of ours.
import type { Solution } from "../../simulation/types.js";
import { closesCircle } from "../angle.js";
import { bytesOf, type Chunk, utf8 } from "./chunks.js";

const CHUNK_NUMBERS = 3 << 14;

/** An array whose numbers are computed as they are written. */
interface Column {
  name: string;
  bits: 32 | 64;
  components: number;
  tuples: number;
  at(index: number): number;
}

interface Grid {
  dimensions: number[];
  coordinates: Column[];
  points: Column;
  values: Column[];
}

/** A frame's file, named from the folder of the index that lists it. */
export interface SeriesEntry {
  name: string;
  time: number;
}

/** Whether the grid's lines are curved in space, so that it cannot be stored as a rectilinear grid. */
export const isCurved = ({ geometry, axes }: Pick<Solution, "geometry" | "axes">): boolean =>
  geometry === "sphere" || (geometry === "polar" && axes.length > 1);

const text = (...lines: string[]): Chunk => ({ bytes: utf8(`${lines.join("\n")}\n`) });

function doubles(name: string, values: ArrayLike<number>): Column {
  return { name, bits: 64, components: 1, tuples: values.length, at: (index) => values[index] };
}

function layOut(solution: Solution): Grid {
  const { u, geometry } = solution;
  const nodes = [0, 1, 2].map((axis) => solution.coordinates[axis] ?? Float64Array.of(0));
  const dimensions = nodes.map((axis) => axis.length);
  const [, angles, heights] = dimensions;
  // The first meridian is repeated after the last, or ParaView would leave a wedge open.
  if (isCurved(solution) && angles > 1 && closesCircle(nodes[1])) dimensions[1]++;
  const tuples = dimensions[0] * dimensions[1] * dimensions[2];
  const first = (point: number): number => point % dimensions[0];
  const second = (point: number): number => (Math.floor(point / dimensions[0]) % dimensions[1]) % angles;
  const third = (point: number): number => Math.floor(point / (dimensions[0] * dimensions[1]));
  const node = (point: number): number => (first(point) * angles + second(point)) * heights + third(point);

  const position = (index: number): number => {
    const point = Math.floor(index / 3);
    const component = index % 3;
    const local = [nodes[0][first(point)], nodes[1][second(point)], nodes[2][third(point)]];
    if (!isCurved(solution)) return local[component];
    const [radius, height] = geometry === "sphere" ? [Math.cos(local[0]), Math.sin(local[0])] : [local[0], local[2]];
    return component === 2 ? height : radius * (component === 0 ? Math.cos(local[1]) : Math.sin(local[1]));
  };
  const scalar = (name: string, value: (node: number) => number): Column => {
    return { name, bits: u instanceof Float32Array ? 32 : 64, components: 1, tuples, at: (at) => value(node(at)) };
  };
  return {
    dimensions,
    coordinates: nodes.map((axis, index) => doubles("XYZ"[index], axis)),
    points: { name: "Points", bits: 64, components: 3, tuples, at: position },
    values: solution.complex
      ? [
          scalar("u_abs", (at) => Math.hypot(u[2 * at], u[2 * at + 1])),
          scalar("u_re", (at) => u[2 * at]),
          scalar("u_im", (at) => u[2 * at + 1]),
        ]
      : [scalar("u", (at) => u[at])],
  };
}

function* binary(column: Column, littleEndian: boolean): Generator<Chunk> {
  const total = column.tuples * column.components;
  for (let start = 0; start < total; start += CHUNK_NUMBERS) {
    const count = Math.min(CHUNK_NUMBERS, total - start);
    const view = new DataView(new ArrayBuffer((count * column.bits) / 8));
    for (let index = 0; index < count; index++) {
      if (column.bits === 32) view.setFloat32(4 * index, column.at(start + index), littleEndian);
      else view.setFloat64(8 * index, column.at(start + index), littleEndian);
    }
    yield { bytes: bytesOf(view) };
  }
}

/** A legacy .vtk file, whose binary numbers are big-endian. */
export function* legacyVtkChunks(solution: Solution): Generator<Chunk> {
  const { dimensions, coordinates, points, values } = layOut(solution);
  const type = (column: Column): string => (column.bits === 32 ? "float" : "double");
  function* section(heading: string, column: Column): Generator<Chunk> {
    yield text(heading);
    yield* binary(column, false);
    yield text("");
  }
  const dataset = isCurved(solution) ? "STRUCTURED_GRID" : "RECTILINEAR_GRID";
  yield text("# vtk DataFile Version 3.0", `trisweep, t = ${solution.time}`, "BINARY", `DATASET ${dataset}`);
  yield* section("FIELD FieldData 1\nTimeValue 1 1 double", doubles("TimeValue", [solution.time]));
  yield text(`DIMENSIONS ${dimensions.join(" ")}`);
  if (isCurved(solution)) yield* section(`POINTS ${points.tuples} double`, points);
  else for (const axis of coordinates) yield* section(`${axis.name}_COORDINATES ${axis.tuples} double`, axis);
  const [main, ...others] = values;
  yield* section(`POINT_DATA ${main.tuples}\nSCALARS ${main.name} ${type(main)} 1\nLOOKUP_TABLE default`, main);
  // By default VTK's readers skip every SCALARS section but the first.
  if (others.length > 0) yield text(`FIELD FieldData ${others.length}`);
  for (const other of others) yield* section(`${other.name} 1 ${other.tuples} ${type(other)}`, other);
}

/** An XML file with its numbers appended raw: .vts for a structured grid, .vtr for a rectilinear one. */
export function* xmlVtkChunks(solution: Solution, type: "StructuredGrid" | "RectilinearGrid"): Generator<Chunk> {
  const { dimensions, coordinates, points, values } = layOut(solution);
  const [placeTag, places] = type === "StructuredGrid" ? ["Points", [points]] : ["Coordinates", coordinates];
  const byteLength = (column: Column): number => (column.tuples * column.components * column.bits) / 8;
  let offset = 0;
  const declare = (column: Column): string => {
    const attributes = `type="Float${column.bits}" Name="${column.name}" NumberOfComponents="${column.components}"`;
    const tag = `<DataArray ${attributes} format="appended" offset="${offset}"/>`;
    offset += 8 + byteLength(column);
    return tag;
  };
  const extent = dimensions.map((count) => `0 ${count - 1}`).join(" ");
  yield text(
    '<?xml version="1.0"?>',
    `<VTKFile type="${type}" version="1.0" byte_order="LittleEndian" header_type="UInt64">`,
    `<${type} WholeExtent="${extent}">`,
    '<FieldData><DataArray type="Float64" Name="TimeValue" NumberOfTuples="1" format="ascii">',
    `${solution.time}</DataArray></FieldData>`,
    `<Piece Extent="${extent}">`,
    `<PointData Scalars="${values[0].name}">${values.map(declare).join("")}</PointData>`,
    `<${placeTag}>${places.map(declare).join("")}</${placeTag}>`,
    `</Piece></${type}>`,
    '<AppendedData encoding="raw">',
  );
  yield { bytes: utf8("_") };
  for (const column of [...values, ...places]) {
    yield { bytes: bytesOf(BigUint64Array.of(BigInt(byteLength(column)))) };
    yield* binary(column, true);
  }
  yield text("", "</AppendedData>", "</VTKFile>");
}

/** A .pvd file, ParaView's index of XML files and their times. */
export function collectionChunks(entries: SeriesEntry[]): Chunk[] {
  const escaped = (name: string): string => name.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
  const lines = entries.map(({ name, time }) => `<DataSet timestep="${time}" file="${escaped(name)}"/>`).join("\n");
  const opening = '<VTKFile type="Collection" version="0.1"><Collection>';
  return [text('<?xml version="1.0"?>', opening, lines, "</Collection></VTKFile>")];
}

/** A .series file, ParaView's index of files of any one format and their times. */
export function seriesChunks(entries: SeriesEntry[]): Chunk[] {
  return [text(JSON.stringify({ "file-series-version": "1.0", files: entries }, undefined, 2))];
}
