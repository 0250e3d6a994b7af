import { proceed, resume, yieldThread } from "../../interpreter/calling/coroutines.js";
import { waitFor } from "../../interpreter/calling/promises.js";
import type { Ending } from "../../interpreter/calling/protection.js";
import type { Detached } from "../../interpreter/control/parking.js";
import type { Thread } from "../../interpreter/control/thread.js";
import type { Failure } from "../../interpreter/model/failure.js";
import type { Stream } from "../../interpreter/model/streams.js";
import type { Tasks } from "../../interpreter/roots.js";
import { countAllocation } from "../../runtime/allocation.js";
import { fromText } from "../../runtime/strings.js";
import { NO_VALUES, Traceable, type Tracer, type Value } from "../../runtime/values.js";
import { continueWith, NativeFunction, pausable, pay, Price, SUSPEND } from "../native.js";
import type { Machine, NativeCall, Outcome, Pausable } from "../native.js";
import { Timeline } from "./timeline.js";

/** The memory counted for each scheduled thread, and for each promise that one waits for. */
const APPOINTMENT_BYTES = 128;
const PROMISE_BYTES = 1024;
const FRAME_MS = 1000 / 60;
/** How many generations of deferred threads run before the timers get their turn. */
const MAX_DEFER_DEPTH = 80;

interface Appointment {
  thread: Thread;
  /** What the thread is resumed with. Undefined for a `wait`, which gets the time that has passed. */
  args: Value[] | undefined;
  madeAt: number;
  /** Set for a thread that is waiting for a promise. It holds the status to restore. */
  wait?: Detached;
}

/**
 * The tasks of one run. They start once the main thread has ended or is waiting, and the run lasts until
 * they end.
 *
 * Timers fire in frames, at most 60 a second, in the order that they fell due. A timer set during a frame
 * waits for the next frame. Deferred threads run before and after each timer.
 */
export class Scheduler extends Traceable implements Tasks {
  readonly work = new NativeFunction(
    pausable((call) => this.runAll(call)),
    this,
  );
  error: Error | undefined = undefined;
  private readonly timeline = new Timeline<Appointment>();
  private readonly deferred = new Set<Appointment>();
  private readonly byThread = new Map<Thread, Set<Appointment>>();
  private readonly stderr: Stream | undefined;
  private lastFrame: number;
  private endSleep: (() => void) | undefined;

  private constructor(private readonly machine: Machine) {
    super();
    this.stderr = machine.run.budget.surroundings?.stderr;
    this.lastFrame = machine.host.now();
  }

  static of(machine: Machine): Scheduler {
    return (machine.run.tasks ??= new Scheduler(machine)) as Scheduler;
  }

  get threads(): Thread[] {
    pay(Price.comparison * this.byThread.size);
    return [...this.byThread.keys()];
  }

  /** With no delay, the thread is deferred. */
  add(thread: Thread, args: Value[] | undefined, delayMs?: number): Appointment {
    const madeAt = this.machine.host.now();
    const appointment = { thread, args, madeAt };
    if (delayMs === undefined) this.deferred.add(appointment);
    else this.timeline.add(appointment, madeAt + delayMs);
    return this.register(appointment);
  }

  /** Makes a thread go on when its promise has settled. */
  adopt(thread: Thread, wait: Detached): void {
    const appointment = this.register({ thread, args: NO_VALUES, madeAt: 0, wait });
    countAllocation(PROMISE_BYTES);
    void wait.awaited.then(() => {
      if (!this.byThread.get(thread)?.has(appointment)) return;
      this.deferred.add(appointment);
      this.endSleep?.();
    });
  }

  private register(appointment: Appointment): Appointment {
    const { thread } = appointment;
    pay(Price.service);
    this.byThread.set(
      thread,
      (this.byThread.get(thread) ?? new Set<Appointment>()).add(appointment),
    );
    countAllocation(APPOINTMENT_BYTES);
    return appointment;
  }

  /** Suspends the running thread until its appointment, or until anything else wakes it. */
  wait(call: NativeCall, delayMs: number): Outcome {
    const suspension = yieldThread(call, NO_VALUES);
    const appointment = this.add(this.machine.thread, undefined, delayMs);
    return continueWith(call, suspension, (results) => {
      this.cancel(appointment);
      return results;
    });
  }

  wake(thread: Thread): void {
    pay(Price.element * (this.byThread.get(thread)?.size ?? 0));
    for (const appointment of this.byThread.get(thread) ?? [])
      if (appointment.args === undefined) this.deferred.add(appointment);
  }

