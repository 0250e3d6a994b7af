/** Where Luau's standard libraries differ from Lua 5.4's. */
import { IPAIRS_STEP, NEXT } from "../../interpreter/intrinsics.js";
import { withQuickPath } from "../../interpreter/native-function.js";
import { Table } from "../../runtime/table.js";
import { isTruthy, Userdata } from "../../runtime/values.js";
import { raiseAtLevel } from "../base.js";
import { addMembers, defineModule, members, type Library } from "../library.js";
import { gmatch } from "../string/search.js";
import { DEBUG } from "./debug.js";
import { ENVIRONMENTS } from "./environments.js";
import { TABLE } from "./table.js";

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
  rawlen(call) {
    const value = call.arg(1);
    if (value instanceof Table) return value.length();
    if (typeof value === "string") return value.length;
    throw call.badArgument(1, "table or string expected");
  },
  _VERSION: "Luau",
});

const COROUTINE = members({ running: ({ machine }) => machine.thread });

const MATH = members({
  atan2: (call) => Math.atan2(call.double(1), call.double(2)),
  modf(call) {
    const x = call.double(1);
    // As in C, a fraction of zero has the sign of the number.
    return [Math.trunc(x), Math.abs(x) === Infinity ? 1 / x : x % 1];
  },
});

const STRING = members({ gmatch: (call) => gmatch(call.withArguments(call.args.slice(0, 2))) });

const OVERRIDES = Object.entries({
  coroutine: COROUTINE,
  math: MATH,
  string: STRING,
  table: TABLE,
});

/** To be opened after the others, whose members it overrides. */
export const openLuauBase: Library = (machine) => {
  if (!machine.dialect.isLuau) return;
  const { globals, loaded } = machine.ownRealm;
  addMembers(globals, BASE, ENVIRONMENTS);
  for (const [name, overrides] of OVERRIDES)
    if (loaded.get(name)) defineModule(machine, name, overrides);
  if (loaded.get("table")) addMembers(globals, { unpack: TABLE.unpack });
  defineModule(machine, "debug", DEBUG);
};
