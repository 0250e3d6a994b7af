import { callUnyielding, unyielding } from "../../interpreter/calling/callbacks.js";
import { accounted } from "../../interpreter/calling/calls.js";
import { ONE_NIL } from "../../interpreter/control/actions.js";
import { Cell } from "../../interpreter/model/frame.js";
import type { QuickBody } from "../../interpreter/model/native-function.js";
import { index } from "../../interpreter/operations/operations.js";
import { countAllocation, LONG_STRING } from "../../runtime/allocation.js";
import { isSmallInteger } from "../../runtime/numbers.js";
import { running } from "../../runtime/running.js";
import { apartFrom, joinUp } from "../../runtime/strings.js";
import { Table } from "../../runtime/table.js";
import {
  first,
  FunctionValue,
  isNumber,
  isTruthy,
  joined,
  NO_VALUES,
  pair,
  typeName,
  type Results,
  type Value,
} from "../../runtime/values.js";
import { Fault, NativeFunction, pay, Price, runPausable, SUSPEND } from "../native.js";
import type { Machine, NativeCall, Outcome, Pausable } from "../native.js";
import { TextBuilder } from "../text-builder.js";
import { MAX_CACHED_LENGTH } from "./cache.js";
import { Matcher, PAUSED } from "./matcher.js";
import { compilePattern, compileUnanchored, PATTERN_BYTES } from "./pattern.js";
import { search, searchNearby, UNDECIDED } from "./plain-search.js";
import { startOffset } from "./positions.js";

