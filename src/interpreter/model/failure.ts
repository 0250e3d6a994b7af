/** Errors on their way to a `pcall` or to the host. */
import { Fault } from "../../runtime/fault.js";
import { detached } from "../../runtime/strings.js";
import type { Value } from "../../runtime/values.js";
import type { Suspend } from "../control/suspension.js";
import { isFrame, type Activation } from "./frame.js";
import type { Site } from "./site.js";

/** A Lua error. It keeps the stack where it was raised, for message handlers and tracebacks. */
export class Failure {
  /** Set for `error in error handling`, which no message handler is called for. */
  isFinal = false;
  /** Set for Ctrl-C, which passes through `coroutine.resume`. */
  isInterruption = false;
  /** The host's exception, if one caused this. */
  cause: unknown = undefined;

  constructor(
    readonly value: Value,
    readonly activation: Activation | undefined,
    readonly site: Site,
  ) {}

  /** The error after any message handler has run: some dialects replace nil. */
  get handled(): Failure {
    const { nilError } = this.site.machine.dialect.wording;
    return this.value === undefined && nilError !== undefined ? this.withValue(nilError) : this;
  }

  withValue(value: Value): Failure {
    const failure = new Failure(value, this.activation, this.site);
    failure.cause = this.cause;
    return failure;
  }
}

/** Thrown to end a whole run. Nothing in Lua can catch it, and no Lua code runs after it. */
export class Halt {}

export type LimitName = "steps" | "timeMs" | "memoryBytes" | "signal";

export class LimitExceeded extends Halt {
  /** Where the script was, if it was running. */
  site: Site | undefined;
  activation: Activation | undefined;

  /** @param reason the abort signal's reason */
  constructor(
    readonly limit: LimitName,
    readonly reason?: unknown,
  ) {
    super();
  }
}

/** `chunk:line: `, or nothing for a library function. */
export function positionOf({ prototype, line, machine }: Site): string {
  const shown = line < 0 ? (machine.dialect.wording.unknownLine ?? line) : line;
  return prototype ? `${prototype.chunk.shortName}:${shown}: ` : "";
}

/** Adds the position. Copies the message, which may be a slice that keeps a long string alive. */
function placed(site: Site, message: string): string {
  const { wording } = site.machine.dialect;
  return detached(positionOf(site) + (wording.rephrase?.(message) ?? message));
}

/** For an error that is new, and not one that is being passed on. */
export function raiseFailure(failure: Failure): Suspend {
  const { watch, unwinding } = failure.site.machine;
  const suspension = watch?.onError(failure);
  return suspension === undefined ? unwinding.fail(failure) : suspension;
}

export function raiseValue(activation: Activation | undefined, site: Site, value: Value): Suspend {
  return raiseFailure(new Failure(value, activation, site));
}

export function raise(activation: Activation | undefined, site: Site, message: string): Suspend {
  site.machine.memory.noteString(message.length);
  return raiseValue(activation, site, placed(site, message));
}

export function errorInErrorHandling(activation: Activation | undefined, site: Site): Failure {
  const failure = new Failure("error in error handling", activation, site);
  failure.isFinal = true;
  return failure;
}

/** The Lua error for what was thrown in `activation`. Rethrows what must not be caught. */
export function failureFrom(
  thrown: unknown,
  activation: Activation | undefined,
  site: Site,
): Failure {
  if (thrown instanceof Failure) return thrown;
  if (thrown instanceof LimitExceeded && thrown.site === undefined) {
    thrown.activation = activation;
    thrown.site = site;
  }
  const fault = thrown instanceof RangeError ? faultOfEngine(thrown) : thrown;
  if (!(fault instanceof Fault)) throw thrown;
  // A library function reports the line of its caller.
  const blamed = activation && !isFrame(activation) && fault.positioned ? activation.site : site;
  site.machine.memory.noteString(fault.message.length);
  const failure = new Failure(placed(blamed, fault.message), activation, site);
  failure.cause = fault.cause;
  return failure;
}

/** V8 throws a `RangeError` when its stack is full, or a string, array or buffer is too large. */
function faultOfEngine({ message }: RangeError): Fault {
  return message.includes("call stack")
    ? new Fault("stack overflow")
    : new Fault("not enough memory", false);
}
