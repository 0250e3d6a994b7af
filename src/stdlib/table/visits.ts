/** The loops that call back for each of `1..#t`, which `table` and the collection modules share. */
import type { Steps } from "../../interpreter/calling/callbacks.js";
import { call as callValue, callWithFew } from "../../interpreter/calling/calls.js";
import type { NativeCall } from "../../interpreter/calling/native-call.js";
import {
  pauseThen,
  SUSPEND,
  type Outcome,
  type Suspend,
} from "../../interpreter/control/suspension.js";
import { EVENTS } from "../../interpreter/model/events.js";
import { metamethod } from "../../interpreter/model/metatables.js";
import type { Site } from "../../interpreter/model/site.js";
import { ELEMENT_BYTES } from "../../runtime/allocation.js";
import type { Table } from "../../runtime/table.js";
import {
  first,
  isTruthy,
  LuaFunction,
  NO_VALUES,
  type Results,
  type Value,
} from "../../runtime/values.js";
import { get, length } from "../metamethods.js";
import { push, workingList } from "./pacing.js";

export function isCallable(call: NativeCall, value: Value): boolean {
  return value instanceof LuaFunction || metamethod(call.machine, value, EVENTS.call) !== undefined;
}

export function callableArgument(call: NativeCall, position: number): Value {
  if (isCallable(call, call.arg(position))) return call.arg(position);
  throw call.badType(position, "function");
}

type Use = (result: Value, element: Value) => boolean | void;

/** The callback in the second argument, over the list in the first. Its length is read once. */
export class Visit {
  /** Known once the visit has begun. */
  count = 0;
  private readonly list: Table;
  private readonly callback: Value;
  /** The element being visited, in a list that the collector sees. */
  private readonly current: Value[];
  private index = 0;

  /** @param argumentsFor by default, the element alone */
  constructor(
    private readonly call: NativeCall,
    private readonly argumentsFor?: (element: Value, index: number) => Value[],
  ) {
    this.list = call.table(1);
    this.callback = callableArgument(call, 2);
    this.current = call.keep([undefined]);
  }

  /** Gives the index at which `use` returned true, or 0. */
  *scan(use: Use): Steps<number> {
    this.count = length(this.call, this.list) ?? (first(yield) as number);
    for (;;) {
      const isFound = this.advance(use);
      if (isFound !== SUSPEND) return isFound ? this.index : 0;
      if (use(first(yield), this.current[0]) === true) return this.index;
    }
  }

  /** Apart from `scan`, because V8 runs a loop in a generator more slowly. */
  private advance(use: Use): boolean | Suspend {
    const { call, list, count } = this;
    const site = call.machine.nativeSite;
    for (let index = this.index + 1; index <= count; index++) {
      const element =
        (index <= list.array.length ? list.array[index - 1] : undefined) ?? get(call, list, index);
      if (element === SUSPEND) return this.callBackLater(index);
      const outcome = this.callBack(site, element, index);
      if (outcome !== SUSPEND && use(first(outcome), element) !== true) continue;
      this.index = index;
      this.current[0] = element;
      return outcome === SUSPEND ? SUSPEND : true;
    }
    return false;
  }

  private callBack(site: Site, element: Value, index: number): Outcome {
    const { call, callback, argumentsFor } = this;
    return argumentsFor === undefined
      ? callWithFew(call, site, callback, 1, element)
      : callValue(call, site, callback, argumentsFor(element, index), call.depth + 1);
  }

  /** For when `__index` has yet to give the element. */
  private callBackLater(index: number): Suspend {
    const { machine } = this.call;
    this.index = index;
    return pauseThen(machine, (results: Results) => {
      this.current[0] = first(results);
      return this.callBack(machine.nativeSite, this.current[0], index);
    });
  }

  *forEach(): Steps {
    yield* this.scan(() => false);
    return NO_VALUES;
  }

  *some(): Steps<boolean> {
    return (yield* this.scan(isTruthy)) > 0;
  }

  *every(): Steps<boolean> {
    return (yield* this.scan((result) => !isTruthy(result))) === 0;
  }

  /** The first element that passes, and its index. */
  *first(): Steps {
    const index = yield* this.scan(isTruthy);
    return index > 0 ? [this.current[0], index] : undefined;
  }

  *countPassing(): Steps<number> {
    let total = 0;
    yield* this.scan((result) => {
      if (isTruthy(result)) total++;
    });
    return total;
  }

  /** The elements whose test gives `wanted`. */
  *select(wanted: boolean): Steps<Value[]> {
    const kept = this.spareList();
    let size = 0;
    yield* this.scan((result, element) => {
      if (isTruthy(result) === wanted) store(kept, size++, element);
    });
    kept.length = size;
    return kept;
  }

  *map(dropsNil: boolean): Steps<Value[]> {
    const results = this.spareList();
    let size = 0;
    yield* this.scan((result) => {
      if (result !== undefined || !dropsNil) store(results, size++, result);
    });
    results.length = size;
    return results;
  }

  /** Overwriting a copy is much cheaper than growing a list. */
  private spareList(): Value[] {
    const { call, list } = this;
    const { machine } = call;
    machine.memory.requireRoom(ELEMENT_BYTES * list.array.length, call, machine.nativeSite);
    machine.toilInPassing(list.array.length);
    return workingList(call, list.array.slice());
  }
}

function store(list: Value[], index: number, value: Value): void {
  if (index < list.length) list[index] = value;
  else push(list, value);
}
