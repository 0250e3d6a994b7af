/** Lua 5.4's `table` functions. */
import { resumable, type Steps } from "../../interpreter/calling/callbacks.js";
import type { NativeCall } from "../../interpreter/calling/native-call.js";
import { FREE_LIST_LENGTH } from "../../interpreter/control/budget.js";
import { withQuickPath } from "../../interpreter/model/native-function.js";
import { Fault } from "../../runtime/fault.js";
import * as int64 from "../../runtime/long.js";
import { isSmallInteger, lessThan, toDouble } from "../../runtime/numbers.js";
import { MAX_ARRAY_LENGTH, Table } from "../../runtime/table.js";
import {
  isNumber,
  NO_VALUES,
  partOf,
  typeName,
  type Results,
  type Value,
} from "../../runtime/values.js";
import { MAX_RESULTS, members } from "../library.js";
import { exactLength, get, length, set } from "../metamethods.js";
import { TextBuilder } from "../text-builder.js";
import { move } from "./move.js";
import { insertAt, listArgument, removeAt, sortInPlace } from "./sequence.js";

/** A writable table with no metatable, whose array ends in an element. */
function isPlainList(value: Value): value is Table {
  return (
    value instanceof Table &&
    value.metatable === undefined &&
    value.isWritable &&
    value.length() === value.array.length
  );
}

export function concat(call: NativeCall): string {
  const { dialect } = call;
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

export function insert(call: NativeCall): Results {
  const list = listArgument(call, 1, "index", "newindex", "len");
  const count = exactLength(call, list);
  if (call.args.length === 2) {
    set(call, list, int64.add(count, 1), call.arg(2));
    return NO_VALUES;
  }
  if (call.args.length !== 3) throw new Fault("wrong number of arguments to 'insert'");
  const position = call.integer(2);
  const isInside = position >= 1 && position <= toDouble(count) + 1;
  if (!isInside) throw call.badArgument(2, "position out of bounds");
  if (isPlainList(list) && call.arg(3) !== undefined) {
    call.charge((list.array.length - position + 1) / 64);
    list.append(call.arg(3));
    const [moved] = list.array.splice(toDouble(count), 1);
    list.array.splice(position - 1, 0, moved);
  } else {
    insertAt(call, list, position, call.arg(3), toDouble(count));
  }
  return NO_VALUES;
}

export function remove(call: NativeCall): Results {
  const list = listArgument(call, 1, "index", "newindex", "len");
  const count = length(call, list);
  const position = call.integer(2, count);
  const isInside = position >= 1 && position <= count;
  if (!isInside && position !== count && position !== count + 1)
    throw call.badArgument(2, "position out of bounds");
  if (!isInside || position === count || !isPlainList(list) || list.shape.hasNumberKeys)
    return removeAt(call, list, position, count);
  call.charge((count - position) / 64);
  list.noteRearranged();
  return position === 1 ? list.array.shift() : list.array.splice(position - 1, 1)[0];
}

function* sort(call: NativeCall): Steps {
  const list = listArgument(call, 1, "index", "newindex", "len");
  const count = length(call, list);
  // Lua looks at the order function only if there is something to sort.
  if (count > 1) yield* sortInPlace(call, list, call.optionalFunction(2), count);
  return NO_VALUES;
}

export function unpack(call: NativeCall, limit = MAX_RESULTS): Value[] {
  const list = call.arg(1);
  const from = call.exactInteger(2, 1);
  const to = call.arg(3) === undefined ? exactLength(call, list) : call.exactInteger(3);
  if (lessThan(to, from)) return NO_VALUES;
  const last = int64.subtract(to, from);
  if (typeof last !== "number" || last < 0 || last >= limit)
    throw new Fault("too many results to unpack");
  call.charge(last / 8);
  const values: Value[] = [];
  for (let offset = 0; offset <= last; offset++)
    values.push(get(call, list, int64.add(from, offset)));
  return values;
}

export const TABLE = members({
  concat,
  insert: withQuickPath((list, value, _c, count) => {
    if (count !== 2 || value === undefined || !isPlainList(list)) return undefined;
    if (list.array.length >= MAX_ARRAY_LENGTH) return undefined;
    list.append(value);
    return NO_VALUES;
  }, insert),
  move,
  pack(call) {
    const packed = new Table(partOf(call.args, 0, call.args.length));
    packed.setName("n", call.args.length);
    return packed;
  },
  remove: withQuickPath((list, _b, _c, count) => {
    if (count !== 1 || !isPlainList(list) || list.array.length === 0) return undefined;
    const last = list.array[list.array.length - 1];
    list.set(list.array.length, undefined);
    return last;
  }, remove),
  sort: resumable(sort),
  unpack: withQuickPath((list, from = 1, to) => {
    if (!(list instanceof Table) || list.metatable !== undefined) return undefined;
    const last = to ?? list.length();
    if (!isSmallInteger(from) || !isSmallInteger(last) || from < 1 || last > list.array.length)
      return undefined;
    return from <= last && last - from < FREE_LIST_LENGTH
      ? partOf(list.array, from - 1, last)
      : undefined;
  }, unpack),
});
