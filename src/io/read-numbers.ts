// Numbers as people write them in tables: either decimal mark, grouped thousands, and Fortran's exponents.

/** A cell's number. Both readings are the same unless its one mark could be decimal or could group thousands. */
export interface Reading {
  value: number;
  /** The decimal mark that it has, or that its grouping implies. */
  mark?: "." | ",";
  /** Whether a point or a comma certainly groups its thousands. */
  grouped?: boolean;
  /** Its value if `mark` in fact groups thousands, as it may in 1,234. */
  otherwise?: number;
}

const plainPattern = /^([+-]?)(\d[\d.,]*|[.,]\d+)(?:[edq]([+-]?\d+)|([+-]\d{3}))?$/i;

/** Without a spreadsheet's text markers, and with ASCII digits and signs. */
function simplify(cell: string): string {
  return cell
    .replace(/[＋-９]/g, (wide) => wide.normalize("NFKC"))
    .replace(/[−–‐‑]/g, "-")
    .replace(/\p{Cf}/gu, "")
    .replace(/^="(.*)"$|^"(.*)"$|^'(.*?)'?$/, "$1$2$3")
    .replace(/^[+-]?\d{1,3}(?:[\s'’]\d{3})+(?=$|[.,])/, (whole) => whole.replace(/[\s'’]/g, ""));
}

/** Reads a trimmed cell, or gives nothing if it is not a number. */
export function readNumber(cell: string): Reading | undefined {
  if (cell.length > 400) return undefined;
  const match = plainPattern.exec(cell) ?? plainPattern.exec(simplify(cell));
  if (!match) return undefined;
  const [, sign, digits, lettered, bare] = match;
  // Fortran drops the letter from an exponent of three digits, but never the point.
  if (digits.endsWith(",") || (bare && !digits.includes("."))) return undefined;
  const exponent = lettered ?? bare;
  const signed = (text: string): number => Number(`${sign}${text}e${exponent ?? 0}`);
  const marks = digits.replace(/\d/g, "");
  if (marks === "") return { value: signed(digits) };
  if (marks === "." || marks === ",") {
    const mayGroup = exponent === undefined && /^[1-9]\d{0,2}[.,]\d{3}$/.test(digits);
    const otherwise = mayGroup ? signed(digits.replace(marks, "")) : undefined;
    return { value: signed(digits.replace(",", ".")), mark: marks, otherwise };
  }
  if (/^[1-9]\d{0,2}(,\d{2,3})*,\d{3}(\.\d*)?$/.test(digits) && !/,\d{3},\d\d,/.test(digits)) {
    return { value: signed(digits.replaceAll(",", "")), mark: ".", grouped: true };
  }
  if (!/^[1-9]\d{0,2}(\.\d{3})+(,\d+)?$/.test(digits)) return undefined;
  return { value: signed(digits.replaceAll(".", "").replace(",", ".")), mark: ",", grouped: true };
}

/**
 * Decides numbers such as 1,234 from the others in their table, and gives nothing where those do not tell. A point is
 * taken as decimal without evidence only if `pointIsUsual`.
 */
export function numberSettler(
  readings: Iterable<Reading>,
  pointIsUsual: boolean,
): (one: Reading) => number | undefined {
  const decimal = new Set<Reading["mark"]>();
  let grouping = false;
  for (const { mark, otherwise, grouped } of readings) {
    if (mark !== undefined && otherwise === undefined) decimal.add(mark);
    grouping ||= grouped === true;
  }
  if (decimal.size === 0 && pointIsUsual) decimal.add(".");
  return ({ value, mark, otherwise }) => {
    if (otherwise === undefined) return value;
    if (decimal.size !== 1) return undefined;
    return decimal.has(mark) ? value : grouping ? otherwise : undefined;
  };
}
