/**
 * V8 frees the memory. This collector exists to clear weak tables, find what is due for `__gc`, and
 * measure the heap, so it runs only on request or when one of those is in use, paced by allocation.
 *
 * What must stay true:
 * - A collection starts by unwinding the JavaScript stack. Every live value is then in a frame, a
 *   continuation, a table or a root, so the mark is exact.
 * - Under a nested driver it cannot be, so there the heap is only measured. Nothing is cleared or
 *   finalized until the next checkpoint outside.
 * - Whatever holds a Lua value out of sight of those is `Traceable`, and shows it.
 */
import type { Table } from "../../runtime/table.js";
import type { Tracer, Userdata } from "../../runtime/values.js";
import type { Continuation } from "../control/suspension.js";
import type { Machine } from "../machine.js";
import type { Activation } from "../model/frame.js";
import type { Site } from "../model/site.js";
import { Marker } from "./marker.js";

/** The least that is allocated between two collections. */
const MIN_GROWTH = 256 * 1024;
/** Nested drivers this deep are assumed to hide all that was allocated when they started. */
const SUSPICIOUS_NESTING = 3;

export class Collector {
  /** The objects with a `__gc`, in the order that they got it. */
  readonly finalizable = new Set<Table | Userdata>();
  /** Those that have become unreachable. The last is to be finalized first. */
  readonly doomed: (Table | Userdata)[] = [];
  /** Each shows the collector values that are held from outside, such as by the host or a run. */
  readonly roots = new Set<{ trace(tracer: Tracer): void }>();

  private hasWeakTables = false;
  /** Set when a collection had to be put off. */
  private isOwed = false;
  private readonly shelves: { continuation: Continuation | undefined; hiddenBytes: number }[] = [];

  constructor(private readonly machine: Machine) {}

  noteWeakTable(): void {
    this.hasWeakTables = true;
  }

  collectSoon(): void {
    this.isOwed = true;
    this.machine.interrupt();
  }

  isDue(): boolean {
    const { run, realm, nestedDrivers } = this.machine;
    const limit = run.budget.memoryBytes;
    const { growth, estimate, liveBytes, isWatched } = this.machine.memory;
    if (estimate > limit && growth > limit / 16) return true;
    if (nestedDrivers > 0) return false;
    if (this.isOwed) return true;
    const isWanted = this.hasWeakTables || isWatched || this.finalizable.size > 0;
    const allowance = Math.max(
      MIN_GROWTH,
      liveBytes * (Math.min(realm.collectorPause, 1000) / 100 - 1),
      liveBytes / 4,
    );
    return isWanted && realm.isCollecting && growth > allowance;
  }

  /** Keeps hold of the continuations that a nested driver has set aside. */
  shelve(continuation: Continuation | undefined): void {
    const isSuspicious = this.shelves.length >= SUSPICIOUS_NESTING;
    const hiddenBytes = isSuspicious ? this.machine.memory.estimate - this.hiddenBytes() : 0;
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

  /** The live bytes, changing nothing that Lua can see. While a script runs, say where it stands. */
  measure(activation?: Activation, site?: Site): number {
    return this.machine.memory.settle(this.markFromRoots(activation, site), this.hiddenBytes());
  }

  /** To be called with the JavaScript stack unwound. Leaves the finalizers to the caller. */
  collect(activation: Activation, site: Site): void {
    const marker = this.markFromRoots(activation, site);
    this.isOwed = this.machine.nestedDrivers > 0;
    if (!this.isOwed) this.clearDead(marker);
    const { budget } = this.machine.run;
    if (this.machine.memory.settle(marker, this.hiddenBytes()) > budget.memoryBytes) {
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
