import { isPlainInteger } from "../../runtime/numbers.js";
import { blankList, first, type Results, type Value } from "../../runtime/values.js";
import {
  callClosure,
  callDirectly,
  callNative,
  callQuickly,
  enter,
  followCallChain,
} from "../calling/calls.js";
import { SUSPEND, type Outcome } from "../control/suspension.js";
import type { Machine } from "../machine.js";
import { Closure, directCodeOf } from "../model/closure.js";
import {
  callerOfFrame,
  depthOfFrame,
  DIRECT_ARGUMENTS,
  newFrame,
  siteOfFrame,
  type Activation,
  type Frame,
} from "../model/frame.js";
import { isNative } from "../model/native-function.js";
import type { Site } from "../model/site.js";
import { SELECT } from "../operations/intrinsics.js";
import { NIL, Operation, spread, type Expression, type Operand, type OperandList } from "./node.js";

/**
 * A function or method call. For a method, `GetMethod` leaves the receiver in a slot for the first argument.
 *
 * A tail call is an ordinary call that takes over its caller's place on the Lua stack. The JavaScript
 * stack does grow, until it is unwound; the calling frame is then marked as finished, and leaves no
 * continuation. So an endless chain of tail calls runs in constant memory, with no trampoline.
 */
export class Call extends Operation<Outcome> implements Expression<Outcome> {
  /** For the JIT: whether it has called a function that has a quick path. */
  isQuick = false;
  readonly machine: Machine;
  readonly all: Operand[];
  /** How many arguments give exactly one value. */
  readonly count: number;
  /** The last argument, if it can give any number. */
  readonly last: Operand<Outcome> | undefined;
  readonly isDirect: boolean;
  readonly a: Operand;
  readonly b: Operand;
  readonly c: Operand;
  readonly d: Operand;

  constructor(
    readonly callee: Operand,
    { operands, rest }: OperandList,
    readonly site: Site,
    readonly givesAll: boolean,
    readonly isTail: boolean,
  ) {
    super();
    this.machine = site.machine;
    this.all = [callee, ...operands];
    this.count = operands.length;
    this.last = rest;
    this.isDirect = operands.length + (rest ? 1 : 0) <= DIRECT_ARGUMENTS;
    this.a = operands.at(0) ?? NIL;
    this.b = operands.at(1) ?? NIL;
    this.c = operands.at(2) ?? NIL;
    this.d = operands.at(3) ?? NIL;
  }

  get operands(): readonly Operand[] {
    return this.all;
  }

  override get rest(): Operand<Outcome> | undefined {
    return this.last;
  }

  /** One long method, because each part that V8 did not inline would slow every call. */
  evaluate(frame: Frame): Outcome {
    const callee = this.callee.read(frame);
    if (callee === SUSPEND) return this.pauseWith(frame, []);
    if (this.isDirect === false) return this.fit(this.callWithList(frame, callee));
    let { count } = this;
    let a = count > 0 ? this.a.read(frame) : undefined;
    if (a === SUSPEND) return this.pauseWith(frame, [callee]);
    let b = count > 1 ? this.b.read(frame) : undefined;
    if (b === SUSPEND) return this.pauseWith(frame, [callee, a]);
    let c = count > 2 ? this.c.read(frame) : undefined;
    if (c === SUSPEND) return this.pauseWith(frame, [callee, a, b]);
    let d = count > 3 ? this.d.read(frame) : undefined;
    if (d === SUSPEND) return this.pauseWith(frame, [callee, a, b, c]);
    if (this.last !== undefined) {
      const rest = this.last.read(frame);
      if (rest === SUSPEND) return this.pauseWith(frame, listOfFirst(count + 1, callee, a, b, c));
      if (Array.isArray(rest)) return this.fit(this.callWithRest(frame, callee, a, b, c, rest));
      if (count === 0) a = rest;
      else if (count === 1) b = rest;
      else if (count === 2) c = rest;
      else d = rest;
      count++;
    }
    const { machine } = this;
    let outcome: Outcome;
    const code = directCodeOf(callee);
    if (code !== undefined) {
      let caller: Activation | undefined = frame;
      let { site } = this;
      let depth = depthOfFrame(frame);
      if (this.isTail === false) {
        depth++;
      } else {
        caller = callerOfFrame(frame);
        site = siteOfFrame(frame).asTail();
      }
      if (code.call === callDirectly) {
        const next = newFrame(code.frameSize, callee as Closure, caller, site, depth, a, b, c, d);
        outcome = enter(machine, code, next, depth);
      } else {
        outcome = code.call(callee as Closure, caller, site, depth, a, b, c, d);
      }
      if (outcome === SUSPEND && this.isTail) machine.unwinding.finished = frame;
    } else {
      outcome = this.callOther(frame, callee, a, b, c, d, count);
    }
    return this.fit(outcome);
  }

