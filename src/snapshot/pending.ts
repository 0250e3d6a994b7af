/** What is pending around a place, in the terms of the format, and how loops and closing scopes map to that. */
import { Jump, type Signal } from "../interpreter/control/suspension.js";
import { originalOf } from "../interpreter/debugging/watched-code.js";
import type { Frame } from "../interpreter/model/frame.js";
import { CONTROL, STATE, type GenericFor } from "../interpreter/nodes/generic-for.js";
import { Progression, Range } from "../interpreter/nodes/numeric-for.js";
import type { NumericFor, Remainder } from "../interpreter/nodes/numeric-for.js";
import { NEXT } from "../interpreter/operations/intrinsics.js";
import type { Span } from "../parser/ast.js";
import { fromBigInt, fromDouble, MAX_INTEGER } from "../runtime/long.js";
import { float, isSmallInteger, toDouble } from "../runtime/numbers.js";
import { Table } from "../runtime/table.js";
import { VALUES_START } from "../runtime/traversal.js";
import { isNumber, listOf, type Results, type Value } from "../runtime/values.js";
import { keyOf, type WaitingPlace } from "./code-map.js";
import type { Decoder } from "./decoder.js";
import type { Encoder } from "./encoder.js";
import { expect } from "./problems.js";

/** The numbers are a part of the stored format. */
export const Kind = {
  operand: 0,
  counting: 1,
  iterating: 2,
  walking: 3,
  open: 4,
  returning: 5,
  jumping: 6,
} as const;

export class Pending {
  private readonly entries = new Map<
    string,
    [kind: number, span: Pick<Span, "start" | "end">, values: Value[]]
  >();

  static read(input: Decoder): Pending {
    const pending = new Pending();
    input.list(() =>
      pending.set(input.byte(), { start: input.count(), end: input.count() }, input.values()),
    );
    return pending;
  }

  write(out: Encoder): void {
    out.list([...this.entries.values()], ([kind, span, values]) => {
      out.byte(kind);
      out.span(span);
      out.values(values);
    });
  }

  set(kind: number, span: Pick<Span, "start" | "end">, values: Value[]): Value[] {
    this.entries.set(keyOf(kind, span), [kind, span, values]);
    return values;
  }

  find(kind: number, span: Span): Value[] | undefined {
    return this.entries.get(keyOf(kind, span))?.[2];
  }

  get(kind: number, span: Span): Value[] {
    const values = this.find(kind, span);
    expect(values, "a pending value is missing");
    return values;
  }
}

const spanOf = ({ site }: NumericFor | GenericFor) => site.syntax!.span;

export function noteCounting(pending: Pending, loop: NumericFor, remainder: Remainder): void {
  const { next, limit, increment } = remainder;
  const isRange = remainder instanceof Range;
  const isOver =
    next === undefined || (isRange && !(increment > 0 ? next <= limit : next >= limit));
  const valueOf = (number: number | bigint) => {
    if (typeof number === "bigint") return fromBigInt(number);
    if (!loop.machine.dialect.hasIntegers) return number;
    // The limit of a range that would take years may have been rounded.
    return isRange ? (fromDouble(number) ?? MAX_INTEGER) : float(number);
  };
  pending.set(Kind.counting, spanOf(loop), isOver ? [] : [next, limit, increment].map(valueOf));
}

export function remainderOf(pending: Pending, loop: NumericFor, frame: Frame): Remainder {
  const bounds = pending.get(Kind.counting, spanOf(loop));
  if (bounds.length === 0) return new Progression(undefined, 0, 1);
  const [next, limit, increment] = bounds;
  const isSound = isNumber(next) && isNumber(limit) && isNumber(increment);
  expect(
    isSound && (toDouble(increment) !== 0 || !loop.machine.dialect.hasIntegers),
    "the bounds of a loop",
  );
  return loop.plan(frame, next, limit, increment)!;
}

/** @param phase with `cursor`, as in its continuation */
export function noteIterating(
  pending: Pending,
  loop: GenericFor,
  frame: Frame,
  phase: unknown,
  cursor: number,
): void {
  const { base } = loop;
  if (phase !== "walk")
    return void pending.set(Kind.iterating, spanOf(loop), frame.slice(base, base + CONTROL + 1));
  const isPastList = cursor >= VALUES_START;
  pending.set(Kind.walking, spanOf(loop), [frame[base + STATE], isPastList, cursor % VALUES_START]);
}

/** Fills the loop's slots. Gives its cursor if it is going through a table's own entries. */
export function restoreIterating(
  pending: Pending,
  loop: GenericFor,
  frame: Frame,
): number | undefined {
  const walk = pending.find(Kind.walking, spanOf(loop));
  const [iterator, state, control] = walk
    ? [NEXT, walk[0]]
    : pending.get(Kind.iterating, spanOf(loop));
  frame[loop.base] = iterator;
  frame[loop.base + STATE] = state;
  frame[loop.base + CONTROL] = control;
  if (walk === undefined) return undefined;
  const [table, isPastList, place] = walk;
  expect(
    table instanceof Table && isSmallInteger(place) && place >= 0 && place < VALUES_START - 1,
    "a traversal",
  );
  return (isPastList === true ? VALUES_START : 0) + (place | 0);
}

/** @param signal how the scope is being left */
export function noteExit(pending: Pending, place: WaitingPlace, signal: Signal): void {
  const { span } = place.site.syntax!;
  if (signal === undefined) return;
  if (!(signal instanceof Jump))
    return void pending.set(Kind.returning, span, listOf(signal as Results));
  const jump = originalOf(signal);
  pending.set(Kind.jumping, span, [[...place.exits].find(([, each]) => each === jump)![0]]);
}

export function exitOf(pending: Pending, place: WaitingPlace): Signal {
  const { span } = place.site.syntax!;
  const jumping = pending.find(Kind.jumping, span);
  if (jumping === undefined) return pending.find(Kind.returning, span);
  const jump = place.exits.get(jumping[0] as number);
  expect(jump, "no such jump leaves a scope");
  return jump;
}
