/** The handle on a table, a coroutine or a userdata. Each operation calls a native function below. */
import { callYielding, continueWith } from "../interpreter/calling/callbacks.js";
import { resume } from "../interpreter/calling/coroutines.js";
import type { NativeCall } from "../interpreter/calling/native-call.js";
import { Thread } from "../interpreter/control/thread.js";
import { EVENTS } from "../interpreter/model/events.js";
import { metamethod } from "../interpreter/model/metatables.js";
import { NativeFunction } from "../interpreter/model/native-function.js";
import { index, length, rawString, setIndex } from "../interpreter/operations/operations.js";
import type { ResultConverter } from "../interpreter/run.js";
import { Fault } from "../runtime/fault.js";
import { Table } from "../runtime/table.js";
import { first, listOf, NO_VALUES, type HeapObject, type Value } from "../runtime/values.js";
import { pairs } from "../stdlib/base.js";
import type { Boundary } from "./boundary.js";
import { LuaError } from "./errors.js";
import type { LuaHandle, LuaTable } from "./values.js";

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

const INVOKE = new NativeFunction((call) => {
  const [object, name, ...args] = call.args;
  return continueWith(call, index(call, call.machine.nativeSite, object, name), (results) => {
    const method = first(results);
    if (method !== undefined) return callYielding(call, method, [object, ...args]);
    throw new Fault(`attempt to call a nil value (method '${rawString(call.machine, name)}')`);
  });
});

const LENGTH = new NativeFunction((call) => length(call, call.machine.nativeSite, call.arg(1)));
const IDENTITY = new NativeFunction((call) => call.arg(1));

/** Returns an iterator that needs no arguments, and gives one key and value per call. */
const PAIRS = new NativeFunction((call) =>
  continueWith(call, pairs(call), (results) => {
    const loop = listOf(results).slice();
    const iterator = (inner: NativeCall) =>
      continueWith(inner, callYielding(inner, loop[0], [loop[1], loop[2]]), (pair) => {
        const [key, value] = listOf(pair);
        return (loop[2] = key) === undefined ? NO_VALUES : [key, value];
      });
    return new NativeFunction(iterator, loop);
  }),
);

export interface Runner {
  run<Result>(callee: Value, args: Value[], converter: ResultConverter<Result>): Result;
  runAsync<Result>(
    callee: Value,
    args: Value[],
    converter: ResultConverter<Result>,
  ): Promise<Result>;
}

export class Handle implements LuaHandle {
  readonly type: string;
  readonly #value: Table | HeapObject;
  readonly #boundary: Boundary;
  readonly #runner: Runner;

  constructor(value: Table | HeapObject, boundary: Boundary, runner: Runner) {
    this.type = value.typeName;
    this.#value = value;
    this.#boundary = boundary;
    this.#runner = runner;
  }

  #apply<Result>(callee: Value, args: unknown[], converter: ResultConverter<unknown>): Result {
    return this.#runner.run(
      callee,
      [this.#value, ...this.#boundary.toLuaList(args)],
      converter,
    ) as Result;
  }

  get length(): number {
    return this.#apply(LENGTH, [], this.#boundary.first);
  }

  get status(): LuaHandle["status"] {
    return this.#value instanceof Thread ? this.#value.shownStatus : undefined;
  }

  get<Result>(key: unknown): Result {
    return this.#apply(GET, [key], this.#boundary.member);
  }

  ref(key: unknown): LuaTable | undefined {
    return this.#apply(GET, [key], this.#boundary.reference);
  }

  set(key: unknown, value: unknown): void {
    this.#apply(SET, [key, value], this.#boundary.first);
  }

  /** What to run, and with which arguments, in order to call it. */
  #calling(args: unknown[]): [Value, Value[]] {
    const values = this.#boundary.toLuaList(args);
    return this.#value instanceof Thread
      ? [RESUME, [this.#value, ...values]]
      : [this.#value, values];
  }

  call<Result>(...args: unknown[]): Result {
    return this.#runner.run(...this.#calling(args), this.#boundary.first) as Result;
  }

  callAll<Results>(...args: unknown[]): Results {
    return this.#runner.run(...this.#calling(args), this.#boundary.all) as Results;
  }

  async callAsync<Result>(...args: unknown[]): Promise<Result> {
    return this.#runner.runAsync(...this.#calling(args), this.#boundary.first) as Promise<Result>;
  }

  async callAllAsync<Results>(...args: unknown[]): Promise<Results> {
    return this.#runner.runAsync(...this.#calling(args), this.#boundary.all) as Promise<Results>;
  }

  invoke<Result>(name: string, ...args: unknown[]): Result {
    return this.#apply(INVOKE, [name, ...args], this.#boundary.first);
  }

  async invokeAsync<Result>(name: string, ...args: unknown[]): Promise<Result> {
    const values = [this.#value, ...this.#boundary.toLuaList([name, ...args])];
    return this.#runner.runAsync(INVOKE, values, this.#boundary.first) as Promise<Result>;
  }

  toJSON(): unknown {
    if (!(this.#value instanceof Table)) return { type: this.type };
    return this.#apply(IDENTITY, [], this.#boundary.contentForJson);
  }

  toJS<Result>(): Result {
    if (!(this.#value instanceof Table)) throw new LuaError(`a ${this.type} handle has no content`);
    return this.#apply(IDENTITY, [], this.#boundary.content);
  }

  *[Symbol.iterator](): Iterator<unknown> {
    if (!(this.#value instanceof Thread)) return yield* this.#pairs();
    const isAlive = () => this.status !== "dead";
    while (isAlive()) {
      const value = this.call();
      if (isAlive()) yield value;
    }
  }

  async *[Symbol.asyncIterator](): AsyncIterator<unknown> {
    if (!(this.#value instanceof Thread)) return yield* this.#pairs();
    const isAlive = () => this.status !== "dead";
    while (isAlive()) {
      const value = await this.callAsync();
      if (isAlive()) yield value;
    }
  }

  *#pairs(): Generator<unknown[]> {
    const boundary = this.#boundary;
    const subject = this.#value;
    if (!(subject instanceof Table) && !metamethod(boundary.machine, subject, EVENTS.pairs))
      throw new LuaError(`a ${this.type} handle is not iterable`);
    const iterator = this.#apply<Value>(PAIRS, [], boundary.converter(first));
    const converter = boundary.converter((pair) =>
      listOf(pair).map((part) => boundary.member.results(part)),
    );
    for (let pair; (pair = this.#runner.run(iterator, [], converter)).length > 0;) yield pair;
  }
}
