/** Converts between a `RedisString` and a Lua string. Inside a run, the script pays for the work. */
import { isBytes } from "../embed/kinds.js";
import { fromBytes, fromText, isAscii, toTextOrBytes } from "../runtime/strings.js";
import { pay, Price } from "../stdlib/native.js";
import type { RedisString } from "./reply.js";

/** Undefined if `word` is not a `RedisString`. */
export function fromWord(word: unknown): string | undefined {
  if (typeof word !== "string" && !isBytes(word)) return undefined;
  if (typeof word === "string" && isAscii(word)) return word;
  pay(Price.record + Price.byte * word.length);
  return typeof word === "string" ? fromText(word) : fromBytes(word);
}

export function toWord(text: string): RedisString {
  if (isAscii(text)) return text;
  pay(Price.record);
  const word = toTextOrBytes(text);
  // Bytes mean that the UTF-8 decoder threw, so pay for its exception.
  if (typeof word !== "string") pay(Price.error);
  return word;
}
