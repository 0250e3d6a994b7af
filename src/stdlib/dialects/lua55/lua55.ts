/** The libraries of Lua 5.5, as those of Lua 5.4 with members added, replaced and removed. */
import { closeRunningThread } from "../../../interpreter/calling/coroutines.js";
import { Lua55Sizing } from "../../../runtime/border.js";
import { tableWithRoomFor } from "../../../runtime/table-sizes.js";
import type { Table } from "../../../runtime/table.js";
import { pairs } from "../../base.js";
import { close as closeOther, threadArgument } from "../../coroutine.js";
import { extended, globalsOf, members, moduleOf } from "../../library.js";
import type { Adapter, Libraries } from "../../library.js";
import { load } from "../../load.js";
import { continueWith, Fault, pay, Price, type NativeCall, type Outcome } from "../../native.js";
import { LUA_PACKING } from "../../string/pack-format.js";
import { packing } from "../../string/pack.js";
import { isContinuation, offset as startOfCharacter } from "../../utf8.js";
import { LUA54_LIBRARIES } from "../lua54.js";
import { collectgarbage } from "./collectgarbage.js";

/** The largest array and record sizes that `table.create` accepts. */
const MAX_SIZE = 2 ** 31 - 1;
const MAX_RECORD_SIZE = 2 ** 30;

function close(call: NativeCall): Outcome {
  const { thread: running, run } = call.machine;
  const thread = call.args.length === 0 ? running : threadArgument(call, 1);
  if (thread !== running) return closeOther(call);
  if (thread.isMain) throw new Fault("cannot close main thread");
  // A hook or a finalizer must return to the evaluator, so it cannot close its own thread.
  if (thread.hook?.isIdle === false || run.isFinalizing)
    throw new Fault(call.dialect.wording.cannotClose(thread.status));
  return closeRunningThread(call.machine);
}

/** `table.create` allocates nothing, but the sizes affect which border `#` finds. */
function create(call: NativeCall): Table {
  const sizes = [call.integer(1), call.integer(2, 0)];
  const bad = sizes.findIndex((size) => size < 0 || size > MAX_SIZE);
  if (bad >= 0) throw call.badArgument(bad + 1, "out of range");
  if (sizes[1] > MAX_RECORD_SIZE) throw new Fault("table overflow", false);
  return tableWithRoomFor(new Lua55Sizing(sizes[0], 0));
}

/** Lua 5.5's `utf8.offset` also returns where the character ends. */
function offset(call: NativeCall): Outcome {
  return continueWith(call, startOfCharacter(call), (start) => {
    if (typeof start !== "number") return start;
    const text = call.unreadString(1);
    if (isContinuation(text, start - 1)) throw new Fault("initial position is a continuation byte");
    let end = start;
    if (text.charCodeAt(start - 1) >= 0x80)
      for (; isContinuation(text, end); end++) pay(Price.byte);
    return [start, end];
  });
}

/** Rejects the load mode `B` (a fixed buffer), which only C callers may use. */
export function checkingMode(position: number): Adapter {
  return (call, inLua54) => {
    if (call.name(position, "bt").includes("B")) throw call.badArgument(position, "invalid mode");
    return inLua54(call);
  };
}

export function lua55Libraries(): Libraries {
  const _ = undefined;
  return extended(LUA54_LIBRARIES, {
    base: globalsOf(
      members({
        collectgarbage,
        load: (call) => checkingMode(3)(call, load),
        // Without the quick path, which gives three values.
        pairs,
        _VERSION: "Lua 5.5",
      }),
    ),
    coroutine: moduleOf("coroutine", members({ close })),
    table: moduleOf("table", members({ create })),
    string: moduleOf(
      "string",
      members(packing({ ...LUA_PACKING, maxSize: Number.MAX_SAFE_INTEGER })),
    ),
    math: moduleOf("math", { atan2: _, cosh: _, log10: _, pow: _, sinh: _, tanh: _ }),
    utf8: moduleOf("utf8", members({ offset })),
  });
}
