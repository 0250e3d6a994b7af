import type { NativeCall } from "../interpreter/calling/native-call.js";
import { waitFor } from "../interpreter/calling/promises.js";
import type { Outcome } from "../interpreter/control/suspension.js";
import { Failure, Halt, LimitExceeded, positionOf } from "../interpreter/model/failure.js";
import { NativeFunction } from "../interpreter/model/native-function.js";
import { Fault } from "../runtime/fault.js";
import { pay, Price } from "../runtime/prices.js";
import { fromText } from "../runtime/strings.js";
import { without, type Results, type Value } from "../runtime/values.js";
import type { Boundary } from "./boundary.js";
import { originOf } from "./errors.js";
import type { Handover } from "./handover.js";
import { textOfThrown } from "./host.js";
import type { Keeping } from "./keeping.js";
import { isContainer, isError } from "./kinds.js";
import { MultipleValues } from "./values.js";

type Converter = (boundary: Boundary, result: unknown) => Results;

export function resultsOf(boundary: Boundary, result: unknown): Results {
  if (typeof result !== "object") return boundary.toLua(result);
  return result instanceof MultipleValues
    ? result.values.map((value) => boundary.toLua(value))
    : boundary.toLua(result);
}

export function isPromise(value: unknown): value is PromiseLike<unknown> {
  return (
    typeof value === "object" && typeof (value as PromiseLike<unknown> | null)?.then === "function"
  );
}

/** The Lua value for thrown data, a handle or a listed class's instance. Otherwise undefined. */
function thrownValue(boundary: Boundary, thrown: unknown): Value {
  if (typeof thrown === "number" || typeof thrown === "boolean") return boundary.toLua(thrown);
  if (typeof thrown !== "object" || thrown === null) return undefined;
  const { classes, identities } = boundary;
  const known =
    (identities.receiver?.object === thrown ? identities.receiver.value : undefined) ??
    classes?.valueOf(thrown) ??
    (isError(thrown) ? undefined : identities.inLua.get(thrown));
  try {
    return known ?? (isContainer(thrown) ? boundary.toLua(thrown) : undefined);
  } catch (failed) {
    if (failed instanceof Halt) throw failed;
    return undefined;
  }
}

/** What to throw inside Lua for what host code threw. */
function failureOf(boundary: Boundary, call: NativeCall, thrown: unknown): Failure | Halt {
  const { machine } = call;
  const origin = originOf(thrown);
  if (thrown instanceof Halt) return thrown;
  if (origin instanceof LimitExceeded) machine.run.budget.check();
  if (origin instanceof Failure && origin.site.machine === machine)
    return origin.withValue(origin.value);
  pay(Price.error);
  const text = () =>
    positionOf(call.site) +
    (thrown instanceof Fault ? thrown.message : fromText(textOfThrown(thrown)));
  const failure = new Failure(thrownValue(boundary, thrown) ?? text(), call, machine.nativeSite);
  failure.cause = thrown instanceof Fault ? undefined : thrown;
  return failure;
}

/** Runs host code for a call from Lua, and waits if it gives a promise. */
export function callHost(
  boundary: Boundary,
  call: NativeCall,
  action: (call: NativeCall) => unknown,
  convert: Converter = resultsOf,
): Outcome {
  const outer = boundary.handover;
  boundary.handover = undefined;
  let result: unknown;
  let hasThrown = false;
  try {
    result = action(call);
    if (boundary.handover === undefined && !isPromise(result)) {
      boundary.handover = outer;
      return convert(boundary, result);
    }
  } catch (thrown) {
    [result, hasThrown] = [thrown, true];
  }
  const handover = boundary.handover === outer ? undefined : (boundary.handover as Handover);
  boundary.handover = outer;
  return !hasThrown && isPromise(result)
    ? awaitHost(boundary, call, result, convert, handover)
    : conclude(boundary, call, result, hasThrown, convert, handover);
}

/** Gives Lua what the host has returned or thrown. */
function conclude(
  boundary: Boundary,
  call: NativeCall,
  result: unknown,
  hasThrown: boolean,
  convert: Converter,
  handover: Handover | undefined,
): Results {
  handover?.end(call);
  boundary.lastHandover = handover;
  try {
    if (hasThrown) throw result;
    return convert(boundary, result);
  } catch (thrown) {
    throw failureOf(boundary, call, thrown);
  } finally {
    boundary.lastHandover = undefined;
  }
}

function awaitHost(
  boundary: Boundary,
  call: NativeCall,
  promise: PromiseLike<unknown>,
  convert: Converter,
  handover: Handover | undefined,
): Outcome {
  const { identities } = boundary;
  // Ignore a receiver that belongs to an enclosing call.
  const receiver = identities.receiver?.value === call.arg(1) ? identities.receiver : undefined;
  return waitFor(call, promise, (settled) => {
    const hasThrown = settled.status === "rejected";
    const result = hasThrown ? settled.reason : settled.value;
    return identities.receiving(receiver, () =>
      conclude(boundary, call, result, hasThrown, convert, handover),
    );
  });
}

/** More arguments could overflow the JavaScript stack. */
export const MAX_HOST_ARGUMENTS = 60_000;

export type HostFunction = (...args: unknown[]) => unknown;

/** Calls a host function with the arguments from `start` on. Short calls allocate no list. */
export function applyTo(
  boundary: Boundary,
  callee: HostFunction,
  receiver: unknown,
  args: Value[],
  start: number,
): unknown {
  const count = args.length - start;
  if (count === 0) return callee.call(receiver);
  if (count === 1) return callee.call(receiver, boundary.toHost(args[start]));
  if (count === 2 && typeof args[start + 1] !== "object")
    return callee.call(receiver, boundary.toHost(args[start]), boundary.toHost(args[start + 1]));
  if (count > MAX_HOST_ARGUMENTS) throw new Fault("too many arguments for a host function");
  return callee.apply(receiver, boundary.toHostList(without(start, args)));
}

/** @param keeping the memory that `callee` may have kept from the call that returned it */
export function hostFunction(
  boundary: Boundary,
  callee: HostFunction,
  keeping?: Keeping,
): NativeFunction {
  const action = ({ args }: NativeCall) => applyTo(boundary, callee, undefined, args, 0);
  return new NativeFunction((call) => callHost(boundary, call, action), keeping);
}
