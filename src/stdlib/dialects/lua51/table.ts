/** Lua 5.1's `table` functions. They consult no metamethods. */
import type { Table } from "../../../runtime/table.js";
import { NO_VALUES } from "../../../runtime/values.js";
import { members } from "../../library.js";
import { ListBuilder } from "../../list-builder.js";
import { Fault, NativeFunction, pausable, Price, runPausable, SUSPEND } from "../../native.js";
import type { NativeBody, NativeCall, Outcome, Pausable } from "../../native.js";
import { RAW } from "../../table/access.js";
import { writableTable } from "../../table/arguments.js";
import { TABLE_EXTENSIONS } from "../../table/extensions.js";
import { move } from "../../table/move.js";
import { sortList } from "../../table/sort.js";
import { concat, insert, remove, TABLE, unpack } from "../../table/table.js";

/** Overrides a Lua 5.4 function but keeps its quick path, which never involves a metamethod. */
export function replacing(name: string, body: NativeBody): NativeFunction {
  return new NativeFunction(body, undefined, (TABLE[name] as NativeFunction).quick);
}

export function removeIfThere(call: NativeCall): Outcome {
  const count = writableTable(call).length();
  const position = call.integer(2, count);
  return position < 1 || position > count ? NO_VALUES : remove(call, RAW);
}

/** Inserting past the end only sets that index. Inserting below 1 shifts all later indices up. */
function* insertOutside(call: NativeCall, list: Table, position: number): Pausable {
  yield* move(call.withArguments([list, position, list.length(), position + 1]), RAW);
  list.set(position, call.arg(3));
  return NO_VALUES;
}

function insertAnywhere(call: NativeCall): Outcome {
  const list = writableTable(call);
  const position = call.args.length === 3 ? call.integer(2) : 1;
  if (position >= 1 && position <= list.length() + 1) return insert(call, RAW);
  return runPausable(call, insertOutside(call, list, position | 0));
}

function* sort(call: NativeCall): Pausable {
  const list = writableTable(call);
  const less = call.optionalFunction(2);
  const copy = new ListBuilder(call);
  for (let index = 1, count = list.length(); index <= count; index++) {
    copy.add(list.get(index));
    if (call.pace(Price.element) === SUSPEND) yield;
  }
  const elements = copy.items;
  yield* sortList(call, elements, less);
  elements.forEach((element, index) => list.set(index + 1, element));
  return NO_VALUES;
}

/** C Lua's stack has room for this many arguments and results. Scripts for Redis must heed it. */
export const STACK_SIZE = 8000;

export const lua51Unpack = () =>
  replacing(
    "unpack",
    pausable((call) => call.table(1) && unpack(call, RAW, STACK_SIZE - call.args.length)),
  );

export function lua51Table() {
  const { foreach, foreachi, getn, maxn } = TABLE_EXTENSIONS;
  return members({
    concat: pausable((call) => {
      call.unreadString(2, "");
      return call.table(1) && concat(call, RAW);
    }),
    foreach,
    foreachi,
    getn,
    insert: replacing("insert", insertAnywhere),
    maxn,
    remove: replacing("remove", removeIfThere),
    setn(call) {
      call.table(1);
      throw new Fault("'setn' is obsolete");
    },
    sort: pausable(sort),
    move: undefined,
    pack: undefined,
    unpack: undefined,
  });
}
