/**
 * Matches one pattern against one subject, by backtracking.
 *
 * It recurses, which is fastest. After much work or a long scan, it pauses as the evaluator does: each
 * level returns `PAUSED` and records the alternatives that it has not tried. `finish` then tries those,
 * innermost first, until one matches.
 *
 * Invariant: the work that is counted, and where it is paid, are the same with and without a pause.
 */
import { substring } from "../../runtime/strings.js";
import { blankList, type Results, type Value } from "../../runtime/values.js";
import { Fault, pay, Price, SUSPEND } from "../native.js";
import type { Machine, NativeCall, Pausable } from "../native.js";
import * as Kind from "./pattern.js";
import type { Item, Pattern } from "./pattern.js";

const FAILED = -1;
export const PAUSED = -2;

/** Work counts bytes examined, and is paid in batches. The call's own step covers `FREE_WORK`. */
const WORK_PER_PAUSE = 4096;
const FREE_WORK = 128;
/** How far one scan goes without a pause. */
const STRETCH = 1 << 16;
/** Stands for the end of a position capture. */
const IS_POSITION = -2;
const NO_BOUNDS: number[] = [];

/** A continuation of the match from an item. Gives the end of the match, `FAILED` or `PAUSED`. */
type Move<From> = (item: From, position: number, depth: number, progress: number) => number;

export class Matcher {
  /** Where the last match began. */
  start = 0;
  /** Where the next search begins. */
  from = 0;
  /** The offset up to which the current search has paid for skipped bytes. */
  private paidUpTo = 0;
  previousEnd = FAILED;
  /** The start and the end of each capture. */
  private readonly bounds: number[];
  private work = 0;
  private isTrial = false;
  /** An attempt pauses when the unpaid work exceeds this. */
  private readonly allowance: number;
  /** The alternatives that the current pause has recorded, innermost first. */
  private noted: (() => number)[] | undefined = undefined;

  constructor(
    private readonly machine: Machine,
    readonly subject: string,
    readonly pattern: Pattern,
    readonly allowsEmptyAfterMatch: boolean,
  ) {
    this.bounds =
      pattern.captureCount > 2 ? [] : pattern.captureCount > 0 ? [0, 0, 0, 0] : NO_BOUNDS;
    this.allowance = machine.alwaysSuspend === true ? -1 : WORK_PER_PAUSE;
  }

  /** A new matcher that continues after the same match. */
  copy(): Matcher {
    const other = new Matcher(this.machine, this.subject, this.pattern, this.allowsEmptyAfterMatch);
    other.from = this.from;
    other.previousEnd = this.previousEnd;
    return other;
  }

  /** The end of the next match, -1 if there is none, or `PAUSED`: then `finish` gives the answer. */
  next(): number {
    return this.search((this.paidUpTo = this.from));
  }

  /** As `next`, for quick paths. After `PAUSED` nothing has been paid, and the matcher is unusable. */
  tryNext(): number {
    this.isTrial = true;
    return this.next();
  }

  *finish(call: NativeCall): Pausable<number> {
    const alternatives: (() => number)[] = [];
    for (let end = PAUSED; ;) {
      if (end === PAUSED) {
        alternatives.push(...(this.noted ?? []).reverse());
        this.noted = undefined;
        if (call.pace(0) === SUSPEND) yield;
      }
      end = alternatives.pop()?.() ?? FAILED;
      if (end === PAUSED || (end === FAILED && alternatives.length > 0)) continue;
      alternatives.length = 0;
      if (end === this.previousEnd) end = FAILED;
      const isOver = end >= 0 || this.pattern.isAnchored;
      end = isOver ? this.conclude(this.start, end) : this.search(this.start + 1);
      if (end !== PAUSED) return end;
    }
  }

  private search(start: number): number {
    const { subject } = this;
    const { length } = subject;
    const { first, isAnchored, starts } = this.pattern;
    let end = FAILED;
    for (; start <= length; start++) {
      if (starts !== undefined && isAnchored === false) {
        const limit = Math.min(start + STRETCH, length);
        while (start < limit && starts[subject.charCodeAt(start)] === 0) start++;
        if (start === limit && start < length) return this.pauseSkipping(start - 1);
      }
      end = this.attempt(first, start, 0);
      if (end === PAUSED) {
        this.start = start;
        return PAUSED;
      }
      if (end === this.previousEnd) end = FAILED;
      if (end >= 0 || isAnchored === true) break;
    }
    return this.conclude(start, end);
  }

  /** Pauses without recording an alternative, so that the search resumes after `skipped`. */
  private pauseSkipping(skipped: number): number {
    this.start = skipped;
    this.work += skipped - this.paidUpTo;
    this.paidUpTo = skipped;
    this.pay();
    return PAUSED;
  }

  private conclude(start: number, end: number): number {
    this.work += start - this.paidUpTo;
    this.start = start;
    this.from = end < 0 ? this.subject.length + 1 : end;
    if (this.allowsEmptyAfterMatch === false) this.previousEnd = end;
    else if (end === start) this.from++;
    this.isTrial = false;
    if (this.work > FREE_WORK) this.pay();
    return end;
  }

  private pay(): void {
    if (this.isTrial === true) return;
    pay(Price.element * this.work);
    this.work = 0;
  }

  private later<From>(
    move: Move<From>,
    item: From,
    position: number,
    depth: number,
    progress = 0,
  ): number {
    (this.noted ??= []).push(() => move.call(this, item, position, depth, progress));
    return PAUSED;
  }

  private attempt(item: Item | undefined, position: number, depth: number): number {
    if (depth > Kind.MAX_PATTERN_DEPTH) throw new Fault("pattern too complex");
    if (this.work <= this.allowance) return this.match(item, position, depth);
    if (this.work > WORK_PER_PAUSE) this.pay();
    return this.later(this.match, item, position, depth);
  }

