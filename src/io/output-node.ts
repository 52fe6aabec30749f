// Writing files so that a path holds its old content or the whole new one: a temporary file beside it, flushed to the
// disk and renamed. Temporaries are removed on a failure, on exit and on a signal.
import { randomBytes } from "node:crypto";
import {
  accessSync,
  closeSync,
  constants,
  fchmodSync,
  fsyncSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
  writeSync,
} from "node:fs";
import { basename, dirname, join } from "node:path";
import process from "node:process";
import { setImmediate } from "node:timers/promises";
import { InputError } from "../errors.js";
import type { Chunk } from "./write/chunks.js";

/** The signals that ask a process to end. */
export const STOP_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** The most that is written without giving a signal its turn. */
const SLICE_BYTES = 1 << 24;

const CAUSES: Record<string, string> = {
  ENOENT: "its folder does not exist; create the folder first",
  ENOTDIR: "part of the path is a file, not a folder; check the path",
  EACCES: "permission is denied; choose another place or change the permissions",
  EPERM: "permission is denied; choose another place or change the permissions",
  EROFS: "the file system is read-only; choose another place",
  ENAMETOOLONG: "the name is too long; shorten it",
  ENOSPC: "the disk is full; free some space or choose another place",
  EDQUOT: "the disk quota is used up; free some space or choose another place",
  EFBIG: "the file would be larger than the system allows; choose another place",
};

function explain(path: string, error: unknown): string {
  const { code = "", message } = error as NodeJS.ErrnoException;
  return `cannot write ${path}: ${CAUSES[code] ?? message}`;
}

const temporaries = new Set<string>();

function removeTemporaries(): void {
  for (const temporary of temporaries) forget(temporary);
}

function onSignal(signal: NodeJS.Signals): void {
  // Another listener has work to finish first, and ends the process itself.
  if (process.listenerCount(signal) > 1) return;
  removeTemporaries();
  process.kill(process.pid, signal);
}

/** Listens only while there is something to remove, since a listener makes a signal wait for running JavaScript. */
function listen(method: "on" | "off"): void {
  process[method]("exit", removeTemporaries);
  for (const signal of STOP_SIGNALS) process[method](signal, onSignal);
}

function forget(temporary: string): void {
  rmSync(temporary, { force: true });
  if (temporaries.delete(temporary) && temporaries.size === 0) listen("off");
}

const statusOf = (path: string): Stats | undefined => statSync(path, { throwIfNoEntry: false });

/** Where a path leads: writing through a symbolic link keeps the link. */
const destination = (path: string): string =>
  statusOf(path) ? realpathSync(path) : join(realpathSync(dirname(path)), basename(path));

/** A file that is being written, and takes its name only when committed. */
export class PendingFile {
  private readonly temporary: string;
  private descriptor: number | undefined;
  private length = 0;

  constructor(readonly path: string) {
    const name = `.trisweep-${randomBytes(6).toString("hex")}.tmp`;
    this.temporary = this.attempt(() => join(dirname(destination(path)), name));
    if (temporaries.size === 0) listen("on");
    temporaries.add(this.temporary);
    this.attempt(() => {
      this.descriptor = openSync(this.temporary, "wx");
      const replaced = statusOf(path);
      if (replaced) keepMode(this.descriptor, replaced.mode);
    });
  }

  async write(chunks: Iterable<Chunk>): Promise<void> {
    for (const { bytes, at } of chunks) {
      const start = at ?? this.length;
      for (let done = 0; done < bytes.length; ) {
        const count = Math.min(SLICE_BYTES, bytes.length - done);
        done += this.attempt(() => writeSync(this.descriptor as number, bytes, done, count, start + done));
        await setImmediate();
      }
      if (at === undefined) this.length += bytes.length;
    }
  }

  /** Flushes the content to the disk and frees the descriptor. */
  close(): void {
    const { descriptor } = this;
    if (descriptor === undefined) return;
    this.attempt(() => fsyncSync(descriptor));
    this.descriptor = undefined;
    this.attempt(() => closeSync(descriptor));
  }

  /** Puts the file in place, under its own name or another in the same folder. */
  commit(path = this.path): void {
    this.close();
    this.attempt(() => renameSync(this.temporary, destination(path)));
    forget(this.temporary);
  }

  /** Drops the file unless it has been committed. */
  discard(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = undefined;
    if (temporaries.has(this.temporary)) forget(this.temporary);
  }

  private attempt<Result>(action: () => Result): Result {
    try {
      return action();
    } catch (error) {
      this.discard();
      throw new Error(explain(this.path, error), { cause: error });
    }
  }
}

function keepMode(descriptor: number, mode: number): void {
  try {
    fchmodSync(descriptor, mode & 0o777);
  } catch {
    // Some file systems, such as FAT, have no permissions to keep.
  }
}

/** Replaces the file at `path` by the chunks, or leaves it as it was. */
export async function writeWhole(path: string, chunks: Iterable<Chunk>): Promise<void> {
  const file = new PendingFile(path);
  try {
    await file.write(chunks);
    file.commit();
  } finally {
    file.discard();
  }
}

function sameFile(first: string, second: string): boolean {
  try {
    return destination(first) === destination(second);
  } catch {
    return false;
  }
}

/** Refuses, naming `flag`, a path that could not be written or that is one of the `others` in use. */
export function checkOutput(flag: string, path: string, others: readonly string[]): void {
  const refuse = (problem: string): never => {
    throw new InputError(flag, problem);
  };
  if (path === "") refuse("is empty; name a file");
  let status: Stats | undefined;
  try {
    status = statusOf(path);
    if (status?.isFile()) accessSync(path, constants.W_OK);
  } catch (error) {
    refuse(explain(path, error));
  }
  if (status?.isDirectory() || /[/\\]$/.test(path)) refuse(`${path} is a folder; name a file in it`);
  if (status && !status.isFile()) refuse(`${path} is a device or a pipe; name an ordinary file`);
  if (others.some((other) => sameFile(path, other))) {
    refuse(`${path} is already an input or an output of this command; choose another name`);
  }
  try {
    new PendingFile(path).discard();
  } catch (error) {
    refuse((error as Error).message);
  }
}
