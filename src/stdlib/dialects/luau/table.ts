/** Luau's `table` functions. They consult no metamethods, and `clear` keeps a table's capacity. */
import { clearKeepingRoom } from "../../../runtime/table-sizes.js";
import { NO_VALUES } from "../../../runtime/values.js";
import { members } from "../../library.js";
import { awaited, length } from "../../metamethods.js";
import { Fault, pausable, type NativeCall, type Outcome, type Pausable } from "../../native.js";
import { RAW } from "../../table/access.js";
import { writableTable } from "../../table/arguments.js";
import { rewrite, sortedElements } from "../../table/lists.js";
import { move } from "../../table/move.js";
import { concat, insert, unpack } from "../../table/table.js";
import { removeIfThere, replacing } from "../lua51/table.js";

/** Luau's C stack has 8000 slots, and the list takes one. */
const MAX_UNPACKED = 7999;
const MAX_INDEX = 2 ** 31 - 1;

const isOutside = (position: number, last: number) => position < 1 || position > last;

/** Inserting outside the list only sets that index. */
function insertAnywhere(call: NativeCall): Outcome {
  const list = writableTable(call);
  if (call.args.length !== 3 || !isOutside(call.integer(2), list.length() + 1))
    return insert(call, RAW);
  list.set(call.integer(2), call.arg(3));
  return NO_VALUES;
}

function* sort(call: NativeCall): Pausable {
  const list = writableTable(call);
  const count = yield* awaited(length(call, list));
  const keyCount = list.shape.keys.length;
  const elements = yield* sortedElements(call, list, call.optionalFunction(2), count);
  if ((yield* awaited(length(call, list))) !== count || list.shape.keys.length !== keyCount)
    throw new Fault("table modified during sorting");
  yield* rewrite(call, list, elements, count);
  return NO_VALUES;
}

export const luauTable = () =>
  members({
    clear(call) {
      clearKeepingRoom(writableTable(call));
      return NO_VALUES;
    },
    concat: pausable((call) => concat(call, RAW)),
    insert: replacing("insert", insertAnywhere),
    move: pausable((call) => move(call, RAW, MAX_INDEX)),
    remove: replacing("remove", removeIfThere),
    sort: pausable(sort),
    unpack: replacing(
      "unpack",
      pausable((call) => call.table(1) && unpack(call, RAW, MAX_UNPACKED)),
    ),
  });
