/**
 * Writes a module's bytes as text that gzip shrinks well. The kernels repeat the same instructions on other locals, and
 * the same locals under other instructions, so the two go in separate strings: a third smaller than hexadecimal.
 * src/tridiagonal/cpu/kernels.ts reads them back.
 */

/** A vector constant or shuffle, a vector operation, local.get or local.set with its index, or any other byte. */
const PIECE = /fd0[cd].{32}|fd[89a-f].01|fd0[0b]0400|41..|(2[01])(..)|../g;

const character = (number) => String.fromCharCode(35 + number);

/** The distinct `words` in hexadecimal, a character for each word used, and one for each local. */
export function pack(hexadecimal) {
  const pieces = [...hexadecimal.matchAll(PIECE)];
  const used = pieces.map(([whole, opcode]) => opcode ?? whole);
  const counts = new Map();
  for (const word of used) counts.set(word, (counts.get(word) ?? 0) + 1);
  const words = [...counts.keys()].sort((a, b) => counts.get(b) - counts.get(a));
  return {
    words: words.join(" "),
    order: used.map((word) => character(words.indexOf(word))).join(""),
    locals: pieces.map(([, , index]) => (index ? character(Number.parseInt(index, 16)) : "")).join(""),
  };
}
