/** JavaScript values to Lua values. */
import { Failure, Halt, LimitExceeded, positionOf } from "../interpreter/failure.js";
import type { NativeCall } from "../interpreter/native-call.js";
import { NativeFunction } from "../interpreter/native-function.js";
import type { Outcome } from "../interpreter/suspension.js";
import { Fault } from "../runtime/fault.js";
import { fromBigInt } from "../runtime/long.js";
import { fromBytes, fromText } from "../runtime/strings.js";
import { Table } from "../runtime/table.js";
import { NO_VALUES, Userdata, type Results, type Value } from "../runtime/values.js";
import type { Bridge } from "./bridge.js";
import { origins } from "./errors.js";
import { Exposed, MultipleValues } from "./values.js";

class HostObject extends Userdata {}

function isPlainObject(value: object): boolean {
  const prototype: unknown = Object.getPrototypeOf(value);
  return (
    prototype === Object.prototype ||
    prototype === null ||
    (Object.getPrototypeOf(prototype) === null &&
      !("toJSON" in value) &&
      (prototype as object).constructor?.name === "Object")
  );
}

function isContainer(value: unknown): value is object {
  return (
    typeof value === "object" &&
    value !== null &&
    (Array.isArray(value) || value instanceof Map || value instanceof Set || isPlainObject(value))
  );
}

/** Throws a `Fault` for what cannot be converted. */
export function toLua(bridge: Bridge, value: unknown): Value {
  switch (typeof value) {
    case "number":
      return Number.isSafeInteger(value) && !Object.is(value, -0)
        ? value
        : bridge.machine.dialect.float(value);
    case "string":
      return fromText(value);
    case "boolean":
    case "undefined":
      return value;
    case "bigint":
      if (BigInt.asIntN(64, value) !== value)
        throw new Fault(`bigint ${value} does not fit in 64 bits`);
      return bridge.machine.dialect.integer(fromBigInt(value));
    case "symbol":
      throw new Fault("a symbol cannot be passed to Lua");
    default:
      if (value === null) return undefined;
      if (value instanceof Uint8Array) return fromBytes(value);
      return isContainer(value)
        ? copyDeeply(bridge, value)
        : (bridge.inLua.get(value as object) ?? wrap(bridge, value as object));
  }
}

/** Works through a list of its own, so that depth is no problem. */
function copyDeeply(bridge: Bridge, root: object): Table {
  const result = new Table();
  let tables: Map<object, Table> | undefined;
  const convert = (value: unknown): Value => {
    if (!isContainer(value)) return toLua(bridge, value);
    tables ??= new Map([[root, result]]);
    if (!tables.has(value)) tables.set(value, new Table());
    return tables.get(value);
  };
  const fill = (table: Table, source: object) => {
    if (source instanceof Map) {
      source.forEach((value, key) => table.set(convert(key), convert(value)));
    } else if (Array.isArray(source) || source instanceof Set) {
      table.array = Array.from(source, convert);
      if (table.array.length === 0) bridge.emptyArrays.add(table);
    } else {
      for (const name of Object.keys(source))
        table.setName(fromText(name), convert((source as Record<string, unknown>)[name]));
    }
  };
  fill(result, root);
  for (const [source, table] of tables ?? []) if (source !== root) fill(table, source);
  return result;
}

function wrap(bridge: Bridge, value: object): Value {
  if (value instanceof MultipleValues)
    throw new Fault("multi(...) can only be what a host function returns");
  const wrapper =
    typeof value === "function" ? hostFunction(bridge, value as HostFunction) : new HostObject();
  bridge.inLua.set(value, wrapper);
  bridge.inHost.set(wrapper, value instanceof Exposed ? value.object : value);
  if (value instanceof Exposed) (wrapper as HostObject).metatable = exposing(bridge, value);
  return wrapper;
}

function resultsOf(bridge: Bridge, result: unknown): Results {
  if (result === undefined) return NO_VALUES;
  if (typeof result !== "object") return toLua(bridge, result);
  return result instanceof MultipleValues
    ? result.values.map((value) => toLua(bridge, value))
    : toLua(bridge, result);
}

