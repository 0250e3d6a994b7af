/** JavaScript values to Lua values. */
import { allocation, ELEMENT_BYTES, LONG_STRING } from "../runtime/allocation.js";
import { Fault } from "../runtime/fault.js";
import { fromBigInt } from "../runtime/long.js";
import { toil } from "../runtime/running.js";
import { fromBytes, fromText, isAscii } from "../runtime/strings.js";
import { Table } from "../runtime/table.js";
import { Userdata, type Value } from "../runtime/values.js";
import type { Boundary } from "./boundary.js";
import { exposing, hostFunction, type HostFunction } from "./host-calls.js";
import { Exposed, MultipleValues } from "./values.js";

const UNITS_PER_MEMBER = 16;

/** An object from another realm, such as a test runner's, has another `Object.prototype`. */
function isPlainObject(value: object): boolean {
  const prototype: object | null = Object.getPrototypeOf(value);
  if (prototype === Object.prototype || prototype === null) return true;
  return Object.getPrototypeOf(prototype) === null && prototype.constructor?.name === "Object";
}

function isContainer(value: unknown): value is object {
  return (
    typeof value === "object" &&
    value !== null &&
    (Array.isArray(value) || value instanceof Map || value instanceof Set || isPlainObject(value))
  );
}

/** Throws a `Fault` for what cannot be converted. */
export function toLua(boundary: Boundary, value: unknown): Value {
  switch (typeof value) {
    case "number":
      return Number.isSafeInteger(value) && !Object.is(value, -0)
        ? value
        : boundary.machine.dialect.float(value);
    case "string":
      return noted(boundary, fromText(value));
    case "boolean":
    case "undefined":
      return value;
    case "bigint":
      if (BigInt.asIntN(64, value) !== value)
        throw new Fault(`bigint ${value} does not fit in 64 bits`);
      return boundary.machine.dialect.integer(fromBigInt(value));
    case "symbol":
      throw new Fault("a symbol cannot be passed to Lua");
    default:
      if (value === null) return undefined;
      if (value instanceof Uint8Array) return noted(boundary, fromBytes(value));
      return isContainer(value)
        ? copyDeeply(boundary, value)
        : (boundary.identities.inLua.get(value as object) ?? wrap(boundary, value as object));
  }
}

function noted({ machine }: Boundary, string: string): string {
  if (string.length < LONG_STRING) return string;
  toil(string.length / 2);
  // The host has the bytes of a string that it gives often, but the copies of a converted one are Lua's.
  if (isAscii(string)) allocation.bytes += string.length;
  else machine.memory.noteString(string.length);
  return string;
}

/** Works through a list of its own, so that depth is no problem. */
function copyDeeply(boundary: Boundary, root: object): Table {
  const result = new Table();
  let tables: Map<object, Table> | undefined;
  const convert = (value: unknown): Value => {
    toil(UNITS_PER_MEMBER);
    if (!isContainer(value)) return toLua(boundary, value);
    toil(4 * UNITS_PER_MEMBER);
    tables ??= new Map([[root, result]]);
    if (!tables.has(value)) tables.set(value, new Table());
    return tables.get(value);
  };
  const fill = (table: Table, source: object) => {
    if (source instanceof Map) {
      source.forEach((value, key) => table.set(convert(key), convert(value)));
    } else if (Array.isArray(source) || source instanceof Set) {
      table.array = Array.from(source, convert);
      allocation.bytes += ELEMENT_BYTES * table.array.length;
      if (table.array.length === 0) boundary.identities.emptyArrays.add(table);
    } else {
      for (const name of Object.keys(source))
        table.setName(fromText(name), convert((source as Record<string, unknown>)[name]));
    }
  };
  fill(result, root);
  for (const [source, table] of tables ?? []) if (source !== root) fill(table, source);
  return result;
}

function wrap(boundary: Boundary, value: object): Value {
  if (value instanceof MultipleValues)
    throw new Fault("multi(...) can only be what a host function returns");
  const wrapper =
    typeof value === "function"
      ? hostFunction(boundary, value as HostFunction)
      : new Userdata(value instanceof Exposed ? exposing(boundary, value) : undefined);
  boundary.identities.inLua.set(value, wrapper);
  boundary.identities.inHost.set(wrapper, value instanceof Exposed ? value.object : value);

  return wrapper;
}
