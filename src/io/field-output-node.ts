// A run's field on disk, in the format that the file's extension names: the end alone, or frames as they come.
import { basename, extname } from "node:path";
import type { Solution } from "../simulation/types.js";
import { PendingFile, writeWhole } from "./output-node.js";
import type { Chunk } from "./write/chunks.js";
import { csvChunks, csvFrames, probeCsvChunks } from "./write/csv.js";
import { npyChunks } from "./write/numpy.js";
import { type FrameEncoder, fieldArray, npyFrames, npzFrames, solutionNpzChunks } from "./write/solution-numpy.js";
import { collectionChunks, isCurved, legacyVtkChunks, seriesChunks, xmlVtkChunks } from "./write/vtk.js";

interface Format {
  field(solution: Solution): Iterable<Chunk>;
  /** Absent where each frame takes a file of its own. */
  frames?(): FrameEncoder;
}

const FORMATS: Record<string, Format> = {
  ".npz": { field: solutionNpzChunks, frames: npzFrames },
  ".npy": { field: (solution) => npyChunks(fieldArray(solution)), frames: npyFrames },
  ".csv": { field: csvChunks, frames: csvFrames },
  ".vtk": { field: legacyVtkChunks },
  ".vtr": { field: (solution) => xmlVtkChunks(solution, "RectilinearGrid") },
  ".vts": { field: (solution) => xmlVtkChunks(solution, "StructuredGrid") },
};

/** The extensions that a field can be written with. A .pvd file lists .vtr or .vts files. */
export const FIELD_EXTENSIONS = [...Object.keys(FORMATS), ".pvd"];

export const extensionOf = (path: string): string => extname(path).toLowerCase();
const stemOf = (path: string): string => path.slice(0, -extname(path).length);
const probesPath = (path: string): string => `${stemOf(path)}.probes.csv`;
const timesPath = (path: string): string => `${stemOf(path)}.t.npy`;
const seriesPath = (path: string): string => `${path}.series`;

/** The files beside `path` that take what its format has no place for. */
export function companionPaths(path: string, has: { frames: boolean; probes: boolean }): string[] {
  const extension = extensionOf(path);
  return [
    ...(has.probes && extension !== ".npz" ? [probesPath(path)] : []),
    ...(has.frames && extension === ".npy" ? [timesPath(path)] : []),
    ...(has.frames && extension.startsWith(".vt") ? [seriesPath(path)] : []),
  ];
}

async function writeProbes(path: string, solution: Solution): Promise<void> {
  if (solution.probes && extensionOf(path) !== ".npz") await writeWhole(probesPath(path), probeCsvChunks(solution));
}

/** Writes one field. */
export async function writeField(path: string, solution: Solution): Promise<void> {
  if (extensionOf(path) === ".pvd") {
    const frames = new FrameWriter(path);
    await frames.add(solution);
    await frames.commit();
    return;
  }
  await writeWhole(path, FORMATS[extensionOf(path)].field(solution));
  await writeProbes(path, solution);
}

/** Writes frames as they come, holding only the last. No file takes its name before `commit`. */
export class FrameWriter {
  private readonly encoder: FrameEncoder | undefined;
  /** The one file of all frames, or else a file for each. */
  private readonly files: PendingFile[] = [];
  private readonly times: number[] = [];
  private last: Solution | undefined;

  constructor(private readonly path: string) {
    this.encoder = FORMATS[extensionOf(path)]?.frames?.();
  }

  get count(): number {
    return this.times.length;
  }

  async add(frame: Solution): Promise<void> {
    if (this.encoder) {
      this.files[0] ??= new PendingFile(this.path);
      await this.files[0].write(this.encoder.add(frame));
    } else {
      const file = new PendingFile(this.framePath(this.path, frame, this.count));
      this.files.push(file);
      await file.write(FORMATS[extensionOf(file.path)].field(frame));
      file.close();
    }
    this.times.push(frame.time);
    this.last = frame;
  }

  /** Completes the files. With a `tag` they go beside the path, as NAME.TAG.EXTENSION, and leave it as it was. */
  async commit(tag?: string): Promise<string> {
    const { encoder, files, times, last } = this;
    const path = tag ? `${stemOf(this.path)}.${tag}${extname(this.path)}` : this.path;
    if (!last) return path;
    if (encoder) {
      await files[0].write(encoder.finish(last, times));
      files[0].commit(path);
      if (extensionOf(path) === ".npy") await writeWhole(timesPath(path), npyChunks({ data: times }));
    } else {
      const paths = times.map((_, index) => this.framePath(path, last, index));
      for (const [index, file] of files.entries()) file.commit(paths[index]);
      const entries = times.map((time, index) => ({ name: basename(paths[index]), time }));
      if (extensionOf(path) === ".pvd") {
        await writeWhole(path, collectionChunks(entries));
      } else {
        await writeWhole(seriesPath(path), seriesChunks(entries));
        await writeWhole(path, FORMATS[extensionOf(path)].field(last));
      }
    }
    await writeProbes(path, last);
    return path;
  }

  private framePath(path: string, frame: Solution, index: number): string {
    const extension = extensionOf(path) !== ".pvd" ? extname(path) : isCurved(frame) ? ".vts" : ".vtr";
    return `${stemOf(path)}_${String(index).padStart(4, "0")}${extension}`;
  }
}
