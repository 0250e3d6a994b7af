import { pay, Price, SUSPEND, type NativeCall, type Pausable } from "../native.js";

/** The result of `searchNearby` when only the pausable `search` can answer. */
export const UNDECIDED = -2;

/** V8's own search is linear only up to a needle of 250 bytes. */
const SHORT_NEEDLE = 128;
/** How many starting points are tried without a pause. */
const WINDOW = 1 << 18;

/** The offset of `needle`, -1 or `UNDECIDED`, without pausing. The caller pays for the distance. */
export function searchNearby(subject: string, needle: string, from: number): number {
  if (needle.length > SHORT_NEEDLE) return UNDECIDED;
  if (subject.length - from <= WINDOW) return subject.indexOf(needle, from);
  const found = subject.slice(from, from + WINDOW).indexOf(needle);
  return found < 0 ? UNDECIDED : from + found;
}

/** The offset of `needle`, or -1. It pays for the distance as it goes. */
export function* search(
  call: NativeCall,
  subject: string,
  needle: string,
  from: number,
): Pausable<number> {
  const indexIn =
    needle.length > SHORT_NEEDLE && needle.length <= subject.length - from
      ? searcherOf(call, needle)
      : (text: string) => text.indexOf(needle);
  const window = Math.max(WINDOW, needle.length);
  for (; from < subject.length; from += window) {
    const found = indexIn(subject.slice(from, from + window + needle.length - 1));
    const distance = found < 0 ? Math.min(window, subject.length - from) : found;
    if (call.pace(Price.glance * distance) === SUSPEND) yield;
    if (found >= 0) return from + found;
  }
  return -1;
}

/** Knuth-Morris-Pratt search. With no partial match, `indexOf` skips to the needle's prefix. */
function searcherOf(call: NativeCall, needle: string): (text: string) => number {
  const { length } = needle;
  call.reserve(Int32Array.BYTES_PER_ELEMENT * length);
  /** The failure function: for each prefix, the length of its longest proper prefix that ends it. */
  const borders = new Int32Array(length + 1);
  const extend = (matched: number, code: number) => {
    while (matched > 0 && needle.charCodeAt(matched) !== code) matched = borders[matched];
    return needle.charCodeAt(matched) === code ? matched + 1 : 0;
  };
  for (let index = 1; index < length; index++)
    borders[index + 1] = extend(borders[index], needle.charCodeAt(index));
  const head = needle.slice(0, SHORT_NEEDLE);
  return (text) => {
    for (let at = text.indexOf(head); at >= 0; at = text.indexOf(head, at)) {
      const start = at;
      let matched = head.length;
      for (at += matched; matched > 0 && at < text.length; at++) {
        matched = extend(matched, text.charCodeAt(at));
        if (matched === length) break;
      }
      pay(Price.byte * (at - start));
      if (matched === length) return at + 1 - length;
    }
    return -1;
  };
}
