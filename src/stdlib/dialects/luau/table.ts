/** Luau's own `table` functions. They consult no metamethods, and `clear` keeps a table's room. */
import { resumable, type Steps } from "../../../interpreter/calling/callbacks.js";
import type { NativeCall } from "../../../interpreter/calling/native-call.js";
import { NativeFunction, type NativeBody } from "../../../interpreter/model/native-function.js";
import { Fault } from "../../../runtime/fault.js";
import { Table } from "../../../runtime/table.js";
import { NO_VALUES, type Results } from "../../../runtime/values.js";
import { members } from "../../library.js";
import { length } from "../../metamethods.js";
import { move } from "../../table/move.js";
import { sortInPlace, writableTable } from "../../table/sequence.js";
import { concat, insert, remove, TABLE, unpack } from "../../table/table.js";

/**
 * A function that keeps the quick path of Lua's, run with the metatables of the lists at these positions set aside. It then calls
 * nothing, so no script can see that they were.
 */
function raw(name: string, body: NativeBody, ...positions: number[]): NativeFunction {
  const { quick } = TABLE[name] as NativeFunction;
  return new NativeFunction(
    (call) => {
      const lists = positions.map((position) => call.arg(position)).filter(isTable);
      const metatables = call.keep(lists.map((list) => list.metatable));
      for (const list of lists) list.metatable = undefined;
      try {
        return body(call);
      } finally {
        lists.forEach((list, index) => (list.metatable = metatables[index]));
      }
    },
    undefined,
    quick,
  );
}

const isTable = (value: unknown) => value instanceof Table;

const MAX_UNPACKED = 7999;
const MAX_INDEX = 2 ** 31 - 1;

const isOutside = (position: number, last: number) => position < 1 || position > last;

/** A position outside the list is simply set. */
function insertAnywhere(call: NativeCall): Results {
  const list = writableTable(call);
  if (call.args.length !== 3 || !isOutside(call.integer(2), list.length() + 1)) return insert(call);
  list.set(call.integer(2), call.arg(3));
  return NO_VALUES;
}

function removeIfThere(call: NativeCall): Results {
  const count = writableTable(call).length();
  return isOutside(call.integer(2, count), count) ? NO_VALUES : remove(call);
}

function* sort(call: NativeCall): Steps {
  const list = writableTable(call);
  const count = length(call, list);
  const keyCount = list.shape.keys.length;
  yield* sortInPlace(call, list, call.optionalFunction(2), count, () => {
    if (length(call, list) !== count || list.shape.keys.length !== keyCount)
      throw new Fault("table modified during sorting");
  });
  return NO_VALUES;
}

export const LUAU_TABLE = members({
  clear(call) {
    writableTable(call).clearKeepingRoom();
    return NO_VALUES;
  },
  concat: raw("concat", concat, 1),
  insert: raw("insert", insertAnywhere, 1),
  move: raw("move", (call) => move(call, MAX_INDEX), 1, 5),
  remove: raw("remove", removeIfThere, 1),
  sort: resumable(sort),
  unpack: raw("unpack", (call) => call.table(1) && unpack(call, MAX_UNPACKED), 1),
});
