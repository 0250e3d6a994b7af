/** Reading and rearranging `1..#t`, for `table` and the collection modules. It honours metamethods. */
import type { Steps } from "../../interpreter/calling/callbacks.js";
import type { NativeCall } from "../../interpreter/calling/native-call.js";
import { EVENTS, type Event } from "../../interpreter/model/events.js";
import { metamethod, setMetatable } from "../../interpreter/model/metatables.js";
import { ELEMENT_BYTES } from "../../runtime/allocation.js";
import { Fault } from "../../runtime/fault.js";
import { MAX_ARRAY_LENGTH, Table } from "../../runtime/table.js";
import type { Value } from "../../runtime/values.js";
import { equals, get, length, set } from "../metamethods.js";
import { sortList } from "./sort.js";

/** Checks that an array of `count` elements may be made. */
export function reserveElements(call: NativeCall, count: number): void {
  call.machine.memory.requireRoom(count * ELEMENT_BYTES, call, call.machine.nativeSite);
  if (count > MAX_ARRAY_LENGTH) throw new Fault("table overflow");
  call.reserve(count * ELEMENT_BYTES);
}

export function writableTable(call: NativeCall, position = 1): Table {
  const table = call.table(position);
  table.prepareWrite(true);
  return table;
}

/** A table, or anything with these metamethods. */
export function listArgument(call: NativeCall, position: number, ...needs: Event[]): Value {
  const value = call.arg(position);
  if (value instanceof Table)
    return !value.isWritable && needs.includes("newindex") ? writableTable(call, position) : value;
  const isLikeOne = needs.every(
    (event) => metamethod(call.machine, value, EVENTS[event]) !== undefined,
  );
  return isLikeOne ? value : call.table(position);
}

/** A copy of the elements. */
export function elementsOf(
  call: NativeCall,
  list: Value,
  to = length(call, list),
  from = 1,
): Value[] {
  if (to < from) return [];
  reserveElements(call, to - from + 1);
  if (list instanceof Table && list.metatable === undefined && to <= list.array.length)
    return call.keep(list.array.slice(from - 1, to));
  const elements = call.keep<Value[]>([]);
  for (let index = from; index <= to; index++) elements.push(get(call, list, index));
  return elements;
}

/** With the same metatable, and not frozen. */
export function shallowCopy(call: NativeCall, table: Table): Table {
  reserveElements(call, table.array.length + table.values.length);
  const copy = table.copy();
  setMetatable(call.machine, copy, table.metatable);
  return copy;
}

/** Replaces the first `count` elements, clearing those left over.  */
export function rewrite(call: NativeCall, list: Table, elements: Value[], count: number): void {
  list.prepareWrite();
  const { array, metatable, shape } = list;
  if (metatable === undefined && array.length === count && count > 0 && !shape.hasNumberKeys) {
    // Copying lets `elements` die young, which costs V8 less than keeping it.
    for (let index = 0; index < elements.length; index++) array[index] = elements[index];
    array.length = elements.length;
    return list.noteRearranged();
  }
  elements.forEach((element, index) => set(call, list, index + 1, element));
  for (let index = count; index > elements.length; index--) set(call, list, index, undefined);
}

export function insertAt(
  call: NativeCall,
  list: Value,
  position: number,
  value: Value,
  count: number,
): void {
  for (let index = count; index >= position; index--) {
    set(call, list, index + 1, get(call, list, index));
    if ((index & 7) === 0) call.charge(1);
  }
  set(call, list, position, value);
}

export function removeAt(call: NativeCall, list: Value, position: number, count: number): Value {
  const removed = get(call, list, position);
  for (; position < count; position++) {
    set(call, list, position, get(call, list, position + 1));
    if ((position & 7) === 0) call.charge(1);
  }
  set(call, list, position, undefined);
  return removed;
}

/** Stops at the first nil. */
export function indexOf(call: NativeCall, list: Table, value: Value, from = 1): number | undefined {
  for (let index = from; ; index++) {
    const element = get(call, list, index);
    if (element === undefined) return undefined;
    if (equals(call, element, value)) return index;
    if ((index & 7) === 0) call.charge(1);
  }
}

/** The first index from `low` to `high + 1` that does not pass, by binary search. */
export function partitionPoint(
  low: number,
  high: number,
  passes: (index: number) => boolean,
): number {
  while (low <= high) {
    const middle = Math.floor((low + high) / 2);
    if (passes(middle)) low = middle + 1;
    else high = middle - 1;
  }
  return low;
}

/** @param count the length of the list, if it is known */
export function* sortInPlace<List extends Value>(
  call: NativeCall,
  list: List,
  less: Value,
  count = length(call, list),
  beforeStoring?: () => void,
): Steps<List> {
  if (count >= 2 ** 31 - 1) throw call.badArgument(1, "array too big");
  const elements = elementsOf(call, list, count);
  yield* sortList(call, elements, less);
  beforeStoring?.();
  if (list instanceof Table) rewrite(call, list, elements, count);
  else elements.forEach((element, index) => set(call, list, index + 1, element));
  return list;
}
