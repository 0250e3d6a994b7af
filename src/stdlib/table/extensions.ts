/** The table functions that Luau and Lua 5.1 have, and Lua 5.4 lacks. */
import { callYielding } from "../../interpreter/calling/callbacks.js";
import { EVENTS } from "../../interpreter/model/events.js";
import { LuauSizing } from "../../runtime/border.js";
import { lessThan } from "../../runtime/numbers.js";
import { tableWithRoomFor } from "../../runtime/table-sizes.js";
import type { Table } from "../../runtime/table.js";
import { END, keyAt, seek, valueAt } from "../../runtime/traversal.js";
import { isNumber, NO_VALUES, type LuaNumber, type Value } from "../../runtime/values.js";
import { members } from "../library.js";
import { reserveList } from "../list-builder.js";
import { awaited } from "../metamethods.js";
import { pausable, Price, SUSPEND } from "../native.js";
import type { NativeCall, Outcome, Pausable } from "../native.js";
import { writableTable } from "./arguments.js";
import { askEach } from "./ask-each.js";
import { eachEntry, shallowCopy } from "./lists.js";

/** `table.create(count, value)` gives a list of `count` copies. With nil, it only reserves room. */
function* create(call: NativeCall): Pausable<Table> {
  const count = call.integer(1);
  if (count < 0) throw call.badArgument(1, "size out of range");
  reserveList(call, count);
  const value = call.arg(2);
  const elements = call.keep<Value[]>([]);
  while (value !== undefined && elements.length < count) {
    elements.push(value);
    if (call.pace(Price.element) === SUSPEND) yield;
  }
  return tableWithRoomFor(new LuauSizing(count, 0), elements);
}

function clear(call: NativeCall): Outcome {
  writableTable(call).clear();
  return NO_VALUES;
}

function unprotectedTable(call: NativeCall): Table {
  const table = call.table(1);
  if (table.metatable?.getField(EVENTS.metatable) === undefined) return table;
  throw call.badArgument(1, "table has a protected metatable");
}

function freeze(call: NativeCall): Outcome {
  if (call.table(1).frozen) throw call.badArgument(1, "table is already frozen");
  unprotectedTable(call).freeze();
  return call.arg(1);
}

/** `table.foreach(table, f)` calls `f(key, value)` on each entry, up to the first non-nil result. */
function* foreach(call: NativeCall): Pausable {
  const table = call.table(1);
  const callback = call.function(2);
  for (let cursor = seek(table, 0); cursor !== END; cursor = seek(table, cursor + 1)) {
    const entry = [keyAt(table, cursor), valueAt(table, cursor)];
    const result = yield* awaited(callYielding(call, callback, entry));
    if (result !== undefined) return result;
  }
  return NO_VALUES;
}

/** `table.foreachi(list, f)` is `foreach` over `1..#list`. */
function* foreachi(call: NativeCall): Pausable {
  let result: Value;
  const stopAtResult = (answer: Value) => (result = answer) !== undefined;
  yield* askEach(call, stopAtResult, (element, index) => [index, element]);
  return result ?? NO_VALUES;
}

/** `table.maxn(table)` gives the highest key that is a positive number, or 0. */
function* maxn(call: NativeCall): Pausable {
  let highest: LuaNumber = 0;
  yield* eachEntry(call, call.table(1), (key) => {
    if (isNumber(key) && lessThan(highest, key)) highest = key;
  });
  return highest;
}

export const TABLE_EXTENSIONS = members({
  create: pausable(create),
  clear,
  clone: (call) => shallowCopy(call, unprotectedTable(call)),
  freeze,
  isfrozen: (call) => call.table(1).frozen,
  foreach: pausable(foreach),
  foreachi: pausable(foreachi),
  getn: (call) => call.table(1).length(),
  maxn: pausable(maxn),
});
