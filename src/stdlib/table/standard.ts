/** Lua 5.4's `table` functions. */
import { resumable } from "../../interpreter/callbacks.js";
import { EVENTS, type Event } from "../../interpreter/events.js";
import { metamethod } from "../../interpreter/metatables.js";
import type { NativeCall } from "../../interpreter/native-call.js";
import { withQuickPath } from "../../interpreter/native-function.js";
import { Fault } from "../../runtime/fault.js";
import * as int64 from "../../runtime/long.js";
import { MAX_INTEGER, type Integer } from "../../runtime/long.js";
import { isInteger, lessOrEqual, lessThan, toDouble } from "../../runtime/numbers.js";
import { MAX_ARRAY_LENGTH, Table } from "../../runtime/table.js";
import { isNumber, NO_VALUES, typeName, type Results, type Value } from "../../runtime/values.js";
import { MAX_RESULTS, members } from "../library.js";
import { exactLength, get, length, set } from "../metamethods.js";
import { TextBuilder } from "../text-builder.js";
import { insertAt, removeAt, sortInPlace, writableTable } from "./sequence.js";

const LUAU_MAX_RESULTS = 7999;

/** A table, or anything with these metamethods. */
function listArgument(call: NativeCall, position: number, ...needs: Event[]): Value {
  const value = call.arg(position);
  if (value instanceof Table)
    return needs.includes("newindex") ? writableTable(call, position) : value;
  return needs.every((event) => metamethod(call.machine, value, EVENTS[event]) !== undefined)
    ? value
    : call.table(position);
}

/** A writable table with no metatable, whose array ends in an element. */
function isPlainList(value: Value): value is Table {
  return (
    value instanceof Table &&
    value.metatable === undefined &&
    !value.frozen &&
    value.length() === value.array.length
  );
}

export function concat(call: NativeCall): string {
  const { dialect } = call.machine;
  const list = listArgument(call, 1, "index", "len");
  const separator = call.string(2, "");
  const from = call.exactInteger(3, 1);
  const to = call.arg(4) === undefined ? exactLength(call, list) : call.exactInteger(4);
  const output = new TextBuilder(call);
  if (lessThan(to, from)) return "";
  for (let index = from, left = int64.subtract(to, from), turns = 1; ; turns++) {
    const value = get(call, list, index);
    if (typeof value !== "string" && !isNumber(value)) {
      throw new Fault(
        `invalid value (${typeName(value)}) at index ${dialect.formatNumber(index)} in table for 'concat'`,
      );
    }
    output.add(typeof value === "string" ? value : dialect.formatNumber(value));
    if (left === turns - 1) return output.toString();
    output.add(separator);
    index = int64.add(index, 1);
    if ((turns & 63) === 0) call.charge(16);
  }
}

function insert(call: NativeCall): Results {
  const list = listArgument(call, 1, "index", "newindex", "len");
  const count = exactLength(call, list);
  if (call.args.length === 2) {
    set(call, list, int64.add(count, 1), call.arg(2));
    return NO_VALUES;
  }
  if (call.args.length !== 3) throw new Fault("wrong number of arguments to 'insert'");
  const position = call.integer(2);
  const isInside = position >= 1 && position <= toDouble(count) + 1;
  if (!isInside && call.machine.dialect.hasIntegers)
    throw call.badArgument(2, "position out of bounds");
  if (isInside && isPlainList(list) && call.arg(3) !== undefined) {
    call.charge((list.array.length - position + 1) / 64);
    list.append(call.arg(3));
    const [moved] = list.array.splice(toDouble(count), 1);
    list.array.splice(position - 1, 0, moved);
  } else {
    insertAt(call, list, position, call.arg(3), isInside ? toDouble(count) : -Infinity);
  }
  return NO_VALUES;
}

function remove(call: NativeCall): Results {
  const list = listArgument(call, 1, "index", "newindex", "len");
  const count = length(call, list);
  const position = call.integer(2, count);
  const isInside = position >= 1 && position <= count;
  if (!isInside && !call.machine.dialect.hasIntegers) return NO_VALUES;
  if (!isInside && position !== count && position !== count + 1)
    throw call.badArgument(2, "position out of bounds");
  if (!isInside || position === count || !isPlainList(list) || list.shape.hasNumberKeys)
    return removeAt(call, list, position, count);
  call.charge((count - position) / 64);
  list.noteRearranged();
  return position === 1 ? list.array.shift() : list.array.splice(position - 1, 1)[0];
}

