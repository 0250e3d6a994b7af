/** The state that all parts of the evaluator share, and its fuel. */
import { NOBODY, running, type Supervisor, type Versioned } from "../runtime/running.js";
import { ShapeTree } from "../runtime/shape.js";
import { payForCopy } from "../runtime/strings.js";
import { collectAndFinalize } from "./calling/finalizers.js";
import { UNITS_PER_STEP } from "./control/budget.js";
import { Unwinding, type Suspend } from "./control/suspension.js";
import type { Thread } from "./control/thread.js";
import type { Hook } from "./debugging/hooks.js";
import { Accounts } from "./memory/accounts.js";
import { Collector } from "./memory/collector.js";
import { Addresses } from "./model/addresses.js";
import type { Dialect } from "./model/dialect.js";
import type { Activation } from "./model/frame.js";
import type { Host } from "./model/host.js";
import { Realm } from "./model/realm.js";
import { Site } from "./model/site.js";
import type { Tier } from "./model/tier.js";
import type { Run } from "./run.js";

/** Steps from one checkpoint to the next. */
export const SLICE = 1024;
/** Toil is booked in lots of this size. */
const UNITS_PER_LOT = 4096;
/** After this many lots there is a checkpoint, whatever the steps say. */
const LOTS_PER_CHECK = 32;
/** One piece of work this large is paid for outright, however many steps have gone before. */
const LARGE_WORK = 256 * UNITS_PER_STEP;

/** To swap one object's versions twice. */
const UNITS_PER_SWAP = 4;

/** One Lua state. The first three fields are read at every call. */
export class Machine implements Supervisor {
  /** Steps left before the next checkpoint, or the tier's next look. */
  fuel = 0;
  /** How much more of the JavaScript stack may be used, in frames. */
  room = 0;
  depthLimit = 0;

  readonly unwinding = new Unwinding();
  readonly nativeSite = new Site(this, "call");
  readonly ownRealm = new Realm();
  readonly memory = new Accounts(this);
  readonly collector = new Collector(this);
  readonly shapes = new ShapeTree();
  readonly addresses = new Addresses();
  /** What library functions have compiled, each kind at a place of its own. */
  readonly caches: unknown[] = [];
  realm = this.ownRealm;
  /** The run and the thread that are executing. Outside a run there is none, and nothing asks. */
  run = undefined as unknown as Run;
  thread = undefined as unknown as Thread;
  /** How many drivers cannot be unwound past. Values on the JavaScript stack below them are unseen. */
  nestedDrivers = 0;
  /** The hook that each run's main thread starts with. */
  mainHook: Hook | undefined = undefined;

  /** The asynchronous runs that have not ended. */
  readonly pendingRuns = new Set<Run>();
  /** When the event loop is next to get a turn. */
  nextTurn = 0;
  tier: Tier | undefined = undefined;
  loadsBinaryChunks = false;
  /** For tests: suspend and resume at every call and every turn of a loop. */
  alwaysSuspend = false;

  private granted = 0;
  /** The part of the slice that comes after the tier's next look. */
  private held = 0;
  private unbookedToil = 0;
  private lots = 0;

  constructor(
    readonly dialect: Dialect,
    readonly host: Host,
  ) {}

  /** Steps left before the next checkpoint. They do not depend on the tier. */
  get sliceLeft(): number {
    return this.fuel + this.held;
  }

  /** Books the steps taken, and makes the next one a checkpoint. */
  interrupt(): void {
    this.run.budget.spend(this.granted - this.sliceLeft);
    this.granted = this.fuel = this.held = 0;
  }

  /** To be called after `interrupt`. */
  refuel(): void {
    if (this.alwaysSuspend === true || this.thread.hook !== undefined) return;
    const { stepsLeft } = this.run.budget;
    this.granted = this.fuel = stepsLeft >= SLICE ? SLICE : Math.max(0, stepsLeft) | 0;
    if (this.tier !== undefined) this.planLook(true);
  }

  /** Lets the fuel run out where the tier wants its next look, if that is in this slice. */
  planLook(isNewSlice: boolean): void {
    const { sliceLeft } = this;
    this.fuel = Math.min(sliceLeft, this.tier?.nextLook(isNewSlice) ?? SLICE);
    this.held = sliceLeft - this.fuel;
  }

