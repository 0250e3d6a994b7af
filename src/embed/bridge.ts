/** Calls from the host into a machine. */
import { compile, shortNameOf } from "../interpreter/compile.js";
import type { Limits } from "../interpreter/control/budget.js";
import type { Machine } from "../interpreter/machine.js";
import type { Prototype } from "../interpreter/model/closure.js";
import { Failure, LimitExceeded } from "../interpreter/model/failure.js";
import type { Cell } from "../interpreter/model/frame.js";
import { Run, type RunOptions } from "../interpreter/run.js";
import { CompileError } from "../parser/compile-error.js";
import { Fault } from "../runtime/fault.js";
import { blankList, first, listOf, type Results, type Value } from "../runtime/values.js";
import type { Boundary } from "./boundary.js";
import { limitError, LuaError, runtimeError, syntaxError } from "./errors.js";
import { Identities } from "./identities.js";
import { toHost } from "./to-host.js";
import { toLua } from "./to-lua.js";

/** What stands between one machine and its host: it makes calls, and converts their values and errors. */
export class Bridge implements Boundary {
  readonly identities = new Identities();
  lastSteps = 0;
  private lastOptions: RunOptions = {};
  private spareRun: Run | undefined = undefined;

  constructor(
    readonly machine: Machine,
    readonly limits: Limits,
  ) {
    machine.collector.roots.add(this.identities);
  }

  toHost(results: Results): unknown {
    return typeof results === "number" ? results : toHost(this, first(results));
  }

  toHostList(results: Results): unknown[] {
    return listOf(results).map((value) => toHost(this, value));
  }

  toLua(value: unknown): Value {
    try {
      return toLua(this, value);
    } catch (thrown) {
      throw this.publicError(thrown);
    }
  }

  toLuaList(values: readonly unknown[]): Value[] {
    const list = values.length === 0 ? [] : blankList(values.length);
    for (let index = 0; index < list.length; index++) list[index] = this.toLua(values[index]);
    return list;
  }

  inheritedOptions(): RunOptions {
    const { realm, limits } = this.machine.run?.options ?? this.lastOptions;
    return { realm, limits: { ...(limits ?? this.limits), signal: this.limits.signal } };
  }

  forgetLastRun(): void {
    this.lastOptions = {};
  }

  /** @param source in bytes */
  compile(source: string, name: string, sharedLocals?: Map<string, Cell>): Prototype {
    try {
      return compile(this.machine, source, name, sharedLocals);
    } catch (thrown) {
      throw thrown instanceof CompileError
        ? syntaxError(thrown, shortNameOf(this.machine, name))
        : this.publicError(thrown);
    }
  }

  run(callee: Value, args: Value[], options: RunOptions): Results {
    const { machine, spareRun } = this;
    const isReused = spareRun?.options === options && machine.run === undefined;
    const run = isReused ? spareRun : new Run(machine, options);
    let results: Results;
    try {
      results = run.call(callee, args);
    } catch (thrown) {
      this.spareRun = undefined;
      this.noteEnd(run);
      throw this.publicError(thrown);
    }
    this.spareRun = run.isReusable ? run : undefined;
    this.noteEnd(run);
    return results;
  }

  async runAsync(callee: Value, args: Value[], options: RunOptions): Promise<Results> {
    const run = new Run(this.machine, options);
    try {
      return await run.callAsync(callee, args);
    } catch (thrown) {
      throw this.publicError(thrown);
    } finally {
      this.noteEnd(run);
    }
  }

  private noteEnd(run: Run): void {
    this.lastSteps = run.budget.steps;
    this.lastOptions = run.options;
    if (this.machine.run === undefined) this.machine.host.flush?.();
  }

  publicError(thrown: unknown): unknown {
    if (thrown instanceof Failure) return runtimeError(thrown, this.toHost(thrown.value));
    if (thrown instanceof LimitExceeded) return limitError(thrown);
    return thrown instanceof Fault || thrown instanceof RangeError
      ? new LuaError(thrown.message)
      : thrown;
  }
}

/** The key of a `Lua`'s bridge, for `moonwalk-lua/node` and its `Session`. No entry exports it. */
export const INTERNALS = Symbol("internals");
