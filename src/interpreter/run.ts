import { Fault } from "../runtime/fault.js";
import { NO_VALUES, type Results, type Tracer, type Value } from "../runtime/values.js";
import { Budget, type Limits } from "./budget.js";
import { continueWith, MAX_NESTING } from "./callbacks.js";
import { call as callValue } from "./calls.js";
import { startWith } from "./coroutines.js";
import { Failure } from "./failure.js";
import { runFinalizers } from "./finalizers.js";
import type { Activation } from "./frame.js";
import type { Interruption } from "./interruption.js";
import type { Machine } from "./machine.js";
import { NativeCall } from "./native-call.js";
import { NativeFunction } from "./native-function.js";
import { Guard, type Ending } from "./protection.js";
import type { Realm } from "./realm.js";
import type { Site } from "./site.js";
import { drive, pauseThen, suspend, SUSPEND, type Outcome, type Suspend } from "./suspension.js";
import { Thread } from "./thread.js";

/** In frames. Under half of Node's default stack, even before V8 has optimised anything. */
const STACK_ROOM = 2500;
const NESTED_RUN_WEIGHT = 20;
/** How long an asynchronous run keeps the event loop waiting. */
const TURN_MS = 4;
/** A turn that is this late may never come. */
const STALL_MS = 1000;

/** Stands for the host at the bottom of the stack, where it shows as `[C]: in ?`. */
const HOST = new NativeFunction(() => NO_VALUES);

/** Work that a run does once its main thread has ended or yielded: its tasks. */
export interface Background {
  readonly work: NativeFunction;
  /** Drops all that was planned for a thread that is being closed. */
  forget(thread: Thread): void;
  /** Lets go of timers, because the run has been cut short. */
  stop(): void;
}

export interface RunOptions {
  limits?: Limits;
  realm?: Realm;
  interruption?: Interruption;
  /**
   * Told of each error in a task. Without it, the run throws the first when the other tasks have
   * ended.
   */
  onTaskFailure?: (failure: Failure) => void;
}

/**
 * A call from the host, with its own main thread and its own limits. It ends by returning the
 * results, or by throwing a `Failure` or a `Halt`. Asynchronous runs on one machine may overlap.
 * Making a run is most of the cost of a short call, so one that `isReusable` serves the next too.
 */
export class Run implements Ending {
  readonly budget: Budget;
  readonly realm: Realm;
  readonly main = new Thread(true);
  /** The run whose host function is on the JavaScript stack below this one. */
  outer: Run | undefined;
  background: Background | undefined = undefined;
  isFinalizing = false;
  /** The values of the yield that is unwinding. */
  yielded: Results = undefined;

  /** The thread that the outermost driver runs. */
  private root = this.main;
  /** The innermost thread, while another run has the machine. */
  private parked = this.main;
  private results: Results = undefined;
  private guard: Guard | undefined = undefined;
  private failure: Failure | undefined = undefined;
  private taskFailure: Failure | undefined = undefined;
  private isAsync = false;
  private awaited: Promise<void> | undefined = undefined;
  private abandonWait: (() => void) | undefined = undefined;
  private nextTurn = 0;
  private lastPause = 0;
  private nestedDriversAtStart = 0;

  constructor(
    private readonly machine: Machine,
    readonly options: RunOptions,
  ) {
    const outer = (this.outer = machine.run as Run | undefined);
    this.budget = new Budget(options.limits ?? {}, machine.host, outer?.budget);
    this.realm = options.realm ?? machine.realm;
  }

  /** To be asked after `call` has returned. */
  get isReusable(): boolean {
    return (
      this.background === undefined &&
      this.budget.outer === undefined &&
      this.main.status === "dead"
    );
  }

  /** Whether it is executing, is below the run that is, or is waiting to go on. */
  get isUnderWay(): boolean {
    for (let run: Run | undefined = this.machine.run; run; run = run.outer)
      if (run === this) return true;
    return this.machine.collector.roots.has(this);
  }

