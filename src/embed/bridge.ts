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
import type { HeapObject, Tracer, Value } from "../runtime/values.js";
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
  private sweepAt = 64;

  constructor(
    readonly machine: Machine,
    readonly limits: Limits,
  ) {
    machine.collector.roots.add(this);
  }

  toHost(value: Value): unknown {
    return toHost(this, value);
  }

  toHostList(values: Value[]): unknown[] {
    if (values.length > 60_000 && this.machine.run)
      throw new Fault("too many arguments for a host function");
    return values.map((value) => toHost(this, value));
  }

  toLua(value: unknown): Value {
    try {
      return toLua(this, value);
    } catch (thrown) {
      throw this.publicError(thrown);
    }
  }

  toLuaList(values: readonly unknown[]): Value[] {
    return values.map((value) => this.toLua(value));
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

  /** For a handle that is being made: the realm and limits of the run that it comes from, but not its signal. */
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

  run(callee: Value, args: Value[], options: RunOptions): Value[] {
    const run = new Run(this.machine, callee, args, options);
    try {
      return this.ended(run, run.finish());
    } catch (thrown) {
      throw this.publicError(this.ended(run, thrown));
    }
  }

  async runAsync(callee: Value, args: Value[], options: RunOptions): Promise<Value[]> {
    const run = new Run(this.machine, callee, args, options);
    try {
      return this.ended(run, await run.finishAsync());
    } catch (thrown) {
      throw this.publicError(this.ended(run, thrown));
    }
  }

  private ended<Result>(run: Run, result: Result): Result {
    this.lastSteps = run.budget.steps;
    this.lastOptions = run.options;
    if (!this.machine.run) this.machine.host.flush?.();
    return result;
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
