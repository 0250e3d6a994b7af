/** Where Luau's base, `coroutine` and `debug` libraries differ from Lua 5.4's. */
import { IPAIRS_STEP, NEXT } from "../../interpreter/intrinsics.js";
import { withQuickPath } from "../../interpreter/native-function.js";
import { Table } from "../../runtime/table.js";
import { isTruthy, Userdata } from "../../runtime/values.js";
import { raiseAtLevel } from "../base.js";
import { addMembers, defineModule, members, type Library } from "../library.js";
import { DEBUG } from "./debug.js";
import { ENVIRONMENTS } from "./environments.js";

const BASE = members({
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
    Math.floor(call.machine.collector.watchedEstimate(call, call.machine.nativeSite) / 1024),
  ipairs: (call) => [IPAIRS_STEP, call.table(1), 0],
  pairs: (call) => [NEXT, call.table(1), undefined],
  load: undefined,
  newproxy(call) {
    const hasMetatable = call.arg(1) ?? false;
    if (typeof hasMetatable !== "boolean") throw call.badType(1, "nil or boolean");
    return new Userdata(hasMetatable ? new Table() : undefined);
  },
  _VERSION: "Luau",
});

const COROUTINE = members({ running: ({ machine }) => machine.thread });

/** To be opened after the others, whose members it overrides. */
export const openLuauBase: Library = (machine) => {
  if (!machine.dialect.isLuau) return;
  addMembers(machine.ownRealm.globals, BASE, ENVIRONMENTS);
  if (machine.ownRealm.loaded.get("coroutine")) defineModule(machine, "coroutine", COROUTINE);
  defineModule(machine, "debug", DEBUG);
};
