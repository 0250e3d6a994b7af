/**
 * Catching errors: message handlers first, on the stack where the error arose, and then `<close>`
 * variables.
 */
import { first, prepend, Traceable } from "../../runtime/values.js";
import type { Results, Tracer, Value } from "../../runtime/values.js";
import { FREE_LIST_LENGTH } from "../control/budget.js";
import type { Detached } from "../control/parking.js";
import { CATCHES, pauseThen, SUSPEND, type Outcome } from "../control/suspension.js";
import type { Machine } from "../machine.js";
import { EVENTS } from "../model/events.js";
import { errorInErrorHandling, failureFrom, type Failure } from "../model/failure.js";
import { depthOf, type Activation } from "../model/frame.js";
import { metamethod } from "../model/metatables.js";
import type { Site } from "../model/site.js";
import { callUnyielding, MAX_NESTING } from "./callbacks.js";
import { accounted, call as callValue, overflow } from "./calls.js";

/** A message handler that fails is called for its own error, this many times at most. */
const MAX_HANDLER_CALLS = MAX_NESTING + 20;

/** Each nested `pcall` prepends to the results, so without a limit that work would be quadratic. */
const MAX_GUARDS = 10_000;

/** Callbacks for the ways that a protected call can end. */
export interface Ending {
  returned(results: Results): Outcome;
  failed(failure: Failure): Outcome;
  /** Called when a task starts waiting for a promise. */
  detached?(wait: Detached): Outcome;
}

/** `true` and the results, or `false` and the error. */
export const AS_STATUS: Ending = {
  returned: (results) => prepend(true, results),
  failed: (failure) => [false, failure.value],
};

/** A protected call: saves a thread's state, and restores it after an error. */
export class Guard extends Traceable {
  private readonly machine: Machine;
  private readonly boundaries: number;
  private readonly handlers: number;
  private readonly guards: number;
  private readonly room: number;
  failure: Failure | undefined = undefined;
  /** How many `<close>` variables are to stay open. */
  openVariables: number;

  /** @param caller with `site`, where `__close` methods appear to be called from */
  constructor(
    private readonly caller: Activation | undefined,
    private readonly site: Site,
    private readonly ending: Ending,
    readonly handler?: Value,
  ) {
    super();
    const { thread, room } = (this.machine = site.machine);
    this.boundaries = thread.boundaries;
    this.handlers = thread.handlers;
    this.guards = thread.guards++;
    this.openVariables = thread.toClose?.length ?? 0;
    this.room = room;
  }

  call(callee: Value, args: Value[]): Outcome {
    if (this.guards >= MAX_GUARDS)
      return this.watch(overflow(this.caller, this.site, "C stack overflow"));
    let outcome: Outcome;
    try {
      outcome = callValue(this.caller, this.site, callee, args);
    } catch (thrown) {
      // Reached only when V8 runs out of stack or memory in an evaluator node.
      this.machine.room = this.room;
      outcome = this.machine.unwinding.fail(failureFrom(thrown, this.caller, this.site));
    }
    return this.watch(outcome);
  }

  /** Protects an operation that was started just after this guard was made. */
  watch(outcome: Outcome): Outcome {
    if (outcome !== SUSPEND) {
      this.machine.thread.guards = this.guards;
      if (Array.isArray(outcome) && outcome.length > FREE_LIST_LENGTH)
        this.machine.memory.noteList(outcome.length);
      return this.ending.returned(outcome);
    }
    const failure = this.machine.unwinding.takeFailure();
    return failure ? this.recover(failure) : this.catchLater((later) => this.watchLater(later));
  }

  /** A `pcall` pays for its results whether or not it has been suspended, which depends on the JIT. */
  private watchLater(outcome: Outcome): Outcome {
    const results = this.watch(outcome);
    return this.ending === AS_STATUS ? accounted(this.machine, results) : results;
  }

  private catchLater(next: (outcome: Outcome) => Outcome): Outcome {
    return pauseThen(this.machine, next, this, CATCHES);
  }

  private recover(failure: Failure, handlerCalls = 0): Outcome {
    const { machine, handler } = this;
    if (handler === undefined || failure.isFinal) return this.closeVariables(failure);
    const { activation, site } = (this.failure = failure);
    if (handlerCalls === MAX_HANDLER_CALLS)
      return this.closeVariables(errorInErrorHandling(activation, site));
    // Only the first call gets the full depth, or a handler that overflows would take minutes.
    const depth = handlerCalls > 0 ? machine.run.budget.callDepth + 1 : depthOf(activation) + 1;
    // As in C Lua, a handler that keeps failing gets this message before the limit.
    const value = handlerCalls === MAX_NESTING - 1 ? "C stack overflow" : failure.value;
    const handled = (outcome: Outcome): Outcome => {
      if (outcome !== SUSPEND) return this.closeVariables(failure.withValue(first(outcome)));
      const next = machine.unwinding.takeFailure();
      return next ? this.recover(next, handlerCalls + 1) : this.catchLater(handled);
    };
    machine.thread.handlers++;
    return handled(
      callUnyielding(activation, site.withPurpose("position"), handler, [value], depth),
    );
  }

  /** Closes what was opened under the guard. An error in a `__close` replaces `failure`. */
  closeVariables(failure: Failure | undefined): Outcome {
    const { machine } = this;
    const { thread } = machine;
    this.failure = failure = failure?.handled;
    thread.boundaries = this.boundaries;
    thread.handlers = this.handlers;
    thread.guards = this.guards;
    while (thread.toClose !== undefined && thread.toClose.length > this.openVariables) {
      const outcome = closeNewest(this.caller, this.site, failure?.value);
      if (outcome === SUSPEND) return this.awaitClosing();
    }
    return failure ? this.ending.failed(failure) : this.ending.returned([]);
  }

  /** Goes through the driver even after an error, so that many failing variables need no deep stack. */
  awaitClosing(): Outcome {
    const { unwinding } = this.machine;
    const raised = unwinding.takeFailure();
    if (raised) unwinding.reason = "deep";
    return this.catchLater((outcome) => {
      const next = outcome === SUSPEND ? unwinding.takeFailure() : raised;
      return next ? this.recover(next) : this.closeVariables(this.failure);
    });
  }

  trace(tracer: Tracer): void {
    tracer.visit([this.handler, this.failure?.value]);
  }
}

/** Takes the newest `<close>` variable off the running thread, and calls its `__close`. */
export function closeNewest(caller: Activation | undefined, site: Site, error: Value): Outcome {
  const { machine } = site;
  const value = machine.thread.toClose!.pop();
  const args = error === undefined && !machine.dialect.closesWithNil ? [value] : [value, error];
  return callValue(caller, site, metamethod(machine, value, EVENTS.close), args);
}
