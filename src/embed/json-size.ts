/** Estimates the size of values as JSON, which repeats a shared table wherever it occurs. */
import { LONG_STRING } from "../runtime/allocation.js";
import { pay, Price } from "../runtime/prices.js";
import { Table } from "../runtime/table.js";
import { forEachEntry } from "../runtime/traversal.js";
import type { Value } from "../runtime/values.js";

/** About what an element takes in JSON, apart from a string's text. */
const ELEMENT_BYTES = 8;

/** Iterative, so deep nesting cannot overflow the stack. A cycle adds nothing. */
export function sizeAsJson(values: Value[]): number {
  const sizes = new Map<Table, number>();
  const sizeOf = (value: Value) =>
    value instanceof Table ? (sizes.get(value) ?? 0) : typeof value === "string" ? value.length : 0;
  const pending = values.filter((value) => value instanceof Table);
  const entered = new Set<Table>();
  while (pending.length > 0) {
    const table = pending.at(-1)!;
    if (!entered.has(table)) {
      entered.add(table);
      pay(Price.piece);
      forEachEntry(table, (_, value) => {
        if (value instanceof Table && !entered.has(value)) pending.push(value);
      });
      continue;
    }
    pending.pop();
    if (sizes.has(table)) continue;
    let size = ELEMENT_BYTES;
    forEachEntry(table, (key, value) => {
      // Short keys are not counted, since in Lua records share them.
      size += ELEMENT_BYTES + sizeOf(value) + (sizeOf(key) < LONG_STRING ? 0 : sizeOf(key));
    });
    sizes.set(table, size);
  }
  return values.reduce((total: number, value) => total + sizeOf(value), 0);
}
