import { Table } from "../runtime/table.js";
import type { Value } from "../runtime/values.js";
import { NativeFunction } from "./native.js";
import type { Machine, NativeBody, NativeCall, Outcome } from "./native.js";

export type Members = Readonly<Record<string, Value>>;

/** Adds a library to a machine's own realm. */
export type Library = (machine: Machine) => void;

/** Wraps the plain functions among a library's members. The result can be shared by all machines. */
export function members(definitions: Record<string, NativeBody | Value>): Members {
  const wrapped: Record<string, Value> = {};
  for (const [name, member] of Object.entries(definitions)) {
    wrapped[name] = typeof member === "function" ? new NativeFunction(member) : member;
  }
  return wrapped;
}

export function once<Made extends object>(make: () => Made): () => Made {
  let made: Made | undefined;
  return () => (made ??= make());
}

/** Sets the members in `table`. A later group overrides an earlier one, and `undefined` removes. */
export function addMembers(table: Table, ...groups: Members[]): Table {
  for (const group of groups) for (const name in group) table.setName(name, group[name]);
  return table;
}

/** A dialect's wrapper around one of Lua 5.4's functions. */
export type Adapter = (call: NativeCall, inLua54: NativeBody) => Outcome;

export const wrapping = (original: NativeFunction, adapter: Adapter) =>
  new NativeFunction((call) => adapter(call, original.body), undefined, undefined, original);

/** Wraps functions of `library` in adapters, in place. */
export function adapt(library: Table, adapters: Record<string, Adapter>): Table {
  for (const [name, adapter] of Object.entries(adapters)) {
    const original = library.get(name) as NativeFunction | undefined;
    if (original) library.setName(name, wrapping(original, adapter));
  }
  return library;
}

export function openedModule(machine: Machine, name: string): Table | undefined {
  const module = machine.ownRealm.loaded.get(name);
  return module instanceof Table ? module : undefined;
}

/** Makes or extends the global table `name`, which `require` finds too. */
export function defineModule(machine: Machine, name: string, ...groups: Members[]): Table {
  const { globals, loaded } = machine.ownRealm;
  const module = addMembers(openedModule(machine, name) ?? new Table(), ...groups);
  globals.setName(name, module);
  loaded.setName(name, module);
  return module;
}

/** A library that creates the global table `name`, or adds members to it. */
export function moduleOf(name: string, ...groups: Members[]): Library {
  return (machine) => void defineModule(machine, name, ...groups);
}

/** Changes the library `name`, unless it was left out. */
export function amending(name: string, amend: (module: Table) => void): Library {
  return (machine) => {
    const module = openedModule(machine, name);
    if (module) amend(module);
  };
}

export function globalsOf(...groups: Members[]): Library {
  return (machine) => void addMembers(machine.ownRealm.globals, ...groups);
}

export function inTurn(...parts: Library[]): Library {
  return (machine) => parts.forEach((open) => open(machine));
}

// prettier-ignore
export const LIBRARY_NAMES = [
  "base", "package", "coroutine", "table", "string", "math", "utf8", "os", "bit32", "task", "buffer", "vector",
] as const;

/** The libraries that `libraries` can choose from. `base` is always there. */
export type LibraryName = (typeof LIBRARY_NAMES)[number];

/** The libraries that only `moonwalk-lua/node` has. */
const SYSTEM_LIBRARY_NAMES = ["io", "debug"] as const;

export type SystemLibraryName = (typeof SYSTEM_LIBRARY_NAMES)[number];

export function isSystemLibrary(name: string): name is SystemLibraryName {
  return SYSTEM_LIBRARY_NAMES.some((each) => each === name);
}

/** A dialect's libraries that are safe in a sandbox. They open in the order of `LIBRARY_NAMES`. */
export type Libraries = Partial<Record<LibraryName, Library>>;

/** Extends another dialect's libraries. Each addition opens after the library that it extends. */
export function extended(libraries: Libraries, additions: Libraries): Libraries {
  const result = { ...libraries };
  for (const name of Object.keys(additions) as LibraryName[]) {
    const [before, after] = [libraries[name], additions[name]!];
    result[name] = before ? inTurn(before, after) : after;
  }
  return result;
}

/** The most values that one call may return, as with Lua's stack. */
export const MAX_RESULTS = 999_990;
