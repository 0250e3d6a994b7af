/**
 * Going through a table's entries in the order of `next`. A cursor counts through `array` from 0, and
 * then through `values` from `VALUES_START`:
 *
 *     for (let cursor = seek(table, 0); cursor !== END; cursor = seek(table, cursor + 1)) …
 */
import { isIndex, toInteger } from "./numbers.js";
import { pay, Price } from "./prices.js";
import type { Table } from "./table.js";
import { Float, type Value } from "./values.js";

/** More than the length of any array. */
export const VALUES_START = 2 ** 27;
/** The cursor after the last entry. */
export const END = -1;
/** The caller's own price covers skipping this many holes. */
const FREE_HOLES = 32;
const HOLE_PRICE = Price.glance / 4;

// `Table.traversal` holds two things, since each field makes every table a tenth larger. Its lowest bit
// is this flag. The other bits are a cursor before which there is no entry, so that emptying a table with
// `next` takes linear time.

/** Set once clearing elements has shortened the array, possibly during a traversal. */
export const HAS_SHRUNK = 1;

/** The cursor of the first entry, or `END`. */
export function firstCursor(table: Table): number {
  const cursor = seek(table, table.traversal >> 1);
  if (cursor !== END) table.traversal = (cursor << 1) | (table.traversal & HAS_SHRUNK);
  return cursor;
}

/** The cursor of the first entry at or after `start`, or `END`. */
export function seek({ array, values }: Table, start: number): number {
  if (start < array.length && array[start] !== undefined) return start;
  let index = start;
  while (index < array.length && array[index] === undefined) index++;
  if (index - start > FREE_HOLES) pay(HOLE_PRICE * (index - start));
  if (index < array.length) return index;
  const firstSlot = start < VALUES_START ? 0 : start - VALUES_START;
  let slot = firstSlot;
  while (slot < values.length && values[slot] === undefined) slot++;
  if (slot - firstSlot > FREE_HOLES) pay(HOLE_PRICE * (slot - firstSlot));
  return slot < values.length ? VALUES_START + slot : END;
}

/** The cursor of the entry after `key`, or `END`. Undefined if the table never had the key. */
export function cursorAfter(table: Table, key: Value): number | undefined {
  if (key === undefined) return firstCursor(table);
  const normal = key instanceof Float ? (toInteger(key) ?? key) : key;
  if (isIndex(normal) && normal <= table.array.length) return seek(table, normal);
  const slot = table.shape.slotOf(normal);
  if (slot >= 0) return seek(table, VALUES_START + slot + 1);
  return isIndex(normal) && table.traversal & HAS_SHRUNK ? seek(table, VALUES_START) : undefined;
}

export function keyAt(table: Table, cursor: number): Value {
  return cursor < VALUES_START ? cursor + 1 : table.shape.keys[cursor - VALUES_START];
}

export function valueAt(table: Table, cursor: number): Value {
  return cursor < VALUES_START ? table.array[cursor] : table.values[cursor - VALUES_START];
}

export function forEachEntry(table: Table, visit: (key: Value, value: Value) => void): void {
  pay(2 * Price.glance * (table.array.length + table.values.length));
  for (let cursor = seek(table, 0); cursor !== END; cursor = seek(table, cursor + 1))
    visit(keyAt(table, cursor), valueAt(table, cursor));
}

/** Whether its keys are exactly 1..n. */
export function isSequence(table: Table): boolean {
  let count = 0;
  pay(Price.glance * table.array.length);
  for (let cursor = seek(table, 0); cursor !== END; cursor = seek(table, cursor + 1))
    if (cursor !== count++) return false;
  return true;
}
