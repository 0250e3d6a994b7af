/** Where a step ends. */
import type { Thread } from "../../interpreter/control/thread.js";
import type { Machine } from "../../interpreter/machine.js";
import { isFrame, type Activation, type Frame } from "../../interpreter/model/frame.js";
import type { Site } from "../../interpreter/model/site.js";
import type { Run } from "../../interpreter/run.js";
import { stackFrom } from "../stacks.js";
import type { StopPoint } from "./stop-points.js";

/** Where a script is stopped. */
export interface Position {
  run: Run;
  thread: Thread;
  activation: Activation;
  site: Site;
}

export type Step = "next" | "stepIn" | "stepOut";

/** A place to stop at that is no breakpoint. */
export interface Goal {
  reason: "entry" | "pause" | "step";
  isReached(machine: Machine, frame: Frame, point: StopPoint): boolean;
}

export const anywhere = (reason: Goal["reason"]): Goal => ({ reason, isReached: () => true });

/**
 * A step in ends at the next line that the same call from the host runs. A step over or out ends in a function
 * that is under way, and so follows its coroutine through a yield. A step out of a coroutine's outermost function
 * ends in its resumer. Once the coroutine or the call has ended, a step ends anywhere.
 */
export function goalOf(step: Step, { run, thread, activation, site }: Position): Goal {
  const framesIn = (hasResumers: boolean) =>
    Array.from(
      stackFrom(thread, activation, site, hasResumers),
      (level) => level.activation,
    ).filter(isFrame);
  const own = framesIn(false);
  const callers = own.length > 1 || thread.isMain ? own.slice(1) : framesIn(true).slice(1);
  const frames = new Set(step === "stepOut" ? callers : own);
  return {
    reason: "step",
    isReached(machine, frame, point) {
      if (frame === activation && point.line === site.line && !point.isFirst) return false;
      if (step === "stepIn") return machine.run === run || !run.isUnderWay;
      return frames.has(frame) || thread.status === "dead";
    },
  };
}
