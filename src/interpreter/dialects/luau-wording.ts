import { Fault } from "../../runtime/fault.js";
import { className } from "../../runtime/values.js";
import type { NativeCall } from "../calling/native-call.js";
import { qualifiedName } from "../model/names.js";
import type { Wording } from "../model/wording.js";
import { LUA_WORDING } from "./lua54-wording.js";

/** ` to 'name'`. Luau names a library function the same, however it was called. */
function luauCallee(call: NativeCall): string {
  const name = qualifiedName(call.machine, call.callee)?.split(".").at(-1);
  return name === undefined ? "" : ` to '${name}'`;
}

export const LUAU_WORDING: Wording = {
  badIndex(_site, object, key) {
    // Luau quotes a key of up to 64 bytes.
    const shownKey = typeof key === "string" && key.length <= 64 ? `'${key}'` : className(key);
    return `attempt to index ${className(object)} with ${shownKey}`;
  },
  badCall({ syntax, purpose }, callee, receiver) {
    if (callee === undefined && purpose === "call" && syntax?.kind === "MethodCall") {
      return `attempt to call missing method '${syntax.method.name}' of ${className(receiver)}`;
    }
    return `attempt to call a ${className(callee)} value`;
  },
  badIteration: (_site, value) => `attempt to iterate over a ${className(value)} value`,
  badArithmetic(_site, event, a, b) {
    const types = new Set([className(a), className(b)]);
    return `attempt to perform arithmetic (${event}) on ${[...types].join(" and ")}`;
  },
  // Luau has no bitwise operators of its own.
  badBitwise: LUA_WORDING.badBitwise,
  badConcatenation: (_site, a, b) => `attempt to concatenate ${className(a)} with ${className(b)}`,
  badComparison: (operator, a, b) =>
    `attempt to compare ${className(a)} ${operator} ${className(b)}`,
  badLength: (_site, value) => `attempt to get length of a ${className(value)} value`,
  badLoopBound: (role, value) => `invalid 'for' ${role} (number expected, got ${className(value)})`,
  badArgument: (call, position, reason) =>
    `invalid argument #${position}${luauCallee(call)} (${reason})`,
  badArgumentType(call, position, expected) {
    if (position > call.args.length) {
      return `missing argument #${position}${luauCallee(call)} (${expected} expected)`;
    }
    return this.badArgument(
      call,
      position,
      `${expected} expected, got ${className(call.arg(position))}`,
    );
  },
  missingArgument: (_call, position) => new Fault(`missing argument #${position}`),
  outOfBounds: (what) => `${what}out of ${/^(initial|final)/.test(what) ? "string" : "range"}`,
  badByte: "invalid value",
  cannotResume: (status) => `cannot resume ${status} coroutine`,
  cannotClose: (status) => `cannot close ${status} coroutine`,
  yieldAcrossBoundary: "attempt to yield across metamethod/C-call boundary",
};
