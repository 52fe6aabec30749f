import { expect, test } from "vitest";
import { readTextTable } from "../../src/io/read-table.js";
import { refusal } from "../support/problems.js";

const clean = { positions: Float64Array.of(0, 0.5, 1), values: Float64Array.of(-1.5, 0.002, 1250), complex: false };
const body = "0,-1.5\n0.5,0.002\n1,1250\n";
const spaced = body.replaceAll(",", "  ");

test.each([
  ["no header", body],
  [
    "a title, comments and empty rows",
    `Sample 12, 300 K\n\n# by "A\nx,k\n(m),(W/mK)\n0,-1.5\n,\n% gap\n0.5,0.002 # low\n1,1250`,
  ],
  ["a title with a stray quote", `"6 inch pipe\n${body}`],
  ["a title of two words, one a number", `2024 results\n${spaced}`],
  ["a count of rows", `3\n${spaced}`],
  ["closing notes", `${body}Total,1248.5\nSource: lab 3\n`],
  ["a repeated header", "x,k\n0,-1.5\nx,k\n0.5,0.002\n1,1250"],
  ["semicolons and decimal commas", "sep=;\nx;k\n0;-1,5\n0,5;2,0E-3\n1;1.250,00\n"],
  ["tabs and decimal commas", "0\t-1,5\n0,5\t0,002\n1\t1\u202f250,0\n"],
  ["spaces and decimal commas", " 0,0 -1,5\n 0,5 0,002\n 1,0 1250,0\n"],
  ["quoted decimal commas", '"0","-1,5"\n"0,5","0,002"\n"1","1250"\n'],
  ["spaces around commas", "0 , -1.5\n0.5, 0.002\n1 ,1250,\n"],
  ["grouped thousands", '0,-1.5\n0.5,0.002\n1,"1,250.0"\n'],
  ["Fortran's exponents", "0.D0 -1.5D+00\n.5d0 2.0D-3\n+1. 1.25+003\n"],
  ["a typographic minus and old line ends", body.replace("-", "−").replaceAll("\n", "\r")],
  ["pandas' index", ",0,1\n0,0,-1.5\n1,0.5,0.002\n2,1,1250\n"],
  ["R's row names", '"x" "k"\n"1" 0 -1.5\n"2" 0.5 0.002\n"3" 1 1250\n'],
  ["a column of labels", "a,0,-1.5\nb c,0.5,0.002\nd,1,1250\n"],
  ["UTF-8 with a mark", Buffer.from(`\ufeff${body}`)],
  ["UTF-16", Buffer.from(`\ufeff${body}`, "utf16le")],
  ["UTF-16, big-endian and unmarked", Buffer.from(body, "utf16le").swap16()],
  ["a Windows code page", Buffer.from(`Länge (µm),k\r\n${body}\x1a`, "latin1")],
])("reads a table with %s", (_, input) => {
  expect(readTextTable(input)).toEqual(clean);
});

const wide = "0,9,-1.5\n0.5,,0.002\n1,7,1250\n";
test.each([
  [`x,c,k\n${wide}`, { column: "k" }],
  [`x,K,k\n${wide}`, { column: "k" }],
  [wide, { column: 3 }],
  [`x,c,Diffusivity [m2/s]\n${wide}`, { valueNames: ["diffusivity"] }],
  [`x,c,"k\n(W/mK)"\n${wide}`, { column: "K" }],
  [`x,300,400\n${wide}`, { column: "400" }],
  [`# x (m) c k (W/m K)\n${wide.replace(",,", ",8,").replaceAll(",", " ")}`, { column: "k" }],
  [Buffer.from(`x,c,\xf2\xe5\xef\xeb\xee\n${wide}`, "latin1"), { column: "тепло" }],
  ["k,z\n-1.5,0\n0.002,0.5\n1250,1", { positionName: "z" }],
  ["c,k,depth\n1,-1.5,0\n3,0.002,0.5\n2,1250,1", { column: "k" }],
])("picks a column of %j", (input, options) => {
  expect(readTextTable(input, options)).toEqual(clean);
});

test("reads one column, complex columns, and 1,250 where other numbers settle it", () => {
  expect(readTextTable("Run 1 of 2\n1\n2.5\n3")).toMatchObject({
    positions: undefined,
    values: Float64Array.of(1, 2.5, 3),
  });
  const complex = readTextTable("x,u_re,u_im\n0,1,2\n1,3,4", { column: "u" });
  expect(complex).toMatchObject({ values: Float64Array.of(1, 2, 3, 4), complex: true });
  expect([...readTextTable("0;1,250\n0,5;2").values]).toEqual([1.25, 2]);
  expect([...readTextTable("0;1.250\n1;2.000,5").values]).toEqual([1250, 2000.5]);
});

test.each([
  ["0;1,250\n1;2,500", /line 1: "1,250" could be 1.25 or 1250/],
  ["0;1,5\n1;2.500", /line 2: "2.500" could be/],
  ["x,k\n0,1\n0,5,2\n1,3", /line 3: .* 3 cells .* decimal marks/],
  ["0 1 2\n0.5 2\n1 3 4", /line 2: .* 2 cells/],
  ["x,k\n0,1\n0.5,\n1,3", /line 3: column 2 is empty/],
  ["x,k\nNaN,1\n0.5,2\n1,3", /line 2: column 1 holds "NaN"/],
  ["x,k\n0,about 1\n0.5,2\n1,3", /line 2: column 2 holds "about 1"/],
  ["x,k\n0,1\n#DIV/0!,2\n1,3", /line 3: column 1 holds "#DIV\/0!"/],
  ["x,k\n0,1\n0.5,2\n1 m,3", /line 4: column 1 holds "1 m"/],
  ["depth,k,c\n0 m,1,0\n0.5 m,2,0.7\n1 m,3,1", /line 2: column 1 holds "0 m"/, { column: "k" }],
  ["x,k\n0,1%\n0.5,2%\n1,3%", /line 2: column 2 holds "1%"/],
  ["x,k\n0,\n0.5,\n1,", /line 2: column 2 is empty/],
  ["0,1\n0.5,10²\n1,1", /line 2/],
  ["0,1\n0.5,1e999\n1,1", /line 2: .* not a finite number/],
  ["0,1\n0.7,2\n0.5,2\n1,3", /line 3: position 0.5 follows 0.7/],
  [`x,c,k\n${wide}`, /the columns are "x", "c" and "k"; pick/],
  [`x,c,kappa\n${wide}`, /did you mean "kappa"/, { column: "kapa" }],
  [`x,k,k\n${wide}`, /columns 2 and 3/, { column: "k" }],
  [wide, /holds the positions/, { column: 1 }],
  ["x,k\n", /line 1: .* not a row of numbers/],
  ["", /is empty/],
  [body, /limit textBytes/, { limits: { textBytes: 10 } }],
  [body, /limit tableLines/, { limits: { tableLines: 2 } }],
])("refuses %j", (input, message, options = {}) => {
  expect(refusal(() => readTextTable(input, options)).message).toMatch(message);
});
