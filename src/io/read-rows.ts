// Splits a text table into its headers and its rows of data. The delimiter is the one that gives the most rows of
// numbers, and the data is the block of rows that look like the majority.

import Papa from "papaparse";
import { InputError } from "../errors.js";
import { quote } from "../problem/check.js";
import { formatBytes, type Limits } from "../problem/limits.js";
import { readNumber } from "./read-numbers.js";

interface Row {
  /** Counted from 1. */
  line: number;
  cells: string[];
}

export interface Rows {
  delimiter: string;
  /** The lines above the data that may name its columns, nearest first. */
  headers: string[][];
  /** The indices of the columns that hold numbers. */
  numeric: number[];
  rows: Row[];
}

/** A spreadsheet's errors start with # too, and are not comments. */
const commentPattern = /^\s*"?(?!#(?:N\/A|[A-Z/0]+[!?]))(?:#|%|!|\/\/)+/;
const trailingComment = /(?<=\s)(?:#|!|\/\/) [^"]{0,200}$/;
const missingPattern = /^(|-+|\?|[+-]?(nan|inf|infinity)|n\/?a|null|none|#.*)$/i;
const delimiters = ["\t", ";", "|", " ", ","];
/** Enough rows to recognise a table by. */
const sampleSize = 400;
/** About what a line of two numbers takes while it is read. */
const bytesPerLine = 512;

const isNumber = (cell: string | undefined): boolean => cell !== undefined && readNumber(cell) !== undefined;
const usedLength = (cells: string[]): number => cells.findLastIndex((cell) => cell !== "") + 1;

export const lineError = (name: string, line: number, problem: string): InputError =>
  new InputError(`${name}, line ${line}`, problem);

/** For a fault that unquoted decimal commas would explain. */
export const commaHint = (delimiter: string): string =>
  delimiter === "," ? "; if commas are decimal marks, use points or separate the columns by semicolons" : "";

/** The rows that are not empty. A space as the delimiter stands for any run of white space. */
function split(lines: string[], delimiter: string): Row[] {
  const text = (delimiter === " " ? lines.map((line) => line.trim().replace(/[ \t]+/g, " ")) : lines).join("\n");
  const quoted = Papa.parse<string[]>(text, { delimiter, newline: "\n" });
  // A stray quote, as in a title, must not swallow the rows after it.
  const { data } =
    quoted.errors.length > 0 ? Papa.parse<string[]>(text, { delimiter, newline: "\n", fastMode: true }) : quoted;
  const rows: Row[] = [];
  let line = 1;
  for (const raw of data) {
    const cells = raw.map((cell) => cell.trim());
    if (usedLength(cells) > 0) rows.push({ line, cells });
    line += raw.reduce((count, cell) => count + (cell.includes("\n") ? cell.split("\n").length - 1 : 0), 1);
  }
  return rows;
}

function chooseDelimiter(lines: string[]): string {
  const sample = lines.filter((line) => /\d/.test(line)).slice(-sampleSize);
  const isStray = (cell: string): boolean => /^[,;|]|\d[,;|]$/.test(cell);
  const score = (delimiter: string): number =>
    split(sample, delimiter).filter(
      ({ cells }) => cells.filter(isNumber).length > 1 && !(delimiter === " " && cells.some(isStray)),
    ).length;
  // The comma comes last, so that it loses a tie in which it is the decimal mark.
  const scores = delimiters.map(score);
  const best = Math.max(...scores);
  const isOneColumn = sample.filter((line) => /^[^,]+$/.test(line) && isNumber(line.trim())).length > sample.length / 2;
  if (isOneColumn) return ";";
  // Without two numbers in any row the table will be refused, and its own delimiter gives the clearest message.
  return best > 0
    ? delimiters[scores.indexOf(best)]
    : ([..."\t;|,"].find((one) => sample.at(-1)?.includes(one)) ?? " ");
}

/** Names separated by spaces, with units such as "(W/m K)" kept beside their names. */
function spacedNames(line: string, width: number): string[] {
  const wide = line.trim().split(/\s{2,}|\t/);
  const words = line.match(/"[^"]*"|[^\s([]+(?: ?(?:\([^)]{0,99}\)|\[[^\]]{0,99}\]))?/g) ?? [];
  const names = (wide.length === width ? wide : words).map((name) => name.replace(/^"|"$/g, ""));
  // R leaves its column of row numbers unnamed.
  return names.length === width - 1 && line.trim().startsWith('"') ? ["", ...names] : names;
}

/** The readings, nearest first, of the lines above the data that have a name for each column. Comments count. */
function findHeaders(above: string[], lastRow: Row | undefined, delimiter: string, width: number): string[][] {
  const lines = above.filter((line) => /[^\s,;|]/.test(line)).slice(-20);
  const readings = lines.flatMap((written) => {
    const line = written.slice(0, 2 ** 16).replace(/^\s*(?:#|%|!|\/\/)+/, "");
    // NumPy's savetxt takes its header as it comes, whatever the delimiter.
    const other = delimiter === " " ? "," : delimiter;
    const cells = line.includes(other) ? split([line], other)[0]?.cells : undefined;
    if (cells && usedLength(cells) >= width) return [cells];
    return [spacedNames(line, width)].filter((names) => names.length === width);
  });
  // A quoted name may span lines.
  if (lastRow?.cells.some((cell) => cell.includes("\n"))) readings.push(lastRow.cells);
  return readings.reverse();
}

/** The first and last of the rows that are data, or that were meant to be and must be refused and not skipped. */
function findBlock(all: Row[], numeric: number[], width: number): [first: number, last: number] {
  const numbers = ({ cells }: Row): number => numeric.filter((column) => isNumber(cells[column])).length;
  const isDamaged = (row: Row | undefined): boolean =>
    row !== undefined &&
    numbers(row) > 0 &&
    row.cells.length >= width &&
    usedLength(row.cells) <= width &&
    numeric.every((column) => /\d/.test(row.cells[column]) || missingPattern.test(row.cells[column]));
  // Pandas heads unnamed columns with their numbers.
  const isNumbering = ({ cells }: Row): boolean => cells.every((cell, index) => cell === (index ? `${index - 1}` : ""));
  const isWhole = (row: Row): boolean => numeric.length > 0 && numbers(row) === numeric.length;
  let first = all.findIndex(isWhole);
  while (isDamaged(all[first - 1]) && !isNumbering(all[first - 1])) first--;
  return [first, all.findLastIndex((row) => isNumber(row.cells[numeric[0]]) || isDamaged(row))];
}

/** Finds the data in a table's text, past any title, comments, header and closing notes. */
export function readRows(text: string, name: string, { tableLines }: Limits): Rows {
  const written = text.split("\n", Math.min(tableLines + 2, 2 ** 32 - 1));
  if (written.length > tableLines + 1) {
    const cause = `has more than ${tableLines} lines, which would need over ${formatBytes(bytesPerLine * tableLines)}`;
    throw new InputError(name, `${cause} of memory; save it as .npy, or raise the limit tableLines`);
  }
  const lines = written.map((line) => (commentPattern.test(line) ? "" : line.replace(trailingComment, "")));
  const delimiter = chooseDelimiter(lines);
  const all = split(lines, delimiter);
  const sample = all.filter(({ cells }) => cells.some(isNumber)).slice(-sampleSize);
  const width = sample.map(({ cells }) => usedLength(cells)).sort((a, b) => a - b)[sample.length >> 1] ?? 0;
  const numeric = Array.from({ length: width }, (_, column) => column).filter(
    (column) => 2 * sample.filter(({ cells }) => isNumber(cells[column])).length >= sample.length,
  );
  const [first, last] = findBlock(all, numeric, width);
  if (first < 0) {
    const seen = all.at(-1);
    if (!seen) throw new InputError(name, "is empty; it needs rows of position and value");
    const cause = `${quote(written[seen.line - 1])} is not a row of numbers, nor is any before it`;
    throw lineError(name, seen.line, `${cause}; give rows of position and value, as plain numbers without units`);
  }
  const headers = findHeaders(written.slice(0, all[first].line - 1), all[first - 1], delimiter, width);
  const repeated = new Set(all.slice(0, first).map(({ cells }) => cells.join()));
  const rows = all
    .slice(first, last + 1)
    .filter(({ cells }) => isNumber(cells[numeric[0]]) || !repeated.has(cells.join()));
  const widest = Math.max(width, ...headers.map(usedLength));
  for (const { line, cells } of rows) {
    // With these two delimiters a missing cell shifts the others.
    const isShort = (delimiter === "," || delimiter === " ") && cells.length <= numeric[numeric.length - 1];
    if (!isShort && !cells.slice(widest).some(isNumber)) continue;
    const cause = `${quote(written[line - 1])} has ${usedLength(cells)} cells where other rows have ${width}`;
    throw lineError(name, line, `${cause}; mend the row, or start it with # if it is a note${commaHint(delimiter)}`);
  }
  return { delimiter, headers, numeric, rows };
}
