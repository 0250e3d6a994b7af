/**
 * A function under a debug hook runs a second copy of its nodes, which has probes in it. The copy has
 * the same actions and the same frame, so a call that is under way can move from one to the other.
 */
import type { Watcher } from "../builder/probes.js";
import { buildWatchedCode } from "../builder/statements.js";
import type { Action } from "../control/actions.js";
import { Jump } from "../control/suspension.js";
import type { Thread } from "../control/thread.js";
import type { Closure, Code, Prototype } from "../model/closure.js";
import { closureOf } from "../model/frame.js";
import { BackwardGoto } from "../nodes/loops.js";

export class WatchedCode {
  readonly body: Action;
  /** For each action, statement and jump, its counterpart in the other copy. */
  readonly watchedParts = new Map<unknown, unknown>();
  readonly plainParts = new Map<unknown, unknown>();

  constructor(prototype: Prototype, plain: Code, watcher: Watcher) {
    const watched = buildWatchedCode(prototype, plain.upvalues, watcher);
    this.body = watched.body;
    plain.actions.forEach((action, index) => {
      const others = partsOf(watched.actions[index]);
      partsOf(action).forEach((part, at) => this.pair(part, others[at]));
    });
  }

  private pair(plain: object | undefined, watched: object | undefined): void {
    if (plain === undefined || plain.constructor !== watched?.constructor) return;
    this.watchedParts.set(plain, watched);
    this.plainParts.set(watched, plain);
  }
}

function partsOf(action: Action): (object | undefined)[] {
  const { node, constant } = action.operand;
  const jump = node instanceof BackwardGoto ? node.jump : constant;
  return [action, node, jump instanceof Jump ? jump : undefined];
}

/**
 * Moves the calls on a thread's stack to another copy of their code. Each call finishes its current
 * statement in the old copy.
 *
 * @param partsFor gives the counterparts of a function's parts, or nothing to leave it where it is
 */
export function moveCalls(
  thread: Thread,
  partsFor: (closure: Closure) => Map<unknown, unknown> | undefined,
): void {
  for (let next = thread.continuation; next; next = next.next) {
    const parts = next.frame && partsFor(closureOf(next.frame));
    next.node = (parts?.get(next.node) as typeof next.node | undefined) ?? next.node;
    next.held = parts?.get(next.held) ?? next.held;
  }
}
