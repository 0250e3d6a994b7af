/** `table.move`, whose indices can be any integers. */
import type { Steps } from "../../interpreter/calling/callbacks.js";
import type { NativeCall } from "../../interpreter/calling/native-call.js";
import { SUSPEND } from "../../interpreter/control/suspension.js";
import * as int64 from "../../runtime/long.js";
import { MAX_INTEGER, type Integer } from "../../runtime/long.js";
import { isInteger, lessOrEqual, lessThan, toDouble } from "../../runtime/numbers.js";
import type { Table } from "../../runtime/table.js";
import { first, type Value } from "../../runtime/values.js";
import { WITH_METAMETHODS } from "./access.js";
import { eachEntry, pace, push, workingList } from "./pacing.js";
import { listArgument } from "./sequence.js";

/** A key outside the array has to be hashed. */
const UNITS_PER_SPARSE_ENTRY = 32;

/** Whether going through a table's entries is much less work than going through a range this long. */
function isSparse(table: Table, count: number): boolean {
  return count > 32 * (table.array.length + table.values.length + 32);
}

function* entriesBetween(call: NativeCall, table: Table, low: Integer, high: Integer) {
  const keys = call.keep<Integer[]>([]);
  const values = workingList(call);
  yield* eachEntry(call, table, (key, value) => {
    if (!isInteger(key) || lessThan(key, low) || lessThan(high, key)) return;
    push(keys, key);
    push(values, value);
  });
  return { keys, values };
}

function* moveEntries(
  call: NativeCall,
  source: Table,
  destination: Table,
  from: Integer,
  to: Integer,
  target: Integer,
): Steps<void> {
  const shifted = (key: Integer) => int64.add(target, int64.subtract(key, from));
  const moved = yield* entriesBetween(call, source, from, to);
  const replaced = yield* entriesBetween(call, destination, target, shifted(to));
  for (const [turn, key] of replaced.keys.entries()) {
    destination.set(key, undefined);
    if (pace(call, turn, UNITS_PER_SPARSE_ENTRY) === SUSPEND) yield;
  }
  for (const [turn, key] of moved.keys.entries()) {
    destination.set(shifted(key), moved.values[turn]);
    if (pace(call, turn, UNITS_PER_SPARSE_ENTRY) === SUSPEND) yield;
  }
}

export function* move(
  call: NativeCall,
  access = WITH_METAMETHODS,
  largest: Integer = MAX_INTEGER,
): Steps<Value> {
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
  const arePlain = access.isPlain(source) && access.isPlain(destination);
  if (arePlain && isSparse(source, count) && isSparse(destination, count)) {
    yield* moveEntries(call, source, destination, from, to, target);
    return destination;
  }
  const isForward = source !== destination || lessThan(to, target) || lessOrEqual(target, from);
  for (let moved = 0; moved < count; moved++) {
    const offset = isForward ? moved : int64.subtract(last, moved);
    let value = access.get(call, source, int64.add(from, offset));
    if (value === SUSPEND) value = first(yield);
    if (access.set(call, destination, int64.add(target, offset), value) === SUSPEND) yield;
    if ((moved & 1023) === 1023) call.reserve(16 * 1024);
    if (pace(call, moved) === SUSPEND) yield;
  }
  return destination;
}
