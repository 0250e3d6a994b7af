/**
 * V8 frees the memory. This collector exists to clear weak tables, find what is due for `__gc`, and
 * measure the heap, so it runs only on request or when one of those is in use, paced by allocation.
 *
 * What must stay true:
 * - A collection starts by unwinding the JavaScript stack. Every live value is then in a frame, a
 *   continuation, a table or a root, so the mark is exact.
 * - Under a nested driver the stack cannot unwind, so the heap is only measured. Nothing is cleared
 *   or finalized until the next safepoint outside.
 * - Each realm is marked with no private realm swapped in, the machine's own first. So no realm
 *   counts what another holds, and only the running realm's finalizers come due.
 * - Any other holder of Lua values is `Traceable`, and reports them.
 */
import { allocation } from "../../runtime/allocation.js";
import type { Tracer } from "../../runtime/values.js";
import type { Continuation } from "../control/suspension.js";
import type { Machine } from "../machine.js";
import type { Activation } from "../model/frame.js";
import type { Realm } from "../model/realm.js";
import type { Site } from "../model/site.js";
import type { Run } from "../run.js";
import { MEASURING_SHARE } from "./accounts.js";
import { Marker } from "./marker.js";

/** The least that is allocated between two collections. */
const MIN_GROWTH = 256 * 1024;
/** The range in which a script's `setpause` is followed, in percent. Less would mean marking all the time. */
const MIN_PAUSE = 125;
const MAX_PAUSE = 1000;
/** A mark gives up at this many times the memory limit. */
const CEILING_FACTOR = 2;
/** From this depth on, each nested driver is assumed to hide a quarter of the heap from the mark. */
const SUSPICIOUS_NESTING = 3;

export class Collector {
  /** Holders of Lua values outside the interpreter. */
  readonly roots = new Set<{ trace(tracer: Tracer): void }>();

  /** Set when a collection had to be put off. */
  private isOwed = false;
  private readonly shelves: { continuation: Continuation | undefined; hiddenBytes: number }[] = [];

  constructor(private readonly machine: Machine) {}

  collectSoon(): void {
    this.isOwed = true;
    this.machine.meter.endSlice();
  }

  isDue(): boolean {
    const { run, memory, nestedDrivers } = this.machine;
    const { growth } = memory;
    const limit = run.budget.memoryBytes;
    if (growth > limit * MEASURING_SHARE && memory.estimate > limit) return true;
    return (
      (this.isOwed === true || (growth > MIN_GROWTH && this.isWanted())) && nestedDrivers === 0
    );
  }

  /** Whether a script could tell that there has been no collection, and it has allocated enough for one. */
  private isWanted(): boolean {
    const { realm, ownRealm, memory } = this.machine;
    if (!realm.gc.isRunning) return false;
    if (!(
      realm.gc.hasWeakTables ||
      realm.gc.isCounted ||
      realm.hasFinalizers ||
      ownRealm.gc.hasWeakTables
    ))
      return false;
    const share = Math.min(Math.max(realm.gc.pause, MIN_PAUSE), MAX_PAUSE) / 100 - 1;
    return (
      realm.account.allocatedBytes + allocation.bytes >
      Math.max(MIN_GROWTH, memory.liveBytes * share)
    );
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

  /** Marks one realm and its runs, and notes how much that has added. */
  private markRealm(marker: Marker, realm: Realm, runs: Run[]): void {
    const before = marker.bytes;
    marker.visit(realm);
    if (realm === this.machine.ownRealm) for (const root of this.roots) root.trace(marker);
    // Another realm's objects are not finalized now, so keep them alive.
    if (realm !== this.machine.realm && realm.hasFinalizers)
      marker.visit([...realm.finalizers.pending]);
    marker.drain();
    realm.account.lastingBytes = marker.bytes - before;
    for (const run of runs) run.trace(marker);
    if (realm === this.machine.realm) this.markStack(marker);
    marker.drain();
    realm.account.liveBytes = marker.bytes - before;
  }

  private markStack(marker: Marker): void {
    marker.visit(this.machine.thread);
    marker.count(this.hiddenBytes());
    for (const { continuation } of this.shelves)
      for (let next = continuation; next; next = next.next) marker.visit(next.held);
  }

  /** Gives the live bytes. */
  private mark(
    activation: Activation | undefined,
    site: Site | undefined,
    clears: boolean,
  ): number {
    const { machine } = this;
    const { memory, realm, ownRealm } = machine;
    const runsByRealm = new Map<Realm, Run[]>([[ownRealm, []]]);
    for (const run of machine.runsUnderWay()) {
      if (!runsByRealm.has(run.realm)) runsByRealm.set(run.realm, []);
      runsByRealm.get(run.realm)!.push(run);
    }
    if (activation) machine.thread.standAt(activation, site);
    const limit = machine.run ? machine.run.budget.memoryBytes : Infinity;
    const marker = new Marker(machine, memory.longStrings, CEILING_FACTOR * limit);
    realm.leave();
    try {
      runsByRealm.forEach((runs, each) => this.markRealm(marker, each, runs));
      const reached = marker.bytes;
      if (clears && marker.isComplete) this.clearDead(marker);
      marker.finish();
      realm.account.liveBytes += marker.bytes - reached;
    } finally {
      realm.enter();
    }
    memory.settle();
    return marker.bytes;
  }

  /** Gives the live bytes, with no effect that Lua can see. During a run, pass the current position. */
  measure(activation?: Activation, site?: Site): number {
    return this.mark(activation, site, false);
  }

  /** With no run executing: the live bytes of what is shared, and of this realm. */
  measureIdle(realm: Realm): number {
    if (realm === this.machine.ownRealm || realm.account.runCount > 0) return this.measure();
    const marker = new Marker(this.machine, new Map(this.machine.memory.longStrings), Infinity);
    this.markRealm(marker, this.machine.ownRealm, []);
    this.markRealm(marker, realm, []);
    marker.finish();
    return marker.bytes;
  }

  /** To be called with the JavaScript stack unwound. Leaves the finalizers to the caller. */
  collect(activation: Activation, site: Site): void {
    const { budget } = this.machine.run;
    const isExact = this.machine.nestedDrivers === 0;
    this.isOwed = !isExact;
    if (this.mark(activation, site, isExact) > budget.memoryBytes)
      throw Object.assign(budget.exceed("memoryBytes"), { activation, site });
  }

  /** Cancels a postponed collection when a call ends, so that the next call does not pay for it. */
  forgive(): void {
    this.isOwed = false;
  }

  /** An object due for `__gc` is cleared from weak values at once, but from weak keys only after `__gc`. */
  private clearDead(marker: Marker): void {
    const { realm } = this.machine;
    marker.clearWeakValues();
    const doomed = realm.hasFinalizers
      ? realm.finalizers.doom((object) => marker.isDead(object))
      : [];
    for (const object of doomed) marker.visit(object);
    marker.drain();
    if (!marker.isComplete) return;
    marker.clearWeakKeys();
    if (doomed.length > 0) marker.clearWeakValues();
    realm.gc.hasWeakTables = marker.sawWeakTables;
  }
}
