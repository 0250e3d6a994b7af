/** Calling a value. Call nodes take a short cut to `enter` for the usual Lua function. */
import { allocation } from "../../runtime/allocation.js";
import { pay, Price } from "../../runtime/prices.js";
import { FunctionValue, prepend, without, type Results, type Value } from "../../runtime/values.js";
import { runActions } from "../control/actions.js";
import { safepoint } from "../control/safepoint.js";
import { pauseThen, suspend, SUSPEND, type Outcome, type Suspend } from "../control/suspension.js";
import type { Machine } from "../machine.js";
import { Closure, directCodeOf } from "../model/closure.js";
import type { Code, DirectCall, ListCall } from "../model/closure.js";
import { EVENTS } from "../model/events.js";
import { errorInErrorHandling, failureFrom, raise, raiseFailure } from "../model/failure.js";
import {
  callerOfFrame,
  depthOf,
  depthOfFrame,
  DIRECT_ARGUMENTS,
  FIRST_SLOT,
  newFrame,
  siteOfFrame,
  store,
  type Activation,
  type Frame,
} from "../model/frame.js";
import { metamethod } from "../model/metatables.js";
import { isNative, type NativeBody, type NativeFunction } from "../model/native-function.js";
import type { Site } from "../model/site.js";
import type { Watch } from "../model/watch.js";
import { NativeCall } from "./native-call.js";

/** How far past the call depth a message handler may go. */
const HANDLER_DEPTH = 200;
/** The longest chain of `__index` or `__newindex`. */
export const MAX_CHAIN = 2000;
/** The JavaScript frames that a native call takes from `Machine.room`. */
const NATIVE_WEIGHT = 6;

/** Runs a Lua function in a frame that already holds its arguments. */
export function enter(machine: Machine, code: Code, frame: Frame, depth: number): Outcome {
  const { room } = machine;
  if (!machine.meter.takeStep() || room < code.weight || depth > machine.quickDepth) {
    return enterSlowly(machine, code, frame);
  }
  machine.room = room - code.weight;
  const results = runActions(code.body, frame);
  machine.room = room;
  // A body ends in a `return`, and catches its own jumps.
  return results as Outcome;
}

export function enterSlowly(machine: Machine, code: Code, frame: Frame): Outcome {
  const excess = depthOfFrame(frame) - machine.run.budget.callDepth;
  if (excess > 0 && (machine.thread.handlers === 0 || excess > HANDLER_DEPTH)) {
    return overflow(callerOfFrame(frame), siteOfFrame(frame), "stack overflow");
  }
  return startSlowly(frame, code.entry, code.weight, () =>
    machine.watch ? machine.watch.run(code, frame) : (runActions(code.body, frame) as Outcome),
  );
}

/** Handles the safepoint, the call hook and a full JavaScript stack, and then runs `body`. */
function startSlowly(
  activation: Activation,
  site: Site,
  weight: number,
  body: () => Outcome,
): Outcome {
  const { machine } = site;
  const run = () => {
    machine.room -= weight;
    const outcome = body();
    machine.room += weight;
    return outcome;
  };
  const start = () => {
    const { hook } = machine.thread;
    if (hook?.isIdle) return hook.onCall(activation, site, run);
    if (machine.room >= weight) return run();
    suspend(machine, "deep");
    return pauseThen(machine, run);
  };
  const isSuspended = machine.meter.isOverdrawn && safepoint(activation, site) === SUSPEND;
  return isSuspended ? pauseThen(machine, start) : start();
}

/** Inside a message handler, which already has extra room, this is `error in error handling`. */
export function overflow(activation: Activation | undefined, site: Site, message: string): Suspend {
  const { thread, unwinding } = site.machine;
  if (thread.handlers > 0) return unwinding.fail(errorInErrorHandling(activation, site));
  return raise(activation, site, message);
}

/** Calls any value from `site` in `caller`. The callee may keep `args`. */
export function call(
  caller: Activation | undefined,
  site: Site,
  callee: Value,
  args: Value[],
  depth = depthOf(caller) + 1,
): Outcome {
  if (isNative(callee)) return callNative(caller, site, callee, args, depth);
  if (callee instanceof Closure) return callClosure(caller, site, callee, args, depth);
  const target = followCallChain(caller, site, callee, args);
  if (target === SUSPEND) return SUSPEND;
  return call(
    caller,
    site.through(target.args.length - args.length),
    target.callee,
    target.args,
    depth,
  );
}

/** As `call`, for one or two arguments, which the usual Lua function gets without a list. */
export function callWithFew(
  caller: Activation,
  site: Site,
  callee: Value,
  count: 1 | 2,
  a: Value,
  b?: Value,
): Outcome {
  const code = directCodeOf(callee);
  if (code === undefined) return call(caller, site, callee, count === 1 ? [a] : [a, b]);
  const depth = depthOf(caller) + 1;
  return code.call(callee as Closure, caller, site, depth, a, b, undefined, undefined);
}

/** The `call` of code that has not been compiled. */
export const callDirectly: DirectCall = (callee, caller, site, depth, a, b, c, d) => {
  const code = callee.directCode!;
  return enter(
    site.machine,
    code,
    newFrame(code.frameSize, callee, caller, site, depth, a, b, c, d),
    depth,
  );
};

