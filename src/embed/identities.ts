import type { Table } from "../runtime/table.js";
import type { HeapObject, Tracer, Value } from "../runtime/values.js";

/** What has crossed the boundary without being copied, so that it is the same when it crosses again. */
export class Identities {
  /** The Lua value for each host function, host object and handle. */
  readonly inLua = new WeakMap<object, Value>();
  readonly inHost = new WeakMap<object, object>();
  /** The Lua values that the host may still hold, which are roots for the collector. */
  readonly handles = new Map<Table | HeapObject, WeakRef<object>>();
  readonly emptyArrays = new WeakSet<Table>();
  private sweepAt = 64;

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
}
