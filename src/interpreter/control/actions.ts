/**
 * Statements. A block is a linked list of actions, and the branches of an `if` join up again at the
 * action after it, so that one loop runs a whole function body or loop body. That loop does the
 * commonest statements itself, which saves a call for each.
 */
import { first, isTruthy, type Results, type Value } from "../../runtime/values.js";
import type { Frame } from "../model/frame.js";
import type { Site } from "../model/site.js";
import type { Operand } from "../nodes/node.js";
import { Jump, pause, SUSPEND, type Signal } from "./suspension.js";

/** What an action does with the result of its operand. */
export const STORE = 0;
export const BRANCH = 1;
/** The operand is a statement node, and its result is a signal. */
export const EXECUTE = 2;
export const DISCARD = 3;
export const RETURN_ONE = 4;
export const RETURN_ALL = 5;
export type ActionKind = 0 | 1 | 2 | 3 | 4 | 5;

/** `return nil` must give a list, since a signal of `undefined` means "go on". */
export const ONE_NIL: Value[] = [undefined];

export class Action {
  next: Action | undefined = undefined;
  /** Where a `BRANCH` leads if its operand is false or nil. */
  otherwise: Action | undefined = undefined;
  /** Set if it starts a statement of the source. */
  site: Site | undefined = undefined;
  /** The labels that lead here. */
  labels: Jump[] | undefined = undefined;
  // Copied from `operand`, to save an indirection.
  readonly method: Operand<Signal>["method"];
  readonly node: object | undefined;

  /**
   * @param slot for `STORE`
   * @param sequence all the actions that are linked together, in order. Jumps to their labels share
   * this array.
   */
  constructor(
    readonly kind: ActionKind,
    readonly operand: Operand<Signal>,
    readonly slot: number,
    readonly sequence: readonly Action[],
  ) {
    this.method = operand.method;
    this.node = operand.node;
  }

  /** Does what `runActions` would have done with the result, and goes on from there. */
  resume(frame: Frame, input: Signal): Signal {
    const { kind } = this;
    if (kind === RETURN_ALL) return input === undefined ? ONE_NIL : input;
    if (kind === DISCARD) return runActions(this.next, frame);
    if (kind === EXECUTE) {
      if (input === undefined) return runActions(this.next, frame);
      return this.catches(input) ? runActions(input.target, frame) : input;
    }
    const value = first(input as Results);
    if (kind === RETURN_ONE) return value === undefined ? ONE_NIL : value;
    if (kind === BRANCH) return runActions(isTruthy(value) ? this.next : this.otherwise, frame);
    frame[this.slot] = value;
    return runActions(this.next, frame);
  }

  catches(signal: Signal): signal is Jump {
    return signal instanceof Jump && signal.sequence === this.sequence;
  }
}

export function runActions(action: Action | undefined, frame: Frame): Signal {
  while (action !== undefined) {
    const method: Action["method"] = action.method;
    const result: Signal =
      method === undefined ? action.operand.read(frame) : method.call(action.node, frame);
    if (result === SUSPEND) return pause(action, frame, 0, undefined);
    const kind: ActionKind = action.kind;
    if (kind === STORE) {
      frame[action.slot] = result as Value;
      action = action.next;
    } else if (kind === BRANCH) {
      action = result === false || result === undefined ? action.otherwise : action.next;
    } else if (kind >= RETURN_ONE) {
      return result === undefined ? ONE_NIL : result;
    } else if (result === undefined || kind === DISCARD) {
      action = action.next;
    } else if (action.catches(result)) {
      action = result.target;
    } else {
      return result;
    }
  }
  return undefined;
}
