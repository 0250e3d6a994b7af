/** The loop that calls a callback on each element. `table` and the collection modules share it. */
import { callYielding } from "../../interpreter/calling/callbacks.js";
import { callWithFew } from "../../interpreter/calling/calls.js";
import { pauseThen } from "../../interpreter/control/suspension.js";
import type { Table } from "../../runtime/table.js";
import { first, prepend, type Results, type Value } from "../../runtime/values.js";
import { get, length } from "../metamethods.js";
import { SUSPEND, type NativeCall, type Outcome, type Pausable, type Suspend } from "../native.js";
import { callableArgument } from "./arguments.js";

/** Receives the callback's result for one element. Returns true to end the loop. */
type Use = (answer: Value, element: Value, index: number) => boolean | void;

export type ArgumentsFor = (element: Value, index: number) => Value[];

/**
 * For a call `f(list, callback, ...)`: calls `callback(element, ...)` for each of `1..#list`, and passes
 * the result to `use`. The length is read once. The callback may yield, or wait for a promise.
 *
 * @param argumentsFor replaces the callback's arguments
 * @returns whether `use` ended the loop
 */
export function* askEach(
  call: NativeCall,
  use: Use,
  argumentsFor?: ArgumentsFor,
): Pausable<boolean> {
  const loop = new AskingLoop(call, use, argumentsFor);
  const count = length(call, call.table(1)) ?? (first(yield) as number);
  for (;;) {
    const isEnded = loop.runTo(count);
    if (isEnded !== SUSPEND) return isEnded;
    if (use(first(yield), loop.element[0], loop.index) === true) return true;
  }
}

/** The loop is kept out of `askEach`, because V8 runs loops more slowly in a generator. */
class AskingLoop {
  /** Where the loop is suspended. `element` is a list of one, so that the collector can see it. */
  index = 0;
  readonly element: Value[];
  private readonly list: Table;
  private readonly callback: Value;

  constructor(
    private readonly call: NativeCall,
    private readonly use: Use,
    private readonly argumentsFor: ArgumentsFor | undefined,
  ) {
    this.list = call.table(1);
    this.callback = callableArgument(call, 2);
    this.element = call.keep([undefined]);
    if (call.args.length > 2) {
      const extra = call.args.slice(2);
      this.argumentsFor ??= (element) => prepend(element, extra);
    }
  }

  runTo(count: number): boolean | Suspend {
    const { call, list, use } = this;
    for (let index = this.index + 1; index <= count; index++) {
      const element =
        (index <= list.array.length ? list.array[index - 1] : undefined) ?? get(call, list, index);
      if (element === SUSPEND) return this.askLater(index);
      const outcome = this.ask(element, index);
      if (outcome === SUSPEND) {
        this.index = index;
        this.element[0] = element;
        return SUSPEND;
      }
      if (use(first(outcome), element, index) === true) return true;
    }
    return false;
  }

  private ask(element: Value, index: number): Outcome {
    const { call, callback, argumentsFor } = this;
    return argumentsFor === undefined
      ? callWithFew(call, call.machine.nativeSite, callback, 1, element)
      : callYielding(call, callback, argumentsFor(element, index));
  }

  /** Calls the callback once a suspended `__index` has returned the element. */
  private askLater(index: number): Suspend {
    this.index = index;
    return pauseThen(this.call.machine, (results: Results) => {
      this.element[0] = first(results);
      return this.ask(this.element[0], index);
    });
  }
}
