import { FREE_LIST_LENGTH } from "../../interpreter/control/budget.js";
import { EVENTS } from "../../interpreter/model/events.js";
import * as int64 from "../../runtime/long.js";
import type { Integer } from "../../runtime/long.js";
import { isSmallInteger, lessThan, toDouble } from "../../runtime/numbers.js";
import { MAX_ARRAY_LENGTH, Table } from "../../runtime/table.js";
import { first, isNumber, NO_VALUES, partOf, typeName, type Value } from "../../runtime/values.js";
import { MAX_RESULTS, members } from "../library.js";
import { ListBuilder } from "../list-builder.js";
import { after, awaited, length } from "../metamethods.js";
import { Fault, pausable, pay, Price, runPausable, SUSPEND, withQuickPath } from "../native.js";
import type { NativeCall, Outcome, Pausable } from "../native.js";
import { TextBuilder } from "../text-builder.js";
import { WITH_METAMETHODS, type Access } from "./access.js";
import { listArgument } from "./arguments.js";
import { BATCH, insertAt, removeAt, sortInPlace } from "./lists.js";
import { move } from "./move.js";

/** A writable table that needs no metamethods, and whose length is that of its array part. */
function isPlainList(value: Value, access: Access): value is Table {
  return access.isPlain(value) && value.isWritable && value.length() === value.array.length;
}

/** As `isPlainList`, for push and pop. It allows a metatable with no `__len` or `__newindex`. */
function endsPlainly(value: Value): value is Table {
  if (!(value instanceof Table) || !value.isWritable) return false;
  const { metatable } = value;
  const handler = metatable?.getField(EVENTS.len) ?? metatable?.getField(EVENTS.newindex);
  return handler === undefined && value.length() === value.array.length;
}

/** The argument at `position`, which defaults to the length of the list. */
function rangeEnd(call: NativeCall, position: number, access: Access) {
  if (call.arg(position) !== undefined) return call.exactInteger(position);
  return access.length(call, call.arg(1));
}

export function* concat(call: NativeCall, access = WITH_METAMETHODS): Pausable<string> {
  const { dialect } = call;
  const list = listArgument(call, 1, "index", "len");
  const separator = call.string(2, "");
  const from = call.exactInteger(3, 1);
  const to = rangeEnd(call, 4, access) ?? (first(yield) as Integer);
  const output = new TextBuilder(call);
  if (lessThan(to, from)) return "";
  for (let index = from, left = int64.subtract(to, from), turns = 1; ; turns++) {
    let value = access.get(call, list, index);
    if (value === SUSPEND) value = first(yield);
    if (typeof value !== "string" && !isNumber(value)) {
      throw new Fault(
        `invalid value (${typeName(value)}) at index ${dialect.formatNumber(index)} in table for 'concat'`,
      );
    }
    output.add(typeof value === "string" ? value : dialect.formatNumber(value));
    if (left === turns - 1) return output.toString();
    output.add(separator);
    index = int64.add(index, 1);
    if (turns % BATCH === 0 && call.pace(Price.comparison * BATCH) === SUSPEND) yield;
  }
}

const noValues = () => NO_VALUES;

export function insert(call: NativeCall, access = WITH_METAMETHODS): Outcome {
  const list = listArgument(call, 1, "index", "newindex", "len");
  return after(call, access.length(call, list), (count: Integer) => {
    if (call.args.length === 2)
      return after(call, access.set(call, list, int64.add(count, 1), call.arg(2)), noValues);
    if (call.args.length !== 3) throw new Fault("wrong number of arguments to 'insert'");
    return insertInside(call, list, toDouble(count), access);
  });
}

