import type { NativeCall } from "../interpreter/calling/native-call.js";
import { NativeFunction } from "../interpreter/model/native-function.js";
import { Fault } from "../runtime/fault.js";
import { fromText } from "../runtime/strings.js";
import { Table } from "../runtime/table.js";
import { Userdata, type Value } from "../runtime/values.js";
import { applyTo } from "./arguments.js";
import type { Boundary } from "./boundary.js";
import type { HostFunction } from "./declarations.js";
import { callHost, resultsOf } from "./host-calls.js";
import { textOfThrown } from "./host.js";
import { View } from "./identities.js";
import { HostValue } from "./keeping.js";
import type { Exposed } from "./values.js";

export function viewOf(boundary: Boundary, { object, members }: Exposed): View {
  const view = new View(object, members);
  const target = object as Record<string, unknown>;
  const names = new Map<Value, string>(members.map((name) => [fromText(name), name]));
  const methods = new Map<string, NativeFunction>();
  const nameAt = (call: NativeCall) =>
    typeof call.arg(2) === "string" ? names.get(call.string(2)) : undefined;

  /** Runs a member. If it returns or throws the object itself, Lua gets the exposed view again. */
  const use = (call: NativeCall, action: () => unknown, convert = resultsOf) =>
    boundary.identities.receiving({ object, value: call.arg(1) }, () =>
      callHost(boundary, call, action, convert),
    );

  const method = (name: string) =>
    new NativeFunction((call) => {
      const receiver = call.arg(1);
      if (!(receiver instanceof Userdata) || boundary.identities.inHost.get(receiver) !== object)
        throw new Fault(`method '${fromText(name)}' must be called with ':'`);
      const action = () => applyTo(boundary, target[name] as HostFunction, object, call, 1);
      return use(call, action);
    });

  view.methodNamed = (name) => methods.get(name) ?? methods.set(name, method(name)).get(name);
  view.metatable = Table.of({
    __index: new NativeFunction((call) => {
      const name = nameAt(call);
      if (name === undefined) return undefined;
      const convert = (_: Boundary, value: unknown) =>
        typeof value === "function" ? view.methodNamed(name) : resultsOf(boundary, value);
      return use(call, () => target[name], convert);
    }),
    __newindex: new NativeFunction((call) => {
      const name = nameAt(call);
      if (name === undefined || typeof target[name] === "function")
        throw new Fault(`cannot set field '${call.string(2)}' of a host object`);
      return use(call, () => void (target[name] = boundary.toHost(call.arg(3))));
    }),
    __metatable: false,
  });
  return view;
}

/** The metatable of an `Error` of no listed class. A script gets its message, and nothing else of it. */
export function errorMetatable(boundary: Boundary): Table {
  const message = (call: NativeCall) => {
    const error = call.arg(1);
    if (!(error instanceof HostValue)) throw call.badType(1, "error");
    return callHost(boundary, call, () => textOfThrown(error.object));
  };
  return Table.of({
    __index: new NativeFunction((call) => (call.arg(2) === "message" ? message(call) : undefined)),
    __tostring: new NativeFunction(message),
    __metatable: false,
  }).freeze();
}
