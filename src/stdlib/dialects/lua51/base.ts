/** Where Lua 5.1's global functions differ from Lua 5.4's. */
import { callUnyielding } from "../../../interpreter/calling/callbacks.js";
import { AS_STATUS, Guard } from "../../../interpreter/calling/protection.js";
import { EVENTS } from "../../../interpreter/model/events.js";
import { metamethod } from "../../../interpreter/model/metatables.js";
import { NEXT, RAW_IPAIRS_ITERATOR } from "../../../interpreter/operations/intrinsics.js";
import { rawString } from "../../../interpreter/operations/operations.js";
import { countAllocation } from "../../../runtime/allocation.js";
import { Table } from "../../../runtime/table.js";
import {
  first,
  FunctionValue,
  isNumber,
  isTruthy,
  NO_VALUES,
  Userdata,
  type Value,
} from "../../../runtime/values.js";
import { raiseAtLevel, tonumber } from "../../base.js";
import { collectgarbage } from "../../collectgarbage.js";
import { members } from "../../library.js";
import { threadGlobals } from "../../load.js";
import { awaited, get } from "../../metamethods.js";
import { continueWith, Fault, pausable, pay, Price, SUSPEND, withQuickPath } from "../../native.js";
import type { NativeCall, Outcome, Pausable } from "../../native.js";

const iterating = (iterator: Value, start: Value) =>
  withQuickPath(
    (table) => (table instanceof Table ? [iterator, table, start] : undefined),
    (call) => [iterator, call.table(1), start],
  );

/** The functions that Luau shares with Lua 5.1. */
export const keptInLuau = () =>
  members({
    assert: withQuickPath(
      (value, _b, _c, count) => (count === 1 && isTruthy(value) ? value : undefined),
      (call) =>
        isTruthy(call.any(1))
          ? call.args
          : raiseAtLevel(call, call.name(2, "assertion failed!"), 1),
    ),
    error(call) {
      const level = call.integer(2, 1);
      const value = typeof call.arg(1) === "number" && level > 0 ? call.string(1) : call.arg(1);
      return raiseAtLevel(call, value, level);
    },
    gcinfo: (call) =>
      Math.floor(call.machine.memory.watchedEstimate(call, call.machine.nativeSite) / 1024),
    ipairs: iterating(RAW_IPAIRS_ITERATOR, 0),
    pairs: iterating(NEXT, undefined),
  });

/** In 5.1, `__tostring` may return any type. */
function tostring(call: NativeCall): Outcome {
  const { machine } = call;
  const value = call.any(1);
  const handler = metamethod(machine, value, EVENTS.tostring);
  if (handler === undefined) return rawString(machine, value);
  return continueWith(call, callUnyielding(call, machine.nativeSite, handler, [value]), first);
}

/** Calls the current global `tostring`, and cuts each text at its first zero byte. */
function* print(call: NativeCall): Pausable {
  const { machine } = call;
  const convert = call.keep(yield* awaited(get(call, threadGlobals(machine), "tostring")));
  for (const [index, value] of call.args.entries()) {
    const outcome = callUnyielding(call, machine.nativeSite, convert, [value]);
    const result = first(outcome === SUSPEND ? yield : outcome);
    if (typeof result !== "string" && !isNumber(result))
      throw new Fault("'tostring' must return a string to 'print'");
    const whole = rawString(machine, result);
    call.reserve(whole.length);
    const [text] = whole.split("\0", 1);
    const isLast = index === call.args.length - 1;
    machine.write(`${index > 0 ? "\t" : ""}${text}${isLast ? "\n" : ""}`);
  }
  if (call.args.length === 0) machine.write("\n");
  return NO_VALUES;
}

const UNSIGNED = /^[ \t-\r]*([+-]?)([\da-z]+)[ \t-\r]*$/i;
const UNSIGNED_RANGE = 2n ** 64n;

/** As C's `strtoul`: a negative number wraps round, and overflow gives the maximum. */
function inBase(call: NativeCall, base: number): number | undefined {
  const text = call.name(1);
  if (base < 2 || base > 36) throw call.badArgument(2, "base out of range");
  pay(Price.element * text.length);
  const [, sign, numeral] = UNSIGNED.exec(text) ?? [];
  if (numeral === undefined) return undefined;
  const digits = base === 16 ? numeral.replace(/^0x(?=.)/i, "") : numeral;
  const highest = (base - 1).toString(36);
  if (new RegExp(base > 10 ? `[^\\da-${highest}]` : `[^0-${highest}]`, "i").test(digits))
    return undefined;
  let value = 0n;
  for (const digit of digits.replace(/^0+/, "")) {
    pay(Price.piece);
    value = value * BigInt(base) + BigInt(parseInt(digit, base));
    if (value >= UNSIGNED_RANGE) return Number(UNSIGNED_RANGE);
  }
  return Number(BigInt.asUintN(64, sign === "-" ? -value : value));
}

const PROXY_BYTES = 128;
export const createProxyMetatables = () => new WeakSet<Table>();

function newproxy(call: NativeCall): Userdata {
  const { realm, ownRealm } = call.machine;
  const model = call.arg(1);
  if (!isTruthy(model)) return new Userdata();
  const metatables = ownRealm.state(createProxyMetatables);
  const metatable =
    model === true ? new Table() : model instanceof Userdata ? model.metatable : undefined;
  if (metatable === undefined || (model !== true && !metatables.has(metatable)))
    throw call.badArgument(1, "boolean or proxy expected");
  metatables.add(metatable);
  const proxy = new Userdata(metatable);
  // In 5.1, a `__gc` that is added to the metatable later still runs, so register the proxy now.
  realm.finalizers.pending.add(proxy);
  countAllocation(PROXY_BYTES);
  return proxy;
}

export const lua51Base = () =>
  members({
    collectgarbage(call) {
      const options = ["stop", "restart", "collect", "count", "step", "setpause", "setstepmul"];
      const option = call.option(1, options, "collect");
      call.integer(2, 0);
      const { run, memory } = call.machine;
      // 200 is Lua 5.1's default for `setstepmul`.
      if (!run.isFinalizing) return collectgarbage(call, 200);
      return option === "count" ? memory.estimate / 1024 : option === "step" ? false : 0;
    },
    newproxy,
    print: pausable(print),
    rawlen: undefined,
    tonumber(call) {
      const base = call.integer(2, 10);
      if (base !== 10) return inBase(call, base);
      const value = call.any(1);
      return tonumber(call.withArguments([typeof value === "string" ? call.name(1) : value]));
    },
    tostring,
    warn: undefined,
    xpcall(call) {
      // A handler that is not a function is accepted here, and fails when an error reaches it.
      const handler = call.any(2) instanceof FunctionValue && call.arg(2);
      return new Guard(call, call.machine.nativeSite, AS_STATUS, handler).call(call.arg(1), []);
    },
    _VERSION: "Lua 5.1",
  });
