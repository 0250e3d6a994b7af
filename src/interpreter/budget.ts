import { LimitExceeded, type LimitName } from "./failure.js";

export interface Limits {
  steps?: number;
  timeMs?: number;
  memoryBytes?: number;
  callDepth?: number;
  signal?: AbortSignal;
}

const NO_SIGNALS: readonly AbortSignal[] = [];
const DEFAULT_CALL_DEPTH = 200_000;

/** The limits of one run, and what it has used. A run started by a host function spends its caller's too. */
export class Budget {
  steps = 0;
  readonly deadline: number;
  readonly memoryBytes: number;
  readonly callDepth: number;
  readonly signals: readonly AbortSignal[];
  private readonly stepLimit: number;
  /** Stays set, so that a host function that swallows the error cannot keep a script going. */
  private exceeded: LimitName | undefined = undefined;

  constructor(
    { steps, timeMs, memoryBytes, callDepth, signal }: Limits,
    private readonly now: () => number,
    private readonly outer: Budget | undefined,
  ) {
    this.stepLimit = steps ?? Infinity;
    this.deadline = Math.min(
      timeMs === undefined ? Infinity : now() + timeMs,
      outer?.deadline ?? Infinity,
    );
    this.memoryBytes = Math.min(memoryBytes ?? Infinity, outer?.memoryBytes ?? Infinity);
    this.callDepth = Math.min(callDepth ?? outer?.callDepth ?? DEFAULT_CALL_DEPTH, 2 ** 30);
    const inherited = outer?.signals ?? NO_SIGNALS;
    this.signals = signal ? [...inherited, signal] : inherited;
  }

  get stepsLeft(): number {
    return Math.min(this.stepLimit - this.steps, this.outer?.stepsLeft ?? Infinity);
  }

  spend(steps: number): void {
    this.steps += steps;
    this.outer?.spend(steps);
  }

  /** Throws `LimitExceeded` if any limit but that on memory has been passed. */
  check(): void {
    if (this.exceeded) throw new LimitExceeded(this.exceeded);
    if (this.stepsLeft < 0) throw this.exceed("steps");
    if (this.deadline !== Infinity && this.now() >= this.deadline) throw this.exceed("timeMs");
    for (const signal of this.signals) if (signal.aborted) throw this.exceed("signal");
  }

  /** To be thrown. */
  exceed(limit: LimitName): LimitExceeded {
    this.exceeded = limit;
    if (limit === "memoryBytes" && this.outer?.memoryBytes === this.memoryBytes)
      this.outer.exceed(limit);
    return new LimitExceeded(limit);
  }
}