  returned(results: Results): Outcome {
    return (this.results = results);
  }

  failed(failure: Failure): Outcome {
    return this.machine.unwinding.fail((this.failure = failure));
  }

  taskFailed(failure: Failure): Outcome {
    if (this.options.onTaskFailure) this.options.onTaskFailure(failure);
    else this.taskFailure ??= failure;
    return NO_VALUES;
  }

  call(callee: Value, args: Value[]): Results {
    this.advance(callee, args);
    const { results } = this;
    this.results = undefined;
    return results;
  }

  /** Awaits promises and tasks, and lets the event loop turn. */
  async callAsync(callee: Value, args: Value[]): Promise<Results> {
    const { roots } = this.machine.collector;
    this.isAsync = true;
    this.lastPause = this.machine.host.now();
    this.nextTurn = this.lastPause + TURN_MS;
    roots.add(this);
    try {
      for (this.advance(callee, args); this.awaited; this.advance())
        await this.budget.await(this.awaited);
      return this.results;
    } catch (thrown) {
      this.killThreads(this.parked);
      this.abandonWait?.();
      this.background?.stop();
      throw thrown;
    } finally {
      roots.delete(this);
    }
  }

  /**
   * Takes the machine, starts the call if one is given, and drives until the run has ended or must
   * wait.
   */
  private advance(callee?: Value, args?: Value[]): void {
    const { machine } = this;
    const { thread: outerThread, room } = machine;
    const outer = (this.outer = machine.run as Run | undefined);
    if (outer !== undefined) this.nestIn(outer);
    if (args !== undefined) {
      this.budget.start();
      this.main.hook = machine.mainHook;
      this.main.status = "running";
    }
    machine.select(this, this.root);
    machine.room = outer === undefined ? STACK_ROOM : room - NESTED_RUN_WEIGHT;
    this.awaited = undefined;
    this.nestedDriversAtStart = machine.nestedDrivers;
    try {
      this.budget.check();
      machine.refuel();
      const outcome =
        args === undefined ? undefined : (this.guard ?? this.createGuard()).call(callee, args);
      if (args === undefined || outcome === SUSPEND || this.background !== undefined)
        this.driveRoots(outcome);
      else this.main.status = "dead";
    } catch (thrown) {
      machine.unwinding.clear();
      this.killThreads(machine.thread);
      throw thrown;
    } finally {
      machine.select(outer, outerThread);
      machine.room = room;
      this.outer = undefined;
      if (outer !== undefined) {
        machine.nestedDrivers--;
        machine.collector.unshelve();
      }
    }
  }

  private createGuard(): Guard {
    const site = this.machine.nativeSite;
    return (this.guard = new Guard(
      new NativeCall(HOST, undefined, site, 0, NO_VALUES),
      site,
      this,
    ));
  }

  private nestIn(outer: Run): void {
    const { machine } = this;
    if (machine.nestedDrivers >= MAX_NESTING)
      throw new Failure("C stack overflow", undefined, machine.nativeSite);
    outer.parked = machine.thread;
    machine.nestedDrivers++;
    machine.collector.shelve(undefined);
  }

  private driveRoots(outcome: Outcome): void {
    const { machine } = this;
    const { unwinding } = machine;
    for (; ; outcome = undefined) {
      outcome = drive(machine, this.root, outcome);
      if (unwinding.failure?.isInterruption && this.main.status === "suspended")
        outcome = this.interruptMain();
      const failure = unwinding.takeFailure() ?? this.failure;
      if (failure) throw failure;
      if (outcome === SUSPEND && unwinding.reason === "wait") return;
      if (outcome === SUSPEND && unwinding.reason !== "yield") continue;
      this.root.status = outcome === SUSPEND ? "suspended" : "dead";
      const work = this.root === this.main ? this.background?.work : undefined;
      if (work === undefined && this.taskFailure) throw this.taskFailure;
      if (work === undefined) return;
      this.root = new Thread(true);
      this.root.status = "running";
      startWith(this.root, () => callValue(undefined, machine.nativeSite, work, NO_VALUES));
      machine.switchTo(this.root);
    }
  }

