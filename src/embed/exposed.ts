import type { NativeCall } from "../interpreter/calling/native-call.js";
import { NativeFunction } from "../interpreter/model/native-function.js";
import { Fault } from "../runtime/fault.js";
import { fromText } from "../runtime/strings.js";
import { Table } from "../runtime/table.js";
import { Userdata, type Value } from "../runtime/values.js";
import type { Boundary } from "./boundary.js";
import { applyTo, callHost, resultsOf, type HostFunction } from "./host-calls.js";
import type { Exposed } from "./values.js";

/** The metatable of an exposed object. */
export function exposing(boundary: Boundary, { object, members }: Exposed): Table {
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
      const action = () => applyTo(boundary, target[name] as HostFunction, object, call.args, 1);
      return use(call, action);
    });

  return Table.of({
    __index: new NativeFunction((call) => {
      const name = nameAt(call);
      if (name === undefined) return undefined;
      const convert = (_: Boundary, value: unknown) => {
        if (typeof value !== "function") return resultsOf(boundary, value);
        if (!methods.has(name)) methods.set(name, method(name));
        return methods.get(name);
      };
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
}
