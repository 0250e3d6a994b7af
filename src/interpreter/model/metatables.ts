import type { FieldName } from "../../runtime/field-name.js";
import { Table } from "../../runtime/table.js";
import { typeName, Userdata, type Value } from "../../runtime/values.js";
import type { Machine } from "../machine.js";
import { EVENTS } from "./events.js";

export function metatableOf(machine: Machine, value: Value): Table | undefined {
  if (value instanceof Table || value instanceof Userdata) return value.metatable;
  const { metatables } = machine.realm;
  return typeof value === "string" ? metatables.string : metatables[typeName(value)];
}

export function metamethod(machine: Machine, value: Value, event: FieldName): Value {
  return metatableOf(machine, value)?.getField(event);
}

/** Ignores `__metatable`, and tells the collector about `__gc` and `__mode`. */
export function setMetatable(machine: Machine, value: Value, metatable: Table | undefined): void {
  if (value instanceof Table) {
    value.prepareWrite();
  } else if (!(value instanceof Userdata)) {
    machine.realm.metatables = { ...machine.realm.metatables, [typeName(value)]: metatable };
    return;
  }
  value.metatable = metatable;
  if (metatable === undefined) return;
  if (metatable.getField(EVENTS.mode) !== undefined) machine.realm.gc.hasWeakTables = true;
  if (metatable.getField(EVENTS.gc) === undefined) return;
  if (machine.dialect.finalizedTypes.includes(value.typeName))
    machine.realm.finalizers.pending.add(value);
}
