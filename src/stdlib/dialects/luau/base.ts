/** Where Luau's base and `coroutine` libraries differ from Lua 5.4's. */
import { Table } from "../../../runtime/table.js";
import { NO_VALUES, Userdata } from "../../../runtime/values.js";
import { printInTurn, tonumber } from "../../base.js";
import { members } from "../../library.js";
import { pausable, type NativeCall, type Pausable } from "../../native.js";
import { keptInLuau } from "../lua51/base.js";

/** As in Roblox, `warn` takes any values and is on by default. `"@on"` and `"@off"` still work. */
function* warn(call: NativeCall): Pausable {
  const { args, machine } = call;
  if (args.length === 1 && (args[0] === "@on" || args[0] === "@off")) {
    machine.realm.warningsOn = args[0] === "@on";
  } else if (machine.realm.warningsOn) {
    yield* printInTurn(call, (bytes) => machine.writeError(bytes));
  }
  return NO_VALUES;
}

export const luauBase = () =>
  members({
    ...keptInLuau(),
    load: undefined,
    newproxy(call) {
      const hasMetatable = call.arg(1) ?? false;
      if (typeof hasMetatable !== "boolean") throw call.badType(1, "nil or boolean");
      return new Userdata(hasMetatable ? new Table() : undefined);
    },
    rawlen(call) {
      const value = call.arg(1);
      if (value instanceof Table) return value.length();
      if (typeof value === "string") return value.length;
      throw call.badArgument(1, "table or string expected");
    },
    tonumber(call) {
      const isNumeral = call.arg(2) !== undefined && typeof call.arg(1) === "number";
      return tonumber(isNumeral ? call.withArguments([call.string(1), call.arg(2)]) : call);
    },
    warn: pausable(warn),
    _VERSION: "Luau",
  });

export const luauCoroutine = () => members({ running: ({ machine }) => machine.thread });
