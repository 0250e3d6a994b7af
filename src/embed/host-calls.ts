import type { NativeCall } from "../interpreter/calling/native-call.js";
import { waitFor } from "../interpreter/calling/promises.js";
import type { Outcome } from "../interpreter/control/suspension.js";
import { Failure, Halt, LimitExceeded, positionOf } from "../interpreter/model/failure.js";
import { NativeFunction } from "../interpreter/model/native-function.js";
import { Fault } from "../runtime/fault.js";
import { pay, Price } from "../runtime/prices.js";
import { fromText } from "../runtime/strings.js";
import type { Results, Value } from "../runtime/values.js";
import { applyTo, applyUnchecked } from "./arguments.js";
import type { Boundary } from "./boundary.js";
import { declaredOf, type HostFunction } from "./declarations.js";
import { originOf } from "./errors.js";
import type { Handover } from "./handover.js";
import { textOfThrown } from "./host.js";
import type { Keeping } from "./keeping.js";
import { isContainer, isError, isPromise } from "./kinds.js";
import { MultipleValues } from "./values.js";

type Converter = (boundary: Boundary, result: unknown) => Results;

export function resultsOf(boundary: Boundary, result: unknown): Results {
  if (typeof result !== "object") return boundary.toLua(result);
  return result instanceof MultipleValues
    ? result.values.map((value) => boundary.toLua(value))
    : boundary.toLua(result);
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
  const { handover: outer, hostCall } = boundary;
  boundary.handover = undefined;
  boundary.hostCall = call;
  let result: unknown;
  let hasThrown = false;
  try {
    result = action(call);
    if (boundary.handover === undefined && !isPromise(result)) {
      boundary.handover = outer;
      boundary.hostCall = hostCall;
      return convert(boundary, result);
    }
  } catch (thrown) {
    [result, hasThrown] = [thrown, true];
  }
  const handover = boundary.handover === outer ? undefined : (boundary.handover as Handover);
  boundary.handover = outer;
  boundary.hostCall = hostCall;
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

/** @param keeping the memory that `callee` may have kept from the call that returned it */
export function nativeFor(
  boundary: Boundary,
  callee: HostFunction,
  keeping?: Keeping,
): NativeFunction {
  const action = declaredOf(callee)
    ? (call: NativeCall) => applyTo(boundary, callee, undefined, call, 0)
    : ({ args }: NativeCall) => applyUnchecked(boundary, callee, undefined, args, 0);
  return new NativeFunction((call) => callHost(boundary, call, action), keeping);
}
