import { LimitExceeded, type LimitName } from "../model/failure.js";
import { MAX_DELAY_MS, type Host } from "../model/host.js";
import type { Surroundings } from "../model/streams.js";
import { whenAborted } from "./abort.js";

/** Limits on one call. Passing any but `callDepth` throws a `LuaLimitError`. */
export interface Limits {
  /** Calls, turns of loops and library work. The count is the same on every machine. */
  steps?: number | undefined;
  /** Time on the clock, waiting included. */
  timeMs?: number | undefined;
  /** The estimated size of all live Lua values. */
  memoryBytes?: number | undefined;
  /** How deep calls may nest before a catchable `stack overflow`. 200,000 by default. */
  callDepth?: number | undefined;
  /** Stops the call when aborted. */
  signal?: AbortSignal | undefined;
}

/** Lists longer than this cost steps to copy. */
export const FREE_LIST_LENGTH = 64;

const DEFAULT_CALL_DEPTH = 200_000;
const NONE: readonly Budget[] = [];

function chainOf(...direct: (Budget | undefined)[]): Budget[] {
  return [...new Set(direct.flatMap((each) => (each ? [each, ...each.enclosing] : [])))];
}

/**
 * The limits of one run, and what it has used. A run nested in other calls spends their budgets too,
 * and ends when any is exceeded.
 */
export class Budget {
  steps = 0;
  /** In the units of `Price`. The meter keeps it, on the outermost budget. */
  work = 0;

  readonly memoryBytes: number;
  readonly callDepth: number;
  /** The budgets of the enclosing calls, the outermost last. */
  readonly enclosing: readonly Budget[];
  /** Stays set, so that a host function that swallows the error cannot keep a script going. */
  exceeded: LimitExceeded | undefined = undefined;
  /** A reference count: the call is pending while it is above 0. */
  holds = 0;
  /** Whether a handle refers to this budget, so that another call cannot reuse it. */
  isKept = false;
  /** The count of steps at which a job's share of a frame ends. */
  shareEnd = Infinity;
  /** Kept here because a callback that is part of a call knows the call only by its budget. */
  surroundings: Surroundings | undefined = undefined;
  private readonly signal: AbortSignal | undefined;
  private readonly timeMs: number | undefined;
  private readonly stepLimit: number;
  private deadline = Infinity;
  /** Callbacks that wake this run, or a nested one, from a wait. */
  private sleepers: Set<() => void> | undefined = undefined;

  constructor(
    { steps, timeMs, memoryBytes, callDepth, signal }: Limits,
    private readonly host: Host,
    outer?: Budget,
    parent?: Budget,
  ) {
    this.enclosing = outer === undefined && parent === undefined ? NONE : chainOf(outer, parent);
    this.stepLimit = steps ?? Infinity;
    this.timeMs = timeMs;
    this.signal = signal;
    this.memoryBytes = Math.min(
      memoryBytes ?? Infinity,
      outer?.memoryBytes ?? Infinity,
      parent?.memoryBytes ?? Infinity,
    );
    this.callDepth =
      // Capped to stay a small integer in V8.
      Math.min(callDepth ?? (outer ?? parent)?.callDepth ?? DEFAULT_CALL_DEPTH, 2 ** 30) | 0;
  }

  start(): void {
    this.steps = this.work = 0;
    if (this.timeMs !== undefined) this.deadline = this.host.now() + this.timeMs;
  }

  /** Stops the clock of `timeMs`, and gives the function that starts it again. */
  stopClock(): () => void {
    const left = this.deadline - this.host.now();
    this.deadline = Infinity;
    return () => {
      this.deadline = this.host.now() + left;
      this.wakeSleepers();
    };
  }

  /** How many of `wanted` steps it has left. */
  grant(wanted: number): number {
    const end = this.steps + wanted;
    const hasAll = end <= this.stepLimit && end <= this.shareEnd && this.enclosing === NONE;
    return hasAll ? wanted : Math.max(0, Math.min(wanted, this.stepsLeft)) | 0;
  }

  private get stepsLeft(): number {
    let left = Math.min(this.stepLimit, this.shareEnd) - this.steps;
    for (const { stepLimit, steps } of this.enclosing) left = Math.min(left, stepLimit - steps);
    return left;
  }

  spend(steps: number): void {
    this.steps += steps;
    if (this.enclosing !== NONE) this.spendEnclosing(steps);
  }

  private spendEnclosing(steps: number): void {
    for (const budget of this.enclosing) budget.steps += steps;
  }

  get outermost(): Budget {
    return this.enclosing.at(-1) ?? this;
  }

  /** Throws `LimitExceeded` if a limit has been passed. The collector checks the memory limit. */
  check(): void {
    const hasOnlySteps =
      this.timeMs === undefined && this.signal === undefined && this.enclosing === NONE;
    if (!hasOnlySteps || this.exceeded !== undefined || this.steps > this.stepLimit)
      this.checkAll();
  }

  private checkAll(): void {
    let passed = this.findPassed();
    for (const budget of this.enclosing) passed = budget.findPassed() ?? passed;
    if (passed !== undefined) throw this.exceed(passed.limit, passed.reason);
  }

  private findPassed(): LimitExceeded | undefined {
    if (this.exceeded !== undefined) return this.exceeded;
    if (this.steps > this.stepLimit) return this.exceed("steps");
    if (this.deadline !== Infinity && this.host.now() >= this.deadline)
      return this.exceed("timeMs");
    return this.signal?.aborted ? this.exceed("signal", this.signal.reason) : undefined;
  }

  /** Records the excess, and returns the error to throw. */
  exceed(limit: LimitName, reason?: unknown): LimitExceeded {
    const halt = new LimitExceeded(limit, reason);
    this.exceeded ??= halt;
    this.wakeSleepers();
    if (limit !== "memoryBytes") return halt;
    for (const budget of this.enclosing)
      if (budget.memoryBytes === this.memoryBytes && !budget.exceeded) budget.exceed(limit);
    return halt;
  }

  private wakeSleepers(): void {
    for (const wake of this.sleepers ?? []) wake();
  }

  /** Waits for `awaited`, unless a limit is passed first. */
  async await(awaited: Promise<void>): Promise<void> {
    const { host } = this;
    const all = [this, ...this.enclosing];

    let isSettled = false;
    let wake = () => {};
    void awaited.then(() => {
      isSettled = true;
      wake();
    });
    while (!isSettled) {
      this.check();
      const woken = new Promise<void>((resolve) => (wake = () => resolve()));
      const stops = all.map((budget) => budget.watch(wake));
      const deadline = Math.min(...all.map((budget) => budget.deadline));
      if (deadline !== Infinity) {
        const delay = Math.min(Math.max(1, Math.ceil(deadline - host.now())), MAX_DELAY_MS);
        stops.push(host.schedule(wake, delay));
      }
      await woken;
      for (const stop of stops) stop();
    }
  }

  /** Calls back if a limit is exceeded or the signal is aborted. Returns an unsubscribe function. */
  private watch(wake: () => void): () => void {
    const sleepers = (this.sleepers ??= new Set()).add(wake);
    const stop = this.signal && whenAborted(this.signal, wake);
    return () => {
      sleepers.delete(wake);
      stop?.();
    };
  }
}
