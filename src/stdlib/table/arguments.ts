import { EVENTS, type Event } from "../../interpreter/model/events.js";
import { metamethod } from "../../interpreter/model/metatables.js";
import { Table } from "../../runtime/table.js";
import { FunctionValue, type Value } from "../../runtime/values.js";
import type { NativeCall } from "../native.js";

/** The argument, which must be a table that is not frozen. */
export function writableTable(call: NativeCall, position = 1): Table {
  const table = call.table(position);
  table.prepareWrite(true);
  return table;
}

/** The argument, which must be a table or have the metamethods in `needs`. */
export function listArgument(call: NativeCall, position: number, ...needs: Event[]): Value {
  const value = call.arg(position);
  if (value instanceof Table)
    return !value.isWritable && needs.includes("newindex") ? writableTable(call, position) : value;
  const isLikeOne = needs.every(
    (event) => metamethod(call.machine, value, EVENTS[event]) !== undefined,
  );
  return isLikeOne ? value : call.table(position);
}

export function isCallable(call: NativeCall, value: Value): boolean {
  return (
    value instanceof FunctionValue || metamethod(call.machine, value, EVENTS.call) !== undefined
  );
}

export function callableArgument(call: NativeCall, position: number): Value {
  if (isCallable(call, call.arg(position))) return call.arg(position);
  throw call.badType(position, "function");
}
