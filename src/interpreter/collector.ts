/**
 * V8 frees the memory. This collector exists to clear weak tables, find what is due for `__gc`, and
 * measure the heap, so it runs only on request or when one of those is in use, paced by allocation.
 *
 * A collection starts by unwinding the JavaScript stack. Every live value is then in a frame, a
 * continuation or a table, and the mark is exact. Under a nested driver it cannot be, so there the
 * heap is only measured, and the rest waits for the next checkpoint outside.
 */
import { allocation } from "../runtime/allocation.js";
import type { Table } from "../runtime/table.js";
import type { Tracer, Userdata } from "../runtime/values.js";
import type { Activation } from "./frame.js";
import type { Machine } from "./machine.js";
import { Marker } from "./marker.js";
import type { Site } from "./site.js";
import type { Continuation } from "./suspension.js";

/** The least that is allocated between two collections. */
const MIN_GROWTH = 256 * 1024;
/** Nested drivers this deep are assumed to hide all that was allocated when they started. */
const SUSPICIOUS_NESTING = 3;
const MAX_TRACKED_LENGTHS = 1 << 16;

export class Collector {
  /** The objects with a `__gc`, in the order that they got it. */
  readonly finalizable = new Set<Table | Userdata>();
  /** Those that have become unreachable. The last is to be finalized first. */
  readonly doomed: (Table | Userdata)[] = [];
  /** Each shows the collector values that are held from outside, such as by the host or a run. */
  readonly roots = new Set<{ trace(tracer: Tracer): void }>();

  private liveBytes = 0;
  private allocatedBytes = 0;
  private hasWeakTables = false;
  private isWatched = false;
  /** Set when a collection had to be put off. */
  private isOwed = false;
  private readonly longStrings = new Map<number, number>();
  private readonly shelves: { continuation: Continuation | undefined; hiddenBytes: number }[] = [];

  constructor(private readonly machine: Machine) {}

  /** What survived the last mark, and all that has been allocated since. */
  get estimate(): number {
    return this.liveBytes + this.allocatedBytes + allocation.bytes;
  }

  absorbAllocations(): void {
    this.allocatedBytes += allocation.bytes;
    allocation.bytes = 0;
  }

  noteWeakTable(): void {
    this.hasWeakTables = true;
  }

  noteLongString(length: number): void {
    this.allocatedBytes += length;
    if (!this.isWatched && this.machine.run.budget.memoryBytes === Infinity) return;
    const { longStrings } = this;
    if (longStrings.size > MAX_TRACKED_LENGTHS) longStrings.clear();
    longStrings.set(length, (longStrings.get(length) ?? 0) + 1);
  }

  /** `collectgarbage("count")`. From the first use on, collections keep the figure honest. */
  watchedEstimate(activation: Activation, site: Site): number {
    if (!this.isWatched && this.liveBytes === 0) this.measure(activation, site);
    this.isWatched = true;
    return this.estimate;
  }

  isDue(): boolean {
    const { run, realm, nestedDrivers } = this.machine;
    const limit = run.budget.memoryBytes;
    const growth = this.estimate - this.liveBytes;
    if (this.estimate > limit && growth > limit / 16) return true;
    if (nestedDrivers > 0) return false;
    if (this.isOwed) return true;
    const isWanted = this.hasWeakTables || this.isWatched || this.finalizable.size > 0;
    const allowance = Math.max(
      MIN_GROWTH,
      this.liveBytes * (Math.min(realm.collectorPause, 1000) / 100 - 1),
      this.liveBytes / 4,
    );
    return isWanted && realm.isCollecting && growth > allowance;
  }

  /** Throws `LimitExceeded` if `bytes` more would not fit, even with the garbage gone. */
  requireRoom(bytes: number, activation: Activation, site: Site): void {
    const { budget } = this.machine.run;
    if (this.estimate + bytes <= budget.memoryBytes) return;
    // Close to the limit, small allocations wait for the next paced collection.
    if (bytes + this.estimate - this.liveBytes < budget.memoryBytes / 16) return;
    if (bytes > budget.memoryBytes || this.measure(activation, site) + bytes > budget.memoryBytes) {
      throw Object.assign(budget.exceed("memoryBytes"), { activation, site });
    }
    // The measure missed what only the JavaScript stack holds.
    this.isOwed = true;
    this.machine.interrupt();
  }

  /** Keeps hold of the continuations that a nested driver has set aside. */
  shelve(continuation: Continuation | undefined): void {
    const isSuspicious = this.shelves.length >= SUSPICIOUS_NESTING;
    const hiddenBytes = isSuspicious ? this.estimate - this.hiddenBytes() : 0;
    this.shelves.push({ continuation, hiddenBytes: this.hiddenBytes() + hiddenBytes / 4 });
  }

  unshelve(): void {
    this.shelves.pop();
  }

  private hiddenBytes(): number {
    return this.shelves.at(-1)?.hiddenBytes ?? 0;
  }

  private markFromRoots(activation: Activation | undefined, site: Site | undefined): Marker {
    const { machine } = this;
    const marker = new Marker();
    if (machine.run) machine.thread.standAt(activation, site);
    marker.visit([machine.ownRealm, machine.thread, this.doomed]);
    for (let run = machine.run as typeof machine.run | undefined; run; run = run.outer)
      run.trace(marker);
    for (const root of this.roots) root.trace(marker);
    for (const { continuation } of this.shelves) {
      for (let next = continuation; next; next = next.next) marker.visit(next.held);
    }
    marker.drain();
    return marker;
  }

  private settle(marker: Marker): number {
    const limit = this.machine.run ? this.machine.run.budget.memoryBytes : Infinity;
    this.allocatedBytes = allocation.bytes = 0;
    return (this.liveBytes = marker.measure(this.longStrings, limit) + this.hiddenBytes());
  }

  /** The live bytes, changing nothing that Lua can see. While a script runs, say where it stands. */
  measure(activation?: Activation, site?: Site): number {
    return this.settle(this.markFromRoots(activation, site));
  }

  /** To be called with the JavaScript stack unwound. Leaves the finalizers to the caller. */
  collect(activation: Activation, site: Site): void {
    const marker = this.markFromRoots(activation, site);
    this.isOwed = this.machine.nestedDrivers > 0;
    if (!this.isOwed) this.clearDead(marker);
    const { budget } = this.machine.run;
    if (this.settle(marker) > budget.memoryBytes) {
      throw Object.assign(budget.exceed("memoryBytes"), { activation, site });
    }
  }

  /** A doomed object leaves weak values at once, but stays a weak key until it has been finalized. */
  private clearDead(marker: Marker): void {
    marker.clearWeakValues();
    const doomed = [...this.finalizable].filter((object) => marker.isDead(object));
    for (const object of doomed) {
      this.finalizable.delete(object);
      this.doomed.push(object);
      marker.visit(object);
    }
    marker.drain();
    marker.clearWeakKeys();
    if (doomed.length > 0) marker.clearWeakValues();
    this.hasWeakTables = marker.sawWeakTables;
  }
}
