/** One listener on a signal serves all the calls that wait for it, since Node warns of more than ten. */
const waiting = new WeakMap<AbortSignal, Set<() => void>>();

function wakeAll({ target }: { target: unknown }): void {
  for (const wake of waiting.get(target as AbortSignal) ?? []) wake();
}

/** Returns an unsubscribe function. */
export function whenAborted(signal: AbortSignal, wake: () => void): () => void {
  const all = waiting.get(signal) ?? new Set();
  if (all.size === 0) signal.addEventListener("abort", wakeAll);
  waiting.set(signal, all.add(wake));
  return () => {
    all.delete(wake);
    if (all.size === 0) signal.removeEventListener("abort", wakeAll);
  };
}
