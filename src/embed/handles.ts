/** What the host gets for a Lua value that is not copied. */
import { resume } from "../interpreter/calling/coroutines.js";
import { Thread } from "../interpreter/control/thread.js";
import { NativeFunction } from "../interpreter/model/native-function.js";
import { index, setIndex } from "../interpreter/operations/operations.js";
import type { Table } from "../runtime/table.js";
import { LuaFunction, type HeapObject, type Value } from "../runtime/values.js";
import type { Boundary } from "./boundary.js";
import { LuaError } from "./errors.js";
import type { LuaHandle } from "./values.js";

const GET = new NativeFunction((call) =>
  index(call, call.machine.nativeSite, call.arg(1), call.arg(2)),
);
const SET = new NativeFunction((call) =>
  setIndex(call, call.machine.nativeSite, call.arg(1), call.arg(2), call.arg(3)),
);
const RESUME = new NativeFunction((call) =>
  resume(call, call.arg(1) as Thread, call.args.slice(1), {
    returned: (results) => results,
    failed: (failure) => call.machine.unwinding.fail(failure),
  }),
);

/** It keeps the realm and the limits of the call that it came from. */
export function handleOf(boundary: Boundary, value: Table | HeapObject): object {
  const options = boundary.inheritedOptions();
  if (!(value instanceof LuaFunction)) {
    return new Handle(value, (callee, args) =>
      boundary.toHost(boundary.run(callee, boundary.toLuaList(args), options)),
    );
  }
  const callable = (...args: unknown[]) =>
    boundary.toHost(boundary.run(value, boundary.toLuaList(args), options));
  callable.async = async (...args: unknown[]) =>
    boundary.toHost(await boundary.runAsync(value, boundary.toLuaList(args), options));
  return callable;
}

type Caller = (callee: Value, args: unknown[]) => unknown;

class Handle implements LuaHandle {
  readonly type: string;
  readonly #value: Table | HeapObject;
  readonly #call: Caller;

  constructor(value: Table | HeapObject, call: Caller) {
    this.type = value.typeName;
    this.#value = value;
    this.#call = call;
  }

  get<Result>(key: unknown): Result {
    return this.#call(GET, [this, key]) as Result;
  }

  set(key: unknown, value: unknown): void {
    this.#call(SET, [this, key, value]);
  }

  call<Result>(...args: unknown[]): Result {
    const value = this.#value;
    return (
      value instanceof Thread ? this.#call(RESUME, [this, ...args]) : this.#call(value, args)
    ) as Result;
  }

  *[Symbol.iterator](): Iterator<unknown> {
    const thread = this.#value;
    if (!(thread instanceof Thread)) throw new LuaError(`a ${this.type} handle is not iterable`);
    const isAlive = () => thread.status !== "dead";
    while (isAlive()) {
      const value = this.call();
      if (isAlive()) yield value;
    }
  }
}
