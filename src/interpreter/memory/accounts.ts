/** An estimate of a machine's heap between two marks, and the refusal of what would not fit. */
import { allocation, ELEMENT_BYTES, LONG_STRING, STRING_BYTES } from "../../runtime/allocation.js";
import type { Machine } from "../machine.js";
import type { Activation } from "../model/frame.js";
import type { Site } from "../model/site.js";
import type { Marker } from "./marker.js";

/** Comparing or hashing a longer string takes much more than the one step that it costs. */
const HUGE_STRING = 1 << 16;
/** Library work that copies memory costs one step for this many bytes. */
const BYTES_PER_STEP = 64;
/** A smaller allocation is left for the next checkpoint to notice. */
const LARGE_ALLOCATION = 1024;
const MAX_TRACKED_LENGTHS = 1 << 16;

export class Accounts {
  /** What survived the last mark. */
  liveBytes = 0;
  /** Whether a script has asked for the estimate, which collections then keep honest. */
  isWatched = false;
  private allocatedBytes = 0;
  /** How many long strings of each length can exist. */
  private readonly longStrings = new Map<number, number>();

  constructor(private readonly machine: Machine) {}

  /** What has been allocated since the last mark. */
  get growth(): number {
    return this.allocatedBytes + allocation.bytes;
  }

  get estimate(): number {
    return this.liveBytes + this.growth;
  }

  /** `collectgarbage("count")`. */
  watchedEstimate(activation: Activation, site: Site): number {
    if (!this.isWatched && this.liveBytes === 0) this.machine.collector.measure(activation, site);
    this.isWatched = true;
    return this.estimate;
  }

  absorbAllocations(): void {
    this.allocatedBytes += allocation.bytes;
    allocation.bytes = 0;
  }

  /** Starts afresh from a mark. Gives the live bytes. */
  settle(marker: Marker, hiddenBytes: number): number {
    const limit = this.machine.run ? this.machine.run.budget.memoryBytes : Infinity;
    this.allocatedBytes = allocation.bytes = 0;
    return (this.liveBytes = marker.measure(this.longStrings, limit) + hiddenBytes);
  }

  noteString(length: number): void {
    allocation.bytes += STRING_BYTES;
    if (length < LONG_STRING) allocation.bytes += length;
    else this.noteLongString(length);
  }

  /** For a long list of values that the evaluator has made. */
  noteList(length: number): void {
    allocation.bytes += ELEMENT_BYTES * length;
    this.machine.charge(length >> 3);
  }

  private noteLongString(length: number): void {
    const { machine, longStrings } = this;
    if (length > HUGE_STRING) machine.shortenSlice();
    this.allocatedBytes += length;
    if (this.isWatched || machine.run.budget.memoryBytes !== Infinity) {
      if (longStrings.size > MAX_TRACKED_LENGTHS) longStrings.clear();
      longStrings.set(length, (longStrings.get(length) ?? 0) + 1);
    }
    if (machine.collector.isDue()) machine.interrupt();
  }

  /** Refuses an allocation that would pass the memory limit, and charges steps for any other. */
  reserve(bytes: number, activation: Activation, site: Site): void {
    if (bytes > LARGE_ALLOCATION) this.requireRoom(bytes, activation, site);
    this.machine.charge(bytes / BYTES_PER_STEP);
  }

  /** Throws `LimitExceeded` if `bytes` more would not fit, even with the garbage gone. */
  requireRoom(bytes: number, activation: Activation, site: Site): void {
    const { collector, run } = this.machine;
    const limit = run.budget.memoryBytes;
    if (this.estimate + bytes <= limit) return;
    // Close to the limit, small allocations wait for the next paced collection.
    if (bytes + this.growth < limit / 16) return;
    if (bytes > limit || collector.measure(activation, site) + bytes > limit)
      throw Object.assign(run.budget.exceed("memoryBytes"), { activation, site });
    // The measure missed what only the JavaScript stack holds.
    collector.collectSoon();
  }
}
