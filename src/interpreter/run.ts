/** One call from the host: how it takes the machine, waits, and gives the machine back. */
import { Fault } from "../runtime/fault.js";
import { payForUpkeep, Price } from "../runtime/prices.js";
import { running } from "../runtime/running.js";
import { NO_VALUES, type Results, type Tracer, type Value } from "../runtime/values.js";
import { MAX_NESTING } from "./calling/callbacks.js";
import { NativeCall } from "./calling/native-call.js";
import { Guard, type Ending } from "./calling/protection.js";
import { instantiate } from "./compile.js";
import { Budget, type Limits } from "./control/budget.js";
import type { Interruption } from "./control/interruption.js";
import { JobParking } from "./control/job-parking.js";
import { Parking } from "./control/parking.js";
import { payForSwap } from "./control/realms.js";
import { SUSPEND, type Outcome } from "./control/suspension.js";
import { Thread } from "./control/thread.js";
import type { Machine } from "./machine.js";
import { Closure, Prototype } from "./model/closure.js";
import { Failure } from "./model/failure.js";
import { NativeFunction } from "./model/native-function.js";
import type { Realm } from "./model/realm.js";
import type { Surroundings } from "./model/streams.js";
import { driveRoots, type Tasks } from "./roots.js";

/** A run's initial `Machine.room`, in frames: under half of Node's default stack, even unoptimised. */
const STACK_ROOM = 2500;
/** The frames that a nested run takes from that room. */
const NESTED_RUN_WEIGHT = 20;
/** The memory of a waiting run, with its promises. */
const RUN_BYTES = 2048;

/** Stands for the host at the bottom of the stack, where it shows as `[C]: in ?`. */
const HOST = new NativeFunction(() => NO_VALUES);

export interface RunSettings {
  limits?: Limits;
  realm?: Realm;
  interruption?: Interruption;
  surroundings?: Surroundings | undefined;
  /** A job outlasts the call that it is started or advanced in, so it is no part of that call. */
  isJob?: boolean;
  /** Told of each error in a task. Without it, the run throws the first when the other tasks have ended. */
  onTaskError?: (error: unknown) => void;
}

/** Turns the end of a run into what the host gets. It works inside the run, and so under its limits. */
export interface ResultConverter<Result> {
  results(results: Results): Result;
  error(failure: Failure): Error;
}

/**
 * A call from the host, with its own main thread and its own limits. All Lua code runs inside one.
 * Its `ResultConverter` makes the result or the error, unless a `Halt` ends the run. Asynchronous
 * runs on one machine may overlap. Making a run is most of the cost of a short call, so a run that
 * `isReusable` serves the next call too.
 */
export class Run implements Ending {
  readonly budget: Budget;
  readonly realm: Realm;
  readonly parking: Parking;
  readonly main = new Thread(true);
  /** The run whose host function is on the JavaScript stack below this one. */
  outer: Run | undefined;
  tasks: Tasks | undefined = undefined;
  isFinalizing = false;
  /** The values of the yield that is unwinding. */
  yielded: Results = undefined;
  /** The thread that the outermost driver runs. */
  root = this.main;
  converter!: ResultConverter<unknown>;
  /** The error that has ended the main thread. */
  failure: Failure | undefined = undefined;

  private results: Results = undefined;
  private converted: unknown = undefined;
  private guard: Guard | undefined = undefined;

  /** @param parent the budget of a pending call that this run also spends, even if not nested in it */
  constructor(
    private readonly machine: Machine,
    readonly options: RunSettings,
    readonly parent?: Budget,
  ) {
    const outer = (this.outer = options.isJob ? undefined : (machine.run as Run | undefined));
    this.budget = new Budget(options.limits ?? {}, machine.host, outer?.budget, parent);
    this.realm = options.realm ?? machine.realm;
    this.main.owner = this.realm.id;
    this.parking = new (options.isJob ? JobParking : Parking)(
      machine,
      this.main,
      options.interruption,
    );
    const around = outer?.realm === this.realm ? outer.budget.surroundings : undefined;
    const [own, joined] = [options.surroundings, parent?.surroundings];
    this.budget.surroundings = around || joined ? { ...around, ...own, ...joined } : own;
  }

  /** Valid after `call` has returned. */
  get isReusable(): boolean {
    const { budget } = this;
    return (
      this.tasks === undefined &&
      budget.enclosing.length === 0 &&
      budget.isKept === false &&
      this.main.status === "dead"
    );
  }

  get isUnderWay(): boolean {
    for (let run: Run | undefined = this.machine.run; run; run = run.outer)
      if (run === this) return true;
    return this.machine.pendingRuns.has(this);
  }

  returned(results: Results): Outcome {
    return (this.results = results);
  }

  failed(failure: Failure): Outcome {
    return this.machine.unwinding.fail((this.failure = failure));
  }

  /** @param callee a function, or a main chunk to run with the realm's globals */
  call<Result>(
    callee: Value | Prototype,
    args: Value[],
    converter: ResultConverter<Result>,
  ): Result {
    this.begin(converter);
    try {
      this.advance(callee, args);
    } catch (thrown) {
      throw this.cutShort(thrown);
    } finally {
      this.end();
    }
    return this.takeResult();
  }

  /** Awaits promises and tasks, and lets the event loop turn. The array keeps a thenable result unawaited. */
  async callAsync<Result>(
    callee: Value | Prototype,
    args: Value[],
    converter: ResultConverter<Result>,
  ): Promise<[Result]> {
    const { parking } = this;
    this.beginWaiting(converter);
    try {
      for (this.advance(callee, args); parking.awaited; this.advance())
        await this.budget.await(parking.wait!);
      return [this.takeResult()];
    } catch (thrown) {
      throw this.abort(thrown);
    } finally {
      this.endWaiting();
    }
  }