  /** For any callee, given the first `count` of these arguments. */
  callOther(
    frame: Frame,
    callee: Value,
    a: Value,
    b: Value,
    c: Value,
    d: Value,
    count: number,
  ): Outcome {
    if (isNative(callee) && callee.quick !== undefined) {
      this.isQuick = true;
      const results = callQuickly(this.machine, callee, count, a, b, c, d);
      if (results !== undefined) return results;
    }
    const args = listOfFirst(count, a, b, c, d);
    if (!isNative(callee)) return this.invoke(frame, callee, args);
    return callNative(frame, this.site, callee, args, depthOfFrame(frame) + 1);
  }

  /** For a direct call whose last argument gave a list. */
  callWithRest(frame: Frame, callee: Value, a: Value, b: Value, c: Value, rest: Value[]): Outcome {
    const { count } = this;
    if (callee === SELECT && count === 1) return this.select(frame, a, rest);
    return this.invoke(frame, callee, spread(frame, listOfFirst(count, a, b, c, undefined), rest));
  }

  private callWithList(frame: Frame, callee: Value): Outcome {
    const { all, last } = this;
    const args = blankList(this.count);
    for (let index = 0; index < args.length; index++) {
      const value = all[index + 1].read(frame);
      if (value === SUSPEND) return this.pauseWith(frame, [callee, ...args.slice(0, index)]);
      args[index] = value;
    }
    if (last === undefined) return this.invoke(frame, callee, args);
    const rest = last.read(frame);
    if (rest === SUSPEND) return this.pauseWith(frame, [callee, ...args]);
    return this.invoke(frame, callee, spread(frame, args, rest));
  }

  /** `select(i, ...)` in a loop would otherwise copy the whole list twice at each turn. */
  private select(frame: Frame, selector: Value, list: Value[]): Outcome {
    const hasFuel = this.machine.meter.stepsInSlice > 0;
    const picksOne =
      isPlainInteger(selector) &&
      selector > 0 &&
      selector <= list.length &&
      this.givesAll === false;
    if (!hasFuel || !(picksOne || selector === "#")) {
      return this.invoke(frame, SELECT, spread(frame, [selector], list));
    }
    this.machine.meter.takeStep();
    return picksOne ? list[selector - 1] : list.length;
  }

  private fit(outcome: Outcome): Outcome {
    return Array.isArray(outcome) && this.givesAll === false ? first(outcome) : outcome;
  }

  /** After a suspension this takes the same paths as `evaluate`, so that it costs the same steps. */
  apply(frame: Frame, values: Value[]): Outcome {
    const [callee, a, b, c, d] = values;
    if (this.isDirect) return this.callOther(frame, callee, a, b, c, d, values.length - 1);
    return this.invoke(frame, callee, values.slice(1));
  }

  override applyWithRest(frame: Frame, values: Value[], rest: Results): Outcome {
    if (!this.isDirect) return this.invoke(frame, values[0], spread(frame, values.slice(1), rest));
    if (!Array.isArray(rest)) return this.apply(frame, [...values, rest]);
    const [callee, a, b, c] = values;
    return this.callWithRest(frame, callee, a, b, c, rest);
  }

  /** @param links how many `__call`s have led to `callee` */
  invoke(frame: Frame, callee: Value, args: Value[], links = 0): Outcome {
    if (this.isTail === true && callee instanceof Closure) {
      const from = siteOfFrame(frame).asTail();
      const outcome = callClosure(callerOfFrame(frame), from, callee, args, depthOfFrame(frame));
      if (outcome === SUSPEND) this.machine.unwinding.finished = frame;
      return outcome;
    }
    const depth = depthOfFrame(frame) + 1;
    const site = this.site.through(links);
    if (isNative(callee)) return callNative(frame, site, callee, args, depth);
    if (callee instanceof Closure) return callClosure(frame, site, callee, args, depth);
    const target = followCallChain(frame, site, callee, args);
    if (target === SUSPEND) return SUSPEND;
    return this.invoke(frame, target.callee, target.args, target.args.length - args.length);
  }
}

function listOfFirst(count: number, a: Value, b: Value, c: Value, d: Value): Value[] {
  if (count < 2) return count === 1 ? [a] : [];
  if (count < 4) return count === 2 ? [a, b] : [a, b, c];
  return [a, b, c, d];
}
