/** List operations on `1..#t` that honour metamethods, for `table` and the collection modules. */
import { setMetatable } from "../../interpreter/model/metatables.js";
import { payForUpkeep } from "../../runtime/prices.js";
import { copyOf } from "../../runtime/table-copies.js";
import { Table } from "../../runtime/table.js";
import { END, keyAt, seek, valueAt } from "../../runtime/traversal.js";
import { first, type Value } from "../../runtime/values.js";
import { reserveList } from "../list-builder.js";
import { awaited, equals, get, holds, length, set } from "../metamethods.js";
import { pay, Price, SUSPEND, type NativeCall, type Pausable, type Suspend } from "../native.js";
import { WITH_METAMETHODS } from "./access.js";
import { sortList } from "./sort.js";

/** Tight loops call `pace` once per this many elements, instead of for each. */
export const BATCH = 32;

/** Visits each entry of a table, paying as it goes. It may pause. */
export function* eachEntry(
  call: NativeCall,
  table: Table,
  visit: (key: Value, value: Value) => void,
): Pausable<void> {
  for (let cursor = seek(table, 0); cursor !== END; cursor = seek(table, cursor + 1)) {
    visit(keyAt(table, cursor), valueAt(table, cursor));
    if (call.pace(Price.comparison) === SUSPEND) yield;
  }
}

const storedLength = (list: Value) => (list instanceof Table ? list.array.length : 0);

/** A copy of `list[from..to]`. By default, of the whole list. */
export function* elementsOf(
  call: NativeCall,
  list: Value,
  to?: number,
  from = 1,
): Pausable<Value[]> {
  to ??= yield* awaited(length(call, list));
  if (to < from) return [];
  const count = to - from + 1;
  reserveList(call, count);
  if (list instanceof Table && to <= list.array.length) {
    const stored = list.array.slice(from - 1, to);
    if (list.metatable === undefined || !stored.includes(undefined)) return call.keep(stored);
  }
  const elements = call.keep<Value[]>([]);
  while (elements.length < count) {
    const element = get(call, list, from + elements.length);
    elements.push(element === SUSPEND ? first(yield) : element);
    if (call.pace(Price.element) === SUSPEND) yield;
  }
  return elements;
}

/** The copy shares the metatable, and is not frozen. */
export function shallowCopy(call: NativeCall, table: Table): Table {
  reserveList(call, table.array.length + table.values.length);
  const copy = copyOf(table);
  setMetatable(call.machine, copy, table.metatable);
  return copy;
}

/**
 * Replaces `list[1..count]` with `elements`, and clears any indices left over. It never pauses inside the
 * array part, so that Ctrl-C cannot lose an element.
 */
export function* rewrite(
  call: NativeCall,
  list: Value,
  elements: Value[],
  count: number,
): Pausable<void> {
  if (list instanceof Table && rewriteArray(list, elements, count)) return;
  payForUpkeep(Price.element * (elements.length + storedLength(list)));
  for (let index = 0; index < elements.length; index++)
    if (set(call, list, index + 1, elements[index]) === SUSPEND) yield;
  for (let index = count; index > elements.length; index--) {
    if (set(call, list, index, undefined) === SUSPEND) yield;
    if (index > storedLength(list) + 1 && call.pace(Price.element) === SUSPEND) yield;
  }
}

/** The fast path of `rewrite`. False unless `1..count` is the whole array part of a plain table. */
function rewriteArray(list: Table, elements: Value[], count: number): boolean {
  list.prepareWrite();
  const { array, metatable, shape } = list;
  if (metatable !== undefined || array.length !== count || count === 0 || shape.hasNumberKeys)
    return false;
  // Copy instead of adopting `elements`: an array that dies young is cheaper for V8's collector.
  for (let index = 0; index < elements.length; index++) array[index] = elements[index];
  array.length = elements.length;
  list.rewind();
  return true;
}

/** Moves `list[low..high]` by `distance`. Like `rewrite`, it never pauses inside the array part. */
export function* shift(
  call: NativeCall,
  list: Value,
  low: number,
  high: number,
  distance: number,
  access = WITH_METAMETHODS,
): Pausable<void> {
  const isStored = high <= storedLength(list);
  if (isStored && low <= high) pay(Price.comparison * (high - low + 1));
  for (let turn = 0; turn <= high - low; turn++) {
    const index = distance > 0 ? high - turn : low + turn;
    let element = access.get(call, list, index);
    if (element === SUSPEND) element = first(yield);
    if (access.set(call, list, index + distance, element) === SUSPEND) yield;
    if (!isStored && call.pace(Price.comparison) === SUSPEND) yield;
  }
}

export function* insertAt(
  call: NativeCall,
  list: Value,
  position: number,
  value: Value,
  count: number,
  access = WITH_METAMETHODS,
): Pausable<void> {
  yield* shift(call, list, position, count, 1, access);
  if (access.set(call, list, position, value) === SUSPEND) yield;
}

export function* removeAt(
  call: NativeCall,
  list: Value,
  position: number,
  count: number,
  access = WITH_METAMETHODS,
): Pausable<Value> {
  const found = access.get(call, list, position);
  const removed = call.keep(found === SUSPEND ? first(yield) : found);
  if (position < count) yield* shift(call, list, position + 1, count, -1, access);
  if (access.set(call, list, Math.max(position, count), undefined) === SUSPEND) yield;
  return removed;
}

/** The first index, from `from` on, whose element equals `value`. The search ends at the first nil. */
export function* indexOf(
  call: NativeCall,
  list: Table,
  value: Value,
  from = 1,
): Pausable<number | undefined> {
  for (let index = from; ; index++) {
    let element = get(call, list, index);
    if (element === SUSPEND) element = first(yield);
    if (element === undefined) return undefined;
    if (equals(call, element, value) ?? holds(yield)) return index;
    if (index % BATCH === 0 && call.pace(Price.element * BATCH) === SUSPEND) yield;
  }
}

/** Binary search: the first index in `low..high` where `test` is not `wanted`, or else `high + 1`. */
export function* partitionPoint(
  call: NativeCall,
  low: number,
  high: number,
  test: (index: number) => boolean | Suspend,
  wanted = true,
): Pausable<number> {
  // `__len` can return over 2^53, where rounding stops the range shrinking. `pace` enforces the limits.
  while (low <= high) {
    const middle = Math.floor((low + high) / 2);
    if ((test(middle) ?? holds(yield)) === wanted) low = middle + 1;
    else high = middle - 1;
    if (call.pace(Price.element) === SUSPEND) yield;
  }
  return low;
}

export function* sortedElements(
  call: NativeCall,
  list: Value,
  less: Value,
  count: number,
): Pausable<Value[]> {
  // C Lua's limit, `INT_MAX`.
  if (count >= 2 ** 31 - 1) throw call.badArgument(1, "array too big");
  const elements = yield* elementsOf(call, list, count);
  yield* sortList(call, elements, less);
  return elements;
}

export function* sortInPlace<List extends Value>(
  call: NativeCall,
  list: List,
  less: Value,
  count?: number,
): Pausable<List> {
  count ??= yield* awaited(length(call, list));
  yield* rewrite(call, list, yield* sortedElements(call, list, less, count), count);
  return list;
}
