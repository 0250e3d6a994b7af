/** The run-time messages that differ between Lua 5.4 and Luau, in both wordings. */
import { Fault } from "../runtime/fault.js";
import { toInteger } from "../runtime/numbers.js";
import { Table } from "../runtime/table.js";
import { isNumber, typeName, Userdata, type Value } from "../runtime/values.js";
import { EVENTS, type Event } from "./events.js";
import { nameOfCallee, nameOfOperand, qualifiedName, type Naming } from "./names.js";
import type { NativeCall } from "./native-call.js";
import type { Site } from "./site.js";

export interface Wording {
  /** @param isOperand false if `object` was reached through `__index` or `__newindex` */
  badIndex(site: Site, object: Value, key: Value, isOperand: boolean): string;
  badCall(site: Site, callee: Value, firstArgument: Value): string;
  badIteration(site: Site, value: Value): string;
  badArithmetic(site: Site, event: Event, a: Value, b: Value): string;
  badConcatenation(site: Site, a: Value, b: Value): string;
  badComparison(operator: "<" | "<=", a: Value, b: Value): string;
  badLength(site: Site, value: Value): string;
  badLoopBound(role: string, value: Value): string;
  badArgument(call: NativeCall, position: number, reason: string): string;
  badArgumentType(call: NativeCall, position: number, expected: string): string;
  missingArgument(call: NativeCall, position: number): Fault;
  cannotResume(status: string): string;
  cannotClose(status: string): string;
  yieldAcrossBoundary: string;
}

/** The type, or the `__name` of its metatable. */
function shownType(value: Value): string {
  const hasMetatable = value instanceof Table || value instanceof Userdata;
  const name = hasMetatable ? value.metatable?.getField(EVENTS.name) : undefined;
  return typeof name === "string" ? name : typeName(value);
}

function aside(naming: Naming | undefined): string {
  return naming ? ` (${naming.kind} '${naming.name}')` : "";
}

function attempt(action: string, value: Value, naming: Naming | undefined): string {
  return `attempt to ${action} a ${shownType(value)} value${aside(naming)}`;
}

/** Blames the first operand, unless that one is fine. */
function attemptOnOperands(
  action: string,
  site: Site,
  a: Value,
  b: Value,
  isFine: boolean,
): string {
  return attempt(action, isFine ? b : a, nameOfOperand(site, isFine ? 1 : 0));
}

/** Luau has no bitwise operators of its own, so this serves both. */
export function badBitwise(site: Site, a: Value, b: Value): string {
  if (!isNumber(a) || !isNumber(b)) {
    return attemptOnOperands("perform bitwise operation on", site, a, b, isNumber(a));
  }
  const naming = nameOfOperand(site, toInteger(a) === undefined ? 0 : 1);
  return `number${aside(naming)} has no integer representation`;
}

export const LUA_WORDING: Wording = {
  badIndex: (site, object, _key, isOperand) =>
    attempt("index", object, isOperand ? nameOfOperand(site, 0) : undefined),
  badCall: (site, callee) => attempt("call", callee, nameOfCallee(site)),
  badIteration: (site, value) => attempt("call", value, nameOfCallee(site)),
  badArithmetic: (site, _event, a, b) =>
    attemptOnOperands("perform arithmetic on", site, a, b, isNumber(a)),
  badConcatenation: (site, a, b) =>
    attemptOnOperands("concatenate", site, a, b, typeof a === "string" || isNumber(a)),
  badComparison(_operator, a, b) {
    const left = shownType(a);
    const right = shownType(b);
    return `attempt to compare ${left === right ? `two ${left} values` : `${left} with ${right}`}`;
  },
  badLength: (site, value) => attempt("get length of", value, nameOfOperand(site, 0)),
  badLoopBound: (role, value) => `bad 'for' ${role} (number expected, got ${shownType(value)})`,
  badArgument(call, position, reason) {
    const naming = nameOfCallee(call.site);
    const name = naming?.name ?? qualifiedName(call.machine, call.callee) ?? "?";
    if (naming?.kind === "method" && --position === 0) return `calling '${name}' on bad self`;
    return `bad argument #${position} to '${name}' (${reason})`;
  },
  badArgumentType(call, position, expected) {
    const actual = position > call.args.length ? "no value" : shownType(call.arg(position));
    return this.badArgument(call, position, `${expected} expected, got ${actual}`);
  },
  missingArgument: (call, position) => call.badArgument(position, "value expected"),
  cannotResume: (status) =>
    `cannot resume ${status === "dead" ? status : "non-suspended"} coroutine`,
  cannotClose: (status) => `cannot close a ${status} coroutine`,
  yieldAcrossBoundary: "attempt to yield across a C-call boundary",
};

/** ` to 'name'`. Luau names a library function the same, however it was called. */
function luauCallee(call: NativeCall): string {
  const name = qualifiedName(call.machine, call.callee)?.split(".").at(-1);
  return name === undefined ? "" : ` to '${name}'`;
}

export const LUAU_WORDING: Wording = {
  badIndex(_site, object, key) {
    const shownKey = typeof key === "string" && key.length <= 64 ? `'${key}'` : typeName(key);
    return `attempt to index ${typeName(object)} with ${shownKey}`;
  },
  badCall({ syntax, purpose }, callee, receiver) {
    if (callee === undefined && purpose === "call" && syntax?.kind === "MethodCall") {
      return `attempt to call missing method '${syntax.method.name}' of ${typeName(receiver)}`;
    }
    return `attempt to call a ${typeName(callee)} value`;
  },
  badIteration: (_site, value) => `attempt to iterate over a ${typeName(value)} value`,
  badArithmetic(_site, event, a, b) {
    const types = new Set([typeName(a), typeName(b)]);
    return `attempt to perform arithmetic (${event}) on ${[...types].join(" and ")}`;
  },
  badConcatenation: (_site, a, b) => `attempt to concatenate ${typeName(a)} with ${typeName(b)}`,
  badComparison: (operator, a, b) => `attempt to compare ${typeName(a)} ${operator} ${typeName(b)}`,
  badLength: (_site, value) => `attempt to get length of a ${typeName(value)} value`,
  badLoopBound: (role, value) => `invalid 'for' ${role} (number expected, got ${typeName(value)})`,
  badArgument: (call, position, reason) =>
    `invalid argument #${position}${luauCallee(call)} (${reason})`,
  badArgumentType(call, position, expected) {
    if (position > call.args.length) {
      return `missing argument #${position}${luauCallee(call)} (${expected} expected)`;
    }
    return this.badArgument(
      call,
      position,
      `${expected} expected, got ${typeName(call.arg(position))}`,
    );
  },
  missingArgument: (_call, position) => new Fault(`missing argument #${position}`),
  cannotResume: (status) => `cannot resume ${status} coroutine`,
  cannotClose: (status) => `cannot close ${status} coroutine`,
  yieldAcrossBoundary: "attempt to yield across metamethod/C-call boundary",
};
