import { pay, Price } from "../runtime/prices.js";
import { running, type Supervisor, type Versioned } from "../runtime/running.js";
import { ShapeTree } from "../runtime/shape.js";
import type { Value } from "../runtime/values.js";
import { collectAndFinalize } from "./calling/finalizers.js";
import { Meter } from "./control/meter.js";
import { enterRealm } from "./control/realms.js";
import { Unwinding, type Suspend } from "./control/suspension.js";
import type { Thread } from "./control/thread.js";
import type { Hook } from "./debugging/hooks.js";
import { Accounts } from "./memory/accounts.js";
import { Collector } from "./memory/collector.js";
import { Seal } from "./memory/seal.js";
import { Addresses } from "./model/addresses.js";
import type { Closure } from "./model/closure.js";
import type { Dialect } from "./model/dialect.js";
import type { Activation } from "./model/frame.js";
import type { Host } from "./model/host.js";
import type { HotCodeCompiler } from "./model/hot-code.js";
import { Realm } from "./model/realm.js";
import { Site } from "./model/site.js";
import type { Watch } from "./model/watch.js";
import type { Run } from "./run.js";

/** One Lua state, which all parts of the evaluator share. The first three fields are read at every call. */
export class Machine implements Supervisor {
  readonly meter = new Meter(this);
  /** How much more of the JavaScript stack may be used, in frames. */
  room = 0;
  /** A deeper call takes the slow path. That is any call, while a tool has probes. */
  quickDepth = 0;

  readonly unwinding = new Unwinding();
  readonly nativeSite = new Site(this, "call");
  readonly ownRealm = new Realm();
  readonly memory = new Accounts(this);
  readonly seal = new Seal(this);
  readonly collector = new Collector(this);
  readonly shapes = new ShapeTree();
  readonly addresses = new Addresses();
  /** The libraries' caches of compiled patterns and formats. */
  readonly caches: unknown[] = [];
  realm = this.ownRealm;
  /** The run and the thread that are executing. Undefined outside a run, despite the types. */
  run = undefined as unknown as Run;
  thread = undefined as unknown as Thread;
  /** How many drivers cannot be unwound past. The collector cannot see the stack below them. */
  nestedDrivers = 0;
  /** The hook that each run's main thread starts with. */
  mainHook: Hook | undefined = undefined;

  /** The asynchronous runs that have not ended. */
  readonly pendingRuns = new Set<Run>();
  /** When the event loop is next to get a turn. */
  nextTurn = 0;
  jit: HotCodeCompiler | undefined = undefined;
  watch: Watch | undefined = undefined;
  /** Undefined in the sandbox, which takes no binary chunks. */
  readBinary:
    ((machine: Machine, data: string, environment: Value) => Closure | string) | undefined;
  /** For tests: suspend and resume at every call and every turn of a loop. */
  alwaysSuspend = false;

  constructor(
    readonly dialect: Dialect,
    readonly host: Host,
  ) {}

  claim(target: Versioned, isClearing: boolean): void {
    this.seal.noteChange(isClearing);
    this.realm.claim(target);
  }

  noteRead(length: number): void {
    if (this.memory.takeRope(length)) pay(Price.copy * length);
    else running.wholeLength = length;
  }

  collect(activation: Activation, site: Site): Suspend {
    return collectAndFinalize(activation, site);
  }

  switchTo(thread: Thread): void {
    this.thread = thread;
    if (thread.hook !== undefined) this.meter.endSlice();
  }

  /** Makes `run` the one that is executing, on `thread`. With no run, the machine is idle. */
  select(run: Run | undefined, thread: Thread | undefined): void {
    if (this.run !== undefined) {
      this.meter.endSlice();
      // Only when leaving a run: what an idle machine allocates counts towards the next call.
      this.memory.absorbAllocations();
    } else {
      this.meter.reset();
      running.wholeLength = 0;
    }
    this.run = run!;
    this.thread = thread!;
    this.quickDepth = run?.budget.callDepth ?? 0;
    if (this.watch !== undefined) this.setWatch(this.watch);
    const realm = run?.realm ?? this.ownRealm;
    if (realm !== this.realm) enterRealm(this, realm);
  }

  setWatch(watch: Watch | undefined): void {
    this.watch = watch;
    this.quickDepth = watch?.copies ? -1 : (this.run?.budget.callDepth ?? 0);
    watch?.onSelect();
  }

  /** The current run, the runs that it is nested in, and the waiting ones. */
  runsUnderWay(): Set<Run> {
    const runs = new Set(this.pendingRuns);
    for (let run: Run | undefined = this.run; run; run = run.outer) runs.add(run);
    return runs;
  }

  /** To the running call's standard output, or else the host's. */
  write(bytes: string): void {
    this.watch?.onOutput("stdout", bytes);
    (this.run.budget.surroundings?.stdout ?? this.host).write(bytes);
  }

  writeError(bytes: string): void {
    this.watch?.onOutput("stderr", bytes);
    const stream = this.run.budget.surroundings?.stderr;
    if (stream) stream.write(bytes);
    else this.host.writeError(bytes);
  }

  /** @param isWanted by default, whether warnings are on */
  warn(message: string, isWanted = this.realm.warningsOn): void {
    if (isWanted) this.writeError(`Lua warning: ${message}\n`);
  }
}
