// Splits a text table into its headers and its rows of data. The delimiter is the one that gives the most rows of
// numbers, and the data is the block of rows that look like the majority.

import Papa from "papaparse";
import { InputError } from "../errors.js";
import { quote } from "../problem/check.js";
import { readNumber } from "./read-numbers.js";

export interface Row {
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

const commentPattern = /^\s*"?(?:#|%|!|\/\/)+/;
const missingPattern = /^(|-+|\?|[+-]?(nan|inf|infinity)|n\/?a|null|none|#.*)$/i;
/** Enough rows to recognise a table by. */
const sampleSize = 400;

const isNumber = (cell: string | undefined): boolean => cell !== undefined && readNumber(cell) !== undefined;
const usedLength = (cells: string[]): number => cells.findLastIndex((cell) => cell !== "") + 1;

export const lineError = (name: string, line: number, problem: string): InputError =>
  new InputError(`${name}, line ${line}`, problem);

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
  const score = (delimiter: string): number =>
    split(sample, delimiter).filter(
      ({ cells }) =>
        cells.filter(isNumber).length > 1 && !(delimiter === " " && cells.some((cell) => /^[,;|]|\d[,;|]$/.test(cell))),
    ).length;
  // The comma comes last, so that it loses a tie in which it is the decimal mark.
  const delimiters = ["\t", ";", "|", " ", ","];
  const scores = delimiters.map(score);
  const best = Math.max(...scores);
  // One column of numbers may still have a title that splits into two.
  const single = sample.filter((line) => isNumber(line.trim())).length;
  return best === 0 || (single > best && best < 3 && !sample.at(-1)?.includes(","))
    ? ";"
    : delimiters[scores.indexOf(best)];
}

/** Names separated by spaces, with units such as "(W/m K)" kept beside their names. */
function spacedNames(line: string, width: number): string[] {
  const wide = line.trim().split(/\s{2,}|\t/);
  const words = line.match(/"[^"]*"|[^\s([]+(?: ?(?:\([^)]{0,99}\)|\[[^\]]{0,99}\]))?/g) ?? [];
  const names = (wide.length === width ? wide : words).map((name) => name.replace(/^"|"$/g, ""));
  // R leaves its column of row numbers unnamed.
  return names.length === width - 1 && line.trim().startsWith('"') ? ["", ...names] : names;
}

/** Finds the data in a table's text, past any title, comments, header and closing notes. */
export function readRows(text: string, name: string): Rows {
  const written = text.split("\n");
  const lines = written.map((line) => (commentPattern.test(line) ? "" : line.replace(/(?<=\s)(#|!|\/\/) [^"]*$/, "")));
  const delimiter = chooseDelimiter(lines);
  const all = split(lines, delimiter);
  const sample = all.filter(({ cells }) => cells.some(isNumber)).slice(-sampleSize);
  const width = sample.map(({ cells }) => usedLength(cells)).sort((a, b) => a - b)[sample.length >> 1] ?? 0;
  const numeric = Array.from({ length: width }, (_, column) => column).filter(
    (column) => 2 * sample.filter(({ cells }) => isNumber(cells[column])).length >= sample.length,
  );
  const startsWithNumber = ({ cells }: Row): boolean => isNumber(cells[numeric[0]]);
  const isData = (row: Row): boolean =>
    startsWithNumber(row) &&
    row.cells.length > (numeric[1] ?? 0) &&
    numeric.every((column) => isNumber(row.cells[column]) || missingPattern.test(row.cells[column] ?? ""));
  const first = all.findIndex(isData);
  if (first < 0) {
    const seen = all.at(-1);
    if (!seen) throw new InputError(name, "is empty; it needs rows of position and value");
    const cause = `${quote(written[seen.line - 1])} is not a row of numbers, nor is any before it`;
    throw lineError(name, seen.line, `${cause}; give plain numbers, without units`);
  }

  const above = written.slice(0, all[first].line - 1).filter((line) => /[^\s,;|]/.test(line));
  const bare = above.slice(-20).map((line) => line.slice(0, 2 ** 16).replace(/^\s*(?:#|%|!|\/\/)+/, ""));
  const candidates = bare.flatMap((line) => [
    delimiter === " " ? spacedNames(line, width) : (split([line], delimiter)[0]?.cells ?? []),
    ...(delimiter === " "
      ? [split([line], ",")[0]?.cells ?? []]
      : [spacedNames(line, width)].filter(() => !line.includes(delimiter))),
  ]);
  // A quoted name may span lines.
  const headers = [
    ...candidates,
    ...(delimiter === " "
      ? []
      : all
          .slice(0, first)
          .slice(-1)
          .map(({ cells }) => cells)),
  ]
    .filter((cells) => usedLength(cells) >= width && (delimiter !== " " || cells.length === width))
    .reverse();

  const repeated = new Set(all.slice(0, first).map(({ cells }) => cells.join()));
  const last = all.findLastIndex(startsWithNumber);
  const rows = all.slice(first, last + 1).filter((row) => startsWithNumber(row) || !repeated.has(row.cells.join()));
  const widest = Math.max(width, ...headers.map(usedLength));
  for (const { line, cells } of rows) {
    // With these two delimiters a cell too few or too many shifts the others.
    const shifted = (delimiter === "," || delimiter === " ") && cells.length <= numeric[numeric.length - 1];
    if (!shifted && !cells.slice(widest).some(isNumber)) continue;
    const comma = delimiter === "," ? "; with decimal commas, separate the columns by semicolons" : "";
    const cause = `${quote(written[line - 1])} has ${usedLength(cells)} cells where other rows have ${width}`;
    throw lineError(name, line, `${cause}; mend the row, or start it with # if it is a note${comma}`);
  }
  return { delimiter, headers, numeric, rows };
}