function insertInside(call: NativeCall, list: Value, count: number, access: Access): Outcome {
  const position = call.integer(2);
  const value = call.arg(3);
  if (position < 1 || position > count + 1) throw call.badArgument(2, "position out of bounds");
  if (!isPlainList(list, access) || value === undefined || list.array.length !== count)
    return runPausable(call, insertSlowly(call, list, position, count, access));
  pay(Price.glance * (count - position + 1));
  list.append(value);
  const [moved] = list.array.splice(count, 1);
  list.array.splice(position - 1, 0, moved);
  return NO_VALUES;
}

function* insertSlowly(
  call: NativeCall,
  list: Value,
  position: number,
  count: number,
  access: Access,
): Pausable {
  yield* insertAt(call, list, position, call.arg(3), count, access);
  return NO_VALUES;
}

export function remove(call: NativeCall, access = WITH_METAMETHODS): Outcome {
  const list = listArgument(call, 1, "index", "newindex", "len");
  return after(call, access.length(call, list), (exactCount: Integer) => {
    const count = toDouble(exactCount);
    const position = call.integer(2, count);
    const isInside = position >= 1 && position <= count;
    if (!isInside && position !== count && position !== count + 1)
      throw call.badArgument(2, "position out of bounds");
    const isPlain = isPlainList(list, access) && list.array.length === count;
    if (!isInside || position === count || !isPlain || list.shape.hasNumberKeys)
      return runPausable(call, removeAt(call, list, position, count, access));
    pay(Price.glance * (count - position));
    list.rewind();
    return position === 1 ? list.array.shift() : list.array.splice(position - 1, 1)[0];
  });
}

function* sort(call: NativeCall): Pausable {
  const list = listArgument(call, 1, "index", "newindex", "len");
  const count = yield* awaited(length(call, list));
  // Lua checks the comparator's type only if there is something to sort.
  if (count > 1) yield* sortInPlace(call, list, call.optionalFunction(2), count);
  return NO_VALUES;
}

export function* unpack(
  call: NativeCall,
  access = WITH_METAMETHODS,
  limit = MAX_RESULTS,
): Pausable<Value[]> {
  const list = call.arg(1);
  const from = call.exactInteger(2, 1);
  const to = rangeEnd(call, 3, access) ?? (first(yield) as Integer);
  if (lessThan(to, from)) return NO_VALUES;
  const last = int64.subtract(to, from);
  if (typeof last !== "number" || last < 0 || last >= limit)
    throw new Fault("too many results to unpack");
  const values = new ListBuilder(call);
  for (let offset = 0; offset <= last; offset++) {
    const value = access.get(call, list, int64.add(from, offset));
    values.add(value === SUSPEND ? first(yield) : value);
    if (call.pace(Price.element) === SUSPEND) yield;
  }
  return values.items;
}

/** `table.pack(...)` gives a list of its arguments, with their count, nils included, in `n`. */
function pack(call: NativeCall): Table {
  return Table.packed(call.args);
}

export const TABLE = members({
  concat: pausable(concat),
  insert: withQuickPath((list, value, _c, count) => {
    if (count !== 2 || value === undefined || !endsPlainly(list)) return undefined;
    if (list.array.length >= MAX_ARRAY_LENGTH) return undefined;
    list.append(value);
    return NO_VALUES;
  }, insert),
  move: pausable(move),
  pack,
  remove: withQuickPath((list, _b, _c, count) => {
    if (count !== 1 || !endsPlainly(list) || list.array.length === 0) return undefined;
    const last = list.array[list.array.length - 1];
    list.set(list.array.length, undefined);
    return last;
  }, remove),
  sort: pausable(sort),
  unpack: withQuickPath((list, from = 1, to) => {
    if (!(list instanceof Table) || list.metatable !== undefined) return undefined;
    const last = to ?? list.length();
    if (!isSmallInteger(from) || !isSmallInteger(last) || from < 1 || last > list.array.length)
      return undefined;
    return from <= last && last - from < FREE_LIST_LENGTH
      ? partOf(list.array, from - 1, last)
      : undefined;
  }, pausable(unpack)),
});
