import { toInteger } from "../../runtime/numbers.js";
import { Table } from "../../runtime/table.js";
import { isNumber, typeName, Userdata, type Value } from "../../runtime/values.js";
import { EVENTS } from "../model/events.js";
import { nameOfCallee, nameOfOperand, qualifiedName, type Naming } from "../model/names.js";
import type { Site } from "../model/site.js";
import type { Wording } from "../model/wording.js";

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

function badBitwise(site: Site, a: Value, b: Value): string {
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
  badBitwise,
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
    if (naming?.kind === "method" && --position === 0)
      return `calling '${name}' on bad self (${reason})`;
    return `bad argument #${position} to '${name}' (${reason})`;
  },
  badArgumentType(call, position, expected) {
    const actual = position > call.args.length ? "no value" : shownType(call.arg(position));
    return this.badArgument(call, position, `${expected} expected, got ${actual}`);
  },
  missingArgument: (call, position) => call.badArgument(position, "value expected"),
  outOfBounds: (what) => `${what}out of bounds`,
  badByte: "value out of range",
  cannotResume: (status) =>
    `cannot resume ${status === "dead" ? status : "non-suspended"} coroutine`,
  cannotClose: (status) => `cannot close a ${status} coroutine`,
  yieldAcrossBoundary: "attempt to yield across a C-call boundary",
};
