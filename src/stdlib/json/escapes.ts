import { isLoneSurrogate, SURROGATE_LEAD, surrogateAt } from "../../runtime/surrogates.js";
import { SHORT_ESCAPES } from "./characters.js";
import type { Output } from "./output.js";

export interface EscapeSettings {
  /** From `escapesOf`. */
  escapes: readonly (string | undefined)[];
  /** Whether the three-byte form of a lone surrogate is written as its escape. */
  escapesLoneSurrogates: boolean;
}

function unicodeEscape(code: number): string {
  return `\\u${code.toString(16).padStart(4, "0")}`;
}

/** A table by byte of the escapes that JSON requires, plus escapes for the characters in `extra`. */
export function escapesOf(extra = ""): (string | undefined)[] {
  const letters = new Map([...SHORT_ESCAPES].map(([letter, meaning]) => [meaning, letter]));
  return Array.from({ length: 256 }, (_, byte) => {
    const character = String.fromCharCode(byte);
    if (character >= " " && !`"\\${extra}`.includes(character)) return undefined;
    return letters.has(character) ? `\\${letters.get(character)}` : unicodeEscape(byte);
  });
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
      output.add(unicodeEscape(surrogateAt(string, index)));
      index += 2;
    } else {
      output.addByte(byte);
    }
  }
  return index;
}
