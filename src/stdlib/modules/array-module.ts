/** The `array-module` module: `Array`, but its key-based methods also see keys outside `1..#t`. */
import { callYielding } from "../../interpreter/calling/callbacks.js";
import { numberFrom } from "../../interpreter/model/dialect.js";
import { isPlainInteger, toInteger } from "../../runtime/numbers.js";
import { Table } from "../../runtime/table.js";
import { isTruthy, listOf, type Value } from "../../runtime/values.js";
import { addMembers, members } from "../library.js";
import { ListBuilder } from "../list-builder.js";
import { after, equals, get, holds } from "../metamethods.js";
import { continueWith, pausable, Price, SUSPEND } from "../native.js";
import type { NativeCall, Outcome, Pausable } from "../native.js";
import { callableArgument, writableTable } from "../table/arguments.js";
import { eachEntry, indexOf, removeAt } from "../table/lists.js";
import { createArrayClass } from "./array.js";
import { adopt, size } from "./classes.js";

const isIndex = (key: Value, count: number): key is number =>
  isPlainInteger(key) && key >= 1 && key <= count;

/** The first key that passes: the indices in order, and then the other keys. */
function* findKey(call: NativeCall, test: (key: Value) => Outcome): Pausable<Value> {
  const table = call.table(1);
  const count = yield* size(call);
  for (let index = 1; index <= count; index++) {
    const outcome = test(index);
    if (holds(outcome === SUSPEND ? yield : outcome)) return index;
    if (call.pace(Price.comparison) === SUSPEND) yield;
  }
  // Also skip indices up to the current length, so that elements a callback appended are not visited.
  const reach = Math.max(count, table.length());
  const others = new ListBuilder(call);
  yield* eachEntry(call, table, (key) => {
    if (!isIndex(key, reach)) others.add(key);
  });
  for (const key of others.items) {
    const outcome = table.get(key) !== undefined && test(key);
    if (holds(outcome === SUSPEND ? yield : outcome)) return key;
    if (call.pace(Price.key) === SUSPEND) yield;
  }
  return undefined;
}

function* keyOfValue(call: NativeCall): Pausable<Value> {
  const table = call.table(1);
  const value = call.any(2);
  const index = yield* indexOf(call, table, value);
  if (index !== undefined || value === undefined) return index;
  return yield* findKey(call, (key) => equals(call, table.get(key), value));
}

/** Removing an index closes the gap. */
function* removeKey(call: NativeCall, key: Value): Pausable<Value> {
  const table = writableTable(call);
  const count = yield* size(call);
  if (isIndex(key, count)) return yield* removeAt(call, table, key, count);
  const removed = table.get(key);
  if (removed !== undefined) table.set(key, undefined);
  return removed;
}

/** A numeric string is converted to an index, unless the table has that string as a key. */
function keyArgument(call: NativeCall): Value {
  const key = call.arg(2);
  if (key === undefined) throw call.badArgument(2, "key expected, got nil");
  if (typeof key === "string" && call.table(1).get(key) !== undefined) return key;
  const number = numberFrom(call.dialect, key);
  return number === undefined ? key : (toInteger(number) ?? key);
}

/** Calls the callback with each key and value, until `use` returns true for its results. */
function* scan(call: NativeCall, use: (results: Value[]) => boolean): Pausable<boolean> {
  const table = call.table(1);
  const callback = callableArgument(call, 2);
  const test = (key: Value) =>
    after(call, get(call, table, key), (value: Value) =>
      continueWith(call, callYielding(call, callback, [key, value]), (results) =>
        use(listOf(results)),
      ),
    );
  return (yield* findKey(call, test)) !== undefined;
}

const METHODS = members({
  find: pausable(function* (call) {
    return (yield* keyOfValue(call)) ?? -1;
  }),
  contains: pausable(function* (call) {
    return (yield* keyOfValue(call)) !== undefined;
  }),
  remove: pausable(function* (call) {
    const key = yield* keyOfValue(call);
    yield* removeKey(call, key);
    return key !== undefined;
  }),
  removeAt: pausable((call) => removeKey(call, keyArgument(call))),
  exists: pausable((call) => scan(call, ([result]) => isTruthy(result))),
});

export function createArrayModuleClass(): Table {
  const type = createArrayClass();
  const map = pausable(function* (call) {
    const result = call.keep(adopt(new Table(), type));
    yield* scan(call, ([key, value]) => {
      if (key !== undefined) result.set(key, value);
      return false;
    });
    return result;
  });
  return addMembers(type, METHODS, members({ map }));
}
