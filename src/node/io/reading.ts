import { waitFor } from "../../interpreter/calling/promises.js";
import { isNumber, type Value } from "../../runtime/values.js";
import { SUSPEND, type NativeCall, type Pausable } from "../../stdlib/native.js";
import { TextBuilder } from "../../stdlib/text-builder.js";
import { hearSignals } from "../system/signals.js";
import { Pipe } from "./pipe.js";
import { fetchInputLater, stdin } from "./standard-streams.js";
import { flushAll, type Stream } from "./stream.js";

/** C Lua's `L_MAXLENNUM`. */
const MAX_NUMERAL_LENGTH = 200;
const SPACE = /[ \t-\r]*/y;
/** The longest prefix that could be a numeral, which is what Lua takes. */
const NUMERAL =
  /[+-]?(?:0x(?:(?:[\da-f]+\.?[\da-f]*|\.[\da-f]+)(?:p[+-]?\d*)?|\.?)|(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d*)?|\.?)/iy;

/** Ctrl-C also kills the command, so check for signals before reporting the end of its output. */
function* fetchFromCommand(call: NativeCall, stream: Stream, pipe: Pipe): Pausable<boolean> {
  for (;;) {
    const bytes = pipe.readBriefly(stream.readSize);
    if (bytes !== undefined) stream.accept(bytes);
    yield* hearSignals(call);
    if (bytes !== undefined) return bytes !== "";
  }
}

/** Reads ahead, in a way that keeps Ctrl-C working. False at the end of the file. */
function* fetch(call: NativeCall, stream: Stream): Pausable<boolean> {
  const { run, host } = call.machine;
  if (stream.channel instanceof Pipe) return yield* fetchFromCommand(call, stream, stream.channel);
  if (!stream.channel.mayStall) return stream.fetch();
  flushAll();
  const later =
    stream === stdin && host.willStall && run.parking.canWait ? fetchInputLater() : undefined;
  if (later === undefined) {
    host.willStall?.();
    return stream.fetch();
  }
  let settled!: PromiseSettledResult<boolean>;
  if (waitFor(call, later.fetched, (result) => void (settled = result), later.cancel) === SUSPEND)
    yield;
  if (settled.status === "rejected") throw settled.reason;
  return settled.value;
}

function* hasInput(call: NativeCall, stream: Stream): Pausable<boolean> {
  return stream.unreadLength > 0 || (yield* fetch(call, stream));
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
  while (stream.unreadLength === 0 && (yield* fetch(call, stream)));
  let length = matchLength(NUMERAL, stream);
  const mayGoOn = () =>
    length > 0 && length === stream.unreadLength && length <= MAX_NUMERAL_LENGTH;
  while (mayGoOn() && (yield* fetch(call, stream))) length = matchLength(NUMERAL, stream);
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
