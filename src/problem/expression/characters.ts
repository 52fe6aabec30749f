/** Turns pasted mathematics into the parser's alphabet, and remembers where each character came from. */

const spellings: [characters: string, plain: string][] = [
  ["−–—‐‑‒﹣", "-"],
  ["×·⋅∙•∗✕", "*"],
  ["÷∕⁄", "/"],
  ["≤⩽", "<="],
  ["≥⩾", ">="],
  ["≠", "!="],
  ["∧", "&&"],
  ["∨", "||"],
  ["¬", "!"],
  ["ˆ", "^"],
];
const replacements = new Map(spellings.flatMap(([characters, plain]) => [...characters].map((one) => [one, plain])));

/** A run of superscripts, or else one character with its accents. */
const pieces = /([⁺⁻]?[⁰¹²³⁴-⁹]+)|.\p{M}*/gsu;

/** One spelling for names that look alike: µ and μ, ϕ and φ, x₀ and x0. */
export const plainName = (name: string): string => name.normalize("NFKC");

function plainPiece(piece: string): string {
  if (/^\p{Cf}$/u.test(piece)) return "";
  if (/^\s$/.test(piece)) return " ";
  const replaced = replacements.get(piece);
  if (replaced) return replaced;
  // Anything else that changes meaning when flattened, such as ½ or ˣ, is left for the parser to refuse.
  return /^[\p{Lu}\p{Ll}\p{Nd}₀-₉ₐ-ₜᵢ-ᵪ！-～]/u.test(piece) ? plainName(piece) : piece;
}

/** The plain text, and for each of its positions (and its end) the position in `text`. */
export function toPlainText(text: string): { plain: string; origins: number[] } {
  let plain = "";
  const origins: number[] = [];
  for (const { 0: piece, 1: superscript, index } of text.matchAll(pieces)) {
    const written = superscript ? `^(${plainName(superscript).replace("−", "-")})` : plainPiece(piece);
    plain += written;
    while (origins.length < plain.length) origins.push(index);
  }
  origins.push(text.trimEnd().length);
  return { plain, origins };
}
