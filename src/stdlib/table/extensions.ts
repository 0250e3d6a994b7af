/** What the `table` library has beyond Lua 5.4. */
import { callYielding, resumable, type Steps } from "../../interpreter/calling/callbacks.js";
import type { NativeCall } from "../../interpreter/calling/native-call.js";
import { SUSPEND } from "../../interpreter/control/suspension.js";
import { EVENTS } from "../../interpreter/model/events.js";
import { LuauSizing } from "../../runtime/border.js";
import { lessThan } from "../../runtime/numbers.js";
import { END, Table } from "../../runtime/table.js";
import {
  first,
  isNumber,
  NO_VALUES,
  prepend,
  typeName,
  type LuaNumber,
  type Value,
} from "../../runtime/values.js";
import { members } from "../library.js";
import { eachEntry, pace, reserveElements } from "./pacing.js";
import { indexOf, rewrite, shallowCopy, writableTable } from "./sequence.js";
import { isCallable, Visit } from "./visits.js";

/** A predicate gets the element and any further arguments, but no index. */
function predicate(call: NativeCall): Visit {
  const extra = call.args.slice(2);
  return new Visit(call, extra.length === 0 ? undefined : (element) => prepend(element, extra));
}

/**
 * Works out the new elements first, so that an error in the callback leaves the table as it was.
 * Gives how many fewer there are.
 */
function* replace(call: NativeCall, compute: (visit: Visit) => Steps<Value[]>): Steps<number> {
  const list = writableTable(call);
  const visit = predicate(call);
  const elements = yield* compute(visit);
  yield* rewrite(call, list, elements, visit.count);
  return visit.count - elements.length;
}

function unprotectedTable(call: NativeCall): Table {
  const table = call.table(1);
  if (table.metatable?.getField(EVENTS.metatable) === undefined) return table;
  throw call.badArgument(1, "table has a protected metatable");
}

export const TABLE_EXTENSIONS = members({
  find: resumable((call) => {
    const list = call.table(1);
    const value = call.any(2);
    const from = call.integer(3, 1);
    if (from < 1) throw call.badArgument(3, "index out of range");
    return indexOf(call, list, value, from);
  }),
  create: resumable(function* (call) {
    const count = call.integer(1);
    if (count < 0) throw call.badArgument(1, "size out of range");
    reserveElements(call, count);
    const value = call.arg(2);
    if (value === undefined) return Table.withRoomFor(new LuauSizing(count, 0));
    const elements = call.keep<Value[]>([]);
    while (elements.length < count) if (pace(call, elements.push(value)) === SUSPEND) yield;
    return Table.withRoomFor(new LuauSizing(count, 0), elements);
  }),
  clear(call) {
    writableTable(call).clear();
    return NO_VALUES;
  },
  clone: (call) => shallowCopy(call, unprotectedTable(call)),
  freeze(call) {
    if (call.table(1).frozen) throw call.badArgument(1, "table is already frozen");
    unprotectedTable(call).freeze();
    return call.arg(1);
  },
  isfrozen: (call) => call.table(1).frozen,
  foreach: resumable(function* (call) {
    const table = call.table(1);
    const callback = call.function(2);
    for (let cursor = table.seek(0); cursor !== END; cursor = table.seek(cursor + 1)) {
      const outcome = callYielding(call, callback, [table.keyAt(cursor), table.valueAt(cursor)]);
      const result = first(outcome === SUSPEND ? yield : outcome);
      if (result !== undefined) return result;
    }
    return NO_VALUES;
  }),
  foreachi: resumable(function* (call) {
    let found: Value;
    const visit = new Visit(call, (element, index) => [index, element]);
    yield* visit.scan((result) => (found = result) !== undefined);
    return found ?? NO_VALUES;
  }),
  getn: (call) => call.table(1).length(),
  maxn: resumable(function* (call) {
    let highest: LuaNumber = 0;
    const table = call.table(1);
    call.charge((table.array.length + table.values.length) / 4);
    yield* eachEntry(call, table, (key) => {
      if (isNumber(key) && lessThan(highest, key)) highest = key;
    });
    return highest;
  }),
  where: resumable(function* (call) {
    return new Table(yield* predicate(call).select(true));
  }),
  first: resumable((call) => predicate(call).first()),
  contains: resumable((call) => {
    const test = call.arg(2);
    if (!(call.arg(1) instanceof Table) || isCallable(call, test)) return predicate(call).some();
    const advice = "to look for a value, use table.find";
    throw call.badArgument(2, `function expected, got ${typeName(test)}; ${advice}`);
  }),
  count: resumable((call) => predicate(call).countPassing()),
  removeWhere: resumable((call) => replace(call, (visit) => visit.select(false))),
  transform: resumable(function* (call) {
    yield* replace(call, (visit) => visit.map(true));
    return call.arg(1);
  }),
});
