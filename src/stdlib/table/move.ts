/** `table.move`, whose indices can be any 64-bit integers. */
import * as int64 from "../../runtime/long.js";
import { MAX_INTEGER, type Integer } from "../../runtime/long.js";
import { isInteger, lessOrEqual, lessThan, toDouble } from "../../runtime/numbers.js";
import type { Table } from "../../runtime/table.js";
import { first, type Value } from "../../runtime/values.js";
import { ListBuilder } from "../list-builder.js";
import { Price, SUSPEND, type NativeCall, type Pausable } from "../native.js";
import { WITH_METAMETHODS } from "./access.js";
import { listArgument } from "./arguments.js";
import { eachEntry } from "./lists.js";

/** Moving one entry found by traversal takes about as long as moving this many by index. */
const TRAVERSAL_COST = 32;

/** Whether traversing the table is cheaper than visiting `count` indices. */
function isSparse(table: Table, count: number): boolean {
  return count > TRAVERSAL_COST * (table.array.length + table.values.length + TRAVERSAL_COST);
}

function* entriesBetween(call: NativeCall, table: Table, low: Integer, high: Integer) {
  const keys = new ListBuilder<Integer>(call);
  const values = new ListBuilder(call);
  yield* eachEntry(call, table, (key, value) => {
    if (!isInteger(key) || lessThan(key, low) || lessThan(high, key)) return;
    keys.add(key);
    values.add(value);
  });
  return { keys: keys.items, values: values.items };
}

function* moveEntries(
  call: NativeCall,
  source: Table,
  destination: Table,
  from: Integer,
  to: Integer,
  target: Integer,
): Pausable<void> {
  const shifted = (key: Integer) => int64.add(target, int64.subtract(key, from));
  const moved = yield* entriesBetween(call, source, from, to);
  const replaced = yield* entriesBetween(call, destination, target, shifted(to));
  for (const key of replaced.keys) {
    destination.set(key, undefined);
    if (call.pace(Price.piece) === SUSPEND) yield;
  }
  for (const [index, key] of moved.keys.entries()) {
    destination.set(shifted(key), moved.values[index]);
    if (call.pace(Price.piece) === SUSPEND) yield;
  }
}

export function* move(
  call: NativeCall,
  access = WITH_METAMETHODS,
  largest: Integer = MAX_INTEGER,
): Pausable<Value> {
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
    if (call.pace(Price.element) === SUSPEND) yield;
  }
  return destination;
}
