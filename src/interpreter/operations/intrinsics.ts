/** The library functions that the evaluator recognises and runs inline. */
import { Fault } from "../../runtime/fault.js";
import * as int64 from "../../runtime/long.js";
import { Table } from "../../runtime/table.js";
import { cursorAfter, END, keyAt, valueAt } from "../../runtime/traversal.js";
import { first, NO_VALUES, without, type Value } from "../../runtime/values.js";
import type { NativeCall } from "../calling/native-call.js";
import { andThen, type Outcome } from "../control/suspension.js";
import { NativeFunction, withQuickPath } from "../model/native-function.js";
import { index } from "./operations.js";

function entryAt(table: Table, cursor: number): Value[] {
  return cursor === END ? [undefined] : [keyAt(table, cursor), valueAt(table, cursor)];
}

export const NEXT = withQuickPath(
  (table, key) => {
    if (!(table instanceof Table)) return undefined;
    const cursor = cursorAfter(table, key);
    return cursor === undefined ? undefined : entryAt(table, cursor);
  },
  (call) => {
    const table = call.table(1);
    const cursor = cursorAfter(table, call.arg(2));
    if (cursor === undefined) throw new Fault("invalid key to 'next'", false);
    return entryAt(table, cursor);
  },
);

function ipairsIterator(
  read: (call: NativeCall, key: Value) => Outcome,
  atEnd?: Value[],
): NativeFunction {
  return new NativeFunction((call) => {
    const { machine } = call;
    const key = int64.add(call.exactInteger(2), 1);
    return andThen(machine, read(call, key), (results) => {
      const value = first(results);
      return value === undefined ? atEnd : [machine.dialect.integer(key), value];
    });
  });
}

export const IPAIRS_ITERATOR = ipairsIterator((call, key) =>
  index(call, call.machine.nativeSite, call.arg(1), key),
);

/** For an `ipairs` that ignores `__index`. */
export const RAW_IPAIRS_ITERATOR = ipairsIterator((call, key) => call.table(1).get(key), NO_VALUES);

export const SELECT = new NativeFunction((call) => {
  const { args } = call;
  const selector = call.arg(1);
  if (typeof selector === "string" && selector[0] === "#") return args.length - 1;
  const position = call.integer(1);
  const start = position < 0 ? args.length + position : position;
  if (start < 1) throw call.badArgument(1, "index out of range");
  return without(Math.min(start, args.length), args);
});
