/** What the collection modules share. Each module is a callable table of methods on a list. */
import { EVENTS } from "../../interpreter/model/events.js";
import { nameOfCallee } from "../../interpreter/model/names.js";
import { Table } from "../../runtime/table.js";
import { first, isTruthy, NO_VALUES, type Value } from "../../runtime/values.js";
import { addMembers, type Members } from "../library.js";
import { ListBuilder } from "../list-builder.js";
import { awaited, length, stringify } from "../metamethods.js";
import { NativeFunction, pay, Price, SUSPEND } from "../native.js";
import type { NativeBody, NativeCall, Pausable } from "../native.js";
import { writableTable } from "../table/arguments.js";
import { askEach, type ArgumentsFor } from "../table/ask-each.js";
import { elementsOf, removeAt, shallowCopy } from "../table/lists.js";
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

/** A constructor's table argument, checked to allow a new metatable. If it is nil, a new table. */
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

/** A method that makes a new list. */
export type Derivation = (call: NativeCall) => Pausable<Table>;

export const elements = (call: NativeCall) => elementsOf(call, call.table(1));
export const size = (call: NativeCall) => awaited(length(call, call.table(1)));

export function* copy(call: NativeCall): Pausable<Table> {
  return new Table(yield* elements(call));
}

export function* forEach(call: NativeCall, argumentsFor: ArgumentsFor): Pausable {
  yield* askEach(call, () => false, argumentsFor);
  return NO_VALUES;
}

export function* every(call: NativeCall, argumentsFor: ArgumentsFor): Pausable<boolean> {
  return !(yield* askEach(call, (answer) => !isTruthy(answer), argumentsFor));
}

export function* map(
  call: NativeCall,
  argumentsFor: ArgumentsFor,
  dropsNil = false,
): Pausable<Table> {
  const results = new ListBuilder(call);
  const add = (answer: Value) => {
    if (answer !== undefined || !dropsNil) results.add(answer);
  };
  yield* askEach(call, add, argumentsFor);
  return new Table(results.items);
}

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

export function* removeIfInside(call: NativeCall, index: number): Pausable<Value> {
  const list = writableTable(call);
  const count = yield* size(call);
  return index >= 1 && index <= count ? yield* removeAt(call, list, index, count) : undefined;
}

export function* listed(call: NativeCall, opening: string, closing: string): Pausable<string> {
  const output = new TextBuilder(call);
  const items = yield* elements(call);
  for (let index = 0; index < items.length; index++) {
    const text = stringify(call, items[index]) ?? (first(yield) as string);
    output.add((index > 0 ? ", " : "") + text);
    if (call.pace(Price.key) === SUSPEND) yield;
  }
  return opening + output.toString() + closing;
}

/** Copies every table among the values, keeping their metatables. */
export function* deepCopy(call: NativeCall, root: Table): Pausable<Table> {
  const copies = new Map<Table, Table>();
  const made = call.keep<Table[]>([]);
  const copyOf = (table: Table) => {
    const copy = shallowCopy(call, table);
    pay(Price.record + (table.shape.isShared ? 0 : Price.service));
    copies.set(table, copy);
    made.push(copy);
    return copy;
  };
  copyOf(root);
  for (const { array, values } of made) {
    for (const vector of [array, values]) {
      for (let index = 0; index < vector.length; index++) {
        if (call.pace(Price.comparison) === SUSPEND) yield;
        const value = vector[index];
        if (!(value instanceof Table)) continue;
        vector[index] = copies.get(value) ?? copyOf(value);
        if (call.pace(0) === SUSPEND) yield;
      }
    }
  }
  return made[0];
}
