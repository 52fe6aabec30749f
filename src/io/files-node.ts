// Files on disk, behind the `#files` import.

import { open } from "node:fs/promises";
import { dirname, isAbsolute, join } from "node:path";
import { fileURLToPath } from "node:url";
import { InputError } from "../errors.js";
import { checkSize, type Limits } from "../problem/limits.js";

const causes: Record<string, string> = {
  ENOENT: "there is no such file; check the path",
  ENOTDIR: "there is no such file; check the path",
  EISDIR: "is a folder; name a file in it",
  EACCES: "may not be read; check its permissions",
};

/** A path given as text or as a `file:` URL. */
export function pathOf(file: string | URL): string {
  if (!(file instanceof URL) && typeof file !== "string") throw new InputError("file", "must be a path or a file: URL");
  if (!/^(file|https?):\/\//.test(String(file))) return String(file);
  if (String(file).startsWith("file:")) return fileURLToPath(file);
  throw new InputError(String(file), "is not on disk; fetch it, and give its text to parseProblem");
}

/** The folder that holds a file. */
export const folderOf = (path: string): string => dirname(path);

/** A path as a problem file in `directory` means it. Backslashes separate folders, so that the file travels. */
export function pathFrom(directory: string, path: string): string {
  const portable = path.replaceAll("\\", "/");
  return isAbsolute(portable) ? portable : join(directory, portable);
}

/** A file's bytes. One past the limit is refused unread, and a pipe as soon as it passes the limit. */
export async function readBytes(path: string, limit: "textBytes" | "fileBytes", limits: Limits): Promise<Uint8Array> {
  try {
    const file = await open(path);
    try {
      const status = await file.stat();
      checkSize(path, status.size, limit, limits);
      if (status.isFile() && status.size > 0) return await file.readFile();
      const chunks: Uint8Array[] = [];
      let size = 0;
      for await (const chunk of file.createReadStream({ autoClose: false, highWaterMark: 2 ** 20 })) {
        size += chunk.length;
        checkSize(path, size, limit, limits);
        chunks.push(chunk);
      }
      return Buffer.concat(chunks);
    } finally {
      await file.close();
    }
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw code === undefined ? error : new InputError(path, causes[code] ?? `cannot be read (${code})`);
  }
}
