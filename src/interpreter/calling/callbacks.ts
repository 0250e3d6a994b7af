/**
 * The ways for a native function to call back into Lua.
 *
 * `callYielding` and `callUnyielding` may return `SUSPEND`. A native function deals with that by
 * returning it, by `continueWith`, or by being a generator wrapped in `pausable`:
 *
 *     let results = callYielding(call, test, [element]);
 *     if (results === SUSPEND) results = yield;
 *
 * `runNow` needs none of these, but promises cannot be awaited under it and the collector cannot
 * finish its work. It is for debug hooks.
 */
import type { Results, Value } from "../../runtime/values.js";
import { drive, pauseThen, SUSPEND, type Outcome, type Suspend } from "../control/suspension.js";
import type { Machine } from "../machine.js";
import { raise } from "../model/failure.js";
import type { Activation } from "../model/frame.js";
import type { NativeBody } from "../model/native-function.js";
import type { Site } from "../model/site.js";
import { call as callValue, continueNative, overflow } from "./calls.js";
import type { NativeCall } from "./native-call.js";

/** How deep unyielding callbacks and resumes may nest, and how much deeper in a message handler. */
export const MAX_NESTING = 200;
const HANDLER_NESTING = 20;

export function callYielding(call: NativeCall, callee: Value, args: Value[]): Outcome {
  return callValue(call, call.machine.nativeSite, callee, args, call.depth + 1);
}

/** For where Lua 5.4 forbids yielding. The callee can still wait for a promise. */
export function callUnyielding(
  caller: Activation | undefined,
  site: Site,
  callee: Value,
  args: Value[],
  depth?: number,
): Outcome {
  const { thread } = site.machine;
  if (enterBoundary(caller, site) === SUSPEND) return SUSPEND;
  const outcome = callValue(caller, site, callee, args, depth);
  if (outcome === SUSPEND) return leaveBoundaryLater(site.machine);
  thread.boundaries--;
  return outcome;
}

/** As `callUnyielding`, for an operation that may call a metamethod. */
export function unyielding<Result extends Outcome>(
  call: NativeCall,
  operation: (site: Site) => Result,
): Result | Suspend {
  const { thread, nativeSite } = call.machine;
  if (enterBoundary(call, nativeSite) === SUSPEND) return SUSPEND;
  const outcome = operation(nativeSite);
  if (outcome === SUSPEND) return leaveBoundaryLater(call.machine);
  thread.boundaries--;
  return outcome;
}

/** After an error, `pcall` restores `boundaries` instead, once the message handler has run. */
function leaveBoundaryLater(machine: Machine): Suspend {
  return pauseThen(machine, (results: Results) => {
    machine.thread.boundaries--;
    return results;
  });
}

function enterBoundary(caller: Activation | undefined, site: Site): Suspend | undefined {
  const { thread } = site.machine;
  const limit = thread.handlers > 0 ? MAX_NESTING + HANDLER_NESTING : MAX_NESTING;
  if (thread.nestingBelow + thread.boundaries >= limit)
    return overflow(caller, site, "C stack overflow");
  thread.boundaries++;
  return undefined;
}

/** Goes on with a native function when `outcome` has its results. `next` may throw a `Fault`. */
export function continueWith(
  call: NativeCall,
  outcome: Outcome,
  next: (results: Results) => Outcome,
): Outcome {
  if (outcome !== SUSPEND) return next(outcome);
  return pauseThen(call.machine, (results: Results) => continueNative(call, () => next(results)));
}

/**
 * Library code that can wait. It yields right after getting `SUSPEND`, and is handed the results.
 * After an error it is never resumed. It must `keep` the Lua values that only its variables hold.
 */
export type Pausable<Result = Outcome> = Generator<undefined, Result, Results>;

export function pausable(body: (call: NativeCall) => Pausable): NativeBody {
  return (call) => runPausable(call, body(call));
}

export function runPausable(call: NativeCall, generator: Pausable, input?: Results): Outcome {
  const { done, value } = generator.next(input);
  return done
    ? value
    : continueWith(call, SUSPEND, (results) => runPausable(call, generator, results));
}

/** Runs an operation to its end under a driver of its own. Throws its error as a `Failure`. */
export function runNow(caller: Activation, site: Site, operation: () => Outcome): Results {
  const { machine } = site;
  const { thread, unwinding } = machine;
  const { continuation, watch } = thread;
  if (machine.nestedDrivers >= MAX_NESTING) raise(caller, site, "C stack overflow");
  else enterBoundary(caller, site);
  if (unwinding.failure) throw unwinding.takeFailure();
  thread.continuation = undefined;
  machine.nestedDrivers++;
  machine.collector.shelve(continuation);
  try {
    let outcome = drive(machine, thread, operation());
    while (outcome === SUSPEND) {
      if (unwinding.failure) throw unwinding.takeFailure();
      outcome = drive(machine, thread, undefined);
    }
    thread.boundaries--;
    return outcome;
  } finally {
    machine.collector.unshelve();
    machine.nestedDrivers--;
    thread.continuation = continuation;
    thread.watch = watch;
  }
}
