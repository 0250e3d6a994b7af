/** How an asynchronous run waits: all its threads unwind to the host, which later resumes them. */
import { Fault } from "../../runtime/fault.js";
import type { Machine } from "../machine.js";
import { Failure } from "../model/failure.js";
import type { Activation } from "../model/frame.js";
import { MAX_DELAY_MS } from "../model/host.js";
import type { Site } from "../model/site.js";
import type { Interruption } from "./interruption.js";
import { pauseThen, suspend, type Suspend } from "./suspension.js";
import type { Thread } from "./thread.js";

/** How long an asynchronous run keeps the event loop waiting. */
const TURN_MS = 4;
/** After blocking the event loop this long, the run calls `Host.willStall`. */
const STALL_MS = 1000;

/** A task that is waiting for a promise while the others run. */
export interface Detached {
  awaited: Promise<void>;
  /** The coroutine that is waiting, or the task itself. */
  innermost: Thread;
  /** The task's status before the wait. */
  status: Thread["status"];
}

export class Parking {
  /** What the host is to wait for. Undefined unless the run has just unwound for that. */
  awaited: Promise<void> | undefined = undefined;
  private isAsync = false;
  private nestedDriversAtStart = 0;
  private lastPause = 0;
  private abandonWait: (() => void) | undefined = undefined;

  /** @param thread the run's innermost thread, saved while another run has the machine */
  constructor(
    protected readonly machine: Machine,
    public thread: Thread,
    private readonly interruption: Interruption | undefined,
  ) {}

  allowWaiting(): void {
    this.isAsync = true;
    this.lastPause = this.machine.host.now();
    if (this.machine.pendingRuns.size === 0) this.machine.nextTurn = this.lastPause + TURN_MS;
  }

  /** To be called each time that the run takes the machine. */
  noteResumed(): void {
    this.awaited = undefined;
    this.nestedDriversAtStart = this.machine.nestedDrivers;
  }

  /** Whether a suspension can reach a host that will resume it. */
  get canWait(): boolean {
    return this.isAsync && this.machine.nestedDrivers === this.nestedDriversAtStart;
  }

  /** The error for when `canWait` is false. */
  cannotWait(action: string): Fault {
    if (this.isAsync) return new Fault(`attempt to ${action} across a C-call boundary`);
    return new Fault(
      `attempt to ${action} in a synchronous call (use evalAsync, runAsync or .async)`,
    );
  }

  /** @param abandon is called if the wait is cut short */
  park(
    activation: Activation,
    site: Site,
    until: Promise<void>,
    reason: "await" | "wait",
    abandon?: () => void,
  ): Suspend {
    const { machine, interruption } = this;
    this.thread = machine.thread;
    this.thread.standAt(activation, site);
    this.awaited = until;
    this.abandonWait = abandon;
    const resumeMeter = reason === "wait" ? machine.meter.setAside() : undefined;
    suspend(machine, reason);
    return pauseThen(machine, () => {
      resumeMeter?.();
      this.lastPause = machine.host.now();
      this.abandonWait = undefined;
      if (!interruption?.take()) return undefined;
      abandon?.();
      const failure = new Failure("interrupted!", activation, site);
      failure.isInterruption = true;
      return machine.unwinding.fail(failure);
    });
  }

  /** What the host is to wait for, which Ctrl-C cuts short. */
  get wait(): Promise<void> | undefined {
    return this.awaited && (this.interruption?.cutShort(this.awaited) ?? this.awaited);
  }

  /** Moves the wait from the whole run to the task that began it. */
  detach(task: Thread): Detached {
    const detached = { awaited: this.awaited!, innermost: this.thread, status: task.status };
    this.awaited = undefined;
    task.status = "awaiting";
    return detached;
  }

  /** For a run that will not go on. */
  abandon(): void {
    this.abandonWait?.();
  }

  /** For a wait that a timer is to end. Gives a way to cancel it. */
  setAlarm(callback: () => void, delayMs: number): () => void {
    return this.machine.host.schedule(callback, Math.min(Math.ceil(delayMs), MAX_DELAY_MS));
  }

  isTurnDue(): boolean {
    if (this.canWait) return this.machine.host.now() >= this.machine.nextTurn;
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
      this.machine.nextTurn = host.now() + TURN_MS;
    });
    return this.park(activation, site, turn, "wait");
  }
}
