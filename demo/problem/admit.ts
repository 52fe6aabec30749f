// What the page takes. Typed text and a link's text pass the same gate.

import { InputError, type Problem, parseProblem } from "trisweep";

/** The solver refuses a problem past these before it allocates anything. */
export const pageLimits = { textBytes: 2 ** 16, cells: 2 ** 21 };
const MOST_ENTRIES = { layers: 64, probes: 64 };
/** One step is one submission to the GPU, which nothing can interrupt. */
const MOST_SWEEPS = 16;

function refuseFiles(value: unknown, path: string): void {
  if (typeof value !== "object" || value === null || path === "parameters") return;
  if ("file" in value) {
    throw new InputError(path, "the page cannot read a file; give the data inline, as { positions, values }");
  }
  for (const [key, inner] of Object.entries(value)) {
    refuseFiles(inner, Array.isArray(value) ? `${path}[${key}]` : path ? `${path}.${key}` : key);
  }
}

/** The problem in a text, if the page may run it. */
export function admit(text: string): Problem {
  if (new Blob([text]).size > pageLimits.textBytes) {
    throw new InputError(
      "",
      `the page takes ${pageLimits.textBytes / 1024} KiB of text; use the command line for more`,
    );
  }
  const problem = parseProblem(text);
  for (const field of ["layers", "probes"] as const) {
    if ((problem[field]?.length ?? 0) <= MOST_ENTRIES[field]) continue;
    throw new InputError(field, `the page takes ${MOST_ENTRIES[field]} at most; use the command line for more`);
  }
  const { sweeps = 0 } = problem.time ?? {};
  if (!(Number(sweeps) <= MOST_SWEEPS)) {
    throw new InputError("time.sweeps", `the page takes a number up to ${MOST_SWEEPS}; use the command line for more`);
  }
  refuseFiles(problem, "");
  return problem;
}
