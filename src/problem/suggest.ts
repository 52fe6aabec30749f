/** Edits (insert, delete, replace, swap neighbours) that turn one word into the other. */
function editDistance(from: string, to: string): number {
  let twoBack: number[] = [];
  let previous = Array.from({ length: to.length + 1 }, (_, column) => column);
  for (let row = 1; row <= from.length; row++) {
    const current = [row];
    for (let column = 1; column <= to.length; column++) {
      const replace = previous[column - 1] + (from[row - 1] === to[column - 1] ? 0 : 1);
      const swapped = row > 1 && column > 1 && from[row - 1] === to[column - 2] && from[row - 2] === to[column - 1];
      const swap = swapped ? twoBack[column - 2] + 1 : replace;
      current.push(Math.min(replace, swap, previous[column] + 1, current[column - 1] + 1));
    }
    twoBack = previous;
    previous = current;
  }
  return previous[to.length];
}

/** The candidate that `word` most likely misspells or abbreviates, if any is close. Letter case is ignored. */
export function nearest(word: string, candidates: Iterable<string>): string | undefined {
  const typed = word.toLowerCase();
  if (typed.length > 100) return undefined;
  const allowed = Math.min(typed.length - 1, Math.max(1, Math.floor(typed.length / 3)));
  let best: string | undefined;
  let bestDistance = Number.POSITIVE_INFINITY;
  for (const candidate of candidates) {
    const known = candidate.toLowerCase();
    if (known.length > 100) continue;
    let distance = editDistance(typed, known);
    if (distance > allowed) {
      const sharesStart =
        Math.min(typed.length, known.length) >= 3 && (known.startsWith(typed) || typed.startsWith(known));
      if (!sharesStart) continue;
      distance += allowed;
    }
    if (distance < bestDistance) [best, bestDistance] = [candidate, distance];
  }
  return best;
}
