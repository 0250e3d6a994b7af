import type { NativeCall } from "../../interpreter/native-call.js";
import { levelsFrom, type Level } from "../../interpreter/stack.js";
import { Thread } from "../../interpreter/thread.js";

/** The optional first argument of most `debug` functions, and the position of the next. */
export function optionalThread(call: NativeCall): [Thread, number] {
  const value = call.arg(1);
  return value instanceof Thread ? [value, 2] : [call.machine.thread, 1];
}

/** A thread's stack from `level` down. */
export function* levelsOf(call: NativeCall, thread: Thread, level: number): Generator<Level> {
  const { machine } = call;
  if (level < 0) return;
  const isCurrent = thread === machine.thread;
  for (const found of isCurrent
    ? levelsFrom(call, machine.nativeSite)
    : levelsFrom(thread.top, thread.topSite)) {
    if (level-- <= 0) yield found;
  }
}