/** What to throw inside Lua for what host code threw. */
function failureOf(call: NativeCall, thrown: unknown): Failure | Halt {
  const { machine } = call;
  const origin = thrown instanceof Error ? origins.get(thrown) : undefined;
  if (thrown instanceof Halt) return thrown;
  if (origin instanceof LimitExceeded) machine.run.budget.check();
  if (origin instanceof Failure && origin.site.machine === machine)
    return origin.withValue(origin.value);
  const text =
    thrown instanceof Error || thrown instanceof Fault
      ? thrown.message
      : typeof thrown === "object" && thrown
        ? "host function failed"
        : thrown;
  const failure = new Failure(
    positionOf(call.site) + fromText(String(text)),
    call,
    machine.nativeSite,
  );
  failure.cause = thrown instanceof Fault ? undefined : thrown;
  return failure;
}

/** Runs host code for a call from Lua, and waits if it gives a promise. */
export function callHost(
  bridge: Bridge,
  call: NativeCall,
  action: (call: NativeCall) => unknown,
  convert: (bridge: Bridge, result: unknown) => Results = resultsOf,
): Outcome {
  let result: unknown;
  try {
    result = action(call);
    if (
      typeof result !== "object" ||
      typeof (result as PromiseLike<unknown> | null)?.then !== "function"
    )
      return convert(bridge, result);
  } catch (thrown) {
    throw failureOf(call, thrown);
  }
  return call.machine.run.waitFor(call, result as PromiseLike<unknown>, (settled) => {
    if (settled.status === "rejected") throw failureOf(call, settled.reason);
    return callHost(bridge, call, () => settled.value, convert);
  });
}

/** More could overflow the JavaScript stack. */
const MAX_HOST_ARGUMENTS = 60_000;

function hostArguments(bridge: Bridge, args: Value[]): unknown[] {
  if (args.length > MAX_HOST_ARGUMENTS) throw new Fault("too many arguments for a host function");
  return bridge.toHostList(args);
}

type HostFunction = (...args: unknown[]) => unknown;

function hostFunction(bridge: Bridge, callee: HostFunction): NativeFunction {
  // The usual calls make no second list, and need no spreading.
  const action = ({ args }: NativeCall) => {
    if (args.length === 1) return callee(bridge.toHost(args[0]));
    if (args.length === 2) return callee(bridge.toHost(args[0]), bridge.toHost(args[1]));
    return callee(...hostArguments(bridge, args));
  };
  return new NativeFunction((call) => callHost(bridge, call, action));
}

function exposing(bridge: Bridge, { object, members }: Exposed): Table {
  const target = object as Record<string, unknown>;
  const names = new Map<Value, string>(members.map((name) => [fromText(name), name]));
  const methods = new Map<string, NativeFunction>();
  const method = (name: string) =>
    new NativeFunction((call) => {
      const receiver = call.arg(1);
      if (!(receiver instanceof HostObject) || bridge.inHost.get(receiver) !== object)
        throw new Fault(`method '${name}' must be called with ':'`);
      return callHost(bridge, call, () =>
        (target[name] as HostFunction)(...hostArguments(bridge, call.args.slice(1))),
      );
    });
  const metatable = Table.of({
    __index: new NativeFunction((call) => {
      const name = names.get(call.arg(2));
      if (name === undefined) return undefined;
      return callHost(
        bridge,
        call,
        () => target[name],
        (_, value) => {
          if (typeof value !== "function") return toLua(bridge, value);
          if (!methods.has(name)) methods.set(name, method(name));
          return methods.get(name);
        },
      );
    }),
    __newindex: new NativeFunction((call) => {
      const name = names.get(call.arg(2));
      if (name === undefined || typeof target[name] === "function")
        throw new Fault(`cannot set field '${call.string(2)}' of a host object`);
      return callHost(bridge, call, () => void (target[name] = bridge.toHost(call.arg(3))));
    }),
    __metatable: false,
  });
  return metatable;
}
