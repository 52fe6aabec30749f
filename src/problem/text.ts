// The one place where bytes become text.

import { InputError } from "../errors.js";
import { checkSize, type Limits } from "./limits.js";

const codePages = [
  "windows-1252",
  "windows-1250",
  "windows-1251",
  "windows-1253",
  "shift_jis",
  "gbk",
  "big5",
  "euc-kr",
  "utf-8",
];

function decodeUtf32(bytes: Uint8Array, littleEndian: boolean): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const point = (index: number): number => Math.min(view.getUint32(4 * index, littleEndian), 0x10ffff);
  return Array.from({ length: bytes.length >> 2 }, (_, index) => String.fromCodePoint(point(index))).join("");
}

function tryDecoding(bytes: Uint8Array, encoding: string, fatal: boolean): string | undefined {
  try {
    return new TextDecoder(encoding, { fatal }).decode(bytes);
  } catch {
    return undefined;
  }
}

function decodeBytes(bytes: Uint8Array, expected: string): string {
  const [a, b, c, d] = bytes;
  if (a === 0xff && b === 0xfe && c === 0 && d === 0) return decodeUtf32(bytes, true);
  if (a === 0 && b === 0 && c === 0xfe && d === 0xff) return decodeUtf32(bytes, false);
  // Without a mark, UTF-16 shows in the zero half of its digits and line ends.
  const head = bytes.subarray(0, 1024);
  const [even, odd] = [0, 1].map((half) => head.filter((byte, index) => byte === 0 && index % 2 === half).length);
  if ((a === 0xff && b === 0xfe) || odd > 4 * even + head.length / 16) return new TextDecoder("utf-16le").decode(bytes);
  if ((a === 0xfe && b === 0xff) || even > 4 * odd + head.length / 16) return new TextDecoder("utf-16be").decode(bytes);
  const unicode = tryDecoding(bytes, "utf-8", !(a === 0xef && b === 0xbb && c === 0xbf));
  if (unicode !== undefined) return unicode;
  // Numbers read alike in every code page, so the choice matters only for names, and for Shift JIS, where a letter's
  // second byte can be a backslash.
  const start = bytes.subarray(0, 2 ** 16);
  const isJapanese = /[ぁ-ヶ]{2}/.test(tryDecoding(bytes, "shift_jis", true) ?? "");
  const pages = isJapanese ? ["shift_jis", ...codePages] : codePages;
  const page = pages.find((name) => tryDecoding(start, name, false)?.includes(expected));
  return new TextDecoder(page ?? pages[0]).decode(bytes);
}

/**
 * Text with "\n" line ends and no byte-order mark, from UTF-8, UTF-16, UTF-32 or a Windows code page. Among code pages
 * it takes the first in which the text holds the word `expected`.
 */
export function decodeText(input: string | Uint8Array, name: string, limits: Limits, expected = ""): string {
  checkSize(name, input.length, "textBytes", limits);
  const decoded = typeof input === "string" ? input : decodeBytes(input, expected);
  let end = decoded.length;
  while (decoded[end - 1] === "\0" || decoded[end - 1] === "\x1a") end--;
  const text = decoded.slice(0, end).replace(/^\uFEFF+/, "");
  if (text.includes("\0")) {
    const { line } = positionAt(text, text.indexOf("\0"));
    throw new InputError(name, `is not text: line ${line} holds a zero byte; save it as plain text, such as UTF-8`);
  }
  return text.replace(/\r\r\n|\r\n?/g, "\n");
}

/** The line and column of an offset, counted from 1. */
export function positionAt(text: string, offset: number): { line: number; column: number } {
  let [line, start] = [1, 0];
  for (let next = text.indexOf("\n"); next >= 0 && next < offset; next = text.indexOf("\n", start)) {
    line++;
    start = next + 1;
  }
  return { line, column: offset - start + 1 };
}
