/** JSON's strings may hold half a surrogate pair. UTF-8 has no form for that, so it gets the obvious three bytes. */
import { fromText, isAscii, toTextOrBytes } from "./strings.js";

const LONE_HALF = /(\p{Surrogate})/u;
const ITS_BYTES = /(\xed[\xa0-\xbf][\x80-\xbf])/;

/** As `fromText`, losing nothing. */
export function fromAnyText(text: string): string {
  if (isAscii(text)) return text;
  const encode = (code: number) =>
    String.fromCharCode(0xed, 0x80 | ((code >> 6) & 0x3f), 0x80 | (code & 0x3f));
  const parts = text.split(LONE_HALF);
  return parts
    .map((part, index) => (index % 2 ? encode(part.charCodeAt(0)) : fromText(part)))
    .join("");
}

/** The reverse. Undefined for any other bytes that are not UTF-8. */
export function toAnyText(bytes: string): string | undefined {
  const decode = (half: string) =>
    String.fromCharCode(0xd000 | ((half.charCodeAt(1) & 0x3f) << 6) | (half.charCodeAt(2) & 0x3f));
  const parts = bytes
    .split(ITS_BYTES)
    .map((part, index) => (index % 2 ? decode(part) : toTextOrBytes(part)));
  return parts.every((part) => typeof part === "string") ? parts.join("") : undefined;
}
