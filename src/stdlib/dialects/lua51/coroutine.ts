/** Lua 5.1's coroutines, which yield only through plain calls of Lua functions. */
import { createCoroutine, yieldThread } from "../../../interpreter/calling/coroutines.js";
import { Closure } from "../../../interpreter/model/closure.js";
import {
  callerOfFrame,
  depthOfFrame,
  isFrame,
  siteOfFrame,
  type Frame,
} from "../../../interpreter/model/frame.js";
import { wrap } from "../../coroutine.js";
import { members } from "../../library.js";
import { Fault, pay, Price, type NativeCall, type Outcome } from "../../native.js";

/** One frame in this many is marked as checked, so that a yield need not walk a whole deep stack. */
const MILESTONE_DISTANCE = 64;

/** Whether the thread has only plain calls of Lua functions under way. */
function mayYield(call: NativeCall, cleared: WeakSet<Frame>): boolean {
  if (call.machine.thread.isMain || call.site.purpose !== "call") return false;
  const milestones: Frame[] = [];
  for (let frame = call.caller; frame !== undefined; frame = callerOfFrame(frame)) {
    if (!isFrame(frame) || siteOfFrame(frame).purpose !== "call") return false;
    pay(Price.glance);
    if (depthOfFrame(frame) % MILESTONE_DISTANCE !== 0) continue;
    if (cleared.has(frame)) break;
    milestones.push(frame);
  }
  for (const frame of milestones) cleared.add(frame);
  return true;
}

function bodyArgument(call: NativeCall): Closure {
  const body = call.arg(1);
  if (body instanceof Closure) return body;
  throw call.badArgument(1, "Lua function expected");
}

export function lua51Coroutine() {
  const cleared = new WeakSet<Frame>();
  return members({
    close: undefined,
    create: (call) => createCoroutine(call.machine, bodyArgument(call)),
    isyieldable: undefined,
    running: ({ machine: { thread } }) => (thread.isMain ? undefined : thread),
    wrap: (call) => bodyArgument(call) && wrap(call),
    yield(call): Outcome {
      if (mayYield(call, cleared)) return yieldThread(call, call.args);
      throw new Fault(call.dialect.wording.yieldAcrossBoundary, false);
    },
  });
}
