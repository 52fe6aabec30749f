// Finds a field in a problem's text. TOML and JSON nest alike once headers and dotted keys are followed, so one scan of
// the tokens serves both.

import { foldWord } from "./check.js";
import { positionAt } from "./text.js";

/** Strings, comments, bare words and punctuation. A string that is never closed ends with its line or the text. */
export const tokenPattern =
  /"""[\s\S]*?(?:"{3,5}|$)|'''[\s\S]*?(?:'{3,5}|$)|"[^"\\\n]*(?:\\.[^"\\\n]*){0,9999}"?|'[^'\n]*'?|(?:#|\/\/).*|\/\*[\s\S]*?(?:\*\/|$)|[\w$+-]+|[^ \t]/g;

/**
 * Where a field, as an `InputError` names it, stands in TOML or JSON text; for a field that is missing, the nearest one
 * that should hold it.
 */
export function locateField(text: string, field: string): { line: number; column: number } | undefined {
  // Parameters differ by letter case, and nothing else does.
  const step = (path: string[], key: string): string[] => [...path, path[0] === "parameters" ? key : foldWord(key)];
  const wanted = (field.match(/[^.[\]"]+/g) ?? []).reduce(step, []);
  let best = { depth: 0, offset: 0 };
  const visit = (path: string[], offset: number): void => {
    const depth = wanted.findIndex((key, index) => key !== path[index]);
    if ((depth < 0 ? wanted.length : depth) > best.depth) best = { depth: depth < 0 ? wanted.length : depth, offset };
  };

  const open: { path: string[]; index?: number }[] = [];
  const counts = new Map<string, number>();
  let [table, current]: string[][] = [[], []];
  let words: { key: string; offset: number }[] = [];
  let [header, inValue] = [0, false];
  for (const { 0: token, index: offset } of text.matchAll(tokenPattern)) {
    if (best.depth === wanted.length || open.length > 100) break;
    if (/^(#|\/\/|\/\*|\.)/.test(token)) continue;
    const top = open.at(-1);
    if (top?.index !== undefined && !",]\n".includes(token)) {
      current = [...top.path, String(top.index)];
      visit(current, offset);
    }
    if (token === "[" && !top && !inValue) header++;
    else if (token === "]" && header > 0) {
      table = words.slice(0, 8).reduce((path: string[], { key }, index) => {
        const next = step(path, key);
        if (header === 2 && index === words.length - 1) counts.set(`${next}`, (counts.get(`${next}`) ?? -1) + 1);
        return counts.has(`${next}`) ? [...next, String(counts.get(`${next}`))] : next;
      }, []);
      visit(table, words.at(-1)?.offset ?? offset);
      header = 0;
    } else if (token === "=" || token === ":") {
      current = words.slice(0, 8).reduce((path, { key }) => step(path, key), top?.path ?? table);
      visit(current, words[0]?.offset ?? offset);
      inValue = true;
    } else if (token === "[" || token === "{") open.push({ path: current, index: token === "[" ? 0 : undefined });
    else if (token === "]" || token === "}") open.pop();
    else if (token === "," && top?.index !== undefined) top.index++;
    else if (token === "\n" && !top) inValue = false;
    if (token.length === 1 && "[]{}=:,\n".includes(token)) words = [];
    else words.push({ key: token.replace(/^["']|["']$/g, ""), offset });
  }
  return best.depth === 0 ? undefined : positionAt(text, best.offset);
}
