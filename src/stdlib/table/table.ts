/** The `table` library, with what it has beyond Lua 5.4. */
import { callYielding, resumable, type Steps } from "../../interpreter/callbacks.js";
import { EVENTS } from "../../interpreter/events.js";
import { metamethod, setMetatable } from "../../interpreter/metatables.js";
import type { NativeCall } from "../../interpreter/native-call.js";
import { lessThan } from "../../runtime/numbers.js";
import { END, Table } from "../../runtime/table.js";
import {
  first,
  isNumber,
  isTruthy,
  LuaFunction,
  NO_VALUES,
  typeName,
  type LuaNumber,
  type Value,
} from "../../runtime/values.js";
import { addMembers, defineModule, members, type Library } from "../library.js";
import { length } from "../metamethods.js";
import {
  countPassing,
  indexOf,
  mapped,
  reserveElements,
  rewrite,
  scan,
  select,
  some,
  writableTable,
  type Visit,
} from "./sequence.js";
import { STANDARD } from "./standard.js";

export function callableArgument(call: NativeCall, position: number): Value {
  const value = call.arg(position);
  return metamethod(call.machine, value, EVENTS.call) === undefined
    ? call.function(position)
    : value;
}

const alone = (element: Value) => [element];

function predicate(call: NativeCall, list = call.table(1)): Visit {
  const extra = call.args.slice(2);
  const argumentsFor = extra.length === 0 ? alone : (element: Value) => [element, ...extra];
  return { list, callback: callableArgument(call, 2), argumentsFor };
}

/** Works out the new elements first, so that an error in the callback leaves the table as it was. */
function* replacing(
  call: NativeCall,
  compute: (visit: Visit, count: number) => Steps<Value[]>,
): Steps<number> {
  const visit = predicate(call, writableTable(call));
  const count = length(call, visit.list);
  const elements = yield* compute(visit, count);
  rewrite(call, visit.list, elements, count);
  return count - elements.length;
}

function unprotectedTable(call: NativeCall): Table {
  const table = call.table(1);
  if (table.metatable?.getField(EVENTS.metatable) === undefined) return table;
  throw call.badArgument(1, "table has a protected metatable");
}

export function shallowCopy(call: NativeCall, table: Table): Table {
  reserveElements(call, table.array.length + table.values.length);
  const copy = table.copy();
  setMetatable(call.machine, copy, table.metatable);
  return copy;
}

const EXTENSIONS = members({
  find(call) {
    const [list, value, from] = [call.table(1), call.any(2), call.integer(3, 1)];
    if (from < 1) throw call.badArgument(3, "index out of range");
    return indexOf(call, list, value, from);
  },
  create(call) {
    const count = call.integer(1);
    if (count < 0) throw call.badArgument(1, "size out of range");
    reserveElements(call, count);
    const elements: Value[] = [];
    while (call.arg(2) !== undefined && elements.length < count) elements.push(call.arg(2));
    return new Table(elements);
  },
  clear(call) {
    writableTable(call).clear();
    return NO_VALUES;
  },
  clone: (call) => shallowCopy(call, unprotectedTable(call)),
  freeze(call) {
    if (call.table(1).frozen) throw call.badArgument(1, "table is already frozen");
    unprotectedTable(call).frozen = true;
    return call.arg(1);
  },
  isfrozen: (call) => call.table(1).frozen,
  foreach: resumable(function* (call) {
    const [table, callback] = [call.table(1), call.function(2)];
    for (let cursor = table.seek(0); cursor !== END; cursor = table.seek(cursor + 1)) {
      const outcome = callYielding(call, callback, [table.keyAt(cursor), table.valueAt(cursor)]);
      const result = first(outcome === null ? yield : outcome);
      if (result !== undefined) return result;
    }
    return NO_VALUES;
  }),
  foreachi: resumable(function* (call) {
    let found: Value;
    const visit = {
      list: call.table(1),
      callback: call.function(2),
      argumentsFor: (element: Value, index: number) => [index, element],
    };
    yield* scan(call, visit, (result) => (found = result) !== undefined);
    return found ?? NO_VALUES;
  }),
  getn: (call) => call.table(1).length(),
  maxn(call) {
    let highest: LuaNumber = 0;
    const table = call.table(1);
    call.charge((table.array.length + table.values.length) / 4);
    table.forEach((key) => isNumber(key) && lessThan(highest, key) && (highest = key));
    return highest;
  },
  where: resumable(function* (call) {
    return new Table(yield* select(call, predicate(call), true));
  }),
  first: resumable(function* (call) {
    let found: Value;
    const index = yield* scan(call, predicate(call), (result, element) => {
      found = element;
      return isTruthy(result);
    });
    return index > 0 ? [found, index] : undefined;
  }),
  contains: resumable((call) => {
    const test = call.arg(2);
    call.table(1);
    if (test instanceof LuaFunction || metamethod(call.machine, test, EVENTS.call))
      return some(call, predicate(call));
    throw call.badArgument(
      2,
      `function expected, got ${typeName(test)}; to look for a value, use table.find`,
    );
  }),
  count: resumable((call) => countPassing(call, predicate(call))),
  removeWhere: resumable((call) =>
    replacing(call, (visit, count) => select(call, visit, false, count)),
  ),
  transform: resumable(function* (call) {
    yield* replacing(call, (visit, count) => mapped(call, visit, true, count));
    return call.arg(1);
  }),
});

export const openTable: Library = (machine) => {
  const { isExtended } = machine.dialect;
  defineModule(machine, "table", STANDARD, isExtended ? EXTENSIONS : {});
  if (isExtended) addMembers(machine.ownRealm.globals, { unpack: STANDARD.unpack });
};
