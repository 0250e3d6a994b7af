/** Between a `RedisString` and a Lua string. Inside a run, the script pays for the work. */
import { isBytes } from "../embed/kinds.js";
import { toil } from "../runtime/running.js";
import { fromBytes, fromText, isAscii, toTextOrBytes } from "../runtime/strings.js";
import { UNITS_PER_ERROR } from "./errors.js";
import type { RedisString } from "./reply.js";

const UNITS_PER_CODING = 256;

/** Undefined for what is no `RedisString`. */
export function fromWord(word: unknown): string | undefined {
  if (typeof word !== "string" && !isBytes(word)) return undefined;
  if (typeof word === "string" && isAscii(word)) return word;
  toil(UNITS_PER_CODING + 2 * word.length);
  return typeof word === "string" ? fromText(word) : fromBytes(word);
}

export function toWord(text: string): RedisString {
  if (isAscii(text)) return text;
  toil(UNITS_PER_CODING);
  const word = toTextOrBytes(text);
  // The decoder has thrown, to say that it is not UTF-8.
  if (typeof word !== "string") toil(UNITS_PER_ERROR);
  return word;
}
