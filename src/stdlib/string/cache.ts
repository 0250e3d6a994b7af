/** A cache of compiled patterns and formats. */
const MAX_ENTRIES = 256;
/** A longer text is compiled each time, and its caller pays for that. */
export const MAX_CACHED_LENGTH = 256;

/** Remembers what `compile` made of recent patterns or formats, which all machines can share. */
export function cached<Result>(compile: (text: string) => Result): (text: string) => Result {
  const cache = new Map<string, Result>();
  return (text) => {
    if (text.length > MAX_CACHED_LENGTH) return compile(text);
    let result = cache.get(text);
    if (result !== undefined) return result;
    if (cache.size === MAX_ENTRIES) cache.clear();
    cache.set(text, (result = compile(text)));
    return result;
  };
}