/** Follows `__call` from a value that is not a function. */
export function followCallChain(
  caller: Activation | undefined,
  site: Site,
  value: Value,
  args: Value[],
): { callee: FunctionValue; args: Value[] } | Suspend {
  const { machine } = site;
  for (let links = 0; links < machine.dialect.maxCallChain; links++) {
    const handler = metamethod(machine, value, EVENTS.call);
    if (handler === undefined)
      return raise(caller, site, machine.dialect.wording.badCall(site, value, args[0]));
    args = prepend(value, args);
    pay(Price.key);
    if (handler instanceof FunctionValue) return { callee: handler, args };
    value = handler;
  }
  return raise(caller, site, "'__call' chain too long; possible loop");
}

export function callClosure(
  caller: Activation | undefined,
  site: Site,
  callee: Closure,
  args: Value[],
  depth: number,
): Outcome {
  const code = callee.directCode;
  if (code === undefined) return callee.code.callWithList(callee, caller, site, depth, args);
  const { length } = args;
  const a = length > 0 ? args[0] : undefined;
  const b = length > 1 ? args[1] : undefined;
  const c = length > 2 ? args[2] : undefined;
  const d = length > 3 ? args[3] : undefined;
  return code.call(callee, caller, site, depth, a, b, c, d);
}

/** The `callWithList` of code that has not been compiled. */
export const callThroughFrame: ListCall = (callee, caller, site, depth, args) =>
  enter(site.machine, callee.code, frameWith(callee, caller, site, depth, args), depth);

export function frameWith(
  callee: Closure,
  caller: Activation | undefined,
  site: Site,
  depth: number,
  args: Value[],
): Frame {
  const { frameSize, parameterCount, varargSlot } = callee.code;
  const _ = undefined;
  const frame = newFrame(frameSize, callee, caller, site, depth, _, _, _, _);
  for (let index = 0; index < parameterCount; index++)
    frame[FIRST_SLOT + index] = index < args.length ? args[index] : undefined;
  if (varargSlot >= 0) store(frame, varargSlot, without(parameterCount, args));
  return frame;
}

/** Tries a native function's quick path, which is a step like any call. Undefined if it declines. */
// prettier-ignore
export function callQuickly(
  machine: Machine, { quick }: NativeFunction, count: number, a: Value, b: Value, c?: Value, d?: Value,
): Results {
  if (quick === undefined || machine.meter.stepsInSlice <= 0) return undefined;
  const results = quick(a, b, c, count, machine, d);
  if (results !== undefined) machine.meter.takeStep();
  return results;
}

export function callNative(
  caller: Activation | undefined,
  site: Site,
  callee: NativeFunction,
  args: Value[],
  depth: number,
): Outcome {
  const { machine } = site;
  const { room } = machine;
  const activation = new NativeCall(callee, caller, site, depth, args);
  if (args.length > DIRECT_ARGUMENTS) pay(Price.element * args.length);
  if (!machine.meter.takeStep() || room < NATIVE_WEIGHT) return startNativeSlowly(activation);
  machine.room = room - NATIVE_WEIGHT;
  const outcome = continueNative(activation, callee.body);
  machine.room = room;
  return outcome;
}

function startNativeSlowly(activation: NativeCall): Outcome {
  const { machine, callee, depth } = activation;
  // Library functions can call each other for ever too, through `__call`.
  if (depth > machine.run.budget.callDepth + HANDLER_DEPTH + 1) {
    return overflow(activation.caller, activation.site, "stack overflow");
  }
  return startSlowly(activation, machine.nativeSite, NATIVE_WEIGHT, () =>
    continueNative(activation, callee.body),
  );
}

/** Runs a part of a native function: turns what it throws into a Lua error, and accounts for its results. */
export function continueNative(
  activation: NativeCall,
  part: (call: NativeCall) => Outcome,
): Outcome {
  const { machine } = activation.site;
  let outcome: Outcome;
  try {
    outcome =
      machine.watch === undefined ? part(activation) : runWatched(machine.watch, activation, part);
  } catch (thrown) {
    return raiseFailure(failureFrom(thrown, activation, machine.nativeSite));
  }
  // The reserved memory is now either garbage or the results, which are counted next.
  if (activation.reservedBytes > 0 && outcome !== SUSPEND) {
    allocation.bytes = Math.max(0, allocation.bytes - activation.reservedBytes);
    activation.reservedBytes = 0;
  }
  return accounted(machine, outcome);
}

function runWatched(watch: Watch, call: NativeCall, part: NativeBody): Outcome {
  watch.onNativeStart(call);
  try {
    return part(call);
  } finally {
    watch.onNativeEnd(call);
  }
}

/** Counts what a library function gives as newly allocated. */
export function accounted<Given extends Outcome>(machine: Machine, outcome: Given): Given {
  if (typeof outcome === "string") {
    machine.memory.noteString(outcome.length);
  } else if (Array.isArray(outcome)) {
    // A pointer for each value.
    allocation.bytes += 8 * outcome.length;
    if (outcome.length > DIRECT_ARGUMENTS) pay(Price.glance * outcome.length);
    for (let index = 0; index < outcome.length; index++) {
      const value = outcome[index];
      if (typeof value === "string") machine.memory.noteString(value.length);
    }
  }
  return outcome;
}
