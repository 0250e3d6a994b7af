/** How Luau runs a module: with no arguments and globals of its own, for exactly one value. */
import { callYielding } from "../../../interpreter/calling/callbacks.js";
import { Closure } from "../../../interpreter/model/closure.js";
import { Cell } from "../../../interpreter/model/frame.js";
import type { Realm } from "../../../interpreter/model/realm.js";
import { copyOf } from "../../../runtime/table-copies.js";
import { Table } from "../../../runtime/table.js";
import { first, listOf, type Value } from "../../../runtime/values.js";
import { Fault, SUSPEND, type NativeCall, type Pausable } from "../../native.js";
import type { Convention } from "../../package/convention.js";
import type { Module } from "../../package/finders.js";
import { LUA_CONVENTION } from "../lua.js";

const inheritingFrom = (globals: Table) => Table.of({ __index: globals }).freeze();

/** The metatable of every module's globals, in a list of one so that it can be replaced. */
export const createInheritance = (realm: Realm) => [inheritingFrom(realm.globals)];

/** Hides from modules any global that is set from now on, as the `luau` command does. */
export function hideLaterGlobals(realm: Realm): void {
  realm.state(createInheritance)[0] = inheritingFrom(copyOf(realm.globals));
}

function* run(call: NativeCall, module: Module, loader: Value): Pausable<Value> {
  const { realm } = call.machine;
  const isChunk = loader instanceof Closure && loader.prototype.syntax.kind === "Chunk";
  if (isChunk && loader.upvalues[0].value === realm.globals) {
    const globals = new Table();
    [globals.metatable] = realm.state(createInheritance);
    loader.replaceUpvalue(0, new Cell(globals));
  }
  // A function in `package.preload` is no Luau module, and is called as Lua calls it.
  const outcome = callYielding(call, loader, isChunk ? [] : [module.name, module.origin]);
  const results = outcome === SUSPEND ? yield : outcome;
  if (!isChunk) return first(results) ?? true;
  if (listOf(results).length !== 1) throw new Fault("module must return a single value");
  return first(results);
}

export const LUAU_CONVENTION: Convention = {
  ...LUA_CONVENTION,
  run,
  isFinal: (value) => value !== undefined,
  results: (value) => value,
};
