import { countAllocation, ELEMENT_BYTES, LONG_STRING } from "../runtime/allocation.js";
import { Fault } from "../runtime/fault.js";
import { fromBigInt } from "../runtime/long.js";
import { pay, Price } from "../runtime/prices.js";
import { LIST_SHAPE } from "../runtime/shape.js";
import { fromBytes, fromText, isAscii } from "../runtime/strings.js";
import { fromAnyText } from "../runtime/surrogates.js";
import { Table } from "../runtime/table.js";
import { blankList, type Value } from "../runtime/values.js";
import { JSON_NULL } from "../stdlib/json/null.js";
import type { Boundary } from "./boundary.js";
import type { HostFunction } from "./declarations.js";
import { errorMetatable, viewOf } from "./exposed.js";
import { nativeFor } from "./host-calls.js";
import { HostValue } from "./keeping.js";
import { isBytes, isContainer, isError, isMap, isSet } from "./kinds.js";
import { Exposed, MultipleValues } from "./values.js";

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
      return crossing(boundary, value as object) ?? new Copy(boundary, value as object).make();
  }
}

function crossing(boundary: Boundary, value: object): Value {
  const itself = asItself(boundary, value);
  if (itself !== undefined) boundary.identities.crossings++;
  return itself;
}

/** The Lua value of an object that does not become a table. Undefined for one that does. */
function asItself(boundary: Boundary, value: object): Value {
  const { classes, identities, machine } = boundary;
  if (identities.receiver?.object === value) return identities.receiver.value;
  const instance = classes?.valueOf(value) ?? identities.viewOf(value, machine);
  if (instance !== undefined || (typeof value === "object" && isContainer(value))) return instance;
  if (isBytes(value)) return noted(boundary, fromBytes(value));
  return identities.inLua.get(value) ?? wrap(boundary, value);
}

const bytesOf = ({ isJson }: Boundary, text: string) =>
  isJson === true ? fromAnyText(text) : fromText(text);

function noted({ machine }: Boundary, string: string): string {
  if (string.length < LONG_STRING) return string;
  pay(Price.copy * string.length);
  // An ASCII string is shared with the host, but a converted one is a new copy each time.
  if (isAscii(string)) countAllocation(string.length);
  else machine.memory.noteString(string.length);
  return string;
}

/** Converts one container. Iterative, so deep nesting cannot overflow the stack. */
class Copy {
  private readonly result = new Table();
  /** Made when a container turns out to have another inside it. */
  private tables: Map<object, Table> | undefined = undefined;

  constructor(
    private readonly boundary: Boundary,
    private readonly root: object,
  ) {}

  make(): Table {
    this.fill(this.result, this.root);
    this.tables?.forEach((table, source) => source === this.root || this.fill(table, source));
    return this.result;
  }

  private member(value: unknown): Value {
    if (typeof value !== "object" || value === null) return toLua(this.boundary, value);
    const itself = crossing(this.boundary, value);
    if (itself !== undefined) return itself;
    pay(4 * Price.key);
    this.tables ??= new Map([[this.root, this.result]]);
    let table = this.tables.get(value);
    if (table === undefined) this.tables.set(value, (table = new Table()));
    return table;
  }

  private fill(table: Table, source: object): void {
    if (Array.isArray(source)) this.fillList(table, source);
    else if (isSet(source)) this.fillList(table, [...source]);
    else if (isMap(source)) this.fillDictionary(table, source);
    else this.fillRecord(table, source as Record<string, unknown>);
  }

  private fillList(table: Table, elements: unknown[]): void {
    const { length } = elements;
    if (length === 0 || this.boundary.isJson) table.shape = LIST_SHAPE;
    if (length === 0) return;
    pay(Price.key * length);
    countAllocation(ELEMENT_BYTES * length);
    table.array = blankList(length);
    for (let index = 0; index < length; index++) table.array[index] = this.member(elements[index]);
  }

  private fillDictionary(table: Table, map: Map<unknown, unknown>): void {
    pay(2 * Price.key * map.size);
    map.forEach((value, key) => table.set(this.member(key), this.member(value)));
  }

  private fillRecord(table: Table, record: Record<string, unknown>): void {
    const names = Object.keys(record);
    const { shapes } = this.boundary.machine;
    pay(Price.key * names.length);
    const tag = names.length === 0 && Reflect.get(record, Symbol.toStringTag);
    if (tag) this.boundary.identities.emptied.set(table, fromText(String(tag)));
    for (const name of names) {
      const key = bytesOf(this.boundary, name);
      const value = this.member(record[name]);
      table.setName(key, value, shapes);
    }
  }
}

function wrap(boundary: Boundary, value: object): Value {
  if (value instanceof MultipleValues)
    throw new Fault("multi(...) can only be what a host function returns");
  const object = value instanceof Exposed ? value.object : value;
  const keeping = boundary.lastHandover?.keptByNew(object);
  const wrapper =
    typeof value === "function"
      ? nativeFor(boundary, value as HostFunction, keeping)
      : Object.assign(opaque(boundary, value), { keeping });
  boundary.identities.inLua.set(value, wrapper);
  boundary.identities.inHost.set(wrapper, object);
  return wrapper;
}

function opaque(boundary: Boundary, value: object): HostValue {
  if (isError(value))
    return Object.assign(new HostValue(value), { metatable: errorMetatable(boundary) });
  if (!(value instanceof Exposed)) return new HostValue(value);
  return viewOf(boundary, value);
}
