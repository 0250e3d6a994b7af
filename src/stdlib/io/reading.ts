/** The formats of `read` and `lines`. */
import type { Stream } from "../../interpreter/model/streams.js";
import { isNumber, type Value } from "../../runtime/values.js";
import type { NativeCall, Pausable } from "../native.js";
import { TextBuilder } from "../text-builder.js";

/** C Lua's `L_MAXLENNUM`. */
const MAX_NUMERAL_LENGTH = 200;
const SPACE = /[ \t-\r]*/y;
/** The longest prefix that could be a numeral, which is what Lua takes. */
const NUMERAL =
  /[+-]?(?:0x(?:(?:[\da-f]+\.?[\da-f]*|\.[\da-f]+)(?:p[+-]?\d*)?|\.?)|(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d*)?|\.?)/iy;

function* hasInput(call: NativeCall, stream: Stream): Pausable<boolean> {
  return stream.unreadLength > 0 || (yield* stream.refill(call));
}

function* readText(call: NativeCall, stream: Stream, limit: number): Pausable<string> {
  const text = new TextBuilder(call);
  while (text.length < limit && (yield* hasInput(call, stream)))
    text.add(stream.take(limit - text.length));
  return text.toString();
}

/** The next line without its line feed, if all of it has been read ahead. */
export function takeLine(stream: Stream): string | undefined {
  const end = stream.input.indexOf("\n", stream.consumed);
  if (end < 0) return undefined;
  const line = stream.take(end - stream.consumed);
  stream.consumed++;
  return line;
}

/** With its line feed. Empty at the end of the file. */
export function* readLine(call: NativeCall, stream: Stream): Pausable<string> {
  const text = new TextBuilder(call);
  while (yield* hasInput(call, stream)) {
    const rest = takeLine(stream);
    text.add(rest === undefined ? stream.take(Infinity) : `${rest}\n`);
    if (rest !== undefined) break;
  }
  return text.toString();
}

function matchLength(pattern: RegExp, stream: Stream): number {
  pattern.lastIndex = stream.consumed;
  pattern.test(stream.input);
  return pattern.lastIndex - stream.consumed;
}

function* readNumber(call: NativeCall, stream: Stream): Pausable<Value> {
  do stream.consumed += matchLength(SPACE, stream);
  while (stream.unreadLength === 0 && (yield* stream.refill(call)));
  let length = matchLength(NUMERAL, stream);
  const mayGoOn = () =>
    length > 0 && length === stream.unreadLength && length <= MAX_NUMERAL_LENGTH;
  while (mayGoOn() && (yield* stream.refill(call))) length = matchLength(NUMERAL, stream);
  const text = stream.take(Math.min(length, MAX_NUMERAL_LENGTH));
  return length > MAX_NUMERAL_LENGTH ? undefined : call.dialect.parseNumber(text);
}

function* readOne(call: NativeCall, stream: Stream, position: number): Pausable<Value> {
  if (isNumber(call.arg(position))) {
    const count = call.integer(position);
    if (!(yield* hasInput(call, stream))) return undefined;
    return yield* readText(call, stream, count < 0 ? Infinity : count);
  }
  const format = (position > call.args.length ? "l" : call.string(position)).replace(/^\*/, "")[0];
  if (format === "n") return yield* readNumber(call, stream);
  if (format === "a") return yield* readText(call, stream, Infinity);
  if (format !== "l" && format !== "L") throw call.badArgument(position, "invalid format");
  const line = yield* readLine(call, stream);
  if (line === "") return undefined;
  return format === "l" && line.endsWith("\n") ? line.slice(0, -1) : line;
}

/** Reads by the formats that are the arguments from `position` on, up to the first that fails. */
export function* readValues(call: NativeCall, stream: Stream, position: number): Pausable<Value[]> {
  const values = [yield* readOne(call, stream, position)];
  while (++position <= call.args.length && values.at(-1) !== undefined)
    values.push(yield* readOne(call, stream, position));
  return values;
}
