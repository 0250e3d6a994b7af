/** JavaScript values to Lua values. */
import { allocation, ELEMENT_BYTES, LONG_STRING } from "../runtime/allocation.js";
import { Fault } from "../runtime/fault.js";
import { fromBigInt } from "../runtime/long.js";
import { toil } from "../runtime/running.js";
import { LIST_SHAPE } from "../runtime/shape.js";
import { fromBytes, fromText, isAscii } from "../runtime/strings.js";
import { fromAnyText } from "../runtime/surrogates.js";
import { Table } from "../runtime/table.js";
import { Userdata, type Value } from "../runtime/values.js";
import { JSON_NULL } from "../stdlib/json/null.js";
import type { Boundary } from "./boundary.js";
import { exposing } from "./exposed.js";
import { hostFunction, type HostFunction } from "./host-calls.js";
import { isBytes, isContainer, isMap, isSet } from "./kinds.js";
import { Exposed, MultipleValues } from "./values.js";

const UNITS_PER_MEMBER = 16;

/** Throws a `Fault` for what cannot be converted. */
export function toLua(boundary: Boundary, value: unknown): Value {
  switch (typeof value) {
    case "number":
      return Number.isSafeInteger(value) && !Object.is(value, -0)
        ? value
        : boundary.machine.dialect.float(value);
    case "string":
      return noted(boundary, bytesOf(boundary, value));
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
      if (value === null) return boundary.isJson ? JSON_NULL : undefined;
      return asItself(boundary, value as object) ?? copyDeeply(boundary, value as object);
  }
}

/** Undefined for an object that is to be copied. */
function asItself(boundary: Boundary, value: object): Value {
  const { classes, identities } = boundary;
  if (identities.receiver?.object === value) return identities.receiver.value;
  const instance = classes?.valueOf(value);
  if (instance !== undefined || (typeof value === "object" && isContainer(value))) return instance;
  if (isBytes(value)) return noted(boundary, fromBytes(value));
  return identities.inLua.get(value) ?? wrap(boundary, value);
}

const bytesOf = ({ isJson }: Boundary, text: string) =>
  isJson ? fromAnyText(text) : fromText(text);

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
    if (typeof value !== "object" || value === null) return toLua(boundary, value);
    const itself = asItself(boundary, value);
    if (itself !== undefined) return itself;
    toil(4 * UNITS_PER_MEMBER);
    tables ??= new Map([[root, result]]);
    if (!tables.has(value)) tables.set(value, new Table());
    return tables.get(value);
  };
  const fill = (table: Table, source: object) => {
    if (Array.isArray(source) || isSet(source)) {
      table.array = Array.from(source, convert);
      allocation.bytes += ELEMENT_BYTES * table.array.length;
      if (table.array.length === 0 || boundary.isJson) table.shape = LIST_SHAPE;
    } else if (isMap(source)) {
      source.forEach((value, key) => table.set(convert(key), convert(value)));
    } else {
      for (const name of Object.keys(source))
        table.setName(bytesOf(boundary, name), convert((source as Record<string, unknown>)[name]));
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
