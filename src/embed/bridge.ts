import type { Limits } from "../interpreter/budget.js";
import type { Prototype } from "../interpreter/closure.js";
import { compile, shortNameOf } from "../interpreter/compile.js";
import { Failure, LimitExceeded } from "../interpreter/failure.js";
import type { Cell } from "../interpreter/frame.js";
import type { Machine } from "../interpreter/machine.js";
import { Run, type RunOptions } from "../interpreter/run.js";
import { CompileError } from "../parser/compile-error.js";
import { Fault } from "../runtime/fault.js";
import type { Table } from "../runtime/table.js";
import {
  blankList,
  first,
  listOf,
  type HeapObject,
  type Results,
  type Tracer,
  type Value,
} from "../runtime/values.js";
import { limitError, LuaError, runtimeError, syntaxError } from "./errors.js";
import { toHost } from "./to-host.js";
import { toLua } from "./to-lua.js";

/** What stands between one machine and its host: runs, errors, and the identity of what has crossed. */
export class Bridge {
  /** The Lua value for each host function, host object and handle. */
  readonly inLua = new WeakMap<object, Value>();
  readonly inHost = new WeakMap<object, object>();
  /** The Lua values that the host may still hold, which are roots for the collector. */
  readonly handles = new Map<Table | HeapObject, WeakRef<object>>();
  readonly emptyArrays = new WeakSet<Table>();
  lastSteps = 0;
  private lastOptions: RunOptions = {};
  private spareRun: Run | undefined = undefined;
  private sweepAt = 64;

  constructor(
    readonly machine: Machine,
    readonly limits: Limits,
  ) {
    machine.collector.roots.add(this);
  }

  /** The first of the results. */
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

  hold(value: Table | HeapObject, handle: object): object {
    if (this.handles.size >= this.sweepAt) this.sweep();
    this.handles.set(value, new WeakRef(handle));
    this.inLua.set(handle, value);
    return handle;
  }

  private sweep(): void {
    for (const [value, handle] of this.handles)
      if (handle.deref() === undefined) this.handles.delete(value);
    this.sweepAt = 2 * this.handles.size + 64;
  }

  trace(tracer: Tracer): void {
    this.sweep();
    for (const value of this.handles.keys()) tracer.visit(value);
  }

  /**
   * For a handle that is being made: the realm and limits of the run that it comes from, but not
   * its signal.
   */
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

/** For the layers above, which need more than the public API. */
export const bridges = new WeakMap<object, Bridge>();
