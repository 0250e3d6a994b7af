/** The loops over `1..#t` that `table` and the collection modules share. They honour metamethods. */
import type { Steps } from "../../interpreter/callbacks.js";
import { call as callValue } from "../../interpreter/calls.js";
import type { NativeCall } from "../../interpreter/native-call.js";
import { SUSPEND, type Suspend } from "../../interpreter/suspension.js";
import { ELEMENT_BYTES } from "../../runtime/allocation.js";
import { Fault } from "../../runtime/fault.js";
import { MAX_ARRAY_LENGTH, type Table } from "../../runtime/table.js";
import { first, isTruthy, type Value } from "../../runtime/values.js";
import { equals, get, length, set } from "../metamethods.js";
import { sortList } from "./sort.js";

/** Checks that an array of `count` elements may be made. */
export function reserveElements(call: NativeCall, count: number): void {
  call.machine.collector.requireRoom(count * ELEMENT_BYTES, call, call.machine.nativeSite);
  if (count > MAX_ARRAY_LENGTH) throw new Fault("table overflow");
  call.reserve(count * ELEMENT_BYTES);
}

export function writableTable(call: NativeCall, position = 1): Table {
  const table = call.table(position);
  if (table.frozen) throw new Fault("attempt to modify a readonly table");
  return table;
}

/** A copy of the elements. */
export function elementsOf(call: NativeCall, list: Table, count = length(call, list)): Value[] {
  reserveElements(call, Math.max(0, count));
  if (list.metatable === undefined && count <= list.array.length)
    return call.keep(list.array.slice(0, count));
  const elements = call.keep<Value[]>([]);
  for (let index = 1; index <= count; index++) elements.push(get(call, list, index));
  return elements;
}

/** Replaces the first `count` elements, clearing those left over. May adopt `elements`. */
export function rewrite(call: NativeCall, list: Table, elements: Value[], count: number): void {
  list.assertWritable();
  if (list.metatable === undefined && list.array.length === count && !list.shape.hasNumberKeys) {
    list.array = elements;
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

export function* sortInPlace(call: NativeCall, list: Table, less: Value): Steps<void> {
  const count = length(call, list);
  if (count >= 2 ** 31 - 1) throw call.badArgument(1, "array too big");
  const elements = elementsOf(call, list, count);
  const keyCount = list.shape.keys.length;
  yield* sortList(call, elements, less);
  if (
    !call.machine.dialect.hasIntegers &&
    (length(call, list) !== count || list.shape.keys.length !== keyCount)
  )
    throw new Fault("table modified during sorting");
  rewrite(call, list, elements, count);
}

/** A callback over a list, and the arguments that it gets for each element. */
export interface Visit {
  list: Table;
  callback: Value;
  argumentsFor(element: Value, index: number): Value[];
}

/** Gives the index at which `use` returned true, or 0. The length is read once, at the start. */
export function* scan(
  call: NativeCall,
  { list, callback, argumentsFor }: Visit,
  use: (result: Value, element: Value) => boolean | void,
  count = length(call, list),
): Steps<number> {
  const { nativeSite } = call.machine;
  const held = call.keep<Value[]>([undefined]);
  let index = 0;
  // The loop is in a function of its own, because V8 runs one in a generator more slowly.
  const advance = (): boolean | Suspend => {
    for (let next = index + 1; next <= count; next++) {
      const element =
        (next <= list.array.length ? list.array[next - 1] : undefined) ?? get(call, list, next);
      const outcome = callValue(
        call,
        nativeSite,
        callback,
        argumentsFor(element, next),
        call.depth + 1,
      );
      if (outcome !== SUSPEND && use(first(outcome), element) !== true) continue;
      index = next;
      held[0] = element;
      return outcome === SUSPEND ? SUSPEND : true;
    }
    return false;
  };
  for (;;) {
    const isFound = advance();
    if (isFound !== SUSPEND) return isFound ? index : 0;
    if (use(first(yield), held[0]) === true) return index;
  }
}

const DROP = Symbol("drop");

function* collect(
  call: NativeCall,
  visit: Visit,
  pick: (result: Value, element: Value) => Value | typeof DROP,
  count?: number,
): Steps<Value[]> {
  // Overwriting a copy is much cheaper than growing a list.
  const kept = call.keep(visit.list.array.slice());
  let size = 0;
  const use = (result: Value, element: Value) => {
    const value = pick(result, element);
    if (value !== DROP) kept[size++] = value;
  };
  yield* scan(call, visit, use, count);
  kept.length = size;
  return kept;
}

/** The elements whose test gives `wanted`. */
export function select(
  call: NativeCall,
  visit: Visit,
  wanted: boolean,
  count?: number,
): Steps<Value[]> {
  return collect(
    call,
    visit,
    (result, element) => (isTruthy(result) === wanted ? element : DROP),
    count,
  );
}

export function mapped(
  call: NativeCall,
  visit: Visit,
  dropsNil: boolean,
  count?: number,
): Steps<Value[]> {
  return collect(
    call,
    visit,
    (result) => (result === undefined && dropsNil ? DROP : result),
    count,
  );
}

export function* countPassing(call: NativeCall, visit: Visit): Steps<number> {
  let total = 0;
  yield* scan(call, visit, (result) => void (total += Number(isTruthy(result))));
  return total;
}

export function* some(call: NativeCall, visit: Visit): Steps<boolean> {
  return (yield* scan(call, visit, isTruthy)) > 0;
}

export function* every(call: NativeCall, visit: Visit): Steps<boolean> {
  return (yield* scan(call, visit, (result) => !isTruthy(result))) === 0;
}
