/** Calls from Lua into the host: its functions, and the members of objects that it exposes. */
import type { NativeCall } from "../interpreter/calling/native-call.js";
import { waitFor } from "../interpreter/calling/promises.js";
import type { Outcome } from "../interpreter/control/suspension.js";
import { Failure, Halt, LimitExceeded, positionOf } from "../interpreter/model/failure.js";
import { NativeFunction } from "../interpreter/model/native-function.js";
import { Fault } from "../runtime/fault.js";
import { fromText } from "../runtime/strings.js";
import { Table } from "../runtime/table.js";
import { NO_VALUES, Userdata, type Results, type Value } from "../runtime/values.js";
import type { Boundary } from "./boundary.js";
import { originOf } from "./errors.js";
import { textOfThrown } from "./host.js";
import { MultipleValues, type Exposed } from "./values.js";

/** The work of making an `Error`, with its stack. */
const UNITS_PER_THROW = 2048;

function resultsOf(boundary: Boundary, result: unknown): Results {
  if (result === undefined) return NO_VALUES;
  if (typeof result !== "object") return boundary.toLua(result);
  return result instanceof MultipleValues
    ? result.values.map((value) => boundary.toLua(value))
    : boundary.toLua(result);
}

function isPromise(value: unknown): value is PromiseLike<unknown> {
  return (
    typeof value === "object" && typeof (value as PromiseLike<unknown> | null)?.then === "function"
  );
}

/** What to throw inside Lua for what host code threw. */
function failureOf(call: NativeCall, thrown: unknown): Failure | Halt {
  const { machine } = call;
  const origin = originOf(thrown);
  if (thrown instanceof Halt) return thrown;
  if (origin instanceof LimitExceeded) machine.run.budget.check();
  if (origin instanceof Failure && origin.site.machine === machine)
    return origin.withValue(origin.value);
  machine.toil(UNITS_PER_THROW);
  const failure = new Failure(
    positionOf(call.site) + fromText(textOfThrown(thrown)),
    call,
    machine.nativeSite,
  );
  failure.cause = thrown instanceof Fault ? undefined : thrown;
  return failure;
}

/** Runs host code for a call from Lua, and waits if it gives a promise. */
export function callHost(
  boundary: Boundary,
  call: NativeCall,
  action: (call: NativeCall) => unknown,
  convert: (boundary: Boundary, result: unknown) => Results = resultsOf,
): Outcome {
  let result: unknown;
  try {
    result = action(call);
    if (!isPromise(result)) return convert(boundary, result);
  } catch (thrown) {
    throw failureOf(call, thrown);
  }
  return waitFor(call, result, (settled) => {
    if (settled.status === "rejected") throw failureOf(call, settled.reason);
    return callHost(boundary, call, () => settled.value, convert);
  });
}

/** More could overflow the JavaScript stack. */
const MAX_HOST_ARGUMENTS = 60_000;

function hostArguments(boundary: Boundary, args: Value[]): unknown[] {
  if (args.length > MAX_HOST_ARGUMENTS) throw new Fault("too many arguments for a host function");
  return boundary.toHostList(args);
}

export type HostFunction = (...args: unknown[]) => unknown;

export function hostFunction(boundary: Boundary, callee: HostFunction): NativeFunction {
  // The usual calls make no second list, and need no spreading.
  const action = ({ args }: NativeCall) => {
    if (args.length === 1) return callee(boundary.toHost(args[0]));
    if (args.length === 2 && typeof args[1] !== "object")
      return callee(boundary.toHost(args[0]), boundary.toHost(args[1]));
    return callee(...hostArguments(boundary, args));
  };
  return new NativeFunction((call) => callHost(boundary, call, action));
}

/** The metatable of an exposed object. */
export function exposing(boundary: Boundary, { object, members }: Exposed): Table {
  const target = object as Record<string, unknown>;
  const names = new Map<Value, string>(members.map((name) => [fromText(name), name]));
  const methods = new Map<string, NativeFunction>();
  const method = (name: string) =>
    new NativeFunction((call) => {
      const receiver = call.arg(1);
      if (!(receiver instanceof Userdata) || boundary.identities.inHost.get(receiver) !== object)
        throw new Fault(`method '${name}' must be called with ':'`);
      return callHost(boundary, call, () =>
        (target[name] as HostFunction)(...hostArguments(boundary, call.args.slice(1))),
      );
    });
  return Table.of({
    __index: new NativeFunction((call) => {
      const name = names.get(call.arg(2));
      if (name === undefined) return undefined;
      return callHost(
        boundary,
        call,
        () => target[name],
        (_, value) => {
          if (typeof value !== "function") return boundary.toLua(value);
          if (!methods.has(name)) methods.set(name, method(name));
          return methods.get(name);
        },
      );
    }),
    __newindex: new NativeFunction((call) => {
      const name = names.get(call.arg(2));
      if (name === undefined || typeof target[name] === "function")
        throw new Fault(`cannot set field '${call.string(2)}' of a host object`);
      return callHost(boundary, call, () => void (target[name] = boundary.toHost(call.arg(3))));
    }),
    __metatable: false,
  });
}
