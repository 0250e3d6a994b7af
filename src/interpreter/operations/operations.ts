/**
 * Lua's operations in full: conversions, metamethods and errors. They are the slow paths of the
 * evaluator's nodes, and what the library uses. Any that calls a metamethod can return `SUSPEND`.
 */
import * as int64 from "../../runtime/long.js";
import type { Integer } from "../../runtime/long.js";
import * as numbers from "../../runtime/numbers.js";
import { pay, Price } from "../../runtime/prices.js";
import { MAX_STRING_LENGTH, stringPrecedes } from "../../runtime/strings.js";
import { Table } from "../../runtime/table.js";
import {
  first,
  FunctionValue,
  isNumber,
  isTruthy,
  rawEquals,
  typeName,
  Userdata,
  type Results,
  type Value,
} from "../../runtime/values.js";
import { callUnyielding } from "../calling/callbacks.js";
import { call, callQuickly, callWithFew, MAX_CHAIN } from "../calling/calls.js";
import { andThen, SUSPEND } from "../control/suspension.js";
import type { Outcome, Single, Suspend } from "../control/suspension.js";
import type { Machine } from "../machine.js";
import { EVENTS, type ArithmeticEvent, type BitwiseEvent, type Event } from "../model/events.js";
import { failureFrom, positionOf, raise, raiseFailure, raiseValue } from "../model/failure.js";
import { isFrame, type Activation } from "../model/frame.js";
import { metamethod } from "../model/metatables.js";
import { isNative } from "../model/native-function.js";
import type { Site } from "../model/site.js";

function single(outcome: Outcome): Single {
  return outcome === SUSPEND ? SUSPEND : first(outcome);
}

const nothing = () => undefined;
const asBoolean = (results: Results) => isTruthy(first(results));
const asNegation = (results: Results) => !isTruthy(first(results));

/** `object[key]` */
export function index(at: Activation, site: Site, object: Value, key: Value): Single {
  const { machine } = site;
  for (let links = 0; links < MAX_CHAIN; links++) {
    const value = object instanceof Table ? object.get(key) : undefined;
    if (value !== undefined) return value;
    const handler = metamethod(machine, object, EVENTS.index);
    if (handler instanceof FunctionValue) {
      const found = isNative(handler) ? callQuickly(machine, handler, 2, object, key) : undefined;
      return single(found ?? callWithFew(at, site, handler, 2, object, key));
    }
    if (handler === undefined) {
      if (object instanceof Table) return undefined;
      return raise(at, site, machine.dialect.wording.badIndex(site, object, key, links === 0));
    }
    object = handler;
    pay(Price.comparison);
  }
  return raise(at, site, "'__index' chain too long; possible loop");
}

/** `object[key] = value` */
export function setIndex(
  at: Activation,
  site: Site,
  object: Value,
  key: Value,
  value: Value,
): Suspend | undefined {
  const { machine } = site;
  for (let links = 0; links < MAX_CHAIN; links++) {
    const handler = metamethod(machine, object, EVENTS.newindex);
    if (object instanceof Table && (handler === undefined || object.get(key) !== undefined)) {
      return rawSet(at, site, object, key, value);
    }
    if (handler instanceof FunctionValue) {
      return andThen(machine, call(at, site, handler, [object, key, value]), nothing);
    }
    if (handler === undefined) {
      return raise(at, site, machine.dialect.wording.badIndex(site, object, key, links === 0));
    }
    object = handler;
    pay(Price.comparison);
  }
  return raise(at, site, "'__newindex' chain too long; possible loop");
}

export function rawSet(
  at: Activation,
  site: Site,
  table: Table,
  key: Value,
  value: Value,
): Suspend | undefined {
  try {
    table.set(key, value);
    return undefined;
  } catch (thrown) {
    return raiseFailure(failureFrom(thrown, at, site));
  }
}

function binaryHandler(machine: Machine, a: Value, b: Value, event: Event): Value {
  const name = EVENTS[event];
  return metamethod(machine, a, name) ?? metamethod(machine, b, name);
}

/** For `unm`, both operands are the same. */
export function arithmetic(
  at: Activation,
  site: Site,
  event: ArithmeticEvent,
  a: Value,
  b: Value,
): Single {
  const { machine } = site;
  const { dialect } = machine;
  const x = typeof a === "string" && dialect.convertsStrings ? dialect.parseNumber(a) : a;
  const y = typeof b === "string" && dialect.convertsStrings ? dialect.parseNumber(b) : b;
  if (isNumber(x) && isNumber(y)) {
    const result = dialect.operators[event](x, y);
    return (
      result ??
      raise(at, site, event === "mod" ? "attempt to perform 'n%0'" : "attempt to divide by zero")
    );
  }
  const handler = binaryHandler(machine, a, b, event);
  if (handler !== undefined) return single(callWithFew(at, site, handler, 2, a, b));
  return raise(at, site, dialect.wording.badArithmetic(site, event, a, b));
}

export const BITWISE: Record<BitwiseEvent, (a: Integer, b: Integer) => Integer> = {
  band: int64.and,
  bor: int64.or,
  bxor: int64.xor,
  shl: int64.shiftLeft,
  shr: int64.shiftRight,
  bnot: (a) => int64.xor(a, -1),
};

/** For `bnot`, both operands are the same. */
export function bitwise(
  at: Activation,
  site: Site,
  event: BitwiseEvent,
  a: Value,
  b: Value,
): Single {
  const { machine } = site;
  const x = isNumber(a) ? numbers.toInteger(a) : undefined;
  const y = isNumber(b) ? numbers.toInteger(b) : undefined;
  if (x !== undefined && y !== undefined) return machine.dialect.integer(BITWISE[event](x, y));
  const handler = binaryHandler(machine, a, b, event);
  if (handler !== undefined) return single(callWithFew(at, site, handler, 2, a, b));
  return raise(at, site, machine.dialect.wording.badBitwise(site, a, b));
}

