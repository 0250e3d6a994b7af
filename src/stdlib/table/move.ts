/** `table.move`, whose indices can be any integers. */
import type { NativeCall } from "../../interpreter/calling/native-call.js";
import * as int64 from "../../runtime/long.js";
import { MAX_INTEGER, type Integer } from "../../runtime/long.js";
import { isInteger, lessOrEqual, lessThan, toDouble } from "../../runtime/numbers.js";
import { Table } from "../../runtime/table.js";
import type { Value } from "../../runtime/values.js";
import { get, set } from "../metamethods.js";
import { listArgument } from "./sequence.js";

/** Whether going through a table's entries is much less work than going through a range this long. */
function isSparse(value: Value, count: number): value is Table {
  if (!(value instanceof Table) || value.metatable !== undefined) return false;
  return count > 32 * (value.array.length + value.values.length + 32);
}

function entriesBetween(table: Table, low: Integer, high: Integer): [Integer, Value][] {
  const entries: [Integer, Value][] = [];
  table.forEach((key, value) => {
    if (isInteger(key) && lessOrEqual(low, key) && lessOrEqual(key, high))
      entries.push([key, value]);
  });
  return entries;
}

function moveEntries(
  source: Table,
  destination: Table,
  from: Integer,
  to: Integer,
  target: Integer,
): void {
  const shifted = (key: Integer) => int64.add(target, int64.subtract(key, from));
  const moved = entriesBetween(source, from, to);
  for (const [key] of entriesBetween(destination, target, shifted(to)))
    destination.set(key, undefined);
  for (const [key, value] of moved) destination.set(shifted(key), value);
}

export function move(call: NativeCall, largest: Integer = MAX_INTEGER): Value {
  const source = listArgument(call, 1, "index");
  const from = call.exactInteger(2);
  const to = call.exactInteger(3);
  const target = call.exactInteger(4);
  const destination = listArgument(call, call.arg(5) === undefined ? 1 : 5, "newindex");
  if (lessThan(to, from)) return destination;
  const last = int64.subtract(to, from);
  if (lessThan(last, 0) || !lessThan(last, largest))
    throw call.badArgument(3, "too many elements to move");
  if (lessThan(int64.subtract(largest, last), target))
    throw call.badArgument(4, "destination wrap around");
  const count = toDouble(last) + 1;
  if (isSparse(source, count) && isSparse(destination, count)) {
    moveEntries(source, destination, from, to, target);
    return destination;
  }
  const isForward = source !== destination || lessThan(to, target) || lessOrEqual(target, from);
  for (let moved = 0; moved < count; moved++) {
    const offset = isForward ? moved : int64.subtract(last, moved);
    set(call, destination, int64.add(target, offset), get(call, source, int64.add(from, offset)));
    if ((moved & 1023) === 1023) call.reserve(16 * 1024);
  }
  return destination;
}
