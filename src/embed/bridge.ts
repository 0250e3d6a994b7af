/** Calls from the host into a machine. */
import { compile, shortNameOf } from "../interpreter/compile.js";
import type { Budget, Limits } from "../interpreter/control/budget.js";
import type { Machine } from "../interpreter/machine.js";
import type { Prototype } from "../interpreter/model/closure.js";
import { Halt, LimitExceeded, type Failure } from "../interpreter/model/failure.js";
import type { Cell } from "../interpreter/model/frame.js";
import type { Realm } from "../interpreter/model/realm.js";
import { Run, type Exit, type RunOptions } from "../interpreter/run.js";
import { CompileError } from "../parser/compile-error.js";
import { Fault } from "../runtime/fault.js";
import { toText } from "../runtime/strings.js";
import { blankList, first, listOf, type Value } from "../runtime/values.js";
import type { Boundary, Entry } from "./boundary.js";
import { limitError, LuaError, runtimeError, syntaxError } from "./errors.js";
import { createHoldings } from "./holdings.js";
import { Identities } from "./identities.js";
import { toHost, toHostList } from "./to-host.js";
import { toLua } from "./to-lua.js";

/** What stands between one machine and its host: it makes calls, and converts their values and errors. */
export class Bridge implements Boundary {
  readonly identities = new Identities();
  readonly first: Exit<unknown> = {
    results: (results) => toHost(this, first(results), true),
    error: (failure) => this.runtimeError(failure),
  };
  readonly all: Exit<unknown[]> = {
    results: (results) => toHostList(this, listOf(results), true),
    error: this.first.error,
  };
  lastSteps = 0;
  private spareRun: Run | undefined = undefined;

  constructor(
    readonly machine: Machine,
    readonly limits: Limits,
  ) {}

  toHost(value: Value): unknown {
    return toHost(this, value, false);
  }

  toHostList(values: Value[]): unknown[] {
    return toHostList(this, values, false);
  }

  toLua(value: unknown): Value {
    try {
      return toLua(this, value);
    } catch (thrown) {
      throw thrown instanceof Halt ? thrown : this.publicError(thrown);
    }
  }

  toLuaList(values: readonly unknown[]): Value[] {
    const list = values.length === 0 ? [] : blankList(values.length);
    for (let index = 0; index < list.length; index++) list[index] = this.toLua(values[index]);
    return list;
  }

  inheritedOptions(): RunOptions {
    const { realm, run } = this.machine;
    const limits = run?.realm === realm ? run.options.limits : undefined;
    return { realm, limits: { ...(limits ?? this.limits), signal: this.limits.signal } };
  }

  /** Reads or changes a realm with no Lua code running, as `get` and `set` do. */
  inRealm<Result>(realm: Realm, action: () => Result): Result {
    try {
      return this.machine.inRealm(realm, action);
    } catch (thrown) {
      throw this.publicError(thrown);
    } finally {
      if (this.machine.run === undefined)
        realm.existingState(createHoldings)?.release(this.machine, Infinity);
    }
  }

  /** @param source in bytes */
  compile(source: string, name: string, sharedLocals?: Map<string, Cell>): Prototype {
    try {
      return compile(this.machine, source, name, { sharedLocals });
    } catch (thrown) {
      throw thrown instanceof CompileError
        ? syntaxError(thrown, shortNameOf(this.machine, name))
        : this.publicError(thrown);
    }
  }

  run<Result>(
    entry: Entry,
    args: Value[],
    options: RunOptions,
    exit: Exit<Result>,
    owner?: Budget,
  ): Result {
    const { machine, spareRun } = this;
    const isReused =
      spareRun?.options === options && machine.run === undefined && owner === undefined;
    const run = isReused ? spareRun : new Run(machine, options, owner);
    let result: Result;
    try {
      result = run.call(entry, args, exit);
    } catch (thrown) {
      this.spareRun = undefined;
      this.noteEnd(run);
      throw this.publicError(thrown);
    }
    this.spareRun = run.isReusable ? run : undefined;
    this.noteEnd(run);
    return result;
  }

  async runAsync<Result>(
    entry: Entry,
    args: Value[],
    options: RunOptions,
    exit: Exit<Result>,
    owner?: Budget,
  ): Promise<Result> {
    const run = new Run(this.machine, options, owner);
    try {
      return (await run.callAsync(entry, args, exit))[0];
    } catch (thrown) {
      throw this.publicError(thrown);
    } finally {
      this.noteEnd(run);
    }
  }

  private noteEnd({ budget, realm }: Run): void {
    const { machine } = this;
    this.lastSteps = budget.steps;
    if (budget.enclosing.length === 0)
      realm.existingState(createHoldings)?.release(machine, budget.memoryBytes);
    if (machine.run === undefined) machine.host.flush?.();
  }

  private runtimeError(failure: Failure): LuaError {
    return runtimeError(failure, toHost(this, failure.value, true));
  }

  private publicError(thrown: unknown): unknown {
    if (thrown instanceof LimitExceeded) return limitError(thrown);
    return thrown instanceof Fault || thrown instanceof RangeError
      ? new LuaError(toText(thrown.message))
      : thrown;
  }
}

/** The key of a `Lua`'s bridge, for `moonwalk-lua/node` and its `Session`. No entry exports it. */
export const INTERNALS = Symbol("internals");
