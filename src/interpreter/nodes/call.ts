import { first, LuaFunction, type Value } from "../../runtime/values.js";
import { call, callClosure, callNative, enter, followCallChain } from "../calls.js";
import { Closure } from "../closure.js";
import { callerOfFrame, depthOfFrame, newFrame, siteOfFrame, type Frame } from "../frame.js";
import type { Machine } from "../machine.js";
import { NativeFunction } from "../native-function.js";
import type { Site } from "../site.js";
import { SUSPEND, type Outcome } from "../suspension.js";
import { Operand, Operation, spread, type Expression, type OperandList } from "./node.js";

/** This many arguments travel in variables, with no list. */
const MAX_DIRECT_ARGUMENTS = 4;
const ABSENT = Operand.constant(undefined);

/**
 * A call, also of a method, whose callee then leaves the receiver in a slot for the first argument.
 *
 * A tail call is an ordinary call that takes over its caller's place on the Lua stack. The JavaScript
 * stack does grow, until it is unwound; the calling frame is then marked as finished, and leaves no
 * continuation. So an endless chain of tail calls runs in constant memory, with no trampoline.
 */
export class Call extends Operation<Outcome> implements Expression<Outcome> {
  private readonly machine: Machine;
  private readonly all: Operand[];
  /** How many arguments give exactly one value. */
  private readonly count: number;
  /** The last argument, if it can give any number. */
  private readonly last: Operand<Outcome> | undefined;
  private readonly isDirect: boolean;
  private readonly a: Operand;
  private readonly b: Operand;
  private readonly c: Operand;
  private readonly d: Operand;

  constructor(
    private readonly callee: Operand,
    { operands, rest }: OperandList,
    private readonly site: Site,
    private readonly givesAll: boolean,
    private readonly isTail: boolean,
  ) {
    super();
    this.machine = site.machine;
    this.all = [callee, ...operands];
    this.count = operands.length;
    this.last = rest;
    this.isDirect = operands.length + (rest ? 1 : 0) <= MAX_DIRECT_ARGUMENTS;
    [this.a = ABSENT, this.b = ABSENT, this.c = ABSENT, this.d = ABSENT] = operands;
  }

  protected get operands(): readonly Operand[] {
    return this.all;
  }

  protected override get rest(): Operand<Outcome> | undefined {
    return this.last;
  }

  evaluate(frame: Frame): Outcome {
    if (!this.isDirect) return this.fit(this.gather(frame, []));
    const callee = this.callee.read(frame);
    if (callee === SUSPEND) return this.pauseWith(frame, []);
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
      if (Array.isArray(rest)) {
        return this.fit(
          this.invoke(frame, callee, spread(frame, listOfFirst(count, a, b, c, d), rest)),
        );
      }
      if (count === 0) a = rest;
      else if (count === 1) b = rest;
      else if (count === 2) c = rest;
      else d = rest;
      count++;
    }
    const { machine, site, isTail } = this;
    let outcome: Outcome;
    if (callee instanceof Closure && callee.prototype.plainCode !== undefined) {
      const code = callee.prototype.plainCode;
      const caller = isTail ? callerOfFrame(frame) : frame;
      const from = isTail ? siteOfFrame(frame).asTail() : site;
      const depth = depthOfFrame(frame) + (isTail ? 0 : 1);
      outcome = enter(
        machine,
        code,
        newFrame(code.frameSize, callee, caller, from, depth, a, b, c, d),
        depth,
      );
      if (isTail && outcome === SUSPEND) machine.unwinding.finished = frame;
    } else if (callee instanceof NativeFunction) {
      outcome = machine.fuel > 0 ? callee.quick?.(a, b, c, count, machine) : undefined;
      if (outcome !== undefined) machine.fuel--;
      else
        outcome = callNative(
          frame,
          site,
          callee,
          listOfFirst(count, a, b, c, d),
          depthOfFrame(frame) + 1,
        );
    } else {
      outcome = this.invoke(frame, callee, listOfFirst(count, a, b, c, d));
    }
    return this.fit(outcome);
  }

  private fit(outcome: Outcome): Outcome {
    return this.givesAll || !Array.isArray(outcome) ? outcome : first(outcome);
  }

  protected apply(frame: Frame, values: Value[]): Outcome {
    return this.invoke(frame, values[0], values.slice(1));
  }

  private invoke(frame: Frame, callee: Value, args: Value[]): Outcome {
    if (this.isTail && callee instanceof Closure) {
      const from = siteOfFrame(frame).asTail();
      const outcome = callClosure(callerOfFrame(frame), from, callee, args, depthOfFrame(frame));
      if (outcome === SUSPEND) this.machine.unwinding.finished = frame;
      return outcome;
    }
    if (callee instanceof LuaFunction)
      return call(frame, this.site, callee, args, depthOfFrame(frame) + 1);
    const target = followCallChain(frame, this.site, callee, args);
    return target === SUSPEND ? SUSPEND : this.invoke(frame, target.callee, target.args);
  }
}

function listOfFirst(count: number, a: Value, b: Value, c: Value, d: Value): Value[] {
  if (count < 2) return count === 1 ? [a] : [];
  if (count < 4) return count === 2 ? [a, b] : [a, b, c];
  return [a, b, c, d];
}
