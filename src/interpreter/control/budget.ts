/** The limits of a call, and the count of what it has used. */
import { LimitExceeded, type LimitName } from "../model/failure.js";
import { MAX_DELAY_MS, type Host } from "../model/host.js";

/** Limits on one call. Passing any but `callDepth` throws a `LuaLimitError`. */
export interface Limits {
  /** Calls, turns of loops and library work. The count is the same on every machine. */
  steps?: number;
  /** Time on the clock, waiting included. */
  timeMs?: number;
  /** The estimated size of all live Lua values. */
  memoryBytes?: number;
  /** How deep calls may nest before a catchable `stack overflow`. 200,000 by default. */
  callDepth?: number;
  /** Stops the call when aborted. */
  signal?: AbortSignal;
}

/** Lists longer than this cost steps to copy. */
export const FREE_LIST_LENGTH = 64;

const NO_SIGNALS: readonly AbortSignal[] = [];
const DEFAULT_CALL_DEPTH = 200_000;

const isAborted = (signal: AbortSignal) => signal.aborted;

/**
 * The limits of one run, and what it has used. A run started by a host function spends its caller's
 * too.
 */
export class Budget {
  steps = 0;

  readonly memoryBytes: number;
  readonly callDepth: number;
  private readonly signals: readonly AbortSignal[];
  private readonly timeMs: number | undefined;
  private deadline = Infinity;
  private readonly stepLimit: number;
  /** Stays set, so that a host function that swallows the error cannot keep a script going. */
  private exceeded: LimitName | undefined = undefined;

  constructor(
    { steps, timeMs, memoryBytes, callDepth, signal }: Limits,
    private readonly host: Host,
    readonly outer: Budget | undefined,
  ) {
    this.stepLimit = steps ?? Infinity;
    this.timeMs = timeMs;
    this.memoryBytes = Math.min(memoryBytes ?? Infinity, outer?.memoryBytes ?? Infinity);
    this.callDepth = Math.min(callDepth ?? outer?.callDepth ?? DEFAULT_CALL_DEPTH, 2 ** 30) | 0;
    const inherited = outer?.signals ?? NO_SIGNALS;
    this.signals = signal ? [...inherited, signal] : inherited;
  }

  start(): void {
    this.steps = 0;
    if (this.timeMs !== undefined) this.deadline = this.host.now() + this.timeMs;
    if (this.outer !== undefined) this.deadline = Math.min(this.deadline, this.outer.deadline);
  }

  get stepsLeft(): number {
    let left = this.stepLimit - this.steps;
    for (let outer = this.outer; outer !== undefined; outer = outer.outer) {
      left = Math.min(left, outer.stepLimit - outer.steps);
    }
    return left;
  }

  spend(steps: number): void {
    this.steps += steps;
    this.outer?.spend(steps);
  }

  /** Throws `LimitExceeded` if any limit but that on memory has been passed. */
  check(): void {
    if (this.exceeded !== undefined) throw new LimitExceeded(this.exceeded);
    if (this.stepsLeft < 0) throw this.exceed("steps");
    if (this.deadline !== Infinity && this.host.now() >= this.deadline) throw this.exceed("timeMs");
    if (this.signals !== NO_SIGNALS && this.signals.some(isAborted)) throw this.exceed("signal");
  }

  /** Waits for `awaited`, unless the deadline or a signal comes first. */
  async await(awaited: Promise<void>): Promise<void> {
    const { host, deadline, signals } = this;
    if (deadline === Infinity && signals.length === 0) return awaited;
    for (let isSettled = false; !isSettled;) {
      this.check();
      let wake!: () => void;
      const woken = new Promise<void>((resolve) => (wake = () => resolve()));
      const delay = Math.min(Math.max(1, Math.ceil(deadline - host.now())), MAX_DELAY_MS);
      const cancel = deadline === Infinity ? undefined : host.schedule(wake, delay);
      for (const signal of signals) signal.addEventListener("abort", wake);
      await Promise.race([woken, awaited.then(() => (isSettled = true))]);
      cancel?.();
      for (const signal of signals) signal.removeEventListener("abort", wake);
    }
  }

  /** To be thrown. */
  exceed(limit: LimitName): LimitExceeded {
    this.exceeded = limit;
    if (limit === "memoryBytes" && this.outer?.memoryBytes === this.memoryBytes)
      this.outer.exceed(limit);
    return new LimitExceeded(limit);
  }
}
