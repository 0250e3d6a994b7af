/** What keeps a long loop over a table, and the lists that it works with, within the limits. */
import { breathe, type Steps } from "../../interpreter/calling/callbacks.js";
import type { NativeCall } from "../../interpreter/calling/native-call.js";
import { SUSPEND, type Suspend } from "../../interpreter/control/suspension.js";
import { allocation, ELEMENT_BYTES } from "../../runtime/allocation.js";
import { Fault } from "../../runtime/fault.js";
import { END, MAX_ARRAY_LENGTH, type Table } from "../../runtime/table.js";
import type { Value } from "../../runtime/values.js";

/** A shorter loop never pauses, so no other call sees its work half done. */
const TURNS_PER_BREATH = 8192;
export const UNITS_PER_TURN = 4;

/**
 * Pays for one quick turn of a loop, and now and then breathes:
 * `if (pace(call, turn) === SUSPEND) yield;`
 *
 * @param turn counts from 0 or 1
 */
export function pace(call: NativeCall, turn: number, units = UNITS_PER_TURN): Suspend | undefined {
  call.toil(units);
  return ((turn + 1) & (TURNS_PER_BREATH - 1)) === 0 ? breathe(call) : undefined;
}

/** `Table.forEach`, paced. */
export function* eachEntry(
  call: NativeCall,
  table: Table,
  visit: (key: Value, value: Value) => void,
): Steps<void> {
  for (let turn = 0, cursor = table.seek(0); cursor !== END; cursor = table.seek(cursor + 1)) {
    visit(table.keyAt(cursor), table.valueAt(cursor));
    if (pace(call, turn++, 2 * UNITS_PER_TURN) === SUSPEND) yield;
  }
}

/** Checks that an array of `count` elements may be made. */
export function reserveElements(call: NativeCall, count: number): void {
  call.machine.memory.requireRoom(count * ELEMENT_BYTES, call, call.machine.nativeSite);
  if (count > MAX_ARRAY_LENGTH) throw new Fault("table overflow");
  call.reserve(count * ELEMENT_BYTES);
}

/** Counts a new list as memory until the call returns. Callbacks can nest any number of them. */
export function workingList(call: NativeCall, list: Value[] = []): Value[] {
  allocation.bytes += ELEMENT_BYTES * list.length;
  return call.keep(list);
}

/** Adds to a list that the collector sees. */
export function push<Item extends Value>(list: Item[], item: Item): void {
  if (list.length >= MAX_ARRAY_LENGTH) throw new Fault("table overflow");
  allocation.bytes += ELEMENT_BYTES;
  list.push(item);
}
