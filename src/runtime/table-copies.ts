/** Copies of tables: for a script, and for a private realm that is about to change a shared one. */
import { countAllocation, ENTRY_BYTES } from "./allocation.js";
import { pay, Price } from "./prices.js";
import { Shape } from "./shape.js";
import { Table } from "./table.js";
import { HAS_SHRUNK } from "./traversal.js";

/** A shallow copy, without the metatable and not frozen. */
export function copyOf(table: Table): Table {
  const { array, values } = table;
  let { shape } = table;
  pay(Price.glance * array.length + (shape.isShared ? Price.glance : Price.key) * values.length);
  if (!shape.isShared) {
    shape = new Shape([]);
    for (const key of table.shape.keys) shape.add(key);
    shape.hasNumberKeys = table.shape.hasNumberKeys;
    shape.sizing = table.shape.sizing?.copy();
    countAllocation(ENTRY_BYTES * shape.keys.length);
  }
  return new Table(array.slice(), shape, values.slice());
}

export function forkOf(table: Table): Table {
  const fork = copyOf(table);
  fork.metatable = table.metatable;
  fork.traversal = table.traversal & HAS_SHRUNK;
  return fork;
}

export function swapContent(a: Table, b: Table): void {
  [a.array, b.array] = [b.array, a.array];
  [a.shape, b.shape] = [b.shape, a.shape];
  [a.values, b.values] = [b.values, a.values];
  [a.metatable, b.metatable] = [b.metatable, a.metatable];
  [a.owner, b.owner] = [b.owner, a.owner];
  [a.traversal, b.traversal] = [b.traversal, a.traversal];
}
