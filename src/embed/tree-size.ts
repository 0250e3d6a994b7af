/** The size of values when a shared table is repeated wherever it occurs, as in JSON. */
import { LONG_STRING } from "../runtime/allocation.js";
import { pay, Price } from "../runtime/prices.js";
import { Table } from "../runtime/table.js";
import { forEachEntry } from "../runtime/traversal.js";
import type { Value } from "../runtime/values.js";

interface TreeSize {
  bytes: number;
  /** Infinite if there is a cycle, which adds no bytes. */
  depth: number;
}

const CYCLE = { bytes: 0, depth: Infinity };

/** Iterative, so deep nesting cannot overflow the stack. */
export function sizeAsTree(values: Value[], memberBytes: number): TreeSize {
  const sizes = new Map<Table, TreeSize>();
  const add = (size: TreeSize, value: Value) => {
    if (typeof value === "string") size.bytes += value.length;
    if (!(value instanceof Table)) return;
    const inner = sizes.get(value) ?? CYCLE;
    size.bytes += inner.bytes;
    size.depth = Math.max(size.depth, inner.depth + 1);
  };
  const pending = values.filter((value) => value instanceof Table);
  const entered = new Set<Table>();
  const enter = (value: Value) =>
    value instanceof Table && !entered.has(value) && pending.push(value);
  while (pending.length > 0) {
    const table = pending.at(-1)!;
    if (!entered.has(table)) {
      entered.add(table);
      pay(Price.piece);
      forEachEntry(table, (key, value) => {
        enter(key);
        enter(value);
      });
      continue;
    }
    pending.pop();
    if (sizes.has(table)) continue;
    const size = { bytes: memberBytes, depth: 0 };
    forEachEntry(table, (key, value) => {
      size.bytes += memberBytes;
      add(size, value);
      // Short keys are not counted, since in Lua records share them.
      if (typeof key !== "string" || key.length >= LONG_STRING) add(size, key);
    });
    sizes.set(table, size);
  }
  const total = { bytes: 0, depth: 0 };
  for (const value of values) add(total, value);
  return total;
}
