// Numbers, summaries and tables as the terminal shows them.
import type { BackendName, Precision } from "../options.js";

/** A small figure such as an error: two digits and an exponent. */
export const scientific = (value: number): string => (value === 0 ? "0" : value.toExponential(2));

export const rounded = (value: number, digits = 7): string => String(Number(value.toPrecision(digits)));

export const counted = (count: number, noun: string): string =>
  `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

export const duration = (seconds: number): string =>
  seconds < 1 ? `${rounded(1000 * seconds, 3)} ms` : `${rounded(seconds, seconds < 1000 ? 3 : 5)} s`;

/** Text from a user's file, without the control characters that a terminal would obey. */
export const printable = (text: string): string => text.replace(/\p{Cc}+/gu, " ");

export function describeBackend(result: { backend: BackendName; precision: Precision; adapter?: string }): string {
  return result.backend === "cpu" ? "CPU" : `WebGPU${result.adapter ? ` on ${result.adapter}` : ""}`;
}

/** Rows in aligned columns. The first `textColumns` are set left and the rest right. */
export function table(rows: string[][], textColumns = Number.POSITIVE_INFINITY): string {
  const widths: number[] = [];
  for (const row of rows) for (const [at, cell] of row.entries()) widths[at] = Math.max(widths[at] ?? 0, cell.length);
  const pad = (cell: string, at: number): string =>
    at < textColumns ? cell.padEnd(widths[at]) : cell.padStart(widths[at]);
  return rows.map((row) => `  ${row.map(pad).join("  ")}`.trimEnd()).join("\n");
}

/** Prints one line of JSON, with typed arrays as plain ones. */
export function printJson(value: unknown): void {
  console.log(JSON.stringify(value, (_, entry) => (ArrayBuffer.isView(entry) ? [...(entry as Float64Array)] : entry)));
}

export function warn(message: string): void {
  console.error(`trisweep: warning: ${message}`);
}
