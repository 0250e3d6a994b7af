/** JSON strings may hold a lone surrogate. UTF-8 forbids that, so it is encoded as in WTF-8. */
import { fromText, isAscii, toTextOrBytes } from "./strings.js";

const LONE_HALF = /(\p{Surrogate})/u;
const ITS_BYTES = /(\xed[\xa0-\xbf][\x80-\xbf])/;

/** The first of the three bytes. */
export const SURROGATE_LEAD = 0xed;

export function isHighSurrogate(code: number): boolean {
  return code >= 0xd800 && code < 0xdc00;
}

export function isLowSurrogate(code: number): boolean {
  return code >= 0xdc00 && code < 0xe000;
}

/** The code from U+D000 to U+DFFF whose three bytes are at `index`, or -1. */
export function surrogateAt(bytes: string, index: number): number {
  if (index < 0 || index + 3 > bytes.length || bytes.charCodeAt(index) !== SURROGATE_LEAD)
    return -1;
  const second = bytes.charCodeAt(index + 1) ^ 0x80;
  const third = bytes.charCodeAt(index + 2) ^ 0x80;
  return (second | third) < 0x40 ? 0xd000 | (second << 6) | third : -1;
}

/** False for half of a pair, which as text would be one character with other bytes. */
export function isLoneSurrogate(bytes: string, index: number): boolean {
  const code = surrogateAt(bytes, index);
  if (isHighSurrogate(code)) return !isLowSurrogate(surrogateAt(bytes, index + 3));
  return isLowSurrogate(code) && !isHighSurrogate(surrogateAt(bytes, index - 3));
}

/** As `fromText`, but keeps lone surrogates. */
export function fromAnyText(text: string): string {
  if (isAscii(text)) return text;
  const encode = (code: number) =>
    String.fromCharCode(SURROGATE_LEAD, 0x80 | ((code >> 6) & 0x3f), 0x80 | (code & 0x3f));
  const parts = text.split(LONE_HALF);
  return parts
    .map((part, index) => (index % 2 ? encode(part.charCodeAt(0)) : fromText(part)))
    .join("");
}

/** The inverse of `fromAnyText`. Undefined for other invalid UTF-8. */
export function toAnyText(bytes: string): string | undefined {
  const decode = (half: string) => String.fromCharCode(surrogateAt(half, 0));
  const parts = bytes
    .split(ITS_BYTES)
    .map((part, index) => (index % 2 ? decode(part) : toTextOrBytes(part)));
  return parts.every((part) => typeof part === "string") ? parts.join("") : undefined;
}
