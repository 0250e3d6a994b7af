/** The formats of `read` and `lines`. */
import type { NativeCall } from "../interpreter/native-call.js";
import { isNumber, type Value } from "../runtime/values.js";
import { TextBuilder } from "../stdlib/text-builder.js";
import type { Stream } from "./stream.js";

const MAX_NUMERAL_LENGTH = 200;

function readText(call: NativeCall, stream: Stream, limit: number, terminator?: string): string {
  const text = new TextBuilder(call);
  while (text.length < limit && stream.hasInput()) {
    const piece = stream.readSome(limit - text.length, terminator);
    text.add(piece);
    if (terminator !== undefined && piece.endsWith(terminator)) break;
  }
  return text.toString();
}

/** With its line feed. Empty at the end of the file. */
export function readLine(call: NativeCall, stream: Stream): string {
  return readText(call, stream, Infinity, "\n");
}

/** Takes the longest prefix that could be a numeral, as Lua does. */
function readNumber(call: NativeCall, stream: Stream): Value {
  let text = "";
  const accept = (pattern: RegExp) => {
    const isAccepted = text.length <= MAX_NUMERAL_LENGTH && pattern.test(stream.peek());
    if (isAccepted) text += stream.readSome(1);
    return isAccepted;
  };
  const acceptAll = (pattern: RegExp) => {
    while (accept(pattern));
  };
  while (/[ \t-\r]/.test(stream.peek())) stream.readSome(1);
  accept(/[+-]/);
  const isHexadecimal = accept(/0/) && accept(/x/i);
  const digit = isHexadecimal ? /[\da-f]/i : /\d/;
  acceptAll(digit);
  if (accept(/\./)) acceptAll(digit);
  if (digit.test(text.replace(/0x/i, "")) && accept(isHexadecimal ? /p/i : /e/i)) {
    accept(/[+-]/);
    acceptAll(/\d/);
  }
  return text.length > MAX_NUMERAL_LENGTH ? undefined : call.dialect.parseNumber(text);
}

function readOne(call: NativeCall, stream: Stream, position: number): Value {
  if (isNumber(call.arg(position))) {
    const count = call.integer(position);
    return stream.hasInput() ? readText(call, stream, count < 0 ? Infinity : count) : undefined;
  }
  const format = call.string(position, "l").replace(/^\*/, "")[0];
  if (format === "n") return readNumber(call, stream);
  if (format === "a") return readText(call, stream, Infinity);
  if (format !== "l" && format !== "L") throw call.badArgument(position, "invalid format");
  const line = readLine(call, stream);
  if (line === "") return undefined;
  return format === "l" && line.endsWith("\n") ? line.slice(0, -1) : line;
}

/** Reads by the formats that are the arguments from `position` on, up to the first that fails. */
export function readValues(call: NativeCall, stream: Stream, position: number): Value[] {
  const values = [readOne(call, stream, position)];
  while (++position <= call.args.length && values.at(-1) !== undefined)
    values.push(readOne(call, stream, position));
  return values;
}
