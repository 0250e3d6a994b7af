/**
 * Suspension: the one mechanism behind coroutines, deep recursion, promises, limits, collection
 * and errors.
 *
 * Whatever must stop returns `SUSPEND`. Each node that gets `SUSPEND` from a child calls `pause`,
 * which notes what the node had computed, and returns `SUSPEND` too. So the JavaScript stack unwinds
 * into a list of continuations, innermost first. `drive` then takes one at a time and hands it the
 * result of the one before. It never rebuilds the stack, so a yield costs only the nodes entered
 * since the last resume.
 *
 * What must stay true:
 * - A node with nothing left to do but pass a result on needs no continuation. Therefore `resume`
 *   can be given a list where the node asked for one value, and must take `first` of it.
 * - Every Lua value that a continuation needs is in its `held`, where the collector looks.
 * - An error is a suspension that is not resumed: `pause` notes nothing while there is a failure.
 */
import { allocation, CONTINUATION_BYTES, FRAME_BYTES } from "../../runtime/allocation.js";
import type { Results, Value } from "../../runtime/values.js";
import type { Machine } from "../machine.js";
import { failureFrom, type Failure } from "../model/failure.js";
import { bytesOf, siteOfFrame, type Frame } from "../model/frame.js";
import type { Action } from "./actions.js";
import type { Thread } from "./thread.js";

export const SUSPEND = null;
export type Suspend = typeof SUSPEND;

/** What a call or an operation gives. */
export type Outcome = Results | Suspend;
/** What an expression gives. */
export type Single = Value | Suspend;
/** What a statement gives: undefined to go on, a jump, or what its function returns. */
export type Signal = Outcome | Jump;

/** A `break`, `continue` or `goto` on its way out to its loop or sequence of actions. */
export class Jump {
  /** Whether it is a label to which a `goto` leads back. */
  isBackward = false;
  sequence: object | undefined = undefined;
  /** For a label, the action to go on with. */
  target: Action | undefined = undefined;
}

export interface Resumable<Held> {
  /**
   * @param input the result that the node was waiting for
   * @param stage a small number, not negative, that says where the node paused
   */
  resume(frame: Frame, input: Signal, stage: number, held: Held): Signal;
}

export class Continuation {
  next: Continuation | undefined = undefined;

  constructor(
    public node: Resumable<never>,
    readonly frame: Frame | undefined,
    readonly stage: number,
    public held: unknown,
  ) {}
}

/** The `stage` of a continuation that is resumed, with `SUSPEND`, when an error reaches it. */
export const CATCHES = -1;

/** How far a suspension unwinds. */
type Reason =
  /** To the nearest driver with room on the JavaScript stack. */
  | "deep"
  /** To whatever resumed the thread. */
  | "yield"
  /** As far as possible, and then resumes at once. */
  | "unwind"
  /** As `wait`, but only to the enclosing task, if any, so that other tasks can run. */
  | "await"
  /** To the host, which goes on when a promise has settled. */
  | "wait";

export class Unwinding {
  reason: Reason = "deep";
  failure: Failure | undefined = undefined;
  /** A frame that has made a tail call. Dropping its continuations is what makes the call proper. */
  finished: Frame | undefined = undefined;
  private innermost: Continuation | undefined = undefined;
  private outermost: Continuation | undefined = undefined;

  add(node: Resumable<never>, frame: Frame | undefined, stage: number, held: unknown): Suspend {
    if (this.failure !== undefined || (frame === this.finished && frame !== undefined))
      return SUSPEND;
    const continuation = new Continuation(node, frame, stage, held);
    if (this.outermost === undefined) this.innermost = continuation;
    else this.outermost.next = continuation;
    this.outermost = continuation;
    // Only these kinds pile up. The others are resumed at once, or belong to one waiting run.
    if (this.reason === "yield" || this.reason === "deep")
      allocation.bytes += CONTINUATION_BYTES + (frame === undefined ? FRAME_BYTES : bytesOf(frame));
    return SUSPEND;
  }

  /** Puts the new continuations in front of those that the thread already had. */
  moveTo(thread: Thread): void {
    let rest = thread.continuation;
    while (rest?.frame !== undefined && rest.frame === this.finished) rest = rest.next;
    if (this.outermost !== undefined) this.outermost.next = rest;
    thread.continuation = this.innermost ?? rest;
    this.clear();
  }

  fail(failure: Failure): Suspend {
    this.clear();
    this.failure = failure;
    return SUSPEND;
  }

  /** Catches the error, if that is what is unwinding. */
  takeFailure(): Failure | undefined {
    const { failure } = this;
    if (failure !== undefined) this.clear();
    return failure;
  }

  clear(): void {
    this.innermost = this.outermost = this.finished = this.failure = undefined;
  }
}

export function pause<Held>(
  node: Resumable<Held>,
  frame: Frame,
  stage: number,
  held: Held,
): Suspend {
  return siteOfFrame(frame).machine.unwinding.add(node, frame, stage, held);
}

/** As `pause`, for a callback with no node or frame. */
export function pauseThen<Input extends Signal>(
  machine: Machine,
  next: (input: Input) => Signal,
  held?: unknown,
  stage = 0,
): Suspend {
  const node = { resume: (_: Frame, input: Input) => next(input) };
  return machine.unwinding.add(node, undefined, stage, held);
}

/** Passes the results of `outcome` to `next`, now or once it has them. */
export function andThen<Result extends Signal>(
  machine: Machine,
  outcome: Outcome,
  next: (results: Results) => Result,
  held?: unknown,
): Result | Suspend {
  return outcome === SUSPEND ? pauseThen(machine, next, held) : next(outcome);
}

export function suspend(machine: Machine, reason: Reason): Suspend {
  machine.unwinding.reason = reason;
  return SUSPEND;
}

/** A driver with less room than this passes a deep recursion on to the driver that called it. */
const MIN_ROOM = 500;
/** The JavaScript frames that a driver takes from `Machine.room`. */
const DRIVER_WEIGHT = 8;

/**
 * Runs a thread's continuations, starting from `outcome`, until they are used up. `SUSPEND` means
 * that the caller must deal with the suspension or failure; the thread's state is then saved.
 */
export function drive(machine: Machine, thread: Thread, outcome: Outcome): Outcome {
  const { room, unwinding } = machine;
  if (thread.watch !== machine.watch && outcome !== SUSPEND)
    (machine.watch ?? thread.watch)!.update(thread);
  let signal: Signal = outcome;
  for (;;) {
    let next = thread.continuation;
    if (signal === SUSPEND && unwinding.failure !== undefined) {
      while (next !== undefined && next.stage !== CATCHES) next = next.next;
    } else if (signal === SUSPEND) {
      unwinding.moveTo(thread);
      if (unwinding.reason !== "deep" || room < MIN_ROOM) break;
      next = thread.continuation;
      signal = undefined;
    }
    thread.continuation = next?.next;
    if (next === undefined) break;
    machine.room = room - DRIVER_WEIGHT;
    try {
      signal = next.node.resume(next.frame!, signal, next.stage, next.held as never);
    } catch (thrown) {
      signal = unwinding.fail(failureFrom(thrown, next.frame, machine.nativeSite));
    }
  }
  machine.room = room;
  // Every jump is caught by a node of its own function.
  return signal as Outcome;
}
