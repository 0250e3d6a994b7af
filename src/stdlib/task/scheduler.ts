import { resumable, type Steps } from "../../interpreter/callbacks.js";
import { resume } from "../../interpreter/coroutines.js";
import type { Failure } from "../../interpreter/failure.js";
import { MAX_DELAY_MS } from "../../interpreter/host.js";
import type { Machine } from "../../interpreter/machine.js";
import type { NativeCall } from "../../interpreter/native-call.js";
import { NativeFunction } from "../../interpreter/native-function.js";
import type { Background } from "../../interpreter/run.js";
import { SUSPEND, type Outcome } from "../../interpreter/suspension.js";
import type { Thread } from "../../interpreter/thread.js";
import { allocation } from "../../runtime/allocation.js";
import { NO_VALUES, Traceable, type Tracer, type Value } from "../../runtime/values.js";
import { Timeline } from "./timeline.js";

const APPOINTMENT_BYTES = 128;

interface Appointment {
  thread: Thread;
  /** What the thread is resumed with. Undefined for a `wait`, which gets the time that has passed. */
  args: Value[] | undefined;
  madeAt: number;
}

/**
 * The tasks of one run. They start once its main thread has ended or is waiting, and it lasts until
 * they end.
 */
export class Scheduler extends Traceable implements Background {
  readonly work = new NativeFunction(
    resumable((call) => this.runAll(call)),
    this,
  );
  private readonly timeline = new Timeline<Appointment>();
  private readonly byThread = new Map<Thread, Set<Appointment>>();
  private cancelSleep: (() => void) | undefined;

  private constructor(private readonly machine: Machine) {
    super();
  }

  static of(machine: Machine): Scheduler {
    return (machine.run.background ??= new Scheduler(machine)) as Scheduler;
  }

  /** With no delay, the thread goes before every timer. */
  add(thread: Thread, args: Value[] | undefined, delayMs?: number): Appointment {
    const madeAt = this.machine.host.now();
    const appointment = { thread, args, madeAt };
    this.timeline.add(appointment, delayMs === undefined ? -Infinity : madeAt + delayMs);
    this.byThread.set(
      thread,
      (this.byThread.get(thread) ?? new Set<Appointment>()).add(appointment),
    );
    allocation.bytes += APPOINTMENT_BYTES;
    return appointment;
  }

  /** Does nothing if the appointment has been kept or cancelled already. */
  cancel(appointment: Appointment): void {
    const appointments = this.byThread.get(appointment.thread);
    if (!appointments?.delete(appointment)) return;
    this.timeline.remove(appointment);
    if (appointments.size === 0) this.byThread.delete(appointment.thread);
  }

  forget(thread: Thread): void {
    for (const appointment of this.byThread.get(thread) ?? []) this.cancel(appointment);
  }

  stop(): void {
    this.cancelSleep?.();
  }

  private *runAll(call: NativeCall): Steps {
    const { machine, timeline } = this;
    for (let next = timeline.first(); next; next = timeline.first()) {
      const now = machine.host.now();
      if (next.time > now) {
        if (this.sleep(call, next.time - now) === SUSPEND) yield;
        continue;
      }
      const { thread, args, madeAt } = next.item;
      this.cancel(next.item);
      if (thread.status !== "suspended") continue;
      if (resumeTask(call, thread, args ?? call.float((now - madeAt) / 1000)) === SUSPEND) yield;
    }
    return NO_VALUES;
  }

  private sleep(call: NativeCall, delayMs: number): Outcome {
    const { host, run } = this.machine;
    if (!run.canWait) throw run.cannotWait("wait for a task");
    const timer = new Promise<void>((resolve) => {
      this.cancelSleep = host.schedule(resolve, Math.min(Math.ceil(delayMs), MAX_DELAY_MS));
    });
    return run.waitFor(call, timer, () => undefined);
  }

  trace(tracer: Tracer): void {
    for (const appointments of this.byThread.values()) {
      for (const { thread, args } of appointments) {
        tracer.count(APPOINTMENT_BYTES);
        tracer.visit([thread, args]);
      }
    }
  }
}

/** Resumes a thread, and reports its error to the run instead of to the caller. */
export function resumeTask(call: NativeCall, thread: Thread, input: Value | Value[]): Outcome {
  const { run, unwinding } = call.machine;
  return resume(call, thread, input, {
    returned: () => undefined,
    failed: (failure: Failure) =>
      thread === run.main ? unwinding.fail(failure) : run.taskFailed(failure),
  });
}
