/** What differs between the dialects' `require`. */
import { callYielding } from "../../interpreter/calling/callbacks.js";
import { Table } from "../../runtime/table.js";
import { first, isTruthy, type Results, type Value } from "../../runtime/values.js";
import { pay, Price, SUSPEND, type Machine, type NativeCall, type Pausable } from "../native.js";
import type { Module, Request } from "./finders.js";

export interface Convention {
  request(call: NativeCall): Request;
  /** The modules that `require` falls back on. Each is created when it is first required. */
  builtins: Record<string, (machine: Machine) => Value>;
  /** The field of `package` that lists the searchers. */
  searchers: string;
  /** Whether modules are identified by file instead of by name, and a cycle is an error. */
  tracksFiles: boolean;
  run(call: NativeCall, module: Module, loader: Value): Pausable<Value>;
  /** Whether a module that returned this value counts as loaded. */
  isFinal(value: Value): boolean;
  results(value: Value, module: Module): Results;
}

export const LUA54_CONVENTION: Convention = {
  request: (call) => ({ segments: [call.name(1)], allowsFirst: true }),
  builtins: {},
  searchers: "searchers",
  tracksFiles: false,
  *run(call, { name, origin, isNamed }, loader) {
    const outcome = callYielding(call, loader, [name, origin]);
    const result = first(outcome === SUSPEND ? yield : outcome);
    return result ?? (isNamed ? call.machine.realm.loaded.get(name) : undefined) ?? true;
  },
  isFinal: isTruthy,
  results: (value, { origin }) => [value, origin],
};

/** For `require("Shop", "Bag")` and `require{"Shop", "Bag"}`. */
export function requestBySegments(call: NativeCall): Request {
  const path = call.arg(1);
  const isName = (segment: Value) => typeof segment === "string";
  if (!(path instanceof Table))
    return { segments: [call.name(1), ...call.args.slice(1).filter(isName)], allowsFirst: true };
  pay(Price.byte * path.array.length);
  if (path.array.length > 0 && path.array.every(isName))
    return { segments: path.array.slice(), allowsFirst: path.array.length === 1 };
  throw call.badArgument(1, "a list of names expected");
}
