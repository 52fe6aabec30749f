// A solution as NumPy arrays: `u`, one array per axis under its name, the time `t`, and what the probes recorded.
import type { Solution } from "../../simulation/types.js";
import { bytesOf, type Chunk, join } from "./chunks.js";
import { npyHeader, npzChunks, type StoredArray } from "./numpy.js";
import { ZipEncoder } from "./zip.js";

/** Encodes the frames of a run into one file as they come, keeping only their times. */
export interface FrameEncoder {
  add(frame: Solution): Iterable<Chunk>;
  /** Ends the file. `last` is the frame that was added last. */
  finish(last: Solution, times: number[]): Iterable<Chunk>;
}

/** The field alone. */
export const fieldArray = ({ u, shape, complex }: Solution): StoredArray => ({ data: u, shape, complex });

function companions({ axes, coordinates, probes, complex }: Solution): Record<string, StoredArray> {
  const arrays = Object.fromEntries(axes.map((name, axis) => [name, { data: coordinates[axis] }]));
  if (!probes) return arrays;
  return {
    ...arrays,
    probe_points: { data: probes.points.flat(), shape: [probes.points.length, axes.length] },
    probe_t: { data: probes.times },
    probe_u: { data: probes.values, shape: [probes.times.length, probes.points.length], complex },
  };
}

/** The chunks of a solution's .npz file. */
export function solutionNpzChunks(solution: Solution): Iterable<Chunk> {
  return npzChunks({ u: fieldArray(solution), ...companions(solution), t: { data: [solution.time], shape: [] } });
}

/** The bytes of a .npz file with `u`, one array per axis under the axis's name, the time `t` and any probes. */
export function solutionToNpz(solution: Solution): Uint8Array<ArrayBuffer> {
  return join(solutionNpzChunks(solution));
}

/** A .npz file whose `u` has a leading frame axis, with the frames' times in `t`. */
export function npzFrames(): FrameEncoder {
  const zip = new ZipEncoder();
  let started = false;
  return {
    *add(frame): Generator<Chunk> {
      if (!started) yield* zip.open("u.npy", npyHeader(fieldArray(frame), 0).length, Number.POSITIVE_INFINITY);
      started = true;
      yield* zip.write(bytesOf(frame.u));
    },
    *finish(last, times): Generator<Chunk> {
      yield* zip.close(npyHeader(fieldArray(last), times.length));
      yield* npzChunks({ ...companions(last), t: { data: times } }, zip);
    },
  };
}

/** A .npy file with a leading frame axis. */
export function npyFrames(): FrameEncoder {
  let started = false;
  return {
    *add(frame): Generator<Chunk> {
      if (!started) yield { bytes: npyHeader(fieldArray(frame), 0) };
      started = true;
      yield { bytes: bytesOf(frame.u) };
    },
    finish: (last, times) => [{ bytes: npyHeader(fieldArray(last), times.length), at: 0 }],
  };
}
