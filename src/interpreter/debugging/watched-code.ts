/**
 * A function that a debug hook or a tool watches runs a copy of its nodes, which has probes in it. The copy
 * has the same actions and the same frame, so a call that is under way can move from one to the other.
 */
import type { Prober, ProbeSource } from "../builder/probes.js";
import { buildWatchedCode } from "../builder/statements.js";
import { Action } from "../control/actions.js";
import { Jump, pause, SUSPEND } from "../control/suspension.js";
import type { Thread } from "../control/thread.js";
import type { Closure, Code } from "../model/closure.js";
import { closureOf } from "../model/frame.js";
import { BackwardGoto } from "../nodes/loops.js";

/** For each action, statement and jump of any copy, its counterpart in the original. */
const originals = new WeakMap<object, object>();

/** The actions of any copy that have no counterpart: probes and tolls. */
const extras = new WeakSet<object>();

export const originalOf = <Part>(part: Part) => (originals.get(part as object) ?? part) as Part;

class WatchedCode {
  readonly body: Action;
  /** By their counterparts in the original. */
  readonly parts = new Map<unknown, object>();

  constructor({ prototype, code }: Closure, prober: Prober) {
    const copy = buildWatchedCode(prototype, code.upvalues, prober);
    this.body = copy.body;
    code.actions.forEach((action, index) => {
      const others = partsOf(copy.actions[index]);
      partsOf(action).forEach((part, at) => this.pair(part, others[at]));
    });
    for (const sequence of new Set(copy.actions.map((action) => action.sequence)))
      for (const action of sequence) if (!originals.has(action)) extras.add(action);
  }

  private pair(original: object | undefined, copy: object | undefined): void {
    if (original === undefined || original.constructor !== copy?.constructor) return;
    this.parts.set(original, copy);
    originals.set(copy, original);
  }
}

function partsOf(action: Action): (object | undefined)[] {
  const { node, constant } = action.operand;
  const jump = node instanceof BackwardGoto ? node.jump : constant;
  return [action, node, jump instanceof Jump ? jump : undefined];
}

/** A probe that suspends is followed by the next when it is resumed. */
function both(first: Prober, second: Prober): Prober {
  return (...place) => {
    const [a, b] = [first(...place), second(...place)];
    if (!a || !b) return a ?? b;
    const rest = { resume: b };
    return (frame) => (a(frame) === SUSPEND ? pause(rest, frame, 0, undefined) : b(frame));
  };
}

/** The copies that have the probes of some sources. Each is built when it is first needed. */
export class Copies {
  private readonly byCode = new WeakMap<Code, WatchedCode>();

  constructor(readonly sources: ProbeSource[]) {}

  of(closure: Closure): WatchedCode {
    let copy = this.byCode.get(closure.code);
    if (copy === undefined) {
      const probers = this.sources.map((source) => source.proberFor(closure.prototype));
      this.byCode.set(closure.code, (copy = new WatchedCode(closure, probers.reduce(both))));
    }
    return copy;
  }
}

/** For a call that is suspended in a probe: actions that do the extras up to the next statement, and then move. */
function bridged(probe: Action, moved: (action: Action | undefined) => Action | undefined): Action {
  const chain: Action[] = [];
  let action: Action | undefined = probe;
  for (; action && extras.has(action); action = action.next)
    chain.push(new Action(action.kind, action.operand, -1, []));
  chain.forEach((link, index) => {
    link.next = chain[index + 1] ?? moved(action);
    extras.add(link);
  });
  return chain[0];
}

/**
 * Moves the calls on a thread's stack to `copies`, or else to the original code. Each call finishes its
 * current statement where it is.
 */
export function moveCalls(thread: Thread, copies: Copies | undefined): void {
  for (let next = thread.continuation; next; next = next.next) {
    if (next.frame === undefined) continue;
    const parts = copies?.of(closureOf(next.frame)).parts;
    const moved = <Part>(part: Part) => {
      const original = originalOf(part);
      return (parts?.get(original) ?? original) as Part;
    };
    next.node = extras.has(next.node) ? bridged(next.node as Action, moved) : moved(next.node);
    next.held = moved(next.held);
  }
}
