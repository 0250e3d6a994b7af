import { LimitExceeded } from "../model/failure.js";
import type { Activation } from "../model/frame.js";
import type { Site } from "../model/site.js";
import { Jump, pauseThen, suspend, SUSPEND, type Suspend } from "./suspension.js";

/** What a safepoint gives when the step that reached it may go ahead, at once or after a resume. */
export const PROCEED = new Jump();

/**
 * Where the fuel runs out: at a call, the end of a loop's body or a backward `goto`. This is the one
 * slow path for the limits, the count hook, the collector and the event loop's turn.
 */
export function safepoint(activation: Activation, site: Site, isStep = true): Jump | Suspend {
  const { machine } = site;
  if (isStep && machine.meter.stepsInSlice >= 0) return sample(activation, site);
  const { run, thread, memory, collector } = machine;
  machine.meter.endSlice();
  try {
    run.budget.check();
  } catch (limit) {
    if (limit instanceof LimitExceeded) Object.assign(limit, { activation, site });
    throw limit;
  }
  machine.meter.startSlice();
  // A thread with a hook has no fuel, and so no other samples.
  if (thread.hook !== undefined) machine.watch?.onSample(activation, site);
  if (isStep && thread.hook?.onStep(activation, site) === SUSPEND) return SUSPEND;
  memory.absorbAllocations();
  memory.unseenBytes = 0;
  if (collector.isDue()) machine.collect(activation, site);
  else if (run.parking.isTurnDue()) run.parking.giveTurn(activation, site);
  else if (machine.alwaysSuspend) suspend(machine, "unwind");
  else return PROCEED;
  return pauseThen(machine, () => PROCEED);
}

/** The fuel ran out only for a sample, which must change nothing that a script can see. */
function sample(activation: Activation, site: Site): Jump | Suspend {
  const { machine } = site;
  machine.watch?.onSample(activation, site);
  const hasNewCode = machine.jit?.sample(activation, site);
  machine.meter.planSample(false);
  if (!hasNewCode) return PROCEED;
  suspend(machine, "unwind");
  return pauseThen(machine, () => PROCEED);
}
