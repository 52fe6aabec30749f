// The `#files` import where there is no disk.

import { InputError } from "../errors.js";

export const pathOf = (file: string | URL): string => String(file);

export const folderOf = (): string => "";

export const pathFrom = (_directory: string, path: string): string => path;

export async function readBytes(path: string): Promise<Uint8Array> {
  throw new InputError(
    path,
    "a browser cannot read files by path; give data inline, as an array or as { positions, values }, " +
      "and a problem's text to parseProblem",
  );
}
