import { allocation, ELEMENT_BYTES, STRING_BYTES } from "../runtime/allocation.js";
import type { HeapObject } from "../runtime/values.js";
import type { Table } from "../runtime/table.js";
import { Collector } from "./collector.js";
import type { Dialect } from "./dialect.js";
import type { Activation } from "./frame.js";
import type { Hook } from "./hooks.js";
import type { Host } from "./host.js";
import { LONG_STRING } from "./marker.js";
import { Realm } from "./realm.js";
import type { Run } from "./run.js";
import { Site } from "./site.js";
import { Unwinding } from "./suspension.js";
import type { Thread } from "./thread.js";

/** Steps from one checkpoint to the next. */
const SLICE = 1024;
/**
 * Comparing or hashing a huge string takes long and is one step, so time is then checked more
 * often.
 */
const HUGE_STRING = 1 << 16;
const SLICE_WITH_HUGE_STRINGS = 16;
/** Library work that copies memory costs one step for this many bytes. */
const BYTES_PER_STEP = 64;

/** Lists longer than this cost steps to copy. */
export const FREE_LIST_LENGTH = 64;

/** One Lua state. The first three fields are read at every call. */
export class Machine {
  /** Steps left before the next checkpoint. */
  fuel = 0;
  /** How much more of the JavaScript stack may be used, in frames. */
  room = 0;
  depthLimit = 0;

  readonly unwinding = new Unwinding();
  readonly nativeSite = new Site(this, "call");
  readonly collector = new Collector(this);
  readonly ownRealm = new Realm();
  realm = this.ownRealm;
  /** The run and the thread that are executing. Outside a run there is none, and nothing asks. */
  run = undefined as unknown as Run;
  thread = undefined as unknown as Thread;
  /** How many drivers cannot be unwound past. Values on the JavaScript stack below them are unseen. */
  nestedDrivers = 0;
  /** The hook that each run's main thread starts with. */
  mainHook: Hook | undefined = undefined;

  /** For tests: suspend and resume at every call and every turn of a loop. */
  alwaysSuspend = false;

  private granted = 0;
  private slice = SLICE;
  private addresses: WeakMap<object, number> | undefined = undefined;
  private lastAddress = 0x1000_0000;

  constructor(
    readonly dialect: Dialect,
    readonly host: Host,
  ) {}

  /** Books the steps taken, and makes the next one a checkpoint. */
  interrupt(): void {
    this.run.budget.spend(this.granted - this.fuel);
    this.granted = this.fuel = 0;
  }

  /** To be called after `interrupt`. */
  refuel(): void {
    if (this.alwaysSuspend === true || this.thread.hook !== undefined) return;
    const { stepsLeft } = this.run.budget;
    this.granted = this.fuel = stepsLeft >= this.slice ? this.slice : Math.max(0, stepsLeft) | 0;
  }

  /**
   * For work that cannot suspend. Throws `LimitExceeded`, and leaves the rest to the next
   * checkpoint.
   */
  charge(steps: number): void {
    if (steps < SLICE && (this.fuel -= steps | 0) > -SLICE) return;
    if (steps >= SLICE) this.run.budget.spend(Math.floor(steps));
    this.interrupt();
    this.run.budget.check();
    this.run.noteBusy();
  }

  /** Refuses an allocation that would pass the memory limit, and charges steps for any other. */
  reserve(bytes: number, activation: Activation, site: Site): void {
    if (bytes > SLICE) this.collector.requireRoom(bytes, activation, site);
    this.charge(bytes / BYTES_PER_STEP);
  }

  /** Accounts for a new string. */
  noteString(length: number): void {
    allocation.bytes += STRING_BYTES;
    if (length < LONG_STRING) allocation.bytes += length;
    else this.noteLongString(length);
  }

  /** Accounts for a long list of values that the evaluator has made. */
  noteList(length: number): void {
    allocation.bytes += ELEMENT_BYTES * length;
    this.charge(length >> 3);
  }

  private noteLongString(length: number): void {
    if (length > HUGE_STRING) this.slice = SLICE_WITH_HUGE_STRINGS;
    this.collector.noteLongString(length);
    if (this.fuel > this.slice || this.collector.isDue()) this.interrupt();
  }

  switchTo(thread: Thread): void {
    this.thread = thread;
    if (thread.hook !== undefined) this.interrupt();
  }

  /** Makes `run` the one that is executing, on `thread`. With no run, the machine is at rest. */
  select(run: Run | undefined, thread: Thread | undefined): void {
    if (this.run !== undefined) this.interrupt();
    else this.slice = SLICE;
    this.collector.absorbAllocations();
    this.run = run!;
    this.thread = thread!;
    this.realm = run?.realm ?? this.ownRealm;
    this.depthLimit = run?.budget.callDepth ?? 0;
  }

  /** What `%p` and `tostring` show: a number that no other object of this machine has. */
  addressOf(object: Table | HeapObject): string {
    this.addresses ??= new WeakMap();
    let address = this.addresses.get(object);
    if (address === undefined) this.addresses.set(object, (address = this.lastAddress += 0x40));
    return `0x${address.toString(16).padStart(12, "0")}`;
  }

  warn(message: string): void {
    if (this.realm.warningsOn) this.host.writeError(`Lua warning: ${message}\n`);
  }
}
