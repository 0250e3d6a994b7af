export function didYouMean(name: string, candidates: Iterable<string>): string | undefined {
  const best = nearest(name, candidates);
  return best && `did you mean '${best}'?`;
}

/** The candidate that `name` is most likely a misspelling of, if any is close. */
export function nearest(name: string, candidates: Iterable<string>): string | undefined {
  // `editDistance` is quadratic, so skip long names.
  if (name.length > 64) return undefined;
  let best: string | undefined;
  // One more than the edits allowed. Longer names may have more typos.
  let bound = name.length < 3 ? 1 : name.length < 6 ? 2 : 3;
  for (const candidate of candidates) {
    if (candidate === name || Math.abs(candidate.length - name.length) >= bound) continue;
    const distance = editDistance(name.toLowerCase(), candidate.toLowerCase(), bound);
    if (distance < bound) [best, bound] = [candidate, distance];
  }
  return best;
}

/** Swapping two neighbours counts as one edit. It gives up at `bound`, which keeps it quick. */
function editDistance(a: string, b: string, bound: number): number {
  let same = 0;
  while (same < a.length && a[same] === b[same]) same++;
  if (same === a.length || same === b.length) return Math.abs(a.length - b.length);
  if (bound <= 1) return bound;
  const after = (fromA: number, fromB: number) =>
    1 + editDistance(a.slice(same + fromA), b.slice(same + fromB), bound - 1);
  const isSwap = a[same] === b[same + 1] && a[same + 1] === b[same];
  return Math.min(after(1, 1), after(1, 0), after(0, 1), isSwap ? after(2, 2) : bound);
}
