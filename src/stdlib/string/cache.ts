/** A cache of compiled patterns and formats. */
import type { Machine } from "../../interpreter/machine.js";

/** Of all the texts in one cache. */
const MAX_TOTAL_LENGTH = 8192;
/** A longer text is compiled each time. */
export const MAX_CACHED_LENGTH = 256;

/**
 * Remembers what `compile` made of recent patterns or formats. Compiling is paid for, so each machine
 * has a cache of its own, and its steps do not depend on what the others have done.
 */
export function cached<Result>(
  compile: (text: string) => Result,
): (machine: Machine, text: string) => Result {
  const createCache = () => ({ results: new Map<string, Result>(), totalLength: 0 });
  return (machine, text) => {
    if (text.length > MAX_CACHED_LENGTH) return compile(text);
    const cache = machine.ownRealm.state(createCache);
    let result = cache.results.get(text);
    if (result !== undefined) return result;
    if (cache.totalLength > MAX_TOTAL_LENGTH) Object.assign(cache, createCache());
    cache.results.set(text, (result = compile(text)));
    cache.totalLength += text.length;
    return result;
  };
}
