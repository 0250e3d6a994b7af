import { fromBigInt, fromDouble, MAX_INTEGER, MIN_INTEGER, toBigInt } from "../../runtime/long.js";
import type { Integer } from "../../runtime/long.js";
import { float, isInteger, isPlainInteger, toDouble } from "../../runtime/numbers.js";
import type { LuaNumber, Value } from "../../runtime/values.js";
import { runActions } from "../control/actions.js";
import { PROCEED } from "../control/safepoint.js";
import { SUSPEND, type Signal, type Suspend } from "../control/suspension.js";
import { numberFrom } from "../model/dialect.js";
import { raise } from "../model/failure.js";
import type { Frame } from "../model/frame.js";
import { goesOn, Loop, type LoopParts } from "./loops.js";
import type { Operand } from "./node.js";

/** The remaining turns of a loop over plain numbers. */
export class Range {
  constructor(
    readonly next: number,
    readonly limit: number,
    readonly increment: number,
  ) {}
}

/** The remaining turns of the rare loops, over floats or 64-bit integers. */
export class Progression<Count extends number | bigint = number | bigint> {
  /** @param next undefined after the last turn */
  constructor(
    public next: Count | undefined,
    readonly limit: Count,
    readonly increment: Count,
  ) {}

  take(): LuaNumber | undefined {
    const { next: value, limit, increment } = this;
    if (value === undefined) return undefined;
    // Both are numbers, or both are `bigint`s.
    const next = ((value as number) + (increment as number)) as Count;
    this.next = (increment > 0 ? next <= limit : next >= limit) ? next : undefined;
    return typeof value === "bigint" ? fromBigInt(value) : float(value);
  }
}

/** As in Lua, a NaN does not stop the first turn. */
function progression<Count extends number | bigint>(start: Count, limit: Count, increment: Count) {
  const isEmpty = increment > 0 ? limit < start : start < limit;
  return new Progression(isEmpty ? undefined : start, limit, increment);
}

export type Remainder = Range | Progression;

/** Up to here, adding one more increment is still exact. */
const SAFE_BOUND = 2 ** 52;

export function isSafeBound(value: Value): value is number {
  return isPlainInteger(value) && value <= SAFE_BOUND && value >= -SAFE_BOUND;
}

export class NumericFor extends Loop<Remainder> {
  /** The operands are locals or constants, so they cannot suspend. */
  constructor(
    parts: LoopParts,
    readonly slot: number,
    readonly from: Operand,
    readonly to: Operand,
    readonly by: Operand,
  ) {
    super(parts);
  }

  execute(frame: Frame): Signal {
    this.noteStart();
    const from = this.from.read(frame)!;
    const to = this.to.read(frame)!;
    const by = this.by.read(frame)!;
    if (isSafeBound(from) && isSafeBound(to) && isSafeBound(by) && by !== 0)
      return this.goOn(frame, from, to, by);
    const remainder = this.plan(frame, from, to, by);
    return remainder === SUSPEND ? SUSPEND : this.run(frame, remainder);
  }

  resume(frame: Frame, signal: Signal, _stage: number, remainder: Remainder): Signal {
    const ending = this.endTurn(frame, signal, 0, remainder);
    return ending === PROCEED ? this.run(frame, remainder) : ending;
  }

  goOn(frame: Frame, from: number, limit: number, increment: number): Signal {
    if (this.compiled !== undefined) return this.compiled(frame, from, limit, increment);
    const { body, slot, machine } = this;
    for (let value = from; increment > 0 ? value <= limit : value >= limit; value += increment) {
      frame[slot] = value;
      const signal = runActions(body, frame);
      if (goesOn(machine, signal)) continue;
      const ending = this.endTurn(frame, signal, 0, new Range(value + increment, limit, increment));
      if (ending !== PROCEED) return ending;
    }
    return undefined;
  }

  private run(frame: Frame, remainder: Remainder): Signal {
    if (remainder instanceof Range)
      return this.goOn(frame, remainder.next, remainder.limit, remainder.increment);
    for (let value = remainder.take(); value !== undefined; value = remainder.take()) {
      frame[this.slot] = value;
      const ending = this.endTurn(frame, runActions(this.body, frame), 0, remainder);
      if (ending !== PROCEED) return ending;
    }
    return undefined;
  }

  plan(frame: Frame, from: Value, to: Value, by: Value): Remainder | Suspend {
    const { dialect } = this.machine;
    const [start, limit, increment] = [from, to, by].map((value) => numberFrom(dialect, value));
    const refuse = (role: string, value: Value) =>
      raise(frame, this.site, dialect.wording.badLoopBound(role, value));
    if (limit === undefined) return refuse("limit", to);
    if (increment === undefined) return refuse("step", by);
    if (start === undefined) return refuse("initial value", from);
    if (!dialect.hasIntegers)
      return new Range(toDouble(start), toDouble(limit), toDouble(increment));
    if (toDouble(increment) === 0) return raise(frame, this.site, "'for' step is zero");
    if (!isInteger(from) || !isInteger(by))
      return progression(toDouble(start), toDouble(limit), toDouble(increment));
    const last = lastInteger(limit, toDouble(by) > 0);
    if (last === undefined) return new Range(0, -Math.sign(toDouble(by)), toDouble(by));
    // A loop with a small increment would take years to get to a limit past 2^52.
    const isEndless =
      isSafeBound(from) && Math.abs(from) < 2 ** 50 && isSafeBound(by) && Math.abs(by) < 1024;
    if (isSafeBound(from) && isSafeBound(by) && (isSafeBound(last) || isEndless))
      return new Range(from, toDouble(last), by);
    return progression(toBigInt(from), toBigInt(last), toBigInt(by));
  }
}

/** The limit as an integer. Undefined if it lies so far the wrong way that the loop cannot run. */
function lastInteger(limit: LuaNumber, isRising: boolean): Integer | undefined {
  if (isInteger(limit)) return limit;
  const value = toDouble(limit);
  const exact = fromDouble(isRising ? Math.floor(value) : Math.ceil(value));
  if (exact !== undefined) return exact;
  if (value > 0) return isRising ? MAX_INTEGER : undefined;
  return isRising ? undefined : MIN_INTEGER;
}