  /**
   * For work that cannot suspend. Throws `LimitExceeded`, and leaves the rest to the next
   * checkpoint.
   */
  charge(steps: number): void {
    if (steps < SLICE && (this.fuel -= steps | 0) + this.held > -SLICE) return;
    if (steps >= SLICE) this.run.budget.spend(Math.floor(steps));
    this.checkLimits();
  }

  private checkLimits(): void {
    this.interrupt();
    this.run.budget.check();
    this.run.parking.noteBusy();
  }

  toil(units: number): void {
    if ((this.unbookedToil += units) > UNITS_PER_LOT) this.bookToil(units);
  }

  toilInPassing(units: number): void {
    if ((this.unbookedToil += units) > UNITS_PER_LOT) this.bookToil(0);
  }

  private bookToil(latest: number): void {
    const { run, unbookedToil } = this;
    this.unbookedToil = 0;
    if (run === undefined) return;
    const outright = latest >= LARGE_WORK ? latest : 0;
    const behind = run.budget.stepsFor(unbookedToil - outright, this.granted - this.sliceLeft);
    this.charge(Math.floor(behind + outright / UNITS_PER_STEP));
    if ((this.lots += unbookedToil / UNITS_PER_LOT) < LOTS_PER_CHECK) return;
    this.lots = 0;
    this.checkLimits();
  }

  claim(target: Versioned, isClearing: boolean): void {
    this.memory.noteChange(isClearing);
    this.realm.claim(target);
  }

  noteRead(length: number): void {
    if (this.memory.takeRope(length)) payForCopy(length);
    else running.wholeLength = length;
  }

  /** Unwinds the JavaScript stack, collects, and runs the finalizers that are due. */
  collect(activation: Activation, site: Site): Suspend {
    return collectAndFinalize(activation, site);
  }

  switchTo(thread: Thread): void {
    this.thread = thread;
    if (thread.hook !== undefined) this.interrupt();
  }

  /** Makes `run` the one that is executing, on `thread`. With no run, the machine is at rest. */
  select(run: Run | undefined, thread: Thread | undefined): void {
    if (this.run !== undefined) {
      this.interrupt();
      // Not otherwise, since what was allocated to prepare a call is that call's.
      this.memory.absorbAllocations();
    } else {
      this.unbookedToil = this.lots = running.wholeLength = 0;
    }
    this.run = run!;
    this.thread = thread!;
    this.depthLimit = run?.budget.callDepth ?? 0;
    const realm = run?.realm ?? this.ownRealm;
    if (realm !== this.realm) this.enterRealm(realm);
  }

  enterRealm(realm: Realm): void {
    this.realm.leave();
    this.realm = realm;
    realm.enter();
  }

  /**
   * Pays for swapping a realm's own versions in and out again. It is paid where a script brings the swap
   * about, and not at a turn of the event loop, since the number of those depends on the clock.
   */
  payForSwap(realm: Realm): void {
    const units = UNITS_PER_SWAP * realm.forkCount;
    if (units > 0) this.charge(units / UNITS_PER_STEP);
  }

  /** Lets the host read or change a realm directly, whichever is running. */
  inRealm<Result>(realm: Realm, action: () => Result): Result {
    const { owner, supervisor } = running;
    const previous = this.realm;
    if (this.run !== undefined) {
      this.memory.absorbAllocations();
      for (const each of [previous, realm]) this.payForSwap(each);
    }
    this.enterRealm(realm);
    running.owner = realm.id;
    running.supervisor = {
      ...NOBODY,
      dialect: this.dialect,
      claim: (target) => realm.claim(target),
    };
    try {
      return action();
    } finally {
      this.memory.absorbAllocations();
      this.memory.noteChange(true);
      this.enterRealm(previous);
      running.owner = owner;
      running.supervisor = supervisor;
    }
  }

  /** The runs that are executing, are below the one that is, or are waiting to go on. */
  runsUnderWay(): Set<Run> {
    const runs = new Set(this.pendingRuns);
    for (let run: Run | undefined = this.run; run; run = run.outer) runs.add(run);
    return runs;
  }

  /** @param isWanted by default, whether warnings are on */
  warn(message: string, isWanted = this.realm.warningsOn): void {
    if (isWanted) this.host.writeError(`Lua warning: ${message}\n`);
  }
}
