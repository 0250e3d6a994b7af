/** Lua values to JavaScript values. */
import { resume } from "../interpreter/coroutines.js";
import type { NativeCall } from "../interpreter/native-call.js";
import { NativeFunction } from "../interpreter/native-function.js";
import { index, setIndex } from "../interpreter/operations.js";
import { Thread } from "../interpreter/thread.js";
import { Long } from "../runtime/long.js";
import { toText, toTextOrBytes } from "../runtime/strings.js";
import { Table } from "../runtime/table.js";
import { Float, LuaFunction, type HeapObject, type Value } from "../runtime/values.js";
import type { Bridge } from "./bridge.js";
import { LuaError } from "./errors.js";
import type { LuaHandle } from "./values.js";

export function toHost(bridge: Bridge, value: Value): unknown {
  if (typeof value === "string") return toTextOrBytes(value);
  if (typeof value !== "object") return value;
  if (value instanceof Float) return value.value;
  if (value instanceof Long) return value.toBigInt();
  if (value instanceof Table && value.metatable === undefined) return copyDeeply(bridge, value);
  return (
    bridge.inHost.get(value) ??
    bridge.handles.get(value)?.deref() ??
    bridge.hold(value, handleOf(bridge, value))
  );
}

function emptyContainer(bridge: Bridge, table: Table): object {
  let count = 0;
  let isSequence = true;
  let isRecord = true;
  table.forEach((key) => {
    count++;
    isSequence &&= key === count;
    isRecord &&= typeof key === "string" && typeof toTextOrBytes(key) === "string";
  });
  if (bridge.machine.run) bridge.machine.charge(count / 4);
  if (count === 0) return bridge.emptyArrays.has(table) ? [] : {};
  return isSequence ? [] : isRecord ? {} : new Map();
}

function copyDeeply(bridge: Bridge, root: Table): unknown {
  const copies = new Map([[root, emptyContainer(bridge, root)]]);
  const convert = (value: Value): unknown => {
    if (!(value instanceof Table) || value.metatable !== undefined) return toHost(bridge, value);
    if (!copies.has(value)) copies.set(value, emptyContainer(bridge, value));
    return copies.get(value);
  };
  for (const [table, copy] of copies) {
    table.forEach((key, element) => {
      const value = convert(element);
      if (Array.isArray(copy)) copy.push(value);
      else if (copy instanceof Map) copy.set(convert(key), value);
      else if ((key as string) in Object.prototype)
        Object.defineProperty(copy, key as string, {
          value,
          enumerable: true,
          writable: true,
          configurable: true,
        });
      else (copy as Record<string, unknown>)[toText(key as string)] = value;
    });
  }
  return copies.get(root);
}

const GET = new NativeFunction((call) =>
  index(call, call.machine.nativeSite, call.arg(1), call.arg(2)),
);
const SET = new NativeFunction((call) =>
  setIndex(call, call.machine.nativeSite, call.arg(1), call.arg(2), call.arg(3)),
);
const RESUME = new NativeFunction((call: NativeCall) =>
  resume(call, call.arg(1) as Thread, call.args.slice(1), {
    returned: (results) => results,
    failed: (failure) => call.machine.unwinding.fail(failure),
  }),
);

/** It keeps the realm and the limits of the call that it came from. */
function handleOf(bridge: Bridge, value: Table | HeapObject): object {
  const options = bridge.inheritedOptions();
  const run = (callee: Value, leading: Value[], args: unknown[]) =>
    bridge.toHost(bridge.run(callee, [...leading, ...bridge.toLuaList(args)], options));
  if (value instanceof LuaFunction) {
    const callable = (...args: unknown[]) =>
      bridge.toHost(bridge.run(value, bridge.toLuaList(args), options));
    callable.async = async (...args: unknown[]) =>
      bridge.toHost(await bridge.runAsync(value, bridge.toLuaList(args), options));
    return callable;
  }
  return new Handle(value.typeName, {
    get: (key) => run(GET, [value], [key]),
    set: (key, element) => run(SET, [value], [key, element]),
    call: (args) => (value instanceof Thread ? run(RESUME, [value], args) : run(value, [], args)),
    isDead: () => (value as Thread).status === "dead",
  });
}

interface Operations {
  get(key: unknown): unknown;
  set(key: unknown, value: unknown): void;
  call(args: unknown[]): unknown;
  isDead(): boolean;
}

class Handle implements LuaHandle {
  readonly #operations: Operations;

  constructor(
    readonly type: string,
    operations: Operations,
  ) {
    this.#operations = operations;
  }

  get<Result>(key: unknown): Result {
    return this.#operations.get(key) as Result;
  }

  set(key: unknown, value: unknown): void {
    this.#operations.set(key, value);
  }

  call<Result>(...args: unknown[]): Result {
    return this.#operations.call(args) as Result;
  }

  *[Symbol.iterator](): Iterator<unknown> {
    if (this.type !== "thread") throw new LuaError(`a ${this.type} handle is not iterable`);
    while (!this.#operations.isDead()) {
      const value = this.call();
      if (!this.#operations.isDead()) yield value;
    }
  }
}