/** `a .. b` */
export function concatenate(at: Activation, site: Site, a: Value, b: Value): Single {
  const { machine } = site;
  const { dialect } = machine;
  const left = isNumber(a) ? dialect.formatNumber(a) : a;
  const right = isNumber(b) ? dialect.formatNumber(b) : b;
  if (typeof left === "string" && typeof right === "string") {
    const length = left.length + right.length;
    if (length > MAX_STRING_LENGTH) return raise(at, site, "string length overflow");
    machine.memory.requireRoom(length, at, site);
    machine.memory.noteConcatenation(length);
    return left + right;
  }
  const handler = binaryHandler(machine, a, b, "concat");
  if (handler !== undefined) return single(callWithFew(at, site, handler, 2, a, b));
  return raise(at, site, dialect.wording.badConcatenation(site, a, b));
}

/** `#value` */
export function length(at: Activation, site: Site, value: Value): Single {
  const { machine } = site;
  if (typeof value === "string") return value.length;
  const { hasStrictLength, hasTableLength } = machine.dialect;
  if (!hasTableLength && value instanceof Table) return value.length();
  const handler = metamethod(machine, value, EVENTS.len);
  if (handler === undefined) {
    if (value instanceof Table) return value.length();
    return raise(at, site, machine.dialect.wording.badLength(site, value));
  }
  return andThen(
    machine,
    call(at, site, handler, [value, hasStrictLength || !hasTableLength ? undefined : value]),
    (results) => lengthFrom(at, site, first(results)),
  );
}

/** Checks what `__len` has given. */
export function lengthFrom(at: Activation, site: Site, result: Value): Single {
  const isRefused = site.machine.dialect.hasStrictLength && !isNumber(result);
  return isRefused ? raise(at, site, "'__len' must return a number") : result;
}

function comparisonHandler(machine: Machine, a: Value, b: Value, event: Event): Value {
  if (!machine.dialect.comparesLikeWithLike) return binaryHandler(machine, a, b, event);
  const handler = metamethod(machine, a, EVENTS[event]);
  return typeName(a) === typeName(b) && handler === metamethod(machine, b, EVENTS[event])
    ? handler
    : undefined;
}

/** `a == b` if `expected` is true, and `a ~= b` if it is false. */
export function equals(
  at: Activation,
  site: Site,
  a: Value,
  b: Value,
  expected = true,
): boolean | Suspend {
  const { machine } = site;
  const isSame = rawEquals(a, b);
  const mayAsk =
    a instanceof Table ? b instanceof Table : a instanceof Userdata && b instanceof Userdata;
  const asks = mayAsk && (!isSame || machine.dialect.comparesWithItself);
  const handler = asks ? comparisonHandler(machine, a, b, "eq") : undefined;
  if (handler === undefined) return isSame === expected;
  return andThen(
    machine,
    callWithFew(at, site, handler, 2, a, b),
    expected ? asBoolean : asNegation,
  );
}

/** `a < b` */
export function lessThan(at: Activation, site: Site, a: Value, b: Value): boolean | Suspend {
  if (isNumber(a) && isNumber(b)) return numbers.lessThan(a, b);
  if (typeof a === "string" && typeof b === "string") return stringPrecedes(a, b);
  const { machine } = site;
  const handler = comparisonHandler(machine, a, b, "lt");
  if (handler !== undefined)
    return andThen(machine, callWithFew(at, site, handler, 2, a, b), asBoolean);
  return raise(at, site, machine.dialect.wording.badComparison("<", a, b));
}

/** `a <= b` */
export function lessOrEqual(at: Activation, site: Site, a: Value, b: Value): boolean | Suspend {
  if (isNumber(a) && isNumber(b)) return numbers.lessOrEqual(a, b);
  if (typeof a === "string" && typeof b === "string") return !stringPrecedes(b, a);
  const { machine } = site;
  const handler = comparisonHandler(machine, a, b, "le");
  if (handler !== undefined)
    return andThen(machine, callWithFew(at, site, handler, 2, a, b), asBoolean);
  const { derivesLessOrEqual } = machine.dialect;
  const opposite = derivesLessOrEqual ? comparisonHandler(machine, b, a, "lt") : undefined;
  if (opposite !== undefined) return andThen(machine, call(at, site, opposite, [b, a]), asNegation);
  return raise(at, site, machine.dialect.wording.badComparison("<=", a, b));
}

/** `tostring(value)` */
export function stringify(at: Activation, site: Site, value: Value): string | Suspend {
  const { machine } = site;
  const handler = metamethod(machine, value, EVENTS.tostring);
  if (handler === undefined) return rawString(machine, value);
  return andThen(machine, callUnyielding(at, site, handler, [value]), (results) => {
    const text = first(results);
    if (typeof text === "string" || isNumber(text)) return rawString(machine, text);
    return raiseValue(
      at,
      site,
      `${positionOf(isFrame(at) ? site : at.site)}'__tostring' must return a string`,
    );
  });
}

/** `tostring` without `__tostring`. */
export function rawString(machine: Machine, value: Value): string {
  if (typeof value === "string") return value;
  if (isNumber(value)) return machine.dialect.formatNumber(value);
  if (typeof value !== "object") return value === undefined ? "nil" : `${value}`;
  const name = machine.dialect.showsTypeNames && metamethod(machine, value, EVENTS.name);
  pay(Price.step);
  return `${typeof name === "string" ? name : value.typeName}: ${machine.addresses.of(value)}`;
}
