import type { Machine } from "../../interpreter/machine.js";
import { Fault } from "../../runtime/fault.js";
import { substring } from "../../runtime/strings.js";
import type { Results, Value } from "../../runtime/values.js";
import * as Kind from "./pattern.js";
import type { Item, Pattern } from "./pattern.js";

const MAX_DEPTH = 200;
/** Looking at this many bytes costs one step. */
const WORK_PER_STEP = 8;
const WORK_PER_CHARGE = 4096;
/** Stands for the end of a position capture. */
const IS_POSITION = -2;

/** Matches one pattern against one subject, by backtracking. */
export class Matcher {
  /** Where the last match began. */
  start = 0;
  /** Where the next search begins. */
  from = 0;
  private previousEnd = -1;
  /** The start and the end of each capture. */
  private readonly bounds: number[] = [];
  private work = 0;

  constructor(
    private readonly machine: Machine,
    readonly subject: string,
    readonly pattern: Pattern,
    private readonly allowsEmptyAfterMatch: boolean,
  ) {}

  /** The end of the next match, or -1. */
  next(from = this.from): number {
    const { subject } = this;
    const { first, isAnchored, starts } = this.pattern;
    let end = -1;
    let start = from;
    for (; start <= subject.length; start++) {
      if (starts !== undefined && !isAnchored) {
        while (start < subject.length && starts[subject.charCodeAt(start)] === 0) start++;
      }
      end = this.match(first, start, 0);
      if (end === this.previousEnd) end = -1;
      if (end >= 0 || isAnchored) break;
    }
    this.start = start;
    this.from = end < 0 ? subject.length + 1 : end;
    if (this.allowsEmptyAfterMatch === false) this.previousEnd = end;
    else if (end === start) this.from++;
    this.work += start - from;
    if (this.work > 16 * WORK_PER_STEP) this.pay();
    return end;
  }

  private pay(): void {
    this.machine.charge(this.work / WORK_PER_STEP);
    this.work = 0;
  }

  private match(item: Item | undefined, position: number, depth: number): number {
    if (depth > MAX_DEPTH) throw new Fault("pattern too complex");
    if (this.work > WORK_PER_CHARGE) this.pay();
    const { subject, bounds } = this;
    const { length } = subject;
    for (; item !== undefined; item = item.next) {
      const { bytes, next } = item;
      this.work++;
      switch (item.kind) {
        case Kind.SINGLE:
          if (position >= length || bytes[subject.charCodeAt(position)] === 0) return -1;
          position++;
          break;
        case Kind.OPTIONAL:
          if (position < length && bytes[subject.charCodeAt(position)] === 1) {
            const end = this.match(next, position + 1, depth + 1);
            if (end >= 0) return end;
          }
          break;
        case Kind.LONGEST: {
          let reach = position;
          while (reach < length && bytes[subject.charCodeAt(reach)] === 1) reach++;
          this.work += reach - position;
          if (next === undefined) return reach;
          for (; reach > position; reach--) {
            const end = this.match(next, reach, depth + 1);
            if (end >= 0) return end;
          }
          break;
        }
        case Kind.SHORTEST:
          for (; position < length && bytes[subject.charCodeAt(position)] === 1; position++) {
            const end = this.match(next, position, depth + 1);
            if (end >= 0) return end;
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
          return position === length ? position : -1;
        default:
          position = this.matchRare(item, position);
          if (position < 0) return -1;
      }
    }
    return position;
  }

  private matchRare(item: Item, position: number): number {
    const { subject, bounds } = this;
    if (item.kind === Kind.BALANCED)
      return this.matchBalanced(item.text[0], item.text[1], position);
    if (item.kind === Kind.FRONTIER) {
      const isInside = (index: number) => item.bytes[subject.charCodeAt(index) || 0] === 1;
      return !isInside(position - 1) && isInside(position) ? position : -1;
    }
    if (item.kind === Kind.BACK_REFERENCE) {
      if (bounds[2 * item.index + 1] === IS_POSITION) return -1;
      const earlier = subject.slice(bounds[2 * item.index], bounds[2 * item.index + 1]);
      this.work += earlier.length;
      return subject.startsWith(earlier, position) ? position + earlier.length : -1;
    }
    throw new Fault(item.text);
  }

  private matchBalanced(opener: string, closer: string, position: number): number {
    const { subject } = this;
    if (subject[position] !== opener) return -1;
    for (let open = 1; ++position < subject.length; this.work++) {
      if (subject[position] === closer) open--;
      else if (subject[position] === opener) open++;
      if (open === 0) return position + 1;
    }
    return -1;
  }

  /** A pattern without captures has the whole match for its first. */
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
    const values: Value[] = [this.capture(0, matchEnd)];
    for (let index = 1; index < this.pattern.captureCount; index++)
      values.push(this.capture(index, matchEnd));
    return values;
  }
}
