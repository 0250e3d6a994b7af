/** Switching threads. A resume runs a driver for the coroutine, so a yield unwinds that far only. */
import { Fault } from "../../runtime/fault.js";
import { claim } from "../../runtime/running.js";
import { listOf, type Results, type Value } from "../../runtime/values.js";
import { Continuation, drive, pauseThen, suspend, SUSPEND } from "../control/suspension.js";
import type { Outcome, Suspend } from "../control/suspension.js";
import { Thread } from "../control/thread.js";
import type { Machine } from "../machine.js";
import { Failure } from "../model/failure.js";
import type { Frame } from "../model/frame.js";
import { MAX_NESTING } from "./callbacks.js";
import { accounted, call as callValue } from "./calls.js";
import type { NativeCall } from "./native-call.js";
import { Guard, type Ending } from "./protection.js";

/** Replaces the thread's continuations with `start`, which gets the values of the next resume. */
export function startWith(
  thread: Thread,
  start: (input: Results) => Outcome,
  held?: unknown,
): void {
  const node = { resume: (_: Frame, input: Results) => start(input) };
  thread.continuation = new Continuation(node, undefined, 0, held);
}

export function createCoroutine(machine: Machine, body: Value): Thread {
  const thread = new Thread(false);
  thread.globals = machine.thread.globals;
  return assignBody(machine, thread, body);
}

export function assignBody(machine: Machine, thread: Thread, body: Value): Thread {
  startWith(thread, (args) => callValue(undefined, machine.nativeSite, body, listOf(args)), body);
  return thread;
}

/** `ending.returned` gets what the thread yields or returns. A failure leaves its variables open. */
export function resume(call: NativeCall, thread: Thread, input: Results, ending: Ending): Outcome {
  const { machine } = call;
  const resumer = machine.thread;
  const nesting = resumer.nestingBelow + resumer.boundaries + 1;
  if (thread.status !== "suspended" || nesting >= MAX_NESTING) {
    const { wording } = machine.dialect;
    const message =
      thread.status === "suspended" ? "C stack overflow" : wording.cannotResume(thread.status);
    return ending.failed(new Failure(message, call, machine.nativeSite));
  }
  claim(thread);
  thread.nestingBelow = nesting;
  return proceed(call, thread, "running", input, ending);
}

/** Switches to a thread, giving it `status`, without the checks of `resume`. */
export function proceed(
  call: NativeCall,
  thread: Thread,
  status: Thread["status"],
  input: Results,
  ending: Ending,
): Outcome {
  const { machine } = call;
  const resumer = machine.thread;
  resumer.status = "normal";
  resumer.standAt(call, machine.nativeSite);
  thread.status = status;
  thread.resumer = resumer;
  return runCoroutine(machine, thread, input, ending);
}

function runCoroutine(machine: Machine, thread: Thread, input: Results, ending: Ending): Outcome {
  const { unwinding, run } = machine;
  const resumer = thread.resumer!;
  machine.switchTo(thread);
  const outcome = drive(machine, thread, input);
  machine.switchTo(resumer);
  const failure = unwinding.takeFailure()?.handled;
  if (outcome === SUSPEND && failure === undefined && unwinding.reason !== "yield") {
    if (unwinding.reason !== "await" || !ending.detached)
      return continueLater(machine, thread, ending);
    resumer.status = "running";
    thread.resumer = undefined;
    return ending.detached(run.parking.detach(thread));
  }
  resumer.status = "running";
  thread.resumer = undefined;
  if (outcome === SUSPEND && failure === undefined) {
    thread.status = "suspended";
    return ending.returned(run.takeYielded());
  }
  thread.status = "dead";
  thread.failure = failure;
  thread.standAt(failure?.activation, failure?.site);
  if (failure?.isInterruption) return unwinding.fail(failure);
  return failure ? ending.failed(failure) : ending.returned(outcome as Results);
}

/** Passes a suspension other than a yield on through the resumer. */
function continueLater(machine: Machine, thread: Thread, ending: Ending): Suspend {
  const goOn = () => accounted(machine, runCoroutine(machine, thread, undefined, ending));
  return pauseThen(machine, goOn, thread);
}

export function isYieldable(machine: Machine, thread: Thread): boolean {
  return thread.boundaries === 0 && (!thread.isMain || machine.dialect.mainYields);
}

/** Suspends the running thread, even a main one, until it is resumed. */
export function yieldThread(call: NativeCall, values: Results): Suspend {
  const { machine } = call;
  const { thread } = machine;
  if (thread.boundaries > 0) throw new Fault(machine.dialect.wording.yieldAcrossBoundary, false);
  thread.standAt(call, machine.nativeSite);
  machine.run.yielded = values;
  return suspend(machine, "yield");
}

/**
 * Ends a suspended or dead thread, running its `__close` methods on it. `ending.failed` gets the
 * error that killed it, or the last that closing raised.
 */
export function closeThread(call: NativeCall, thread: Thread, ending: Ending): Outcome {
  const { machine } = call;
  const { failure, toClose } = thread;
  claim(thread, true);
  thread.kill();
  thread.failure = undefined;
  if (!toClose?.length) return failure ? ending.failed(failure) : ending.returned([]);
  thread.toClose = toClose;
  thread.status = "suspended";
  startWith(thread, () => closeAll(machine, failure), failure?.value);
  const finish =
    <Argument>(next: (argument: Argument) => Outcome) =>
    (argument: Argument) => {
      thread.kill();
      thread.failure = undefined;
      return next(argument);
    };
  return resume(call, thread, undefined, {
    returned: finish((results) => ending.returned(results)),
    failed: finish((last) => ending.failed(last)),
  });
}

/** Ends the running coroutine, past any `pcall`. Its resume gives nothing, or the error of a `__close`. */
export function closeRunningThread(machine: Machine): Suspend {
  const { thread } = machine;
  suspend(machine, "deep");
  return pauseThen(machine, () => {
    thread.continuation = undefined;
    thread.boundaries = thread.handlers = thread.guards = 0;
    return closeAll(machine, undefined);
  });
}

/** Closes the variables of the running thread, which has nothing else left to do. */
function closeAll(machine: Machine, failure: Failure | undefined): Outcome {
  machine.thread.boundaries++;
  const guard = new Guard(undefined, machine.nativeSite, {
    returned: () => [],
    failed: (last) => machine.unwinding.fail(last),
  });
  guard.openVariables = 0;
  return guard.closeVariables(failure);
}
