/**
 * `debug.sethook`. Code pays nothing for hooks until one is set. From then on the thread gets no
 * fuel, so every call takes the slow path, and each function that it runs has its steps wrapped.
 */
import { listOf, NO_VALUES, type Results, type Value } from "../../runtime/values.js";
import { runNow } from "../calling/callbacks.js";
import { call } from "../calling/calls.js";
import type { NativeCall } from "../calling/native-call.js";
import {
  Continuation,
  pauseThen,
  suspend,
  SUSPEND,
  type Outcome,
  type Suspend,
} from "../control/suspension.js";
import type { Thread } from "../control/thread.js";
import type { Code } from "../model/closure.js";
import { failureFrom } from "../model/failure.js";
import { closureOf, isFrame, siteOf, type Activation, type Frame } from "../model/frame.js";
import type { Site } from "../model/site.js";
import { levelsFrom } from "../model/stack.js";
import { Operand } from "../nodes/node.js";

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
    const kind = site.syntax?.kind;
    const isLoopHead = kind === "NumericFor" || kind === "GenericFor";
    if (isLoopHead && reach(activation as Frame, site, false) === SUSPEND) return SUSPEND;
    if (!this.isIdle || this.count === 0 || --this.stepsLeft > 0) return undefined;
    this.stepsLeft = this.count;
    return this.report(activation, site, "count");
  }

  /** Unwinds first, so that a tail call drops its caller's return event, and this one can be noted. */
  onCall(activation: Activation, site: Site, body: () => Outcome): Outcome {
    const { machine } = site;
    const { thread } = machine;
    if (isFrame(activation)) watchLines(closureOf(activation).code);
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

/** The last statement started in each frame that runs watched code. */
const lastSites = new WeakMap<Frame, Site>();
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
    const lastSite = isFrame(activation) ? lastSites.get(activation) : undefined;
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
  if (hook && thread.hook) hook.isIdle = thread.hook.isIdle;
  thread.hook = hook;
  if (thread.isMain) machine.mainHook = hook;
  machine.interrupt();
  if (hook === undefined) return NO_VALUES;
  const isCurrent = thread === machine.thread;
  if (isCurrent) thread.standAt(native, machine.nativeSite);
  suspend(machine, "unwind");
  return pauseThen(machine, () => {
    watchRunningFunctions(thread);
    if (isCurrent && !hasReturnEvent.has(native)) {
      thread.continuation = returnEvent(native, machine.nativeSite, thread.continuation);
    }
    return NO_VALUES;
  });
}

function watchRunningFunctions(thread: Thread): void {
  const outermost = new Map<Frame | undefined, Continuation>();
  for (let next = thread.continuation; next; next = next.next) outermost.set(next.frame, next);
  for (const { activation, site } of levelsFrom(thread.top, thread.topSite)) {
    if (!isFrame(activation)) continue;
    watchLines(closureOf(activation).code);
    if (site.syntax && !lastSites.has(activation)) lastSites.set(activation, site);
    const last = outermost.get(activation);
    if (last && !hasReturnEvent.has(activation))
      last.next = returnEvent(activation, site, last.next);
  }
}

const watchedCode = new WeakSet<Code>();

/** Makes each statement report itself before it runs. */
function watchLines(code: Code): void {
  if (watchedCode.has(code)) return;
  watchedCode.add(code);
  for (const step of code.steps) {
    const { operand, site } = step;
    const evaluate = (frame: Frame) =>
      reach(frame, site!, true) === SUSPEND ? SUSPEND : operand.read(frame);
    step.setOperand(Operand.of({ evaluate }));
  }
}

/** Reports a new line, or a statement that was jumped back to. */
function reach(frame: Frame, site: Site, startsStatement: boolean): Suspend | undefined {
  const last = lastSites.get(frame);
  const isNewLine = last?.line !== site.line;
  if (!isNewLine && !startsStatement) return undefined;
  lastSites.set(frame, site);
  const { hook } = site.machine.thread;
  if (!hook?.isIdle || !hook.mask.includes("l") || (!isNewLine && site.offset > last!.offset))
    return undefined;
  return hook.report(frame, site, "line", site.line < 0 ? undefined : site.line);
}
