/** What the collection modules share. Each is a callable table of methods, which take a list first. */
import type { Steps } from "../../interpreter/calling/callbacks.js";
import type { NativeCall } from "../../interpreter/calling/native-call.js";
import { EVENTS } from "../../interpreter/model/events.js";
import { nameOfCallee } from "../../interpreter/model/names.js";
import { NativeFunction, type NativeBody } from "../../interpreter/model/native-function.js";
import { Table } from "../../runtime/table.js";
import type { Value } from "../../runtime/values.js";
import { addMembers, type Members } from "../library.js";
import { length, stringify } from "../metamethods.js";
import { elementsOf, removeAt, shallowCopy, writableTable } from "../table/sequence.js";
import { TextBuilder } from "../text-builder.js";

/** Whether the source says `something:new(…)`, as on an instance or a subclass. */
function isCalledAsMethod({ site }: NativeCall): boolean {
  const naming = nameOfCallee(site);
  return naming?.kind === "method" && naming.name === "new";
}

/** The class is the metatable of its instances. `Class(…)`, `.new(…)` and `:new(…)` all construct. */
export function createClass(construct: NativeBody, methods: Members): Table {
  const type = new Table();
  const withoutSelf = (call: NativeCall) => construct(call.withArguments(call.args.slice(1)));
  const create = (call: NativeCall) =>
    call.arg(1) === type || isCalledAsMethod(call) ? withoutSelf(call) : construct(call);
  type.metatable = Table.of({ __call: new NativeFunction(withoutSelf) });
  return addMembers(type, { __index: type, new: new NativeFunction(create) }, methods);
}

const isClass = (table: Table) =>
  table.get("__index") === table && table.get("new") instanceof NativeFunction;

/** The table that a constructor is given, if its metatable may be replaced; or else a new one. */
export function adoptableTable(call: NativeCall): Table {
  if (call.arg(1) === undefined) return new Table();
  const table = writableTable(call);
  if (table.metatable?.getField(EVENTS.metatable) !== undefined)
    throw call.badArgument(1, "cannot change a protected metatable");
  if (isClass(table)) throw call.badArgument(1, "list expected, got a class");
  return table;
}

export function adopt(table: Table, type: Table): Table {
  table.prepareWrite();
  table.metatable = type;
  return table;
}

/** What a method makes a new array from, with or without calling back. */
export type Derivation = (call: NativeCall) => Steps<Value[]> | Value[];

export function* derive(call: NativeCall, derivation: Derivation): Steps<Table> {
  const items = derivation(call);
  return new Table(Array.isArray(items) ? items : yield* items);
}

export const elements = (call: NativeCall) => elementsOf(call, call.table(1));
export const size = (call: NativeCall) => length(call, call.table(1));

export function indexArgument(
  call: NativeCall,
  position: number,
  highest: number,
  fallback?: number,
): number {
  const index = call.integer(position, fallback);
  if (index < 1 || index > highest) throw call.badArgument(position, "position out of bounds");
  return index;
}

export function removeIfInside(call: NativeCall, index: number): Value {
  const list = writableTable(call);
  const count = size(call);
  return index >= 1 && index <= count ? removeAt(call, list, index, count) : undefined;
}

/** The elements as text, with commas between. */
export function listed(call: NativeCall): string {
  const output = new TextBuilder(call);
  elements(call).forEach((element, index) =>
    output.add((index > 0 ? ", " : "") + stringify(call, element)),
  );
  return output.toString();
}

/** Copies every table among the values, keeping their metatables. */
export function deepCopy(call: NativeCall, root: Table): Table {
  const copies = new Map([[root, call.keep(shallowCopy(call, root))]]);
  const copyOf = (value: Value) => {
    if (!(value instanceof Table)) return value;
    if (!copies.has(value)) copies.set(value, shallowCopy(call, value));
    return copies.get(value);
  };
  for (const { array, values } of copies.values()) {
    for (const vector of [array, values])
      vector.forEach((value, index) => (vector[index] = copyOf(value)));
  }
  return copies.get(root)!;
}
