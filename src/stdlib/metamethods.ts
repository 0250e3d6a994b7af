/** Lua's operations for library code that cannot suspend. A metamethod runs under a nested driver. */
import { runNow } from "../interpreter/calling/callbacks.js";
import type { NativeCall } from "../interpreter/calling/native-call.js";
import type { Outcome } from "../interpreter/control/suspension.js";
import { EVENTS } from "../interpreter/model/events.js";
import type { Site } from "../interpreter/model/site.js";
import * as operations from "../interpreter/operations/operations.js";
import { Fault } from "../runtime/fault.js";
import type { Integer } from "../runtime/long.js";
import * as numbers from "../runtime/numbers.js";
import { toDouble, toInteger } from "../runtime/numbers.js";
import { Table } from "../runtime/table.js";
import { first, isNumber, rawEquals, Userdata, type Value } from "../runtime/values.js";

function now(call: NativeCall, operation: (site: Site) => Outcome): Value {
  const site = call.machine.nativeSite;
  return first(runNow(call, site, () => operation(site)));
}

export function get(call: NativeCall, object: Value, key: Value): Value {
  if (object instanceof Table) {
    const value = object.get(key);
    if (value !== undefined || object.metatable?.getField(EVENTS.index) === undefined) return value;
  }
  return now(call, (site) => operations.index(call, site, object, key));
}

export function set(call: NativeCall, object: Value, key: Value, value: Value): void {
  if (object instanceof Table && object.metatable?.getField(EVENTS.newindex) === undefined)
    object.set(key, value);
  else now(call, (site) => operations.setIndex(call, site, object, key, value));
}

export function exactLength(call: NativeCall, object: Value): Integer {
  if (object instanceof Table && object.metatable?.getField(EVENTS.len) === undefined)
    return object.length();
  const result = now(call, (site) => operations.length(call, site, object));
  const integer = isNumber(result) ? toInteger(result) : undefined;
  if (integer === undefined) throw new Fault("object length is not an integer");
  return integer;
}

export function length(call: NativeCall, object: Value): number {
  return toDouble(exactLength(call, object));
}

export function equals(call: NativeCall, a: Value, b: Value): boolean {
  if (a === b) return true;
  if (!hasMetatable(a) && !hasMetatable(b)) return rawEquals(a, b);
  return now(call, (site) => operations.equals(call, site, a, b)) === true;
}

function hasMetatable(value: Value): boolean {
  return (value instanceof Table || value instanceof Userdata) && value.metatable !== undefined;
}

export function lessThan(call: NativeCall, a: Value, b: Value): boolean {
  if (typeof a === "number" && typeof b === "number") return a < b;
  if (typeof a === "string" && typeof b === "string") return a < b;
  if (isNumber(a) && isNumber(b)) return numbers.lessThan(a, b);
  return now(call, (site) => operations.lessThan(call, site, a, b)) === true;
}

export function stringify(call: NativeCall, value: Value): string {
  if (typeof value === "string") return value;
  if (isNumber(value)) return call.dialect.formatNumber(value);
  return now(call, (site) => operations.stringify(call, site, value)) as string;
}
