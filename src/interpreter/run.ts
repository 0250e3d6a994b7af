/** Driving one call from the host, from its start to the end of its tasks. */
import { NO_VALUES, type Results, type Tracer, type Value } from "../runtime/values.js";
import { MAX_NESTING } from "./calling/callbacks.js";
import { call as callValue } from "./calling/calls.js";
import { startWith } from "./calling/coroutines.js";
import { NativeCall } from "./calling/native-call.js";
import { Guard, type Ending } from "./calling/protection.js";
import { Budget, type Limits } from "./control/budget.js";
import type { Interruption } from "./control/interruption.js";
import { Parking } from "./control/parking.js";
import { drive, SUSPEND, type Outcome } from "./control/suspension.js";
import { Thread } from "./control/thread.js";
import type { Machine } from "./machine.js";
import { Failure } from "./model/failure.js";
import { NativeFunction } from "./model/native-function.js";
import type { Realm } from "./model/realm.js";

/** In frames. Under half of Node's default stack, even before V8 has optimised anything. */
const STACK_ROOM = 2500;
const NESTED_RUN_WEIGHT = 20;

/** Stands for the host at the bottom of the stack, where it shows as `[C]: in ?`. */
const HOST = new NativeFunction(() => NO_VALUES);

/** Work that a run does once its main thread has ended or yielded: its tasks. */
export interface Background {
  readonly work: NativeFunction;
  /** Drops all that was planned for a thread that is being closed. */
  forget(thread: Thread): void;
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
  readonly parking: Parking;
  readonly main = new Thread(true);
  /** The run whose host function is on the JavaScript stack below this one. */
  outer: Run | undefined;
  background: Background | undefined = undefined;
  isFinalizing = false;
  /** The values of the yield that is unwinding. */
  yielded: Results = undefined;

  /** The thread that the outermost driver runs. */
  private root = this.main;
  private results: Results = undefined;
  private guard: Guard | undefined = undefined;
  private failure: Failure | undefined = undefined;
  private taskFailure: Failure | undefined = undefined;

  constructor(
    private readonly machine: Machine,
    readonly options: RunOptions,
  ) {
    const outer = (this.outer = machine.run as Run | undefined);
    this.budget = new Budget(options.limits ?? {}, machine.host, outer?.budget);
    this.realm = options.realm ?? machine.realm;
    this.parking = new Parking(machine, this.main, options.interruption);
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
    const { parking } = this;
    parking.allowWaiting();
    roots.add(this);
    try {
      for (this.advance(callee, args); parking.awaited; this.advance())
        await this.budget.await(parking.awaited);
      return this.results;
    } catch (thrown) {
      this.killThreads(parking.thread);
      parking.abandon();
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
    this.parking.leave();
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
    outer.parking.thread = machine.thread;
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

  trace(tracer: Tracer): void {
    tracer.visit([
      this.realm,
      this.main,
      this.root,
      this.parking.thread,
      this.results,
      this.background?.work,
    ]);
  }
}
