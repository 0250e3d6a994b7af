/**
 * Lua's operators for library code. Each gives its result at once where no metamethod is involved, and
 * otherwise may give `SUSPEND`. As under a C function, a metamethod can wait but cannot yield.
 *
 *     const count = yield* awaited(length(call, list));        // in a generator
 *     if (equals(call, a, b) ?? holds(yield)) …                // in its loops, as `SUSPEND` is null
 *     return after(call, length(call, list), (count) => …);    // with no generator
 *
 * The slow paths pay for themselves and may pause, so a caller's loop pays only for its iterations.
 */
import { unyielding } from "../interpreter/calling/callbacks.js";
import { pauseThen, type Single } from "../interpreter/control/suspension.js";
import { EVENTS } from "../interpreter/model/events.js";
import type { Site } from "../interpreter/model/site.js";
import * as operations from "../interpreter/operations/operations.js";
import type { Integer } from "../runtime/long.js";
import * as numbers from "../runtime/numbers.js";
import { stringPrecedes, stringsEqual } from "../runtime/strings.js";
import { Table } from "../runtime/table.js";
import { first, isNumber, isTruthy, rawEquals, Userdata } from "../runtime/values.js";
import type { Results, Value } from "../runtime/values.js";
import { continueWith, Fault, pay, Price, SUSPEND } from "./native.js";
import type { NativeCall, Outcome, Pausable, Suspend } from "./native.js";

/** Comparing two strings needs no `pace` if either is at most this long. */
const SHORT_STRING = 64;

export function* awaited<Result extends Value>(
  outcome: Result | Value[] | Suspend,
): Pausable<Result> {
  // After `SUSPEND`, the generator is resumed with the operation's results.
  return first(outcome === SUSPEND ? yield : outcome) as Result;
}

/** Goes on with `next` when `outcome` has its value. `next` may throw a `Fault`. */
export function after<Input extends Value, Result extends Outcome>(
  call: NativeCall,
  outcome: Input | Suspend,
  next: (input: Input) => Result,
): Result | Suspend {
  if (outcome !== SUSPEND) return next(outcome);
  continueWith(call, outcome, (results) => next(first(results) as Input));
  return SUSPEND;
}

export function holds(results: Results): boolean {
  return isTruthy(first(results));
}

function paced<Result extends Single>(call: NativeCall, result: Result): Result | Suspend {
  if (result === SUSPEND) pay(Price.key);
  if (result === SUSPEND || call.pace(Price.key) !== SUSPEND) return result;
  return pauseThen(call.machine, () => result, result);
}

function inFull<Result extends Single>(
  call: NativeCall,
  operation: (site: Site) => Result,
): Result | Suspend {
  return paced(call, unyielding(call, operation));
}

export function get(call: NativeCall, object: Value, key: Value): Single {
  if (object instanceof Table) {
    const value = object.get(key);
    if (value !== undefined || object.metatable?.getField(EVENTS.index) === undefined) return value;
  }
  return getInFull(call, object, key);
}

// The slow paths are separate functions, so that the quick paths allocate nothing for their closures.
const getInFull = (call: NativeCall, object: Value, key: Value) =>
  inFull(call, (site) => operations.index(call, site, object, key));

export function set(
  call: NativeCall,
  object: Value,
  key: Value,
  value: Value,
): Suspend | undefined {
  if (object instanceof Table && object.metatable?.getField(EVENTS.newindex) === undefined)
    return void object.set(key, value);
  return setInFull(call, object, key, value);
}

const setInFull = (call: NativeCall, object: Value, key: Value, value: Value) =>
  inFull(call, (site) => operations.setIndex(call, site, object, key, value));

export function exactLength(call: NativeCall, object: Value): Integer | Suspend {
  if (object instanceof Table && object.metatable?.getField(EVENTS.len) === undefined)
    return object.length();
  return lengthInFull(call, object);
}

function lengthInFull(call: NativeCall, object: Value): Integer | Suspend {
  const outcome = inFull(call, (site) => operations.length(call, site, object));
  return after(call, outcome, (result: Value) => {
    const integer = isNumber(result) ? numbers.toInteger(result) : undefined;
    if (integer === undefined) throw new Fault("object length is not an integer");
    return integer;
  });
}

export function length(call: NativeCall, object: Value): number | Suspend {
  return after(call, exactLength(call, object), numbers.toDouble);
}

export function equals(call: NativeCall, a: Value, b: Value): boolean | Suspend {
  if (typeof a === "string") {
    if (typeof b !== "string" || a.length !== b.length) return false;
    return a.length <= SHORT_STRING ? a === b : paced(call, stringsEqual(a, b));
  }
  if (a === b) return true;
  return hasOwnEquality(a) || hasOwnEquality(b) ? equalsInFull(call, a, b) : rawEquals(a, b);
}

function hasOwnEquality(value: Value): boolean {
  const mayHave = value instanceof Table || value instanceof Userdata;
  return mayHave && value.metatable?.getField(EVENTS.eq) !== undefined;
}

const equalsInFull = (call: NativeCall, a: Value, b: Value) =>
  inFull(call, (site) => operations.equals(call, site, a, b));

export function lessThan(call: NativeCall, a: Value, b: Value): boolean | Suspend {
  if (typeof a === "number" && typeof b === "number") return a < b;
  if (typeof a === "string" && typeof b === "string") {
    const precedes = stringPrecedes(a, b);
    return Math.min(a.length, b.length) <= SHORT_STRING ? precedes : paced(call, precedes);
  }
  return isNumber(a) && isNumber(b) ? numbers.lessThan(a, b) : lessThanInFull(call, a, b);
}

const lessThanInFull = (call: NativeCall, a: Value, b: Value) =>
  inFull(call, (site) => operations.lessThan(call, site, a, b));

export function stringify(call: NativeCall, value: Value): string | Suspend {
  if (typeof value === "string") return value;
  return paced(call, operations.stringify(call, call.machine.nativeSite, value));
}
