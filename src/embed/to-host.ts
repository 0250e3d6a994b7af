/** Lua values to JavaScript values. */
import { Long } from "../runtime/long.js";
import { toText, toTextOrBytes } from "../runtime/strings.js";
import { END, Table } from "../runtime/table.js";
import { Float, type Value } from "../runtime/values.js";
import type { Boundary } from "./boundary.js";
import { handleOf } from "./handles.js";

export function toHost(boundary: Boundary, value: Value): unknown {
  if (typeof value === "string") return toTextOrBytes(value);
  if (typeof value !== "object") return value;
  if (value instanceof Float) return value.value;
  if (value instanceof Long) return value.toBigInt();
  if (value instanceof Table && value.metatable === undefined) return copyDeeply(boundary, value);
  return (
    boundary.identities.inHost.get(value) ??
    boundary.identities.handles.get(value)?.deref() ??
    boundary.identities.hold(value, handleOf(boundary, value))
  );
}

function emptyContainer(boundary: Boundary, table: Table): object {
  const { array, values } = table;
  if (boundary.machine.run) boundary.machine.charge((array.length + values.length) / 4);
  if (table.seek(0) === END) return boundary.identities.emptyArrays.has(table) ? [] : {};
  if (table.isSequence()) return [];
  let isRecord = true;
  table.forEach(
    (key) => (isRecord &&= typeof key === "string" && typeof toTextOrBytes(key) === "string"),
  );
  return isRecord ? {} : new Map();
}

/** Assigning would run the setter of `__proto__`, or fail if `Object.prototype` is frozen. */
function define(object: Record<string, unknown>, name: string, value: unknown): void {
  if (!(name in Object.prototype)) object[name] = value;
  else
    Object.defineProperty(object, name, {
      value,
      enumerable: true,
      writable: true,
      configurable: true,
    });
}

function copyDeeply(boundary: Boundary, root: Table): unknown {
  const copies = new Map([[root, emptyContainer(boundary, root)]]);
  const convert = (value: Value): unknown => {
    if (!(value instanceof Table) || value.metatable !== undefined) return toHost(boundary, value);
    if (!copies.has(value)) copies.set(value, emptyContainer(boundary, value));
    return copies.get(value);
  };
  for (const [table, copy] of copies) {
    table.forEach((key, element) => {
      const value = convert(element);
      if (Array.isArray(copy)) copy.push(value);
      else if (copy instanceof Map) copy.set(convert(key), value);
      else define(copy as Record<string, unknown>, toText(key as string), value);
    });
  }
  return copies.get(root);
}
