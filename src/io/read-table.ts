// A text table to positions and values: picks the columns and reads their numbers.

import { InputError } from "../errors.js";
import { foldWord, listWords, quote } from "../problem/check.js";
import { limitsOf } from "../problem/limits.js";
import { nearest } from "../problem/suggest.js";
import { firstTurn } from "../problem/tables.js";
import { decodeText } from "../problem/text.js";
import type { ReadOptions } from "./read-npy.js";
import { numberSettler, type Reading, readNumber } from "./read-numbers.js";
import { commaHint, lineError, type Rows, readRows } from "./read-rows.js";

export interface TableOptions extends ReadOptions {
  /** The column of values, by name or counted from 1. */
  column?: string | number;
  /** Names that mark the column of values when there are several and `column` is not given. */
  valueNames?: string[];
  /** A name that marks the column of positions, which is otherwise the first. */
  positionName?: string;
}

export interface TextTable {
  /** Absent when the table is a single column. */
  positions: Float64Array | undefined;
  /** In re, im pairs when `complex`. */
  values: Float64Array;
  complex: boolean;
}

const NUMBER_AND_UNIT = /^[-−+]?[\d.,]{1,30}\s?[\p{L}°%]{1,4}$/u;

const withoutUnit = (header: string): string => header.replace(/\s?[([/,].*$/s, "");

/** The column with this name: as written, else without its unit, else in any letter case. */
function findColumn({ headers }: Rows, wanted: string, name: string): number | undefined {
  const plain = (word: string): string => word.normalize("NFKC").trim();
  for (const spell of [plain, foldWord]) {
    for (const trim of [(header: string): string => header, withoutUnit]) {
      for (const header of headers) {
        const found = header.flatMap((cell, index) => (spell(trim(cell)) === spell(wanted) ? [index] : []));
        if (found.length === 1) return found[0];
        if (found.length > 1) {
          const columns = listWords(found.slice(0, 9).map((index) => `${index + 1}`));
          throw new InputError(
            name,
            `columns ${columns} are all named ${quote(wanted)}; rename them or pick by number`,
          );
        }
      }
    }
  }
  return undefined;
}

/** A column by its name, or the pair name_re, name_im. */
function findValues(table: Rows, wanted: string, name: string): number[] | undefined {
  const [whole, re, im] = ["", "_re", "_im"].map((suffix) => findColumn(table, wanted + suffix, name));
  return whole !== undefined ? [whole] : re !== undefined && im !== undefined ? [re, im] : undefined;
}

function describeHeader({ headers }: Rows): { names: string[]; words: string } {
  const names = (headers.at(-1) ?? []).filter((cell) => cell !== "").slice(0, 20);
  return { names, words: names.length > 0 ? `the columns are ${listWords(names.map(quote))}` : "it has no header" };
}

function pickValues(table: Rows, column: string | number, name: string): number[] {
  const named = typeof column === "string" ? findValues(table, column, name) : undefined;
  if (named) return named;
  const count = table.rows[0].cells.length;
  if (/^[1-9]\d*$/.test(`${column}`) && Number(column) <= count) return [Number(column) - 1];
  const { names, words } = describeHeader(table);
  const near = nearest(`${column}`, names.map(withoutUnit));
  const remedy = near ? `did you mean ${quote(near)}?` : `${words}; give a name, or a number from 1 to ${count}`;
  throw new InputError(name, `has no column ${quote(`${column}`)}; ${remedy}`);
}

/** The columns of numbers, without one that only counts the rows. */
function dataColumns({ numeric, headers, rows }: Rows): number[] {
  const [first] = numeric;
  const countsRows =
    numeric.length > 2 &&
    /^(|index|row|id|no\.?|nr\.?|unnamed: 0)$/i.test(headers[0]?.[first] ?? "-") &&
    rows.every(({ cells }, row) => Number(cells[first]) === Number(rows[0].cells[first]) + row);
  return numeric.slice(countsRows ? 1 : 0);
}

/** The column named as the axis; else the first, unless that one is out of order and another is plainly a position. */
function findPositions(table: Rows, candidates: number[], name: string, axis: string | undefined): number {
  const named = axis === undefined ? undefined : findColumn(table, axis, name);
  if (named !== undefined) return named;
  // Positions with units, as in "0.5 m", must be refused and not passed over as labels, leaving the next column in their place.
  const withUnits = (column: number): boolean =>
    table.rows.every(({ cells }) => NUMBER_AND_UNIT.test(cells[column] ?? ""));
  const skipped = table.rows[0].cells.findIndex((_, column) => column < table.numeric[0] && withUnits(column));
  if (skipped >= 0) return skipped;
  const first = table.rows.map(({ cells }) => readNumber(cells[candidates[0]] ?? "")?.value ?? Number.NaN);
  if (firstTurn(first) < 0) return candidates[0];
  const likely = ["position", "distance", "depth", "radius", "x"].map((word) => findColumn(table, word, name));
  return likely.find((column) => column !== undefined && candidates.includes(column)) ?? candidates[0];
}

function chooseColumns(table: Rows, name: string, options: TableOptions): { position?: number; values: number[] } {
  const { column, valueNames = [], positionName } = options;
  const numeric = dataColumns(table);
  let values = column === undefined ? undefined : pickValues(table, column, name);
  if (numeric.length === 1 && (values ?? numeric)[0] === numeric[0]) {
    // Beside another column the numbers are positions or values, and reading that column shows what is wrong with it.
    const other = table.rows[0].cells.findIndex((cell, index) => index > numeric[0] || (index < numeric[0] && cell));
    const isLone = values || other < 0 || (!table.headers[0]?.[other] && !table.rows[0].cells[other]);
    return isLone ? { values: numeric } : { position: numeric[0], values: [other] };
  }
  const named = typeof column === "string" ? numeric.filter((index) => !values?.includes(index)) : numeric;
  const position = findPositions(table, named.length > 0 ? named : numeric, name, positionName);
  const others = numeric.filter((index) => index !== position);
  if (others.length === 1) values ??= others;
  for (const valueName of valueNames) values ??= findValues(table, valueName, name);
  if (!values) {
    const cause = `has ${numeric.length} columns of numbers, and ${describeHeader(table).words}`;
    const remedy = `pick the values with column, by name or number${commaHint(table.delimiter)}`;
    throw lineError(name, table.rows[0].line, `${cause}; ${remedy}`);
  }
  if (!values.includes(position)) return { position, values };
  throw new InputError(name, `column ${position + 1} holds the positions; pick another, counting from 1`);
}

function readColumns({ rows, delimiter }: Rows, columns: number[], name: string): Float64Array[] {
  const readings = columns.map((column) =>
    rows.map(({ line, cells }): Reading => {
      const reading = readNumber(cells[column] ?? "");
      if (reading && Number.isFinite(reading.value)) return reading;
      const cause = cells[column] ? `holds ${quote(cells[column])}, which is not a finite number` : "is empty";
      throw lineError(name, line, `column ${column + 1} ${cause}; give a plain number, or start the line with #`);
    }),
  );
  const settle = numberSettler(readings.flat(), delimiter !== ";" || columns.length === 1);
  return readings.map((column, index) =>
    Float64Array.from(column, (reading, row) => {
      const value = settle(reading);
      if (value !== undefined) return value;
      const cause = `${quote(rows[row].cells[columns[index]])} could be ${reading.value} or ${reading.otherwise}`;
      throw lineError(name, rows[row].line, `${cause}; save the table with decimal points and no thousands separators`);
    }),
  );
}

/** Reads a table of position and value, or a single column of values, as people save them. */
export function readTextTable(input: string | Uint8Array, options: TableOptions = {}): TextTable {
  const { name = "the table", column } = options;
  const limits = limitsOf(options);
  const table = readRows(decodeText(input, name, limits, typeof column === "string" ? column : ""), name, limits);
  const chosen = chooseColumns(table, name, options);
  const parts = readColumns(
    table,
    [...chosen.values, ...(chosen.position === undefined ? [] : [chosen.position])],
    name,
  );
  const positions = chosen.position === undefined ? undefined : parts.pop();
  if (positions) {
    const turn = firstTurn(positions);
    if (turn >= 0) {
      const cause = `position ${positions[turn]} follows ${positions[turn - 1]}, but they must rise or fall throughout`;
      const remedy = "sort the rows, with the positions in the first column or in one named as the axis";
      throw lineError(name, table.rows[turn].line, `${cause}; ${remedy}`);
    }
    if (positions.length < 2) throw new InputError(name, "has only one row; a table needs at least two");
  }
  const complex = parts.length === 2;
  const length = 2 * parts[0].length;
  return {
    positions,
    values: complex ? Float64Array.from({ length }, (_, k) => parts[k & 1][k >> 1]) : parts[0],
    complex,
  };
}
