/** Estimates a machine's heap between two marks, and refuses allocations that would not fit. */
import { allocation, ELEMENT_BYTES, LONG_STRING, STRING_BYTES } from "../../runtime/allocation.js";
import { Price } from "../../runtime/prices.js";
import { running } from "../../runtime/running.js";
import { ROPE_LENGTH } from "../../runtime/strings.js";
import type { Machine } from "../machine.js";
import type { Activation } from "../model/frame.js";
import type { Realm } from "../model/realm.js";
import type { Site } from "../model/site.js";

/** Near the limit, the heap is measured only after it has grown by this share of the limit. */
export const MEASURING_SHARE = 1 / 16;
/** A tally by length is cleared when it has more entries than this. */
const MAX_TRACKED_LENGTHS = 1 << 16;

/** An expression's lists may add up to this many times the limit before the next safepoint sees them. */
const UNSEEN_FACTOR = 3;

/**
 * Each realm keeps its own part of the estimate, from call to call. The whole is the machine's own
 * realm and the private ones that have a run under way.
 */
export class Accounts {
  /** Bytes allocated since the last safepoint, which only the JavaScript stack may hold. */
  unseenBytes = 0;
  /** All that has ever been allocated. */
  totalBytes = 0;
  /** How many long strings of each length can exist. */
  readonly longStrings = new Map<number, number>();
  /** Totals over the private realms that have an active run. */
  private attachedLive = 0;
  private attachedAllocated = 0;
  /** By length, how many results of `..` may still be ropes. */
  private readonly ropes = new Map<number, number>();

  constructor(private readonly machine: Machine) {}

  /** What survived the last mark. */
  get liveBytes(): number {
    return this.machine.ownRealm.account.liveBytes + this.attachedLive;
  }

  /** What has been allocated since. */
  get growth(): number {
    return this.machine.ownRealm.account.allocatedBytes + this.attachedAllocated + allocation.bytes;
  }

  get estimate(): number {
    return this.liveBytes + this.growth;
  }

  /** Counts the start (1) or the end (-1) of a run in a private realm. */
  countRun(realm: Realm, change: 1 | -1): void {
    const before = realm.account.runCount;
    realm.account.runCount += change;
    if (before > 0 && realm.account.runCount > 0) return;
    this.attachedLive += change * realm.account.liveBytes;
    this.attachedAllocated += change * realm.account.allocatedBytes;
  }

  /** `collectgarbage("count")`. */
  watchedEstimate(activation: Activation, site: Site): number {
    const { realm, collector } = this.machine;
    if (!realm.gc.isCounted && this.liveBytes === 0) collector.measure(activation, site);
    realm.gc.isCounted = true;
    return this.estimate;
  }

  absorbAllocations(): void {
    const { bytes } = allocation;
    if (bytes === 0) return;
    const { realm } = this.machine;
    allocation.bytes = 0;
    realm.account.allocatedBytes += bytes;
    this.totalBytes += bytes;
    if (realm.account.runCount > 0) this.attachedAllocated += bytes;
  }

  /** Starts afresh from a mark, which has set each realm's `liveBytes`. */
  settle(): void {
    this.totalBytes += allocation.bytes;
    this.machine.ownRealm.account.allocatedBytes = allocation.bytes = 0;
    this.attachedLive = this.attachedAllocated = 0;
    for (const realm of new Set(Array.from(this.machine.runsUnderWay(), (run) => run.realm))) {
      if (realm.account.runCount === 0) continue;
      realm.account.allocatedBytes = 0;
      this.attachedLive += realm.account.liveBytes;
    }
    this.machine.seal.noteMeasured();
  }

  noteString(length: number): void {
    allocation.bytes += STRING_BYTES;
    if (length < LONG_STRING) allocation.bytes += length;
    else this.noteLongString(length);
  }

  /** For the result of `..`, which V8 keeps as a rope until it is read. */
  noteConcatenation(length: number): void {
    this.noteString(length);
    if (length <= ROPE_LENGTH) return;
    tally(this.ropes, length);
    running.wholeLength = 0;
  }

  /** Whether a string of this length may be a rope. If so, counts one as flattened. */
  takeRope(length: number): boolean {
    const count = this.ropes.get(length);
    if (count === 1) this.ropes.delete(length);
    else if (count !== undefined) this.ropes.set(length, count - 1);
    return count !== undefined;
  }

  /** For a long list of values that the evaluator has made. One expression can make many. */
  noteList(length: number): void {
    const { budget } = this.machine.run;
    allocation.bytes += ELEMENT_BYTES * length;
    this.unseenBytes += ELEMENT_BYTES * length;
    if (this.unseenBytes > UNSEEN_FACTOR * budget.memoryBytes) throw budget.exceed("memoryBytes");
    this.machine.meter.takeSteps(Math.floor((Price.key * length) / Price.step));
  }

  private noteLongString(length: number): void {
    const { machine } = this;
    allocation.bytes += length;
    if (machine.run === undefined) return;
    if (machine.realm.gc.isCounted || machine.run.budget.memoryBytes !== Infinity)
      tally(this.longStrings, length);
    if (machine.collector.isDue()) machine.meter.endSlice();
  }

  /** Throws `LimitExceeded` if `bytes` more would not fit, even with the garbage gone. */
  requireRoom(bytes: number, activation: Activation, site: Site): void {
    const { collector, run } = this.machine;
    const limit = run.budget.memoryBytes;
    if (this.estimate + bytes <= limit) return;
    // Close to the limit, small allocations wait for the next paced collection.
    if (bytes + this.growth < limit * MEASURING_SHARE) return;
    if (bytes > limit || collector.measure(activation, site) + bytes > limit)
      throw Object.assign(run.budget.exceed("memoryBytes"), { activation, site });
    // The measure missed what only the JavaScript stack holds.
    collector.collectSoon();
  }
}

function tally(counts: Map<number, number>, length: number): void {
  if (counts.size > MAX_TRACKED_LENGTHS) counts.clear();
  counts.set(length, (counts.get(length) ?? 0) + 1);
}
