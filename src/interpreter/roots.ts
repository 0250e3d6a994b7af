/** Which thread a run's outermost driver runs: first the main thread, and then one for the tasks. */
import { NO_VALUES } from "../runtime/values.js";
import { call as callValue } from "./calling/calls.js";
import { startWith } from "./calling/coroutines.js";
import { interruptMain } from "./control/interruption.js";
import type { Detached } from "./control/parking.js";
import { drive, SUSPEND, type Outcome } from "./control/suspension.js";
import { Thread } from "./control/thread.js";
import type { Machine } from "./machine.js";
import type { NativeFunction } from "./model/native-function.js";
import type { Run } from "./run.js";

/** A run's tasks. They start once its main thread has ended or yielded. */
export interface Tasks {
  readonly work: NativeFunction;
  /** The first error in a task, for the run to throw when the others have ended. */
  readonly error: Error | undefined;
  /** Takes over the main thread, which is waiting for a promise. */
  adopt(thread: Thread, wait: Detached): void;
  /** Unschedules a thread that is being closed. */
  forget(thread: Thread): void;
  /** Shows `error` as a warning, for a run that throws another. */
  showError(): void;
}

/** Drives until the run has ended or must wait. Throws the `Failure` that ends it. */
export function driveRoots(machine: Machine, run: Run, outcome: Outcome): void {
  const { unwinding } = machine;
  const { main } = run;
  for (; ; outcome = undefined) {
    outcome = drive(machine, run.root, outcome);
    if (unwinding.failure?.isInterruption && main.shownStatus === "suspended")
      outcome = interruptMain(machine, run);
    const failure = unwinding.takeFailure() ?? run.failure;
    if (failure) throw failure;
    const reason = outcome === SUSPEND ? unwinding.reason : undefined;
    if (reason === "deep" || reason === "unwind") continue;
    const tasks = run.root === main ? run.tasks : undefined;
    if (reason === "await" && tasks) tasks.adopt(main, run.parking.detach(main));
    else if (reason === "await" || reason === "wait") return;
    else run.root.status = reason === "yield" ? "suspended" : "dead";
    if (tasks === undefined) return;
    run.root = new Thread(true);
    run.root.status = "running";
    startWith(run.root, () => callValue(undefined, machine.nativeSite, tasks.work, NO_VALUES));
    machine.switchTo(run.root);
  }
}
