/** Roblox's `task` library. */
import { closeThread, createCoroutine } from "../../interpreter/calling/coroutines.js";
import { Thread } from "../../interpreter/control/thread.js";
import { FunctionValue, NO_VALUES } from "../../runtime/values.js";
import { threadArgument } from "../coroutine.js";
import { members } from "../library.js";
import { continueWith, Fault, type NativeCall, type Outcome } from "../native.js";
import { resumeTask, Scheduler } from "./scheduler.js";

function taskArgument(call: NativeCall, position: number): Thread {
  const value = call.arg(position);
  if (value instanceof FunctionValue) return createCoroutine(call.machine, value);
  if (!(value instanceof Thread)) throw call.badType(position, "function or thread");
  if (value.status === "dead") throw call.badArgument(position, "cannot schedule a dead thread");
  return value;
}

/** In milliseconds. A negative duration, or NaN, counts as 0. */
function delayArgument(call: NativeCall): number {
  return Math.max(0, call.double(1, 0) * 1000 || 0);
}

function spawn(call: NativeCall): Outcome {
  const thread = taskArgument(call, 1);
  if (thread.status !== "suspended")
    throw call.badArgument(1, `cannot spawn a ${thread.status} thread`);
  return continueWith(call, resumeTask(call, thread, call.args.slice(1)), () => thread);
}

function schedule(call: NativeCall, position: number, delayMs?: number): Outcome {
  const thread = taskArgument(call, position);
  Scheduler.of(call.machine).add(thread, call.args.slice(position), delayMs);
  return thread;
}

function wait(call: NativeCall): Outcome {
  const { run } = call.machine;
  const delayMs = delayArgument(call);
  if (!run.parking.canWait) throw run.parking.cannotWait("wait");
  return Scheduler.of(call.machine).wait(call, delayMs);
}

function cancel(call: NativeCall): Outcome {
  const { run } = call.machine;
  const thread = threadArgument(call, 1);
  if (thread.status === "running" || thread.status === "normal") {
    throw new Fault(`cannot cancel a ${thread.status} thread`);
  }
  const { failure: earlier } = thread;
  run.tasks?.forget(thread);
  return closeThread(call, thread, {
    returned: () => NO_VALUES,
    failed: (failure) =>
      failure === earlier ? NO_VALUES : Scheduler.of(call.machine).report(failure),
  });
}

export const TASK = members({
  spawn,
  defer: (call) => schedule(call, 1),
  delay: (call) => schedule(call, 2, delayArgument(call)),
  wait,
  cancel,
});