  /** For a run that may wait. Its caller calls `advance` until `parking.awaited` is undefined. */
  beginWaiting(converter: ResultConverter<unknown>): void {
    this.parking.allowWaiting();
    this.machine.pendingRuns.add(this);
    this.begin(converter);
  }

  /** Ends the threads of such a run after a throw, and returns `thrown`. */
  abort(thrown: unknown): unknown {
    this.parking.thread.killUpTo();
    this.parking.abandon();
    return this.cutShort(thrown);
  }

  endWaiting(): void {
    this.machine.pendingRuns.delete(this);
    this.end();
  }

  private begin(converter: ResultConverter<unknown>): void {
    const { machine, realm, budget } = this;
    this.converter = converter;
    budget.start();
    budget.holds++;
    if (realm !== machine.ownRealm) machine.memory.countRun(realm, 1);
  }

  private end(): void {
    const { machine, realm } = this;
    this.budget.holds--;
    if (realm !== machine.ownRealm) this.leavePrivateRealm();
    if (machine.run === undefined) machine.collector.forgive();
  }

  private leavePrivateRealm(): void {
    const { machine, realm } = this;
    machine.memory.countRun(realm, -1);
    if (!realm.calls.areMany && realm.account.runCount === 0) realm.dropFinalizers();
  }

  takeResult<Result>(): Result {
    const { converted } = this;
    this.results = this.converted = undefined;
    return converted as Result;
  }

  /** Cleans up after a throw, and returns `thrown`. */
  private cutShort(thrown: unknown): unknown {
    if (this.isFinalizing) this.realm.finalizers.abandon();
    try {
      if (thrown !== this.tasks?.error) this.tasks?.showError();
    } catch {
      // A failing writer must not replace `thrown`.
    }
    return thrown;
  }

  /** Takes the machine, starts the call if one is given, and drives until the run has ended or must wait. */
  advance(callee?: Value | Prototype, args?: Value[]): void {
    const { machine } = this;
    const { thread: outerThread, room, seal } = machine;
    const { owner, supervisor } = running;
    const wasSealed = seal.isOn;
    const outer = (this.outer = machine.run as Run | undefined);
    if (outer !== undefined) this.nestIn(outer);
    machine.select(this, this.root);
    machine.room = outer === undefined ? STACK_ROOM : room - NESTED_RUN_WEIGHT;
    seal.decide();
    running.supervisor = machine;
    this.parking.noteResumed();
    try {
      this.budget.check();
      if (args === undefined) this.goOn();
      else this.start(callee, args);
      if (this.parking.awaited === undefined) this.finish();
    } catch (thrown) {
      throw this.errorFor(thrown);
    } finally {
      machine.select(outer, outerThread);
      machine.room = room;
      seal.isOn = wasSealed;
      running.owner = owner;
      running.supervisor = supervisor;
      this.outer = undefined;
      if (outer !== undefined) this.unnest();
    }
  }

  private errorFor(thrown: unknown): unknown {
    this.machine.unwinding.clear();
    // Nothing may go on from the middle of a run that was cut short.
    this.machine.thread.killUpTo();
    if (!(thrown instanceof Failure)) return thrown;
    // A host function that has caught a limit's error cannot replace it with one of its own.
    return this.budget.exceeded ?? this.converter.error(thrown);
  }

  private start(callee: Value | Prototype, args: Value[]): void {
    const { machine, main } = this;
    main.hook = machine.mainHook;
    main.watch = machine.watch;
    main.status = "running";
    // Without fuel, the first step is a safepoint, which a short call would otherwise never reach.
    if (this.budget.enclosing.length > 0) payForUpkeep(Price.service);
    else if (!machine.collector.isDue()) machine.meter.startSlice();
    if (this.realm !== (this.outer?.realm ?? machine.ownRealm)) this.payForSwaps();
    this.realm.prepare();
    // Test the usual case first: a failing `instanceof` walks the whole prototype chain.
    const isChunk = !(callee instanceof Closure) && callee instanceof Prototype;
    const entry = isChunk ? instantiate(callee, this.realm.globals) : callee;
    const outcome = (this.guard ?? this.createGuard()).call(entry, args);
    if (outcome === SUSPEND || this.tasks !== undefined) driveRoots(machine, this, outcome);
    else main.status = "dead";
  }

  private payForSwaps(): void {
    payForSwap(this.machine, this.realm);
    if (this.outer !== undefined) payForSwap(this.machine, this.outer.realm);
  }

  private goOn(): void {
    if (!this.machine.collector.isDue() && !this.parking.isTurnDue())
      this.machine.meter.startSlice();
    driveRoots(this.machine, this, undefined);
  }

  private finish(): void {
    if (this.budget.exceeded !== undefined) this.budget.check();
    if (this.tasks?.error !== undefined) throw this.tasks.error;
    this.converted = this.converter.results(this.results);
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
    if (machine.nestedDrivers >= MAX_NESTING) throw new Fault("C stack overflow");
    outer.parking.thread = machine.thread;
    machine.nestedDrivers++;
    machine.collector.shelve(undefined);
  }

  private unnest(): void {
    this.machine.nestedDrivers--;
    this.machine.collector.unshelve();
  }

  takeYielded(): Results {
    const { yielded } = this;
    this.yielded = undefined;
    return yielded;
  }

  trace(tracer: Tracer): void {
    if (this.parking.awaited) tracer.count(RUN_BYTES);
    tracer.visit([
      this.failure?.value,
      this.main,
      this.root,
      this.parking.thread,
      this.results,
      this.tasks?.work,
    ]);
  }
}
