import { Thread } from "../../interpreter/control/thread.js";
import { Closure, type Prototype } from "../../interpreter/model/closure.js";
import { functionOf, shownLevelsFrom, type Level } from "../../interpreter/model/stack.js";
import type { FunctionExpression } from "../../parser/ast.js";
import { FunctionValue } from "../../runtime/values.js";
import type { NativeCall } from "../native.js";

/** The optional first argument of most `debug` functions, and the position of the next. */
export function optionalThread(call: NativeCall): [Thread, number] {
  const value = call.arg(1);
  return value instanceof Thread ? [value, 2] : [call.machine.thread, 1];
}

/** A thread's stack from `level` down. */
export function* levelsOf(call: NativeCall, thread: Thread, level: number): Generator<Level> {
  const { machine } = call;
  if (level < 0) return;
  const all =
    thread === machine.thread
      ? shownLevelsFrom(call, machine.nativeSite)
      : shownLevelsFrom(thread.top, thread.topSite);
  for (const found of all) if (level-- <= 0) yield found;
}

/** The stack from the level in argument `position`. The default skips `traceback` itself. */
export function tracebackLevels(
  call: NativeCall,
  thread: Thread,
  position: number,
): Generator<Level> {
  return levelsOf(call, thread, call.int32(position, thread === call.machine.thread ? 1 : 0));
}

/** The function that a `debug` call asks about. */
export interface Subject {
  callee: FunctionValue;
  /** Set if the function was named by its stack level. */
  level: Level | undefined;
  prototype: Prototype | undefined;
  /** Undefined for a native function or a main chunk. */
  syntax: FunctionExpression | undefined;
}

/** The function, or the level, at `position`. Undefined for a level past the end of the stack. */
export function subjectAt(call: NativeCall, thread: Thread, position: number): Subject | undefined {
  const given = call.arg(position);
  const [level] =
    given instanceof FunctionValue ? [] : levelsOf(call, thread, call.int32(position));
  const callee = given instanceof FunctionValue ? given : level && functionOf(level.activation);
  if (callee === undefined) return undefined;
  const prototype = callee instanceof Closure ? callee.prototype : undefined;
  const syntax = prototype?.syntax.kind === "Function" ? prototype.syntax : undefined;
  return { callee, level, prototype, syntax };
}
