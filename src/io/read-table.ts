// A text table to positions and values: picks the columns and reads their numbers.

import { InputError } from "../errors.js";
import { foldWord, listWords, quote } from "../problem/check.js";
import { limitsOf } from "../problem/limits.js";
import { nearest } from "../problem/suggest.js";
import { decodeText } from "../problem/text.js";
import type { ReadOptions } from "./read-npy.js";
import { numberSettler, type Reading, readNumber } from "./read-numbers.js";
import { lineError, type Rows, readRows } from "./read-rows.js";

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

function chooseColumns(table: Rows, name: string, options: TableOptions): { position?: number; values: number[] } {
  const { column, valueNames = [], positionName } = options;
  const [header] = table.headers;
  const countsRows = (index: number): boolean =>
    /^(|index|row|id|no\.?|nr\.?|unnamed: 0)$/i.test(header?.[index] ?? "-") &&
    table.rows.every(({ cells }, row) => Number(cells[index]) === Number(table.rows[0].cells[index]) + row);
  const numeric = table.numeric.filter((index, order) => order > 0 || table.numeric.length < 3 || !countsRows(index));
  const names = (table.headers.at(-1) ?? []).filter((cell) => cell !== "").slice(0, 20);
  const choices = names.length > 0 ? `the columns are ${listWords(names.map(quote))}` : "it has no header";

  let values: number[] | undefined;
  if (typeof column === "string") values = findValues(table, column, name);
  if (column !== undefined && !values) {
    const count = table.rows[0].cells.length;
    if (!(/^[1-9]\d*$/.test(`${column}`) && Number(column) <= count)) {
      const near = nearest(`${column}`, names.map(withoutUnit));
      const remedy = near
        ? `did you mean ${quote(near)}?`
        : `${choices}, so give a name or a number from 1 to ${count}`;
      throw new InputError(name, `has no column ${quote(`${column}`)}; ${remedy}`);
    }
    values = [Number(column) - 1];
  }
  if (numeric.length === 1 && (values ?? numeric)[0] === numeric[0]) {
    if (values || table.rows.every(({ cells }) => cells.filter((cell) => /\d/.test(cell)).length < 2)) {
      return { values: numeric };
    }
    // The other column holds digits but not numbers, which its first cell will show.
    return { position: numeric[0], values: [table.rows[0].cells.findIndex((cell, at) => at !== numeric[0] && cell)] };
  }
  const named = positionName === undefined ? undefined : findColumn(table, positionName, name);
  const position =
    named ??
    numeric.find(
      (index) =>
        numeric.length === 2 && values?.[0] === numeric[0] && typeof column === "string" && index !== values[0],
    ) ??
    numeric[0];
  const others = numeric.filter((index) => index !== position);
  if (others.length === 1) values ??= others;
  for (const valueName of valueNames) values ??= findValues(table, valueName, name);
  if (!values) {
    const comma = table.delimiter === "," ? "; with decimal commas, separate the columns by semicolons" : "";
    const cause = `has ${numeric.length} columns of numbers, and ${choices}`;
    throw lineError(name, table.rows[0].line, `${cause}; pick the values with column, by name or number${comma}`);
  }
  if (values.includes(position)) {
    throw new InputError(name, `column ${position + 1} holds the positions; pick another, counting from 1`);
  }
  return { position, values };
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
  const table = readRows(decodeText(input, name, limitsOf(options), typeof column === "string" ? column : ""), name);
  const chosen = chooseColumns(table, name, options);
  const parts = readColumns(
    table,
    [...chosen.values, ...(chosen.position === undefined ? [] : [chosen.position])],
    name,
  );
  const positions = chosen.position === undefined ? undefined : parts.pop();
  if (positions) {
    const direction = Math.sign(positions[positions.length - 1] - positions[0]);
    const turn = positions.findIndex((x, row) => row > 0 && (direction * (x - positions[row - 1]) < 0 || !direction));
    if (turn >= 0) {
      const cause = `position ${positions[turn]} follows ${positions[turn - 1]}`;
      throw lineError(
        name,
        table.rows[turn].line,
        `${cause}, but positions must rise or fall throughout; sort the rows`,
      );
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
