/** Luau's own `table` functions. They consult no metamethods, and `clear` keeps a table's room. */
import { NativeFunction } from "../../interpreter/native-function.js";
import { Table } from "../../runtime/table.js";
import { NO_VALUES } from "../../runtime/values.js";
import { members } from "../library.js";
import { writableTable } from "../table/sequence.js";
import { STANDARD } from "../table/standard.js";

/**
 * Lua's function, run with the metatables of the lists at these positions set aside. It then calls
 * nothing, so no script can see that they were.
 */
function raw(name: string, ...positions: number[]): NativeFunction {
  const { body, quick } = STANDARD[name] as NativeFunction;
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

export const TABLE = members({
  clear(call) {
    writableTable(call).clearKeepingRoom();
    return NO_VALUES;
  },
  concat: raw("concat", 1),
  insert: raw("insert", 1),
  move: raw("move", 1, 5),
  remove: raw("remove", 1),
  unpack: raw("unpack", 1),
});