const SPECIAL = /[$%(*+\-.?[^]/;
const ITERATOR_BYTES = 384;

/** Whether a pattern has no special characters. Testing the first byte often spares the regex. */
export function isLiteral(source: string): boolean {
  const head = source[0];
  return head !== "^" && head !== "%" && head !== "[" && head !== "(" && !SPECIAL.test(source);
}

function matcherOf(call: NativeCall, compile = compilePattern, allowsEmpty = false): Matcher {
  const subject = call.partlyReadString(1);
  const source = call.string(2);
  if (source.length > MAX_CACHED_LENGTH) call.reserve(source.length * PATTERN_BYTES);
  return new Matcher(call.machine, subject, compile(call.machine, source), allowsEmpty);
}

/** Builds the Lua results from the end of a match, which is -1 if there was none. */
type Report = (matcher: Matcher, end: number) => Results;

function reportNext(call: NativeCall, matcher: Matcher, report: Report): Outcome {
  const end = matcher.next();
  return end === PAUSED
    ? runPausable(call, reportLater(call, matcher, report))
    : report(matcher, end);
}

function* reportLater(call: NativeCall, matcher: Matcher, report: Report): Pausable {
  call.keep(matcher.pattern);
  return report(matcher, yield* matcher.finish(call));
}

const asPositions: Report = (matcher, end) => {
  if (end < 0) return undefined;
  const span = pair(matcher.start + 1, end);
  return matcher.pattern.captureCount === 0 ? span : joined(span, matcher.captures(end));
};

const asCaptures: Report = (matcher, end) => (end < 0 ? undefined : matcher.results(end));
const asIteration: Report = (matcher, end) => (end < 0 ? NO_VALUES : matcher.results(end));

export function find(call: NativeCall): Outcome {
  const subject = call.partlyReadString(1);
  const source = call.string(2);
  const from = startOffset(call.integer(3, 1), subject.length);
  if (from > subject.length) return undefined;
  if (isTruthy(call.arg(4)) || isLiteral(source)) {
    const found = findNearby(subject, source, from);
    return found ?? runPausable(call, findFar(call, subject, source, from));
  }
  const matcher = matcherOf(call);
  matcher.from = from;
  return reportNext(call, matcher, asPositions);
}

/** Undefined if `findFar` is needed. */
function findNearby(subject: string, needle: string, from: number): Results {
  const start = searchNearby(subject, needle, from);
  if (start === UNDECIDED) return undefined;
  const distance = (start < 0 ? subject.length : start) - from;
  if (distance > LONG_STRING) pay(Price.glance * distance);
  return spanOf(needle, start);
}

function* findFar(call: NativeCall, subject: string, needle: string, from: number): Pausable {
  return spanOf(needle, yield* search(call, subject, needle, from));
}

function spanOf(needle: string, start: number): Results {
  return start < 0 ? ONE_NIL : pair(start + 1, start + needle.length);
}

export function match(call: NativeCall): Outcome {
  const matcher = matcherOf(call);
  matcher.from = startOffset(call.integer(3, 1), matcher.subject.length);
  return reportNext(call, matcher, asCaptures);
}

/** The quick path, for a cached pattern and a search that needs no pause. */
function reportQuickly(
  machine: Machine,
  subject: string,
  source: string,
  from: number,
  report: Report,
): Results {
  const pattern = compilePattern.peek(machine, source);
  if (pattern === undefined || pattern.mayFail === true) return undefined;
  // A hand-written lexer tries many anchored patterns, most of which fail at their first byte.
  if (
    pattern.isAnchored === true &&
    from < subject.length &&
    pattern.starts?.[subject.charCodeAt(from)] === 0
  ) {
    joinUp(subject);
    return ONE_NIL;
  }
  const matcher = new Matcher(machine, subject, pattern, false);
  matcher.from = from;
  const end = matcher.tryNext();
  if (end === PAUSED) return undefined;
  joinUp(subject);
  return end < 0 ? ONE_NIL : accounted(machine, report(matcher, end));
}

/** The offset at which a quick path can start, or -1. */
function quickStart(subject: string, source: string, position: Value): number {
  if (!isSmallInteger(position) || position > subject.length + 1) return -1;
  return source.length > MAX_CACHED_LENGTH ? -1 : startOffset(position, subject.length);
}

export const findQuickly: QuickBody = (subject, source, position = 1, _count, machine, isPlain) => {
  if (typeof subject !== "string" || typeof source !== "string") return undefined;
  const from = quickStart(subject, source, position);
  if (from < 0) return undefined;
  if (!isTruthy(isPlain) && !isLiteral(source))
    return reportQuickly(machine, subject, source, from, asPositions);
  const found = findNearby(subject, source, from);
  if (found !== undefined) joinUp(subject);
  return found;
};

export const matchQuickly: QuickBody = (subject, source, position = 1, _count, machine) => {
  if (typeof subject !== "string" || typeof source !== "string") return undefined;
  const from = quickStart(subject, source, position);
  return from < 0 ? undefined : reportQuickly(machine, subject, source, from, asCaptures);
};

export function gmatch(call: NativeCall, allowsEmpty = false): Outcome {
  const matcher = matcherOf(call, compileUnanchored, allowsEmpty);
  matcher.from = startOffset(call.integer(3, 1), matcher.subject.length);
  return matchIterator(matcher);
}

export function matchIterator(matcher: Matcher): NativeFunction {
  const progress = new Cell(matcher);
  countAllocation(ITERATOR_BYTES);
  return new NativeFunction(
    (call) => iterate(call, progress),
    [matcher.subject, matcher.pattern],
    undefined,
    progress,
  );
}

function iterate(call: NativeCall, progress: Cell<Matcher>): Outcome {
  if (progress.owner !== running.owner) progress.set(progress.value.copy());
  const matcher = progress.value;
  const end = matcher.next();
  if (end !== PAUSED) return asIteration(matcher, end);
  return runPausable(call, iterateLater(call, progress));
}

/** The pause may never end, and the iterator may be called during it, so `progress` gets a copy. */
function* iterateLater(call: NativeCall, progress: Cell<Matcher>): Pausable {
  const matcher = progress.value;
  progress.set(matcher.copy());
  const end = yield* matcher.finish(call);
  progress.set(matcher);
  return asIteration(matcher, end);
}

/** @param allowsEmpty whether an empty match may follow right after another match, as in Lua 5.1 */
export function gsub(call: NativeCall, allowsEmpty = false): Outcome {
  const matcher = matcherOf(call, compilePattern, allowsEmpty);
  const given = call.arg(3);
  const limit = call.integer(4, matcher.subject.length + 1);
  const replacement = isNumber(given) ? call.string(3) : given;
  if (!isReplacement(replacement)) throw call.badType(3, "string/function/table");
  const end = limit > 0 ? matcher.next() : -1;
  // Many calls find nothing, and need no generator.
  if (end === -1) return pair(matcher.subject, 0);
  return runPausable(call, substitute(call, matcher, end, replacement, limit));
}

type Replacement = string | Table | FunctionValue;

function isReplacement(value: Value): value is Replacement {
  return typeof value === "string" || value instanceof Table || value instanceof FunctionValue;
}

/** @param end what the first search has given */
function* substitute(
  call: NativeCall,
  matcher: Matcher,
  end: number,
  replacement: Replacement,
  limit: number,
): Pausable {
  const { subject, pattern } = matcher;
  call.keep(pattern);
  const output = new TextBuilder(call);
  let copied = 0;
  let count = 0;
  while (count < limit) {
    if (count > 0) end = matcher.next();
    if (end === PAUSED) end = yield* matcher.finish(call);
    if (end < 0) break;
    count++;
    output.add(subject.slice(copied, matcher.start));
    if (typeof replacement === "string") {
      expand(call, replacement, matcher, end, output);
    } else {
      let outcome =
        replacement instanceof Table
          ? lookUp(call, replacement, matcher.capture(0, end))
          : callBack(call, replacement, matcher.captures(end));
      if (outcome === SUSPEND) outcome = yield;
      output.add(textOf(call, first(outcome)) ?? subject.slice(matcher.start, end));
    }
    copied = end;
    if (pattern.isAnchored) break;
    if (call.pace(Price.piece) === SUSPEND) yield;
  }
  output.add(subject.slice(copied));
  const templateLength = typeof replacement === "string" ? replacement.length : 0;
  return [apartFrom(Math.max(subject.length, templateLength), output.toString()), count];
}

function lookUp(call: NativeCall, table: Table, key: Value): Outcome {
  const value = table.get(key);
  if (value !== undefined || table.metatable === undefined) return value;
  if (typeof key === "string") call.reserve(key);
  return unyielding(call, (site) => index(call, site, table, key));
}

function callBack(call: NativeCall, callee: FunctionValue, captures: Value[]): Outcome {
  for (const capture of captures) if (typeof capture === "string") call.reserve(capture);
  return callUnyielding(call, call.machine.nativeSite, callee, captures);
}

function textOf(call: NativeCall, value: Value): string | undefined {
  if (typeof value === "string") return value;
  if (isNumber(value)) return call.dialect.formatNumber(value);
  if (isTruthy(value)) throw new Fault(`invalid replacement value (a ${typeName(value)})`);
  return undefined;
}

function expand(
  call: NativeCall,
  template: string,
  matcher: Matcher,
  end: number,
  output: TextBuilder,
): void {
  let from = 0;
  for (let percent = template.indexOf("%"); percent >= 0; percent = template.indexOf("%", from)) {
    pay(Price.comparison);
    output.add(template.slice(from, percent));
    const digit = template.charCodeAt(percent + 1) - 48;
    if (template[percent + 1] === "%") output.add("%");
    else if (!(digit >= 0 && digit <= 9))
      throw new Fault("invalid use of '%' in replacement string");
    else if (digit === 0) output.add(matcher.subject.slice(matcher.start, end));
    else if (digit <= Math.max(1, matcher.pattern.captureCount))
      output.add(`${matcher.capture(digit - 1, end)}`);
    else throw new Fault(`invalid capture index %${digit}`);
    from = percent + 2;
  }
  output.add(template.slice(from));
}
