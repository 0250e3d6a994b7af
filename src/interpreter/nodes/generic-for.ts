import { isSmallInteger } from "../../runtime/numbers.js";
import { Table } from "../../runtime/table.js";
import { END, firstCursor, keyAt, seek, valueAt } from "../../runtime/traversal.js";
import { first, FunctionValue, listOf, type Results, type Value } from "../../runtime/values.js";
import { call, callWithFew } from "../calling/calls.js";
import { runActions } from "../control/actions.js";
import { PROCEED } from "../control/safepoint.js";
import { pause, SUSPEND, type Signal } from "../control/suspension.js";
import { EVENTS } from "../model/events.js";
import { raise } from "../model/failure.js";
import type { Frame } from "../model/frame.js";
import { metamethod } from "../model/metatables.js";
import { IPAIRS_ITERATOR, NEXT, RAW_IPAIRS_ITERATOR } from "../operations/intrinsics.js";
import { goesOn, Loop, type LoopParts } from "./loops.js";

/** What the loop was waiting for. In a `walk`, the continuation's stage is the table's cursor. */
type Phase = "__iter" | "iterator" | "body" | "walk";

/** The loop's state takes four slots, and its variables follow. */
export const STATE = 1;
export const CONTROL = 2;
export const CLOSING_VALUE = 3;
export const STATE_SLOTS = 4;

/** `for … in`. It walks the table itself when the iterator comes from `pairs` or `ipairs`. */
export class GenericFor extends Loop<Phase> {
  /** @param base the slot of the iterator */
  constructor(
    parts: LoopParts,
    readonly base: number,
    readonly variableCount: number,
  ) {
    super(parts);
  }

  execute(frame: Frame): Signal {
    this.noteStart();
    const subject = frame[this.base];
    return subject instanceof FunctionValue
      ? this.iterate(frame)
      : this.startOnValue(frame, subject);
  }

  resume(frame: Frame, input: Signal, cursor: number, phase: Phase): Signal {
    if (phase === "__iter") return this.adoptIterator(frame, input as Results);
    if (phase === "iterator" && !this.accept(frame, input as Results)) return undefined;
    const signal = phase === "iterator" ? runActions(this.body, frame) : input;
    const ending = this.endTurn(frame, signal, cursor, phase === "walk" ? phase : "body");
    if (ending !== PROCEED) return ending;
    if (phase !== "walk") return this.iterate(frame);
    const table = frame[this.base + STATE] as Table;
    return this.walk(frame, table, seek(table, cursor + 1));
  }

  goOn(frame: Frame, table?: Table, cursor?: number): Signal {
    return table ? this.walk(frame, table, cursor!) : this.iterate(frame);
  }

  /** Generalised iteration: `__iter`, else `__call`, else the entries of a table. */
  private startOnValue(frame: Frame, subject: Value): Signal {
    const { machine, site, base } = this;
    const { iteratesValues, wording } = machine.dialect;
    if (this.walksItself(subject)) {
      frame[base + STATE] = subject;
      return this.walk(frame, subject, firstCursor(subject));
    }
    const handler = iteratesValues ? metamethod(machine, subject, EVENTS.iter) : undefined;
    if (handler !== undefined) {
      const results = call(frame, site, handler, [subject]);
      return results === SUSPEND
        ? pause(this, frame, 0, "__iter")
        : this.adoptIterator(frame, results);
    }
    if (metamethod(machine, subject, EVENTS.call) !== undefined) return this.iterate(frame);
    return raise(frame, site, wording.badIteration(site, subject));
  }

  private adoptIterator(frame: Frame, results: Results): Signal {
    const values = listOf(results);
    for (let index = 0; index <= CONTROL; index++) frame[this.base + index] = values[index];
    return this.iterate(frame);
  }

  private iterate(frame: Frame): Signal {
    if (this.compiled !== undefined) return this.compiled(frame);
    const { base, body, machine, site } = this;
    const iterator = frame[base];
    const state = frame[base + STATE];
    if (state instanceof Table) {
      const control = frame[base + CONTROL];
      if (iterator === NEXT && control === undefined)
        return this.walk(frame, state, firstCursor(state));
      if (isCounting(iterator, control)) {
        const ending = this.count(frame, state, control);
        if (ending !== PROCEED) return ending;
      }
    }
    for (;;) {
      const results = callWithFew(frame, site, iterator, 2, state, frame[base + CONTROL]);
      if (results === SUSPEND) return pause(this, frame, 0, "iterator");
      if (!this.accept(frame, results)) return undefined;
      const signal = runActions(body, frame);
      if (goesOn(machine, signal)) continue;
      const ending = this.endTurn(frame, signal, 0, "body");
      if (ending !== PROCEED) return ending;
    }
  }

  /** Sets the variables from what the iterator gave. False at the end. */
  private accept(frame: Frame, results: Results): boolean {
    const control = first(results);
    if (control === undefined) return false;
    const variables = this.base + STATE_SLOTS;
    frame[this.base + CONTROL] = frame[variables] = control;
    for (let index = 1; index < this.variableCount; index++) {
      frame[variables + index] =
        Array.isArray(results) && index < results.length ? results[index] : undefined;
    }
    return true;
  }

  private acceptPair(frame: Frame, key: Value, value: Value): void {
    const variables = this.base + STATE_SLOTS;
    frame[variables] = key;
    if (this.variableCount > 1) frame[variables + 1] = value;
    for (let index = 2; index < this.variableCount; index++) frame[variables + index] = undefined;
  }

  private walk(frame: Frame, table: Table, cursor: number): Signal {
    if (this.compiled !== undefined) return this.compiled(frame, table, cursor);
    const { body, machine } = this;
    for (; cursor !== END; cursor = seek(table, cursor + 1)) {
      this.acceptPair(frame, keyAt(table, cursor), valueAt(table, cursor));
      const signal = runActions(body, frame);
      if (goesOn(machine, signal)) continue;
      const ending = this.endTurn(frame, signal, cursor, "walk");
      if (ending !== PROCEED) return ending;
    }
    return undefined;
  }

  /** Runs `ipairs` through the array. `PROCEED` means that `__index` may supply more elements. */
  private count(frame: Frame, table: Table, done: number): Signal {
    const { body, machine, base } = this;
    for (; done < table.array.length && table.array[done] !== undefined; done++) {
      frame[base + CONTROL] = done + 1;
      this.acceptPair(frame, done + 1, table.array[done]);
      const signal = runActions(body, frame);
      if (goesOn(machine, signal)) continue;
      const ending = this.endTurn(frame, signal, 0, "body");
      if (ending !== PROCEED) return ending;
    }
    return endsAt(table, done) ? undefined : PROCEED;
  }

  /** Whether `for … in subject` walks the subject's own entries. */
  walksItself(subject: Value): subject is Table {
    if (!(subject instanceof Table) || !this.machine.dialect.iteratesValues) return false;
    const { metatable } = subject;
    return (metatable?.getField(EVENTS.iter) ?? metatable?.getField(EVENTS.call)) === undefined;
  }
}

/** Whether the iterator is from `ipairs`, at an index from which the loop can run it inline. */
export function isCounting(iterator: Value, control: Value): control is number {
  const isIpairs = iterator === IPAIRS_ITERATOR || iterator === RAW_IPAIRS_ITERATOR;
  return isIpairs && isSmallInteger(control) && control >= 0;
}

/** Whether `ipairs` is sure to stop after `count` elements. */
export function endsAt(table: Table, count: number): boolean {
  const { metatable } = table;
  return (
    table.get(count + 1) === undefined && (metatable === undefined || metatable.shape.indexSlot < 0)
  );
}
