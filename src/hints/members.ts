/** The fields of values, found without running anything. */
import type { Machine } from "../interpreter/machine.js";
import { metatableOf } from "../interpreter/model/metatables.js";
import { LONG_STRING } from "../runtime/allocation.js";
import { pay, Price } from "../runtime/prices.js";
import { Table } from "../runtime/table.js";
import { Userdata, type Value } from "../runtime/values.js";

/** How far a chain of `__index` is followed, since it may be a cycle. */
const MAX_INHERITANCE = 16;
/** A script decides how large its tables are, and no limit applies while a hint is made. */
const MAX_ENTRIES = 10_000;

/** A value, what it inherits from, and for a private realm's globals, the shared ones. */
function* chainOf(machine: Machine, value: Value): Generator<Value> {
  const isGlobals = value === machine.realm.globals;
  for (let hops = 0; value !== undefined && hops < MAX_INHERITANCE; hops++) {
    yield value;
    value = metatableOf(machine, value)?.get("__index");
  }
  for (let { parent } = machine.realm; isGlobals && parent; { parent } = parent)
    yield parent.globals;
}

/** Undefined if it is not known, as for a property of a host object. */
export function memberOf(machine: Machine, value: Value, name: string): [Value] | undefined {
  const { realm } = machine;
  if (value instanceof Userdata && value.memberNames.includes(name)) return undefined;
  for (const each of chainOf(machine, value)) {
    // The realm knows which shared globals it hides.
    if (each !== value && each === realm.parent?.globals) return [realm.global(name)];
    const member = each instanceof Table ? each.get(name) : undefined;
    if (member !== undefined) return [member];
  }
  return [undefined];
}

export function memberNames(machine: Machine, value: Value): string[] {
  const names = new Set(value instanceof Userdata ? value.memberNames : []);
  for (const each of chainOf(machine, value)) {
    if (!(each instanceof Table)) continue;
    for (const key of each.shape.keys.slice(0, MAX_ENTRIES)) {
      // This covers comparing its spelling too.
      pay(Price.record);
      const isNew = typeof key === "string" && key.length < LONG_STRING && names.size < MAX_ENTRIES;
      if (isNew && memberOf(machine, value, key)?.[0] !== undefined) names.add(key);
    }
  }
  return [...names];
}

/** The value at a path such as `table.find`. */
export function valueAtPath(machine: Machine, root: Value, path: string[]): Value {
  return path.reduce((value: Value, name) => memberOf(machine, value, name)?.[0], root);
}