  /** False if the appointment has already run or been cancelled. */
  private cancel(appointment: Appointment): boolean {
    const appointments = this.byThread.get(appointment.thread);
    if (!appointments?.delete(appointment)) return false;
    this.deferred.delete(appointment);
    this.timeline.remove(appointment);
    if (appointments.size === 0) this.byThread.delete(appointment.thread);
    return true;
  }

  forget(thread: Thread): void {
    for (const appointment of this.byThread.get(thread) ?? []) {
      this.cancel(appointment);
      // The coroutines that this thread had resumed cannot continue without it.
      if (!thread.isMain) appointment.wait?.innermost.killUpTo(thread);
    }
  }

  /** Handles a task's uncaught error. A call can throw only one, so later ones become warnings. */
  report(failure: Failure): Outcome {
    const { converter, options } = this.machine.run;
    const error = converter.error(failure);
    if (options.onTaskError) options.onTaskError(error);
    else if (this.error === undefined) this.error = error;
    else this.showError(error);
    return NO_VALUES;
  }

  showError(error = this.error): void {
    if (error === undefined) return;
    // Not through the machine, which the run may have given back.
    const warning = `Lua warning: error in a task: ${fromText(error.message)}\n`;
    if (this.stderr) this.stderr.write(warning);
    else this.machine.host.writeError(warning);
  }

  private *runAll(call: NativeCall): Pausable {
    const { machine, timeline } = this;
    while (this.byThread.size > 0) {
      yield* this.runDeferred(call);
      if (this.byThread.size === 0) break;
      const firstDue = timeline.firstTime() ?? Infinity;
      const now = machine.host.now();
      // A synchronous call cannot wait for a frame, but it can run what is due.
      const start = machine.run.parking.canWait
        ? Math.max(firstDue, this.lastFrame + FRAME_MS)
        : firstDue;
      if (start <= now) yield* this.runFrame(call, now);
      else if (this.deferred.size === 0 && this.sleep(call, start - now) === SUSPEND) yield;
    }
    return NO_VALUES;
  }

  private *runDeferred(call: NativeCall): Pausable<void> {
    for (let depth = 0; depth < MAX_DEFER_DEPTH && this.deferred.size > 0; depth++) {
      for (const appointment of [...this.deferred])
        if (this.keep(call, appointment) === SUSPEND) yield;
    }
  }

  private *runFrame(call: NativeCall, now: number): Pausable<void> {
    this.lastFrame = now;
    for (const appointment of this.timeline.takeUntil(now)) {
      if (this.keep(call, appointment) === SUSPEND) yield;
      yield* this.runDeferred(call);
    }
  }

  private keep(call: NativeCall, appointment: Appointment): Outcome {
    const { thread, args, madeAt, wait } = appointment;
    if (!this.cancel(appointment)) return undefined;
    if (wait) return proceed(call, thread, wait.status, undefined, endingOfTask(call, thread));
    if (thread.status !== "suspended") return undefined;
    return resumeTask(call, thread, args ?? call.float((this.machine.host.now() - madeAt) / 1000));
  }

  private sleep(call: NativeCall, delayMs: number): Outcome {
    const { run } = this.machine;
    if (!run.parking.canWait) throw run.parking.cannotWait("wait for a task");
    let cancel: (() => void) | undefined;
    const woken = new Promise<void>((resolve) => {
      this.endSleep = resolve;
      // With no timer pending, set none: the promises decide whether the process stays alive.
      if (this.timeline.firstTime() !== undefined) cancel = run.parking.setAlarm(resolve, delayMs);
    });
    const stop = () => {
      cancel?.();
      this.endSleep?.();
      return undefined;
    };
    return waitFor(call, woken, stop, stop);
  }

  trace(tracer: Tracer): void {
    for (const appointments of this.byThread.values()) {
      for (const { thread, args, wait } of appointments) {
        tracer.count(APPOINTMENT_BYTES + (wait ? PROMISE_BYTES : 0));
        tracer.visit([thread, args]);
      }
    }
  }
}

/** A task's error goes to the run, not to its resumer, and the scheduler takes over its promises. */
function endingOfTask({ machine }: NativeCall, thread: Thread): Ending {
  const { run, unwinding } = machine;
  return {
    returned: () => undefined,
    failed: (failure) =>
      thread === run.main ? unwinding.fail(failure) : Scheduler.of(machine).report(failure),
    detached: (wait) => void Scheduler.of(machine).adopt(thread, wait),
  };
}

export function resumeTask(call: NativeCall, thread: Thread, input: Value | Value[]): Outcome {
  return resume(call, thread, input, endingOfTask(call, thread));
}
