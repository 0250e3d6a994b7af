import type { Thread } from "../../interpreter/control/thread.js";
import { isFrame } from "../../interpreter/model/frame.js";
import { COROUTINE } from "../../stdlib/coroutine.js";

/** Whether Lua code will catch an error that has just been raised in this thread. */
export function isCaught(thread: Thread): boolean {
  // The guard of a call from the host is not the script's.
  if (thread.guards > Number(thread.isMain)) return true;
  const call = thread.resumer?.top;
  if (call === undefined || isFrame(call)) return false;
  if (call.callee === COROUTINE.resume || call.callee === COROUTINE.close) return true;
  // A function from `coroutine.wrap` passes the error on. Any other resumer has made a task of the thread.
  return call.callee.held === thread && isCaught(thread.resumer!);
}
