/** The state that all parts of the evaluator share, and its fuel. */
import { collectAndFinalize } from "./calling/finalizers.js";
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
import type { Run } from "./run.js";

/** Steps from one checkpoint to the next. */
const SLICE = 1024;
const SHORT_SLICE = 16;

/** One Lua state. The first three fields are read at every call. */
export class Machine {
  /** Steps left before the next checkpoint. */
  fuel = 0;
  /** How much more of the JavaScript stack may be used, in frames. */
  room = 0;
  depthLimit = 0;

  readonly unwinding = new Unwinding();
  readonly nativeSite = new Site(this, "call");
  readonly memory = new Accounts(this);
  readonly collector = new Collector(this);
  readonly ownRealm = new Realm();
  readonly addresses = new Addresses();
  realm = this.ownRealm;
  /** The run and the thread that are executing. Outside a run there is none, and nothing asks. */
  run = undefined as unknown as Run;
  thread = undefined as unknown as Thread;
  /** How many drivers cannot be unwound past. Values on the JavaScript stack below them are unseen. */
  nestedDrivers = 0;
  /** The hook that each run's main thread starts with. */
  mainHook: Hook | undefined = undefined;

  loadsBinaryChunks = false;
  /** For tests: suspend and resume at every call and every turn of a loop. */
  alwaysSuspend = false;

  private granted = 0;
  private slice = SLICE;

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
    this.run.parking.noteBusy();
  }

  /** For when a step may take long, so that the time is checked more often from now on. */
  shortenSlice(): void {
    this.slice = SHORT_SLICE;
    if (this.fuel > SHORT_SLICE) this.interrupt();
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
    if (this.run !== undefined) this.interrupt();
    else this.slice = SLICE;
    this.memory.absorbAllocations();
    this.run = run!;
    this.thread = thread!;
    this.realm = run?.realm ?? this.ownRealm;
    this.depthLimit = run?.budget.callDepth ?? 0;
  }

  /** @param isWanted by default, whether warnings are on */
  warn(message: string, isWanted = this.realm.warningsOn): void {
    if (isWanted) this.host.writeError(`Lua warning: ${message}\n`);
  }
}