  /** Passes an interruption of the tasks on to the script that is waiting among them. */
  private interruptMain(): Outcome {
    const { machine, main } = this;
    this.background?.forget(main);
    main.status = "running";
    machine.switchTo((this.root = main));
    return drive(machine, main, SUSPEND);
  }

  /** Nothing may go on from the middle of a run that was cut short. */
  private killThreads(innermost: Thread): void {
    for (let thread: Thread | undefined = innermost; thread;) {
      const resumer: Thread | undefined = thread.resumer;
      thread.kill();
      thread = resumer;
    }
  }

  takeYielded(): Results {
    const { yielded } = this;
    this.yielded = undefined;
    return yielded;
  }

  /** Whether a suspension can reach a host that will resume it. */
  get canWait(): boolean {
    return this.isAsync && this.machine.nestedDrivers === this.nestedDriversAtStart;
  }

  /**
   * Suspends every thread of the run until `promise` has settled, unseen by the script, and then
   * goes on with `next`, which may throw a `Fault`.
   *
   * @param abandon is called if the wait is cut short
   */
  waitFor<Result>(
    call: NativeCall,
    promise: PromiseLike<Result>,
    next: (settled: PromiseSettledResult<Result>) => Outcome,
    abandon?: () => void,
  ): Outcome {
    let settled: PromiseSettledResult<Result>;
    const awaited = Promise.allSettled([promise]).then(([result]) => void (settled = result));
    if (!this.canWait) throw this.cannotWait("wait for a promise");
    this.abandonWait = abandon;
    return continueWith(call, this.park(call, this.machine.nativeSite, awaited), () =>
      next(settled),
    );
  }

  /** To be thrown when `canWait` is false. */
  cannotWait(action: string): Fault {
    if (this.isAsync) return new Fault(`attempt to ${action} across a C-call boundary`);
    return new Fault(
      `attempt to ${action} in a synchronous call (use evalAsync, runAsync or .async)`,
    );
  }

  private park(activation: Activation, site: Site, until: Promise<void>): Suspend {
    this.parked = this.machine.thread;
    this.parked.standAt(activation, site);
    const { machine } = this;
    const { interruption } = this.options;
    this.awaited = interruption?.cutShort(until) ?? until;
    suspend(machine, "wait");
    return pauseThen(machine, () => {
      const abandon = this.abandonWait;
      this.lastPause = machine.host.now();
      this.abandonWait = undefined;
      if (!interruption?.take()) return undefined;
      abandon?.();
      const failure = new Failure("interrupted!", activation, site);
      failure.isInterruption = true;
      return machine.unwinding.fail(failure);
    });
  }

  isTurnDue(): boolean {
    if (this.canWait) return this.machine.host.now() >= this.nextTurn;
    this.noteBusy();
    return false;
  }

  /** For work that cannot give the event loop a turn. */
  noteBusy(): void {
    const { host } = this.machine;
    if (this.isAsync && host.willStall && host.now() >= this.lastPause + STALL_MS) host.willStall();
  }

  giveTurn(activation: Activation, site: Site): Suspend {
    const { host } = this.machine;
    const turn = new Promise<void>((resolve) => host.schedule(resolve, 0)).then(() => {
      this.nextTurn = host.now() + TURN_MS;
    });
    return this.park(activation, site, turn);
  }

  /** Unwinds the JavaScript stack, collects, and runs the finalizers that are due. */
  collect(activation: Activation, site: Site): Suspend {
    const { machine } = this;
    suspend(machine, "unwind");
    return pauseThen(machine, () => {
      machine.collector.collect(activation, site);
      return this.isFinalizing ? NO_VALUES : runFinalizers(activation, site);
    });
  }

  trace(tracer: Tracer): void {
    tracer.visit([
      this.realm,
      this.main,
      this.root,
      this.parked,
      this.results,
      this.background?.work,
    ]);
  }
}
