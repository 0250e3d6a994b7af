import type { Machine } from "../../interpreter/machine.js";
import { metatableOf } from "../../interpreter/model/metatables.js";
import { Table } from "../../runtime/table.js";
import { forEachEntry } from "../../runtime/traversal.js";
import type { Value } from "../../runtime/values.js";

/** How far a chain of `__index` is followed, since it may be a cycle. */
const MAX_INHERITANCE = 16;

/** The fields of a value, with those that it inherits, found without running anything. */
export function membersOf(machine: Machine, value: Value): Map<string, Value> {
  const members = new Map<string, Value>();
  const add = (key: Value, member: Value) => {
    if (typeof key === "string" && !members.has(key)) members.set(key, member);
  };
  for (let hops = 0; value !== undefined && hops < MAX_INHERITANCE; hops++) {
    if (value instanceof Table) forEachEntry(value, add);
    value = metatableOf(machine, value)?.get("__index");
  }
  return members;
}
