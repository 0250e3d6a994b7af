/** A call that runs a little at a time, when the host says so. */
import type { JobParking } from "../interpreter/control/job-parking.js";
import { Run } from "../interpreter/run.js";
import type { Bridge } from "./bridge.js";
import type { PreparedCall } from "./call-options.js";
import { LuaError } from "./errors.js";

/** What a script's `start` gives. */
export interface LuaJob<Result = unknown> {
  /** Whether the script has returned, failed or been cancelled. */
  readonly done: boolean;
  /** Its first result, once it has returned. */
  readonly result: Result | undefined;
  /**
   * Runs about this many steps, and says whether the script has ended. It throws what the script raises.
   * While the script waits for a promise or a timer, it returns at once.
   */
  advance(steps: number): boolean;
  /** Ends the script as a limit does: no more of its code runs. */
  cancel(): void;
}

export class Job<Result> implements LuaJob<Result> {
  done = false;
  result: Result | undefined = undefined;
  readonly #bridge: Bridge;
  /** Both are dropped at the end, so that a job that is kept holds no Lua values. */
  #prepared: PreparedCall | undefined;
  #run: Run | undefined;
  #startClock: (() => void) | undefined;
  #isAdvancing = false;
  #isCancelled = false;

  constructor(bridge: Bridge, request: PreparedCall) {
    this.#bridge = bridge;
    this.#prepared = request;
  }

  advance(steps: number): boolean {
    if (typeof steps !== "number" || !(steps >= 0))
      throw new LuaError("advance takes a number of steps, such as 10_000");
    if (this.#isAdvancing) throw new LuaError("a job cannot be advanced while it is running");
    if (this.done || steps === 0) return this.done;
    const outer = this.#bridge.machine.run as Run | undefined;
    const run = this.#run ?? this.#begin();
    const before = run.budget.steps;
    this.#isAdvancing = true;
    try {
      this.#proceed(run, steps);
    } catch (thrown) {
      const error = this.#bridge.publicError(run.abort(thrown), run.realm);
      this.#end(run);
      if (!this.#isCancelled) throw error;
    } finally {
      this.#isAdvancing = false;
      // A script that has the host advance a job pays for that.
      outer?.budget.spend(run.budget.steps - before);
    }
    return this.done;
  }

  cancel(): void {
    const run = this.#run;
    this.#isCancelled = true;
    run?.budget.exceed("signal");
    // Then it is one of the script's own host functions that has called, and the script stops when that returns.
    if (this.#isAdvancing) return;
    run?.abort(undefined);
    this.#end(run);
  }

  #begin(): Run {
    const { settings, converter } = this.#prepared!;
    this.#run = new Run(this.#bridge.machine, { ...settings, isJob: true });
    this.#run.beginWaiting(converter);
    return this.#run;
  }

  #proceed(run: Run, steps: number): void {
    const parking = run.parking as JobParking;
    const isNew = parking.awaited === undefined;
    if (!isNew && !parking.isReady) return run.budget.check();
    this.#startClock?.();
    parking.grant(run.budget, steps);
    if (isNew) run.advance(this.#prepared!.entry, this.#prepared!.args);
    else run.advance();
    if (parking.awaited === undefined) {
      this.result = run.takeResult();
      return this.#end(run);
    }
    // It may have passed a limit, or been cancelled, since its last safepoint.
    run.budget.check();
    this.#startClock = run.budget.stopClock();
    parking.watch();
    this.#bridge.notePause(run);
  }

  #end(run: Run | undefined): void {
    this.done = true;
    this.#prepared = this.#run = undefined;
    if (run === undefined) return;
    run.endWaiting();
    this.#bridge.noteEnd(run);
  }
}
