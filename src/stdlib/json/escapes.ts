/** How the bytes of a string are written between its quotes. */
import { isHighSurrogate, isLowSurrogate, SHORT_ESCAPES } from "./characters.js";
import type { Output } from "./output.js";

export interface EscapeSettings {
  /** From `escapesOf`. */
  escapes: readonly (string | undefined)[];
  /** Whether the three-byte form of a lone surrogate is written as its escape. */
  escapesLoneSurrogates: boolean;
}

const SURROGATE_LEAD = 0xed;

function unicodeEscape(code: number): string {
  return `\\u${code.toString(16).padStart(4, "0")}`;
}

/** The escape of each byte that must have one, and of the `extra` ones. */
export function escapesOf(extra = ""): (string | undefined)[] {
  const letters = new Map([...SHORT_ESCAPES].map(([letter, meaning]) => [meaning, letter]));
  return Array.from({ length: 256 }, (_, byte) => {
    const character = String.fromCharCode(byte);
    if (character >= " " && !`"\\${extra}`.includes(character)) return undefined;
    return letters.has(character) ? `\\${letters.get(character)}` : unicodeEscape(byte);
  });
}

/** The code from U+D000 to U+DFFF whose three bytes are at `index`, or -1. */
function codeAt(string: string, index: number): number {
  if (index < 0 || index + 3 > string.length || string.charCodeAt(index) !== SURROGATE_LEAD)
    return -1;
  const second = string.charCodeAt(index + 1) ^ 0x80;
  const third = string.charCodeAt(index + 2) ^ 0x80;
  return (second | third) < 0x40 ? 0xd000 | (second << 6) | third : -1;
}

/** Two that make a pair are left as bytes, since their escapes would be read as one character. */
function isLoneSurrogate(string: string, index: number): boolean {
  const code = codeAt(string, index);
  if (isHighSurrogate(code)) return !isLowSurrogate(codeAt(string, index + 3));
  return isLowSurrogate(code) && !isHighSurrogate(codeAt(string, index - 3));
}

/** Writes from `start` until the string ends or the output is full, and gives where it stopped. */
export function addEscaped(
  output: Output,
  string: string,
  start: number,
  { escapes, escapesLoneSurrogates }: EscapeSettings,
): number {
  let index = start;
  for (; index < string.length && !output.isFull; index++) {
    const byte = string.charCodeAt(index);
    const escape = escapes[byte];
    if (escape !== undefined) {
      output.add(escape);
    } else if (byte === SURROGATE_LEAD && escapesLoneSurrogates && isLoneSurrogate(string, index)) {
      output.add(unicodeEscape(codeAt(string, index)));
      index += 2;
    } else {
      output.addByte(byte);
    }
  }
  return index;
}
