import type { Machine } from "../native.js";

/** A cache is emptied when its texts total more than this. */
const MAX_TOTAL_LENGTH = 8192;
/** A longer text is compiled each time. */
export const MAX_CACHED_LENGTH = 256;

interface Cache<Result> {
  results: Map<string, Result>;
  totalLength: number;
}

export interface Cached<Result> {
  (machine: Machine, text: string): Result;
  /** Looks in the cache without compiling. */
  peek(machine: Machine, text: string): Result | undefined;
}

let cacheCount = 0;

/**
 * Caches what `compile` made of recent patterns or formats. Compiling costs steps, so each machine has its
 * own cache: its step count must not depend on what other machines have run.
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