/** Whether going through a table's entries is much less work than going through a range this long. */
function isSparse(value: Value, count: number): value is Table {
  return (
    value instanceof Table &&
    value.metatable === undefined &&
    count > 32 * (value.array.length + value.values.length + 32)
  );
}

function moveEntries(
  source: Table,
  destination: Table,
  from: Integer,
  to: Integer,
  target: Integer,
): Table {
  const entriesIn = (table: Table, low: Integer, high: Integer) => {
    const entries: [Integer, Value][] = [];
    table.forEach(
      (key, value) =>
        isInteger(key) &&
        lessOrEqual(low, key) &&
        lessOrEqual(key, high) &&
        entries.push([key, value]),
    );
    return entries;
  };
  const shifted = (key: Integer) => int64.add(target, int64.subtract(key, from));
  const moved = entriesIn(source, from, to);
  for (const [key] of entriesIn(destination, target, shifted(to))) destination.set(key, undefined);
  for (const [key, value] of moved) destination.set(shifted(key), value);
  return destination;
}

function move(call: NativeCall): Value {
  const source = listArgument(call, 1, "index");
  const [from, to, target] = [call.exactInteger(2), call.exactInteger(3), call.exactInteger(4)];
  const destination = listArgument(call, call.arg(5) === undefined ? 1 : 5, "newindex");
  if (lessThan(to, from)) return destination;
  const largest = call.machine.dialect.hasIntegers ? MAX_INTEGER : 2 ** 31 - 1;
  const last = int64.subtract(to, from);
  if (lessThan(last, 0) || !lessThan(last, largest))
    throw call.badArgument(3, "too many elements to move");
  if (lessThan(int64.subtract(largest, last), target))
    throw call.badArgument(4, "destination wrap around");
  if (isSparse(source, toDouble(last)) && isSparse(destination, toDouble(last))) {
    return moveEntries(source, destination, from, to, target);
  }
  const isForward = lessThan(to, target) || lessOrEqual(target, from) || source !== destination;
  for (let moved = 0; moved <= toDouble(last); moved++) {
    const offset = isForward ? moved : int64.subtract(last, moved);
    set(call, destination, int64.add(target, offset), get(call, source, int64.add(from, offset)));
    if ((moved & 1023) === 1023) call.reserve(16 * 1024);
  }
  return destination;
}

export function unpack(call: NativeCall): Value[] {
  const list = call.machine.dialect.hasIntegers ? call.arg(1) : call.table(1);
  const from = call.exactInteger(2, 1);
  const to = call.arg(3) === undefined ? exactLength(call, list) : call.exactInteger(3);
  if (lessThan(to, from)) return NO_VALUES;
  const last = int64.subtract(to, from);
  const limit = call.machine.dialect.hasIntegers ? MAX_RESULTS : LUAU_MAX_RESULTS;
  if (typeof last !== "number" || last < 0 || last >= limit)
    throw new Fault("too many results to unpack");
  call.charge(last / 8);
  const values: Value[] = [];
  for (let offset = 0; offset <= last; offset++)
    values.push(get(call, list, int64.add(from, offset)));
  return values;
}

export const STANDARD = members({
  concat,
  insert: withQuickPath((list, value, _c, count) => {
    if (
      count !== 2 ||
      value === undefined ||
      !isPlainList(list) ||
      list.array.length >= MAX_ARRAY_LENGTH
    )
      return undefined;
    list.append(value);
    return NO_VALUES;
  }, insert),
  move,
  pack(call) {
    const packed = new Table(call.args.slice());
    packed.setName("n", call.args.length);
    return packed;
  },
  remove: withQuickPath((list, _b, _c, count) => {
    if (count !== 1 || !isPlainList(list) || list.array.length === 0) return undefined;
    const last = list.array[list.array.length - 1];
    list.set(list.array.length, undefined);
    return last;
  }, remove),
  sort: resumable(function* (call) {
    yield* sortInPlace(
      call,
      writableTable(call),
      call.arg(2) === undefined ? undefined : call.function(2),
    );
    return NO_VALUES;
  }),
  unpack: withQuickPath(
    (list, _b, _c, count) =>
      count === 1 && isPlainList(list) && list.array.length <= 64 ? list.array.slice() : undefined,
    unpack,
  ),
});
