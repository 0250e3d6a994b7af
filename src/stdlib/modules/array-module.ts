/** The `array-module` module: `Array`, but what takes or gives a key also sees those outside `1..#t`. */
import { callYielding, resumable, type Steps } from "../../interpreter/calling/callbacks.js";
import type { NativeCall } from "../../interpreter/calling/native-call.js";
import { SUSPEND } from "../../interpreter/control/suspension.js";
import { numberFrom } from "../../interpreter/model/dialect.js";
import { isPlainInteger, toInteger } from "../../runtime/numbers.js";
import { Table } from "../../runtime/table.js";
import { isTruthy, listOf, type Value } from "../../runtime/values.js";
import { addMembers, members } from "../library.js";
import { equals, get } from "../metamethods.js";
import { indexOf, removeAt, writableTable } from "../table/sequence.js";
import { callableArgument } from "../table/visits.js";
import { createArrayClass } from "./array.js";
import { adopt, size } from "./classes.js";

const isIndex = (key: Value, count: number): key is number =>
  isPlainInteger(key) && key >= 1 && key <= count;

/** The indices in order, and then the other keys. */
function* keysOf(call: NativeCall): Generator<Value> {
  const table = call.table(1);
  const count = size(call);
  for (let index = 1; index <= count; index++) {
    if ((index & 7) === 0) call.charge(1);
    yield index;
  }
  // The list's present length counts too, so that what a callback appends is not visited.
  const reach = Math.max(count, table.length());
  const others = call.keep<Value[]>([]);
  table.forEach((key) => {
    if (!isIndex(key, reach)) others.push(key);
  });
  call.charge(others.length);
  for (const key of others) if (table.get(key) !== undefined) yield key;
}

function keyOfValue(call: NativeCall): Value {
  const table = call.table(1);
  const value = call.any(2);
  const index = indexOf(call, table, value);
  if (index !== undefined || value === undefined) return index;
  for (const key of keysOf(call)) if (equals(call, table.get(key), value)) return key;
  return undefined;
}

/** Removing an index closes the gap. */
function removeKey(call: NativeCall, key: Value): Value {
  const table = writableTable(call);
  const count = size(call);
  if (isIndex(key, count)) return removeAt(call, table, key, count);
  const removed = table.get(key);
  if (removed !== undefined) table.set(key, undefined);
  return removed;
}

/** A numeral is an index, as in Lua's libraries, unless it is a key itself. */
function keyArgument(call: NativeCall): Value {
  const key = call.arg(2);
  if (key === undefined) throw call.badArgument(2, "key expected, got nil");
  if (typeof key === "string" && call.table(1).get(key) !== undefined) return key;
  const number = numberFrom(call.dialect, key);
  return number === undefined ? key : (toInteger(number) ?? key);
}

/** Calls the callback with each key and value, until `use` returns true for its results. */
function* scan(call: NativeCall, use: (results: Value[]) => boolean): Steps<boolean> {
  const table = call.table(1);
  const callback = callableArgument(call, 2);
  for (const key of keysOf(call)) {
    const outcome = callYielding(call, callback, [key, get(call, table, key)]);
    if (use(listOf(outcome === SUSPEND ? yield : outcome))) return true;
  }
  return false;
}

const METHODS = members({
  find: (call) => keyOfValue(call) ?? -1,
  contains: (call) => keyOfValue(call) !== undefined,
  remove(call) {
    const key = keyOfValue(call);
    removeKey(call, key);
    return key !== undefined;
  },
  removeAt: (call) => removeKey(call, keyArgument(call)),
  exists: resumable((call) => scan(call, ([result]) => isTruthy(result))),
});

export function createArrayModuleClass(): Table {
  const type = createArrayClass();
  const map = resumable(function* (call) {
    const result = call.keep(adopt(new Table(), type));
    yield* scan(call, ([key, value]) => {
      if (key !== undefined) result.set(key, value);
      return false;
    });
    return result;
  });
  return addMembers(type, METHODS, members({ map }));
}
