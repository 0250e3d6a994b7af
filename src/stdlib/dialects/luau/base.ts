/** Where Luau's base and `coroutine` libraries differ from Lua 5.4's. */
import { withQuickPath } from "../../../interpreter/model/native-function.js";
import { NEXT, RAW_IPAIRS_STEP } from "../../../interpreter/operations/intrinsics.js";
import { Table } from "../../../runtime/table.js";
import { isTruthy, Userdata } from "../../../runtime/values.js";
import { raiseAtLevel, tonumber } from "../../base.js";
import { members } from "../../library.js";

export const luauBase = () =>
  members({
    assert: withQuickPath(
      (value, _b, _c, count) => (count === 1 && isTruthy(value) ? value : undefined),
      (call) =>
        isTruthy(call.any(1))
          ? call.args
          : raiseAtLevel(call, call.string(2, "assertion failed!"), 1),
    ),
    error(call) {
      const level = call.integer(2, 1);
      const value = typeof call.arg(1) === "number" && level > 0 ? call.string(1) : call.arg(1);
      return raiseAtLevel(call, value, level);
    },
    gcinfo: (call) =>
      Math.floor(call.machine.memory.watchedEstimate(call, call.machine.nativeSite) / 1024),
    ipairs: (call) => [RAW_IPAIRS_STEP, call.table(1), 0],
    pairs: (call) => [NEXT, call.table(1), undefined],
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
    _VERSION: "Luau",
  });

export const luauCoroutine = () => members({ running: ({ machine }) => machine.thread });
