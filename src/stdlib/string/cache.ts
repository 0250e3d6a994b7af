/** A cache of compiled patterns and formats. */
import type { Machine } from "../native.js";

/** Of all the texts in one cache. */
const MAX_TOTAL_LENGTH = 8192;
/** A longer text is compiled each time. */
export const MAX_CACHED_LENGTH = 256;

interface Cache<Result> {
  results: Map<string, Result>;
  totalLength: number;
}

export interface Cached<Result> {
  (machine: Machine, text: string): Result;
  /** Undefined if it would have to be compiled. */
  peek(machine: Machine, text: string): Result | undefined;
}

let cacheCount = 0;

/**
 * Remembers what `compile` made of recent patterns or formats. Compiling is paid for, so each machine
 * has a cache of its own, and its steps do not depend on what the others have done.
 */
export function cached<Result>(compile: (text: string) => Result): Cached<Result> {
  const place = cacheCount++;
  const peek = (machine: Machine, text: string) =>
    (machine.caches[place] as Cache<Result> | undefined)?.results.get(text);
  const get = (machine: Machine, text: string) =>
    peek(machine, text) ?? remember(machine, place, text, compile(text));
  return Object.assign(get, { peek });
}

function remember<Result>(
  { caches }: Machine,
  place: number,
  text: string,
  result: Result,
): Result {
  if (text.length > MAX_CACHED_LENGTH) return result;
  let cache = caches[place] as Cache<Result> | undefined;
  if (cache === undefined || cache.totalLength > MAX_TOTAL_LENGTH)
    caches[place] = cache = { results: new Map(), totalLength: 0 };
  cache.results.set(text, result);
  cache.totalLength += text.length;
  return result;
}
