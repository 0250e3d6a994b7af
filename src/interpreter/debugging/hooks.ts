/**
 * `debug.sethook`. Code pays nothing for hooks until one is set. From then on the thread gets no
 * fuel, so every call takes the slow path, which runs the watched copy of the function.
 */
import { listOf, NO_VALUES, type Results, type Value } from "../../runtime/values.js";
import { runNow } from "../calling/callbacks.js";
import { call } from "../calling/calls.js";
import type { NativeCall } from "../calling/native-call.js";
import { runActions } from "../control/actions.js";
import { Continuation, pauseThen, suspend, SUSPEND } from "../control/suspension.js";
import type { Outcome, Suspend } from "../control/suspension.js";
import type { Thread } from "../control/thread.js";
import type { Machine } from "../machine.js";
import { failureFrom } from "../model/failure.js";
import { closureOf, isFrame, siteOf, type Activation, type Frame } from "../model/frame.js";
import type { Site } from "../model/site.js";
import { levelsFrom } from "../model/stack.js";
import { lastSiteOf, LINE_PROBES, startFollowing } from "./line-events.js";
import { Copies, moveCalls } from "./watched-code.js";

/** By the copies of the tools that watch the machine too, or else by the hook's own source of probes. */
const hookedCopies = new WeakMap<object, Copies>();

export class Hook {
  /** False while the callback runs, which is not itself hooked. */
  isIdle = true;
  /** The arguments or results of the call or return event that is being reported. */
  transfer: { activation: Activation; values: Value[]; isReturn: boolean } | undefined;
  private stepsLeft: number;

  /** @param mask some of `c`, `r` and `l` */
  constructor(
    readonly callback: Value,
    readonly mask: string,
    readonly count: number,
  ) {
    this.stepsLeft = count;
  }

  /** The code that its thread runs. */
  copiesIn({ watch }: Machine): Copies {
    const key = watch?.copies ?? LINE_PROBES;
    if (!hookedCopies.has(key))
      hookedCopies.set(key, new Copies([LINE_PROBES, ...(watch?.copies?.sources ?? [])]));
    return hookedCopies.get(key)!;
  }

  /** Returns `SUSPEND` only if the callback fails. */
  report(activation: Activation, site: Site, event: string, line?: number): Suspend | undefined {
    const { thread, unwinding, run } = site.machine;
    if (run.isFinalizing) return undefined;
    const hookSite = site.withPurpose("hook");
    this.isIdle = false;
    try {
      runNow(activation, hookSite, () => call(activation, hookSite, this.callback, [event, line]));
      return undefined;
    } catch (thrown) {
      return unwinding.fail(failureFrom(thrown, activation, site));
    } finally {
      this.transfer = undefined;
      this.isIdle = true;
      if (thread.hook) thread.hook.isIdle = true;
    }
  }

  onStep(activation: Activation, site: Site): Suspend | undefined {
    if (!this.isIdle || this.count === 0 || --this.stepsLeft > 0) return undefined;
    this.stepsLeft = this.count;
    return this.report(activation, site, "count");
  }

  /** Unwinds first, so that a tail call drops its caller's return event before this call's is added. */
  onCall(activation: Activation, site: Site, plainBody: () => Outcome): Outcome {
    const { machine } = site;
    const { thread } = machine;
    const body = isFrame(activation)
      ? () => runWatched(activation, this.copiesIn(machine))
      : plainBody;
    suspend(machine, "deep");
    return pauseThen(machine, () => {
      thread.continuation = returnEvent(activation, site, thread.continuation);
      if (!this.mask.includes("c")) return body();
      this.transfer = {
        activation,
        values: isFrame(activation) ? NO_VALUES : activation.args,
        isReturn: false,
      };
      const event = siteOf(activation).isTail ? "tail call" : "call";
      return this.report(activation, site, event) === SUSPEND ? SUSPEND : body();
    });
  }
}

function runWatched(frame: Frame, copies: Copies): Outcome {
  const closure = closureOf(frame);
  const { machine } = closure.prototype.chunk;
  const { weight } = closure.code;
  machine.room -= weight;
  const results = runActions(copies.of(closure).body, frame);
  machine.room += weight;
  // A body ends in a `return`, and catches its own jumps.
  return results as Outcome;
}

const hasReturnEvent = new WeakSet<Activation>();

function returnEvent(
  activation: Activation,
  site: Site,
  next: Continuation | undefined,
): Continuation {
  const resume = (_: Frame, results: Results) => {
    const { hook } = site.machine.thread;
    if (!hook?.isIdle || !hook.mask.includes("r")) return results;
    hook.transfer = { activation, values: listOf(results), isReturn: true };
    const lastSite = isFrame(activation) ? lastSiteOf(activation) : undefined;
    return hook.report(activation, lastSite ?? site, "return") === SUSPEND ? SUSPEND : results;
  };
  const event = new Continuation(
    { resume },
    isFrame(activation) ? activation : undefined,
    0,
    undefined,
  );
  hasReturnEvent.add(activation);
  event.next = next;
  return event;
}

/** Sets or removes a thread's hook. The functions that are already running get their events too. */
export function setHook(native: NativeCall, thread: Thread, hook: Hook | undefined): Outcome {
  const { machine } = native;
  const previous = thread.hook;
  if (hook && previous) hook.isIdle = previous.isIdle;
  thread.hook = hook;
  if (thread.isMain) machine.mainHook = hook;
  machine.meter.endSlice();
  // Under a nested driver, a part of a thread that is resuming another is still on the JavaScript stack.
  const canMove = thread.status !== "normal" || machine.nestedDrivers === 0;
  if (!canMove || (hook === undefined && previous === undefined)) return NO_VALUES;
  const isCurrent = thread === machine.thread;
  if (isCurrent) thread.standAt(native, machine.nativeSite);
  suspend(machine, "unwind");
  return pauseThen(machine, () => {
    moveCalls(thread, hook?.copiesIn(machine) ?? machine.watch?.copies);
    if (hook) watchRunningFunctions(thread, previous === undefined);
    if (hook && isCurrent && !hasReturnEvent.has(native))
      thread.continuation = returnEvent(native, machine.nativeSite, thread.continuation);
    return NO_VALUES;
  });
}

function watchRunningFunctions(thread: Thread, isFirstHook: boolean): void {
  const outermost = new Map<Frame | undefined, Continuation>();
  for (let next = thread.continuation; next; next = next.next) outermost.set(next.frame, next);
  for (const { activation, site } of levelsFrom(thread.top, thread.topSite)) {
    if (!isFrame(activation)) continue;
    if (isFirstHook && site.syntax) startFollowing(activation, site);
    const last = outermost.get(activation);
    if (last && !hasReturnEvent.has(activation))
      last.next = returnEvent(activation, site, last.next);
  }
}
