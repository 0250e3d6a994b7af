/**
 * Statements. A block is a linked list of steps, and the branches of an `if` join up again at the
 * step after it, so that one loop runs a whole function body or loop body. That loop does the
 * commonest statements itself, which saves a call for each.
 */
import { first, isTruthy, type Results, type Value } from "../../runtime/values.js";
import type { Frame } from "../model/frame.js";
import type { Site } from "../model/site.js";
import type { Operand } from "../nodes/node.js";
import { Jump, pause, SUSPEND, type Signal } from "./suspension.js";

/** What a step does with the result of its operand. */
export const STORE = 0;
export const BRANCH = 1;
/** The operand is a statement node, and its result is a signal. */
export const EXECUTE = 2;
export const DISCARD = 3;
export const RETURN_ONE = 4;
export const RETURN_ALL = 5;
export type Action = 0 | 1 | 2 | 3 | 4 | 5;

/** `return nil` must give a list, since a signal of `undefined` means "go on". */
export const ONE_NIL: Value[] = [undefined];

export class Step {
  next: Step | undefined = undefined;
  /** Where a `BRANCH` leads if its operand is false or nil. */
  otherwise: Step | undefined = undefined;
  /** Set if it starts a statement of the source. */
  site: Site | undefined = undefined;
  /** Those that lead here. */
  labels: Jump[] | undefined = undefined;
  // Copies of the operand's, which is most often a node.
  readonly method: Operand<Signal>["method"];
  readonly node: object | undefined;

  /**
   * @param slot for `STORE`
   * @param owner all the steps that are linked together, in order. The jumps to their labels have it too.
   */
  constructor(
    readonly action: Action,
    readonly operand: Operand<Signal>,
    readonly slot: number,
    readonly owner: readonly Step[],
  ) {
    this.method = operand.method;
    this.node = operand.node;
  }

  /** Does what `runSteps` would have done with the result, and goes on from there. */
  resume(frame: Frame, input: Signal): Signal {
    const { action } = this;
    if (action === RETURN_ALL) return input === undefined ? ONE_NIL : input;
    if (action === DISCARD) return runSteps(this.next, frame);
    if (action === EXECUTE) {
      if (input === undefined) return runSteps(this.next, frame);
      return this.catches(input) ? runSteps(input.target, frame) : input;
    }
    const value = first(input as Results);
    if (action === RETURN_ONE) return value === undefined ? ONE_NIL : value;
    if (action === BRANCH) return runSteps(isTruthy(value) ? this.next : this.otherwise, frame);
    frame[this.slot] = value;
    return runSteps(this.next, frame);
  }

  catches(signal: Signal): signal is Jump {
    return signal instanceof Jump && signal.owner === this.owner;
  }
}

export function runSteps(step: Step | undefined, frame: Frame): Signal {
  while (step !== undefined) {
    const method: Step["method"] = step.method;
    const result: Signal =
      method === undefined ? step.operand.read(frame) : method.call(step.node, frame);
    if (result === SUSPEND) return pause(step, frame, 0, undefined);
    const action: Action = step.action;
    if (action === STORE) {
      frame[step.slot] = result as Value;
      step = step.next;
    } else if (action === BRANCH) {
      step = result === false || result === undefined ? step.otherwise : step.next;
    } else if (action >= RETURN_ONE) {
      return result === undefined ? ONE_NIL : result;
    } else if (result === undefined || action === DISCARD) {
      step = step.next;
    } else if (step.catches(result)) {
      step = result.target;
    } else {
      return result;
    }
  }
  return undefined;
}
