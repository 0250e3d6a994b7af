/** What the host gets for a Lua value that is not copied. */
import { resume } from "../interpreter/calling/coroutines.js";
import type { Budget } from "../interpreter/control/budget.js";
import { Thread } from "../interpreter/control/thread.js";
import { NativeFunction } from "../interpreter/model/native-function.js";
import { index, setIndex } from "../interpreter/operations/operations.js";
import type { RunOptions } from "../interpreter/run.js";
import { toil } from "../runtime/running.js";
import type { Table } from "../runtime/table.js";
import { LuaFunction, type HeapObject, type Value } from "../runtime/values.js";
import type { Boundary } from "./boundary.js";
import { LuaError } from "./errors.js";
import { createHoldings, type Held, type Holding, type Holdings } from "./holdings.js";
import type { LuaHandle } from "./values.js";

const UNITS_PER_HANDLE = 512;
/** How many overlapping calls a handle remembers having been a part of. */
const MAX_OWNERS = 16;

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

/**
 * What a handle's calls run under. They are a part of any pending call that handed it to a host
 * function. Afterwards they keep its realm, and get a fresh budget with its limits.
 */
class Binding implements Holding {
  isRoot = false;
  readonly handle: object;
  private readonly options: RunOptions;
  private readonly holdings: Holdings;
  private owners: Budget[] = [];
  /** The call that the handle was made for. If a limit ends that, the handle cannot take its place. */
  private maker: Budget | undefined;

  constructor(
    private readonly boundary: Boundary,
    readonly value: Held,
    maker: Budget | undefined,
  ) {
    this.options = boundary.inheritedOptions();
    this.holdings = boundary.machine.realm.state(createHoldings);
    this.maker = maker;
    this.handle =
      value instanceof LuaFunction
        ? this.asFunction()
        : new Handle(value, (callee, args) => this.call(callee, args));
  }

  joins(budget: Budget | undefined): void {
    if (budget !== this.maker) this.maker = undefined;
    if (budget === undefined || this.owners.at(-1) === budget) return;
    budget.isKept = true;
    this.owners = [...this.owners.filter(({ holds }) => holds > 0).slice(-MAX_OWNERS), budget];
  }

  private get owner(): Budget | undefined {
    const { owners, maker } = this;
    if (!this.isRoot) this.holdings.refresh(this.boundary.machine, this);
    for (let last = owners.at(-1); last !== undefined; last = owners.at(-1)) {
      if (last.holds > 0 && (last === maker || last.exceeded === undefined)) return last;
      owners.pop();
    }
    return undefined;
  }

  private call(callee: Value, args: unknown[]): unknown {
    const { boundary } = this;
    return boundary.run(callee, boundary.toLuaList(args), this.options, boundary.first, this.owner);
  }

  private asFunction(): object {
    const { boundary, value, options } = this;
    const callable = (...args: unknown[]) => this.call(value, args);
    callable.async = async (...args: unknown[]) =>
      boundary.runAsync(value, boundary.toLuaList(args), options, boundary.first, this.owner);
    return callable;
  }
}

/** @param isResult false for an argument of a host function, whose call goes on */
export function handleOf(boundary: Boundary, value: Held, isResult: boolean): object {
  const { machine, identities } = boundary;
  const holdings = machine.realm.state(createHoldings);
  const budget = isResult ? undefined : (machine.run.owner ?? machine.run.budget);
  let binding = holdings.get<Binding>(value);
  if (binding === undefined) {
    toil(UNITS_PER_HANDLE);
    binding = new Binding(boundary, value, budget);
    identities.inLua.set(binding.handle, value);
    holdings.add(machine, binding);
  }
  holdings.refresh(machine, binding);
  binding.joins(budget);
  return binding.handle;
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
