/** The threads that the client is shown during one stop. */
import { Thread } from "../../interpreter/control/thread.js";
import type { Machine } from "../../interpreter/machine.js";
import type { Run } from "../../interpreter/run.js";
import { Table } from "../../runtime/table.js";
import { Traceable, type Tracer } from "../../runtime/values.js";
import type { Position } from "./stepping.js";

/** A machine keeps no list of its coroutines, so the heap is searched, but only this far. */
const MAX_VISITS = 200_000;
const MAX_THREADS = 200;

/** Goes through the heap breadth first, without the collector's marks. */
class Search implements Tracer {
  readonly found = new Set<Table | Traceable>();
  private visits = 0;

  visit(held: unknown): void {
    if (++this.visits > MAX_VISITS) return;
    if (Array.isArray(held))
      for (let at = 0; at < held.length && this.visits <= MAX_VISITS; at++) this.visit(held[at]);
    else if (held instanceof Table || held instanceof Traceable) this.found.add(held);
  }

  overlookIfSmall(): boolean {
    return false;
  }

  count(): void {}

  finish(): void {
    for (const object of this.found) {
      if (object instanceof Table) this.visit([object.values, object.array, object.shape.keys]);
      else object.trace(this);
    }
  }
}

/** The stopped thread and its resumers, the other calls that are waiting, and the coroutines that have begun. */
export function threadsAt(machine: Machine, stopped: Position): Map<Thread, Run> {
  const threads = new Map<Thread, Run>();
  for (const run of new Set([stopped.run, ...machine.pendingRuns])) {
    threads.set(run.main, run);
    // Any other main thread only runs the tasks.
    for (let thread = run.parking.thread; thread.resumer; thread = thread.resumer)
      threads.set(thread, run);
  }
  const search = new Search();
  stopped.run.trace(search);
  search.visit(stopped.run.realm);
  search.finish();
  for (const object of search.found) {
    const hasBegun =
      object instanceof Thread &&
      object.top !== undefined &&
      object.status !== "dead" &&
      !object.isMain;
    if (hasBegun && !threads.has(object) && threads.size < MAX_THREADS)
      threads.set(object, stopped.run);
  }
  return threads;
}