  private match(item: Item | undefined, position: number, depth: number): number {
    const { subject, bounds } = this;
    const { length } = subject;
    for (; item !== undefined; item = item.next) {
      const { bytes, next } = item;
      this.work++;
      switch (item.kind) {
        case Kind.SINGLE:
          if (position >= length || bytes[subject.charCodeAt(position)] === 0) return FAILED;
          position++;
          break;
        case Kind.OPTIONAL:
          if (position < length && bytes[subject.charCodeAt(position)] === 1) {
            const end = this.attempt(next, position + 1, depth + 1);
            if (end >= 0) return end;
            if (end === PAUSED) return this.later(this.match, next, position, depth);
          }
          break;
        case Kind.LONGEST: {
          const end = this.advance(item, position, depth, position);
          if (end >= 0) return end;
          if (end === PAUSED) return this.later(this.match, next, position, depth);
          break;
        }
        case Kind.SHORTEST:
          for (; position < length && bytes[subject.charCodeAt(position)] === 1; position++) {
            const end = this.attempt(next, position, depth + 1);
            if (end >= 0) return end;
            if (end === PAUSED) return this.later(this.matchAgain, item, position + 1, depth);
          }
          break;
        case Kind.OPEN:
        case Kind.POSITION:
          bounds[2 * item.index] = position;
          bounds[2 * item.index + 1] = IS_POSITION;
          break;
        case Kind.CLOSE:
          bounds[2 * item.index + 1] = position;
          break;
        case Kind.AT_END:
          return position === length ? position : FAILED;
        default:
          position = this.matchRare(item, position, depth);
          if (position < 0) return position;
      }
    }
    return position;
  }

  /** `match`, for an item whose work has already been counted. */
  private matchAgain(item: Item, position: number, depth: number): number {
    this.work--;
    return this.match(item, position, depth);
  }

  /** Greedy repetition: consumes as many of `item` as it can, starting at `from`, then backtracks. */
  private advance(item: Item, position: number, depth: number, from: number): number {
    const { subject } = this;
    const { bytes } = item;
    const limit = Math.min(from + STRETCH, subject.length);
    let reach = from;
    while (reach < limit && bytes[subject.charCodeAt(reach)] === 1) reach++;
    this.work += reach - from;
    if (reach - from === STRETCH) {
      this.pay();
      return this.later(this.advance, item, position, depth, reach);
    }
    return item.next === undefined ? reach : this.retreat(item, position, depth, reach);
  }

  /** Tries the rest of the pattern after fewer and fewer repetitions of `item`, down to one. */
  private retreat(item: Item, position: number, depth: number, reach: number): number {
    for (; reach > position; reach--) {
      const end = this.attempt(item.next, reach, depth + 1);
      if (end >= 0) return end;
      if (end === PAUSED) return this.later(this.retreat, item, position, depth, reach - 1);
    }
    return FAILED;
  }

  /** Gives the position after `item`. */
  private matchRare(item: Item, position: number, depth: number): number {
    const { subject, bounds } = this;
    if (item.kind === Kind.BALANCED)
      return subject[position] === item.text[0] ? this.balance(item, position, depth, 1) : FAILED;
    if (item.kind === Kind.FRONTIER) {
      const before = position > 0 ? subject.charCodeAt(position - 1) : 0;
      const after = position < subject.length ? subject.charCodeAt(position) : 0;
      return item.bytes[before] === 0 && item.bytes[after] === 1 ? position : FAILED;
    }
    if (item.kind === Kind.BACK_REFERENCE) {
      if (bounds[2 * item.index + 1] === IS_POSITION) return FAILED;
      const earlier = subject.slice(bounds[2 * item.index], bounds[2 * item.index + 1]);
      const end = position + earlier.length;
      this.work += earlier.length;
      return subject.slice(position, end) === earlier ? end : FAILED;
    }
    throw new Fault(item.text);
  }

  /** For `%b`: scans past `position` until `open` delimiters are closed, and gives the next position. */
  private balance(item: Item, position: number, depth: number, open: number): number {
    const { subject } = this;
    const opener = item.text.charCodeAt(0);
    const closer = item.text.charCodeAt(1);
    for (const limit = position + STRETCH; position < limit; this.work++) {
      if (++position >= subject.length) return FAILED;
      const code = subject.charCodeAt(position);
      if (code === closer) open--;
      else if (code === opener) open++;
      if (open === 0) return position + 1;
    }
    this.pay();
    return this.later(this.balanceAndMatch, item, position, depth, open);
  }

  private balanceAndMatch(item: Item, position: number, depth: number, open: number): number {
    const after = this.balance(item, position, depth, open);
    return after < 0 ? after : this.match(item.next, after, depth);
  }

  /** In a pattern without captures, the first capture is the whole match. */
  capture(index: number, matchEnd: number): string | number {
    if (this.pattern.captureCount === 0) return substring(this.subject, this.start, matchEnd);
    const start = this.bounds[2 * index];
    const end = this.bounds[2 * index + 1];
    return end === IS_POSITION ? start + 1 : substring(this.subject, start, end);
  }

  results(matchEnd: number): Results {
    return this.pattern.captureCount > 1 ? this.captures(matchEnd) : this.capture(0, matchEnd);
  }

  captures(matchEnd: number): Value[] {
    if (this.pattern.captureCount === 2)
      return [this.capture(0, matchEnd), this.capture(1, matchEnd)];
    pay(Price.comparison * this.pattern.captureCount);
    const values = blankList(Math.max(1, this.pattern.captureCount));
    for (let index = 0; index < values.length; index++)
      values[index] = this.capture(index, matchEnd);
    return values;
  }
}
