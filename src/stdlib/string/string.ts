import { callUnyielding } from "../../interpreter/calling/callbacks.js";
import { accounted } from "../../interpreter/calling/calls.js";
import { numberFrom } from "../../interpreter/model/dialect.js";
import { EVENTS, type ArithmeticEvent } from "../../interpreter/model/events.js";
import { metamethod } from "../../interpreter/model/metatables.js";
import { arithmetic } from "../../interpreter/operations/operations.js";
import { isSmallInteger } from "../../runtime/numbers.js";
import { detached, fromBytes, joinUp, substring, toBytes } from "../../runtime/strings.js";
import { Table } from "../../runtime/table.js";
import { blankList, first, MAX_SHORT_LIST, NO_VALUES, typeName } from "../../runtime/values.js";
import type { Value } from "../../runtime/values.js";
import { defineModule, MAX_RESULTS, members, type Library } from "../library.js";
import { continueWith, Fault, pay, Price, withQuickPath } from "../native.js";
import type { NativeBody, NativeCall } from "../native.js";
import { PORTION, textInPortions } from "../portions.js";
import { reserveString } from "../text-builder.js";
import { formatting, LUA_FORMAT } from "./format.js";
import { LUA_PACKING } from "./pack-format.js";
import { packing } from "./pack.js";
import { endOffset, startOffset } from "./positions.js";
import { find, findQuickly, gmatch, gsub, match, matchQuickly } from "./search.js";

function byte(call: NativeCall): Value[] {
  const text = call.partlyReadString(1);
  const position = call.integer(2, 1);
  const start = startOffset(position, text.length);
  const count = endOffset(call.integer(3, position), text.length) - start;
  if (count > MAX_RESULTS) throw new Fault("string slice too long");
  if (count >= MAX_SHORT_LIST) pay(Price.element * count);
  return count > 0 ? codesOf(text, start, start + count) : NO_VALUES;
}

function codesOf(text: string, start: number, end: number): Value[] {
  const codes = end - start <= MAX_SHORT_LIST ? blankList(end - start) : [];
  for (let index = start; index < end; index++) codes[index - start] = text.charCodeAt(index);
  return codes;
}

function isByte(value: Value): value is number {
  return typeof value === "number" && (value & 0xff) === value;
}

function char(call: NativeCall): string {
  let text = "";
  for (let position = 1; position <= call.args.length; position++) {
    const code = call.integer(position);
    if (code < 0 || code > 255) throw call.badArgument(position, call.dialect.wording.badByte);
    text += String.fromCharCode(code);
  }
  pay(Price.element * text.length);
  return detached(text);
}

export function rep(call: NativeCall): string {
  const text = call.unreadString(1);
  const count = call.integer(2);
  const separator = call.unreadString(3, "");
  const length = (text.length + separator.length) * count - separator.length;
  if (count <= 0 || length <= 0) return "";
  reserveString(call, length);
  return (text + separator).repeat(count - 1) + text;
}

function slice(text: string, from: number, to: number): string {
  return substring(text, startOffset(from, text.length), endOffset(to, text.length));
}

/** Makes a string function whose result is as long as its argument. */
function mapping(convert: (text: string) => string, isFromEnd = false): NativeBody {
  const convertLong = (call: NativeCall, text: string) =>
    textInPortions(call, text.length, (start, end) =>
      convert(isFromEnd ? text.slice(-end, text.length - start) : text.slice(start, end)),
    );
  return (call) => {
    const text = call.string(1);
    call.reserve(text.length);
    return text.length <= PORTION ? convert(text) : convertLong(call, text);
  };
}

/** JavaScript would change the case of Latin-1 letters too. */
function inAsciiOnly(convert: (text: string) => string): NativeBody {
  const convertWord = (word: string) => {
    pay(Price.piece);
    return convert(word);
  };
  return mapping((text) =>
    /[\x80-\xff]/.test(text) ? text.replace(/[A-Za-z]+/g, convertWord) : convert(text),
  );
}

/** A longer string is reversed as a byte array. */
const MAX_REVERSED_BY_LOOP = 64;

function reverse(text: string): string {
  if (text.length > MAX_REVERSED_BY_LOOP) return fromBytes(toBytes(text).reverse());
  pay(Price.element * text.length);
  let reversed = "";
  for (let index = text.length - 1; index >= 0; index--) reversed += text[index];
  return detached(reversed);
}

const STRING = members({
  byte: withQuickPath((text, position = 1, last = position) => {
    if (typeof text !== "string" || !isSmallInteger(position) || !isSmallInteger(last))
      return undefined;
    if (position < 1 || last < position || last > text.length) return undefined;
    if (last - position + 1 >= MAX_SHORT_LIST) return undefined;
    joinUp(text);
    return last === position ? text.charCodeAt(position - 1) : codesOf(text, position - 1, last);
  }, byte),
  char: withQuickPath((a, b, c, count, machine) => {
    if (!isByte(a)) return undefined;
    if (count === 1) return String.fromCharCode(a);
    if (!isByte(b) || count > 3 || (count === 3 && !isByte(c))) return undefined;
    const text = count === 2 ? String.fromCharCode(a, b) : String.fromCharCode(a, b, c as number);
    return accounted(machine, text);
  }, char),
  find: withQuickPath(findQuickly, find),
  gmatch,
  gsub,
  match: withQuickPath(matchQuickly, match),
  format: formatting(LUA_FORMAT),
  len: withQuickPath(
    (text) => (typeof text === "string" ? text.length : undefined),
    (call) => call.unreadString(1).length,
  ),
  lower: inAsciiOnly((text) => text.toLowerCase()),
  ...packing(LUA_PACKING),
  rep,
  reverse: mapping(reverse, true),
  sub: withQuickPath(
    (text, from, to = -1, _count, machine) => {
      if (typeof text !== "string" || !isSmallInteger(from) || !isSmallInteger(to))
        return undefined;
      joinUp(text);
      if (from === to && from > 0) return text.charAt(from - 1);
      return accounted(machine, slice(text, from, to));
    },
    (call) => slice(call.partlyReadString(1), call.integer(2), call.integer(3, -1)),
  ),
  upper: inAsciiOnly((text) => text.toUpperCase()),
});

/** In 5.4 it is the string metatable that lets `"10" + 1` work. */
function coercing(event: ArithmeticEvent): NativeBody {
  return (call) => {
    const { machine } = call;
    const a = call.arg(1);
    const b = call.arg(2);
    const x = numberFrom(machine.dialect, a);
    // As in Lua, a lone operand serves as both, and `unm` negates the second.
    const y = call.args.length === 1 ? x : numberFrom(machine.dialect, b);
    if (x !== undefined && y !== undefined)
      return arithmetic(call, machine.nativeSite, event, event === "unm" ? y : x, y);
    const handler = typeof b === "string" ? undefined : metamethod(machine, b, EVENTS[event]);
    if (handler === undefined)
      throw new Fault(`attempt to ${event} a '${typeName(a)}' with a '${typeName(b)}'`);
    return continueWith(call, callUnyielding(call, machine.nativeSite, handler, [a, b]), first);
  };
}

const OPERATORS = ["add", "sub", "mul", "div", "idiv", "mod", "pow", "unm"] as const;
const COERCIONS = members(
  Object.fromEntries(OPERATORS.map((event) => [`__${event}`, coercing(event)])),
);

export const openString: Library = (machine) => {
  const __index = defineModule(machine, "string", STRING);
  const coercions = machine.dialect.convertsStrings ? {} : COERCIONS;
  machine.ownRealm.metatables = { string: Table.of({ __index, ...coercions }) };
};
